"""Cover when two things meet: a return and a proposal, or two people who are away together."""

import pytest

from rosters.domain.cover.arranging import call_in, call_off, cover_from_outside
from rosters.domain.cover.gaps import gap_on
from rosters.domain.cover.open_shifts import offer_open_shift
from rosters.domain.cover.ways import ways_of_volunteers
from rosters.domain.drafts.versions import revise
from rosters.domain.leave.cover_effect import effect_on_cover
from rosters.domain.solving.repairs import repair_around
from rosters.domain.workflow.request_entry import withdraw_and_repair
from rosters.models import CallIn, Job, OpenShift, Request, Roster
from tests.support.leave import book
from tests.support.world import breaches, day, lines


def current():
    return Roster.objects.get(status="published")


def page_of(world, leave, user=None):
    return world.browser(user or world.manager).get(f"/requests/{leave.pk}/cover/").text


def ask_in(leave, number, worker, by):
    return call_in(leave=leave, day=day(number), worker=worker, extra=True, by=by)


def withdraw(leave, by, **days):
    leave.refresh_from_db()
    withdraw_and_repair(request=leave, publish=True, by=by, **days)


@pytest.mark.parametrize("sent_back", [False, True])
def test_a_proposal_goes_with_the_absence(world, week, call_in_sick, sent_back):
    version = ask_in(leave := call_in_sick(world.ana, 0), 0, world.bo, world.scheduler)
    if sent_back:
        world.act(version, "reject", world.manager)
    withdraw(leave, world.scheduler)
    assert ([*Roster.objects.all()], CallIn.objects.count()) == ([week], 0)
    assert not world.manager.notices.filter(seen=False, subject__contains="approve").exists()


def test_a_proposal_keeps_the_days_on_which_they_are_still_away(world, week, call_in_sick):
    world.team.demand.filter(weekday=1).update(least=4)
    leave = call_in_sick(world.ana, 0, 1)
    ask_in(leave, 0, world.cy, world.scheduler)
    seen = (version := ask_in(leave, 1, world.bo, world.scheduler)).revision
    withdraw(leave, world.scheduler, first_day=day(1))
    assert lines(version) == lines(week) | {world.ana: "OWWWWOO", world.cy: "WWWWWWO"}
    assert world.act(version, "approve", world.manager, revision=seen).status_code == 409
    assert world.act(version, "approve", world.manager).status_code == 200


def test_discarding_a_repair_with_its_absence_takes_the_proposal_too(world, week, call_in_sick):
    (job,) = repair_around(leave := call_in_sick(world.ana, 0), by=world.scheduler)
    world.run(job)
    ask_in(leave, 0, world.bo, world.scheduler)
    world.browser().post(f"/jobs/{job.pk}/dismiss/", {"absence": ""})
    assert [*Roster.objects.all()] == [week]


@pytest.fixture
def call_off_waits(world, week, call_in_sick):
    ask_in(leave := call_in_sick(world.ana, 0), 0, world.bo, world.manager)
    withdraw(leave, world.manager)
    return leave, call_off(call=CallIn.objects.get(), by=world.scheduler)


@pytest.mark.parametrize(("answer", "is_listed"), [("approve", False), ("reject", True)])
def test_a_colleague_is_listed_until_their_call_off_is_published(
    world, call_off_waits, answer, is_listed
):
    leave, version = call_off_waits
    waiting = page_of(world, leave)
    assert ("Called off, once" in waiting, "/call-off/" in waiting) == (True, False)
    world.act(version, answer, world.manager)
    page = page_of(world, leave)
    assert ("<b>Bo</b>" in page, "/call-off/" in page) == (is_listed, is_listed)


def test_a_repair_names_what_else_its_draft_would_publish(world, call_off_waits):
    world.act(call_off_waits[1], "reject", world.manager)
    book(world, world.cy, day(1), day(2))
    job = world.run(Job.objects.get())
    page = world.browser(world.manager).get(f"/rosters/{job.roster_id}/")
    assert "already differs" in page.text
    assert "Bo" in [change.name for change in page.context["other_changes"]]


def test_the_staff_hear_of_cover_that_is_left_over(world, week, call_in_sick):
    ask_in(leave := call_in_sick(world.ana, 0), 0, world.bo, world.manager)
    withdraw(leave, world.ana.user)
    notice = world.manager.notices.first()
    assert notice.subject == "Ana is no longer away, but cover is still arranged: Mon 1 Jan"
    assert "/call-off/" in world.browser(world.manager).get(notice.path).text


