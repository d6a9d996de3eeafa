"""Who could come in on a day."""

from rosters.domain.drafts.stand_ins import stand_ins
from rosters.domain.evaluation.review import review_of
from tests.support.world import day


def test_who_could_come_in(world):
    world.change(world.rules, max_work_run=5)
    world.demand([0, 0, 2, 4, 4, 4, 0])
    swaps, extra, pinned, away = world.workers(4)
    world.request(away, 2)
    days = {swaps: "WWOWWWO", extra: "WOOWWWW", pinned: "WWOWWWO", away: "WOOWWWO"}
    for offset in (0, 6):
        world.request(extra, offset, kind="must_work")
    review = review_of(world.roster(lines=days, pins={pinned: [2]}))
    ways = [(way.person.id, way.instead, way.extra) for way in stand_ins(review, 2, None, past=0)]
    assert ways in [[(swaps.pk, day(n), False), (extra.pk, None, True)] for n in (0, 1)]
    assert [way.person.id for way in stand_ins(review, 2, None, past=2)] == [extra.pk]
    assert stand_ins(review, 2, "senior", past=0) == []


def test_whoever_fills_more_gaps_is_offered_first(world):
    ana, bo = world.worker("Ana"), world.worker("Bo", ["senior"])
    for skill in (None, "senior"):
        world.demand([1, 0, 0, 0, 0, 0, 0], skill)
    review = review_of(world.roster(lines={ana: "OOWWWWW", bo: "OOWWWWW"}))
    assert [way.person.name for way in stand_ins(review, 0, None, past=0)] == ["Bo", "Ana"]
