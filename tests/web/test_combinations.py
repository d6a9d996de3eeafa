"""What goes wrong only when two features meet."""

import pytest

from rosters.domain.drafts.versions import revise
from rosters.domain.exchange import exports
from rosters.domain.solving import repairs
from rosters.models import Demand, Job, Team, Worker
from rosters.sheets.writing import to_csv
from tests.web.test_repairs import repaired
from tests.web.test_sheets import load
from tests.web.world import breaches, day, lines, pins


@pytest.fixture
def published(world):
    world.ana, world.bo = world.worker("Ana"), world.worker("Bo")
    return world.publish(world.roster(lines={world.ana: "WWWWWOO", world.bo: "OOWWWWW"}))


@pytest.fixture
def desk(world):
    return Team.objects.create(company=world.company, name="Desk")


def mended(world, roster):
    job = world.run(repairs.start_repair(roster=roster, by=world.owner))
    return repairs.accept_repair(job=job, by=world.owner)


def with_an_extra_saturday(world, published):
    draft = revise(roster=published, by=world.owner)
    world.edit(draft, (world.ana, 5, {"extra": True}))
    return world.publish(draft)


def test_a_newcomer_has_worked_no_past_day_in_any_later_version(world, published, set_today):
    set_today(4)
    cy = world.worker("Cy")
    second = mended(world, published)
    world.act(second, "submit")
    assert world.act(second, "approve", world.manager).status_code == 200
    set_today(5)
    assert lines(second)[cy][:5] == lines(mended(world, second))[cy][:5] == "----W"


def test_dropping_worked_days_needs_a_reason(world, published, set_today):
    set_today(4)
    world.change(world.ana, last_day=day(-1))
    draft = revise(roster=published, by=world.owner)
    world.act(draft, "submit")
    assert "have passed" in world.act(draft, "approve", world.manager).text


def test_leave_that_is_entered_late_is_not_given_again(world, published, set_today):
    set_today(2)
    world.request(world.ana, 0, 1)
    assert lines(mended(world, published))[world.ana][2:] == "WWWOO"


def test_leave_after_a_move_repairs_the_former_teams_roster(world, published, desk):
    world.change(world.ana, team=desk)
    theirs = world.member("desk", [desk], is_scheduler=True)
    form = {"worker": world.ana.pk, "kind": "leave", "first_day": day(0)}
    answer = world.browser(theirs).post(f"/teams/{desk.pk}/requests/", form, follow=True)
    assert (answer.status_code, Job.objects.get().roster.replaces) == (200, published)


def test_a_roster_imported_after_a_move_adds_nobody(world, published, desk):
    world.change(world.ana, team=desk)
    batch = load(world, to_csv(exports.roster_grid(published)))
    assert (Worker.objects.count(), batch.skipped[0]) == (2, "Ana is on another team")


def test_a_second_draft_takes_on_an_extra_day(world, published):
    second = revise(roster=published, by=world.owner)
    with_an_extra_saturday(world, published)
    assert (pins(second)[world.ana][5], breaches(second)) == ("X", [])


def test_being_away_on_an_extra_day_gives_no_further_day_off(world, published):
    draft = repaired(world, with_an_extra_saturday(world, published), world.ana, 5)
    assert lines(draft)[world.ana] == "WWWWWOO"


def test_a_repair_keeps_an_accepted_day_unless_they_are_away_on_it(world, published):
    world.change(world.ana, always_off=[5])
    draft = repaired(world, with_an_extra_saturday(world, published), world.bo, 2)
    assert pins(draft)[world.ana][5] == "X"
    assert lines(repaired(world, draft, world.ana, 5))[world.ana][5] == "O"


def test_a_closed_day_is_not_charged_as_leave(world):
    ana = world.worker()
    Demand.objects.create(team=world.team, date=day(2), most=0)
    assert world.request(ana, 0, 3).charged == [str(day(offset)) for offset in (0, 1, 3)]
    assert breaches(world.planned()) == []


@pytest.fixture
def granted(world):
    """Ana's Wednesday and Thursday, in a published roster."""
    world.ana = world.worker("Ana")
    world.login_for(world.ana)
    leave = world.request(world.ana, 2, 3)
    world.publish(world.roster(lines={world.ana: "WWOOWOO"}))
    return leave


def proposed(world):
    return world.run(Job.objects.get(state="queued")).result["lines"][str(world.ana.pk)]


def test_withdrawn_leave_leads_to_a_repair(world, granted):
    page = world.browser().post(f"/requests/{granted.pk}/withdraw/", follow=True)
    assert "here is a repair of it" in page.text
    assert proposed(world).count("O") == 2