@pytest.mark.parametrize("cover", ["outside", "colleague"])
def test_cover_that_now_makes_up_for_another_is_to_be_kept(world, week, call_in_sick, cover):
    ana, ed = (call_in_sick(each, 0) for each in (world.ana, world.ed))
    if cover == "outside":
        cover_from_outside(leave=ana, day=day(0), name="Temps", by=world.manager)
    else:
        ask_in(ana, 0, world.bo, world.manager)
    withdraw(ana, world.manager)
    page = page_of(world, ana)
    assert ("keep the cover" in page, "Call off" in page) == (True, False)
    assert (lines(current())[world.ed], breaches(current())) == ("OWWOOWW", [])
    assert world.browser().get("/").context["tasks"] == []
    withdraw(ed, world.manager)
    assert "Call off the cover" in page_of(world, ana)


def test_the_last_cover_of_a_day_settles_all_who_are_away_on_it(world, week, call_in_sick):
    ana, ed = (call_in_sick(each, 0) for each in (world.ana, world.ed))
    ask_in(ana, 0, world.bo, world.manager)
    assert ask_in(ed, 0, world.cy, world.manager) == current()
    assert [lines(current())[each][0] for each in (world.ana, world.ed)] == ["O", "O"]
    assert world.browser().get("/").context["tasks"] == []


def test_two_places_on_one_day_are_one_offer_and_either_can_be_had(world, week, call_in_sick):
    away = [call_in_sick(each, 0) for each in (world.ana, world.ed)]
    first, _ = (offer_open_shift(leave=each, day=day(0), by=world.manager) for each in away)
    assert world.browser(world.bo.user).get(f"/me/{world.bo.pk}/").text.count("Take it") == 1
    answers = [
        world.browser(each.user).post(f"/open-shifts/{first.pk}/take/", follow=True).text
        for each in (world.bo, world.cy, world.di)
    ]
    assert ["It is yours" in each for each in answers] == [True, True, False]
    assert [each.taken_by for each in OpenShift.objects.all()] == [world.bo, world.cy]


def test_today_is_never_the_day_off_instead(world, week, call_in_sick, set_today):
    world.change(world.rules, min_days_off=2)
    world.team.demand.filter(weekday=6).update(least=3)
    leave = call_in_sick(world.bo, 6)

    def ana_off_instead(today):
        set_today(today)
        return [way.instead for way in ways_of_volunteers(gap_on(leave, day(6)), world.ana.pk)]

    assert (ana_off_instead(3), ana_off_instead(4)) == ([day(4)], [])


def test_the_approver_sees_a_short_shift_though_the_day_has_enough(ward):
    ward.demand([2], shift=ward.early)
    ward.demand([1], shift=ward.late)
    ana, bo, cy, di = (ward.worker(name) for name in ("Ana", "Bo", "Cy", "Di"))
    ward.publish(ward.roster(lines={ana: "EEEEEOO", bo: "EEEEEOO", cy: "LLLLLOO", di: "LLLLLOO"}))
    asked = [Request(worker=each, first_day=day(0), last_day=day(0)) for each in (ana, cy)]
    counts = [effect_on_cover(each)[0].counts for each in asked]
    assert [[(c.shift, c.left, c.least) for c in each] for each in counts] == [
        [("Early", 1, 2)],
        [("Late", 1, 1)],
    ]


def test_what_is_left_of_an_absence_is_published_if_it_needs_no_cover(world, week, call_in_sick):
    world.team.demand.filter(weekday=4).update(least=4)
    withdraw(call_in_sick(world.cy, 3, 4), world.manager, first_day=day(4))
    assert (lines(current())[world.cy], breaches(current())) == ("OWWOWWO", [])


def test_somebody_whose_own_return_waits_for_a_repair_is_not_asked(world, week, call_in_sick):
    world.team.demand.filter(weekday__in=[1, 2]).update(least=4)
    wednesday, _uncovered = call_in_sick(world.cy, 2), call_in_sick(world.cy, 1)
    leave = call_in_sick(world.di, 2)
    withdraw(wednesday, world.manager)
    assert (ways_of_volunteers(gap_on(leave, day(2))), Job.objects.count()) == ([], 1)


def test_an_extra_day_never_leans_on_sick_days_that_may_yet_be_worked(world, week, call_in_sick):
    world.change(world.rules, max_work_run=5)
    world.publish(revise(roster=week, by=world.owner))
    world.team.demand.filter(weekday=4).update(least=4)
    call_in_sick(world.cy, 4)
    (way,) = ways_of_volunteers(gap_on(call_in_sick(world.ana, 0), day(0)), world.cy.pk)
    assert (way.extra, way.instead is None) == (False, False)
