"""A contract changes from a date, and the past is not counted again."""

from datetime import date

import pytest

from rosters.domain.evaluation.loading import inputs_of
from rosters.models import Event
from tests.support.actions import change_worker, charged
from tests.support.leave import allowance, book, set_rules
from tests.support.world import breaches, day, lines


def contracts(world, worker):
    former = world.api().get(f"/api/v1/workers/{worker.pk}/").json()["former_contracts"]
    return [(each["last_day"], each["days_off"]) for each in former]


@pytest.mark.parametrize("today", [-30, 7, 60])
def test_five_days_become_three_in_the_middle_of_two_weeks_leave(world, set_today, today):
    set_today(today)
    ana = world.worker()
    earlier, leave = book(world, ana, day(-7), day(-1)), book(world, ana, day(0), day(13))
    change_worker(world, ana, days_off=4, contract_from=day(7))
    earlier.refresh_from_db()
    assert (len(earlier.charged), charged(leave)) == (5, [0, 1, 2, 3, 4, 7, 8, 9])
    assert Event.objects.get(action="recounted").details == {"cause": "contract", "days": -2}
    assert len(book(world, ana, day(-14), day(-8)).charged) == 5


@pytest.mark.parametrize(
    ("holds_from", "worked"), [(7, [5, 3, 3]), (10, [5, 3, 3]), (11, [5, 5, 3])]
)
def test_each_week_of_a_plan_has_the_contract_of_most_of_its_days(world, holds_from, worked):
    ana = world.worker(always_off=[0])
    change_worker(world, ana, days_off=4, always_off=[2], contract_from=day(holds_from))
    line = lines(roster := world.planned(weeks=3))[ana]
    assert [line[week : week + 7].count("W") for week in (0, 7, 14)] == worked
    assert (line[0], line[16], breaches(roster)) == ("O", "O", [])


@pytest.mark.parametrize(
    ("before", "due"), [({"hours_per_week": 37.5}, 60), ({"days_off": 3}, 52.5)]
)
def test_the_hours_due_follow_each_weeks_contract(ward, before, due):
    ana = ward.worker(**before)
    change_worker(ward, ana, hours_per_week=22.5, days_off=2, contract_from=day(7))
    assert inputs_of(ward.roster(weeks=2)).people[0].hours.due == due * 60
    assert inputs_of(ward.roster(14)).people[0].hours.due == 22.5 * 60


def test_each_month_has_its_own_days_off(world):
    ana = world.worker(days_off_per_month=9)
    change_worker(world, ana, days_off_per_month=12, contract_from=date(2091, 2, 1))
    rosters = world.roster(days=31), world.roster(31, days=28)
    assert [inputs_of(each).problem.workers[0].total_days_off for each in rosters] == [
        [9, 9],
        [12, 12],
    ]


def test_the_allowance_counts_each_contract_for_its_days(world):
    set_rules(world, allowance=25)
    change_worker(world, ana := world.worker(), days_off=4, contract_from=date(2091, 3, 15))
    years = [allowance(world, ana, f"{year}-06-01")["entitled"] for year in (2090, 2091, 2092)]
    assert years == [25, 17, 15]  # A fifth of 2091 at 25, and the rest at 15.


def test_with_no_date_it_holds_from_this_week_for_those_who_have_worked(
    world, published, set_today
):
    newcomer = world.worker("Cy")
    set_today(9)
    for days_off in (3, 4):
        for worker in (world.ana, newcomer):
            change_worker(world, worker, days_off=days_off)
    assert (contracts(world, world.ana), contracts(world, newcomer)) == ([(str(day(6)), 2)], [])


def test_an_allowance_with_no_date_corrects_the_earlier_contracts_too(world):
    change_worker(world, ana := world.worker(), days_off=4, contract_from=day(0))
    change_worker(world, ana, allowance=15)
    assert [allowance(world, ana, on)["entitled"] for on in (day(-1), day(0))] == [25, 15]
    change_worker(world, ana, allowance=16, contract_from=date(2092, 1, 1))
    assert [allowance(world, ana, on)["entitled"] for on in (day(0), "2092-01-01")] == [15, 16]


def test_an_earlier_date_replaces_what_came_after_it_and_a_change_can_be_taken_back(world):
    leave = book(world, ana := world.worker(), day(7), day(13))
    change_worker(world, ana, days_off=3, contract_from=day(14))
    change_worker(world, ana, days_off=4, contract_from=day(28))
    assert contracts(world, ana) == [(str(day(13)), 2), (str(day(27)), 3)]
    change_worker(world, ana, contract_from=day(7))
    assert (contracts(world, ana), len(charged(leave))) == ([(str(day(6)), 2)], 3)
    world.browser().post(f"/workers/{ana.pk}/contract/undo/")
    ana.refresh_from_db()
    assert (ana.days_off, contracts(world, ana), len(charged(leave))) == (2, [], 5)


def test_a_worker_that_was_read_earlier_is_charged_by_the_contracts_that_are_stored(world):
    world.request(ana := world.worker(), 21)
    change_worker(world, ana, days_off=4, contract_from=day(7))
    assert [len(world.request(ana, first, first + 6).charged) for first in (0, 7)] == [5, 3]