def test_leave_that_an_employee_withdraws_waits_for_a_scheduler(world, granted):
    assert world.api(world.ana.user).delete(f"/api/v1/requests/{granted.pk}/").status_code == 204
    assert proposed(world).count("O") == 2
    assert "has a repair to look at" in world.browser().get("/").text
    assert world.api(world.ana.user).get("/api/v1/jobs/").json()["results"] == []


def test_shortened_leave_leads_to_a_repair(world, granted):
    world.api().patch(f"/api/v1/requests/{granted.pk}/", {"last_day": day(2)})
    assert proposed(world).count("O") == 3


@pytest.mark.parametrize("why", ["past", "withdrawn before", "a version waits"])
def test_withdrawn_leave_that_starts_no_repair(world, granted, set_today, why):
    {
        "past": lambda: set_today(4),
        "withdrawn before": lambda: world.change(granted, state="withdrawn"),
        "a version waits": lambda: world.act(
            revise(roster=world.team.rosters.get(), by=world.owner), "submit"
        ),
    }[why]()
    assert world.api().delete(f"/api/v1/requests/{granted.pk}/").status_code == 204
    granted.refresh_from_db()
    assert (granted.state, Job.objects.count()) == ("withdrawn", 0)


def test_a_day_is_no_longer_extra_once_a_plan_gives_it_back(world, published):
    draft = revise(roster=with_an_extra_saturday(world, published), by=world.owner)
    world.plan(draft)
    assert (lines(draft)[world.ana].count("O"), "X" in pins(draft)[world.ana]) == (2, False)


def test_a_copy_charges_leave_by_its_own_working_days(world):
    Demand.objects.create(team=world.team, weekday=6, most=0)
    ana = world.worker()
    pattern = world.roster(repeating=True, lines={ana: "WOWWWWO"})
    leave = world.request(ana, 5, 15)
    assert breaches(world.roster(weeks=2, copy_of=pattern)) == []
    leave.refresh_from_db()
    assert leave.charged == [str(day(n)) for n in (5, 7, 9, 10, 11, 12, 14, 15)]


def test_the_pattern_is_the_first_roster_to_copy(world, published):
    pattern = world.roster(-7, repeating=True, lines={world.ana: "WWWWWOO"})
    form = world.browser().get(f"/teams/{world.team.pk}/").context["form"]
    assert [*form.fields["copy_of"].queryset] == [pattern, published]


def test_a_reason_for_breaches_outlives_its_version(world):
    first = world.publish(world.roster(lines={world.worker(): "WWWWWWO"}))
    second = world.publish(revise(roster=first, by=world.owner))
    assert "<q>It will do.</q>" in world.browser().get(f"/rosters/{second.pk}/").text


def test_a_repair_follows_on_from_its_neighbours_once_that_is_published(world, published):
    later = world.publish(world.roster(7, lines=lines(published)))
    first, second = map(
        world.run, repairs.repair_around(world.request(world.ana, 4, 7), by=world.owner)
    )
    world.publish(repairs.accept_repair(job=first, by=world.owner))
    renewed = world.run(second.roster.jobs.first())
    assert repairs.accept_repair(job=renewed, by=world.owner).replaces == later


def test_an_extra_day_outlives_a_change_of_contract(world, published, set_today):
    worked = with_an_extra_saturday(world, published)
    set_today(6)
    world.change(world.ana, days_off=1)
    assert pins(mended(world, worked))[world.ana][5] == "X"


def test_a_copys_charges_last_as_long_as_the_copy(world):
    ana = world.worker()
    leave, other = world.request(ana, 0, 1), world.request(ana, 100)
    copy = world.roster(copy_of=world.roster(repeating=True, lines={ana: "OOWWWWW"}))
    world.api().delete(f"/api/v1/requests/{other.pk}/")
    assert breaches(copy) == []
    world.api().delete(f"/api/v1/rosters/{copy.pk}/")
    leave.refresh_from_db()
    assert len(leave.charged) == 2


@pytest.mark.parametrize("whose", ["another's", "its own"])
def test_withdrawn_leave_renews_a_waiting_repair(world, granted, whose):
    roster, days = world.team.rosters.get(), {"first_day": day(0), "last_day": day(0)}
    waiting = repairs.report_absence(
        roster=roster, worker=world.ana, extra_day=True, by=world.owner, **days
    )
    gone, stays = (waiting.absence, None) if whose == "its own" else (granted, waiting.absence)
    world.api().delete(f"/api/v1/requests/{gone.pk}/")
    job = world.run(Job.objects.get(state="queued"))
    assert (job != waiting, job.extra_day, job.absence) == (True, True, stays)
