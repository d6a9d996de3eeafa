"""A sick call, and covering it with a colleague or from outside."""

from datetime import UTC, datetime, time

import pytest
from django.utils import timezone

from rosters.domain.drafts.versions import revise
from rosters.domain.evaluation.later_leave import shown_review
from rosters.domain.evaluation.loading import inputs_of
from rosters.domain.solving import repairs
from rosters.domain.workflow import approval
from rosters.models import CallIn, Job, Roster
from tests.support.effects import changing_nothing
from tests.support.forms import form_in
from tests.support.leave import act_on, allowance, book
from tests.support.world import breaches, day, lines, pins


def current():
    return Roster.objects.get(status="published")


def gaps(world, leave, user=None):
    return (
        world.api(user or world.manager).get(f"/api/v1/requests/{leave.pk}/cover/").json()["gaps"]
    )


def take(world, leave, gap, way, user=None):
    body = {"date": gap["date"]} | {name: way[name] for name in ("worker", "extra", "instead")}
    return act_on(world, leave, "cover", user or world.manager, **body)


def test_a_manager_enters_it_and_covers_it_in_two_steps(world, week):
    world.change(world.ana, allowance=20)
    manager, url = world.browser(world.manager), f"/teams/{world.team.pk}/away/"
    typed = {"worker": world.ana.pk, "first_day": day(0)}
    page = manager.post(url, form_in(manager.get(url)) | typed, follow=True)
    leave = page.context["leave"]
    assert (leave.leave_type.name, allowance(world, world.ana, day(0))["used"]) == ("Sickness", 0)
    assert "Ana is away, and needs cover" in world.browser().get("/").text
    way, action = page.context["plan"].ways[0], f"/requests/{leave.pk}/cover/colleague/"
    done = manager.post(action, form_in(page, action) | {"worker": way.worker}, follow=True)
    assert "No day is left short." in done.text
    assert (current().version, breaches(current()), Job.objects.count()) == (2, [], 0)
    assert lines(current())[world.ana] == "OWWWWOO"
    assert world.browser().get("/").context["tasks"] == []


def test_there_are_three_ways_each_with_its_cost_and_each_keeps_every_rule(
    world, week, call_in_sick
):
    (gap,) = gaps(world, leave := call_in_sick(world.ana, 0))
    assert {way["worker"] for way in gap["ways"]} == {world.bo.pk, world.cy.pk, world.di.pk}
    assert [way["extra"] for way in gap["ways"]] == [False, False, True]
    assert "off instead" in gap["ways"][0]["costs"][0]
    assert gap["ways"][2]["costs"][0] == "An extra day, on top of the contract"
    assert take(world, leave, gap, gap["ways"][2]).json()["roster"]["status"] == "published"
    assert ([*pins(current()).values()].count("X......"), breaches(current())) == (1, [])
    assert take(world, leave, gap, gap["ways"][0]).status_code == 409


def test_a_way_that_would_break_a_rule_is_refused(world, week, call_in_sick):
    world.change(world.rules, max_work_run=5)
    leave, api = call_in_sick(world.ana, 0), world.api(world.manager)
    with changing_nothing():
        for worker in (world.cy, world.ed, world.ana):  # Six in a row, at work anyway, and away.
            body = {"date": day(0), "worker": worker.pk, "extra": True}
            assert api.post(f"/api/v1/requests/{leave.pk}/cover/", body).status_code == 409


def test_only_those_who_hold_the_class_are_asked(world, week, call_in_sick):
    world.demand([1], "Keyholder")
    for worker in (world.ana, world.di):
        worker.classes.add(world.skill("Keyholder"))
    (gap,) = gaps(world, call_in_sick(world.ana, 0))
    assert (gap["classes"], [way["worker"] for way in gap["ways"]]) == (
        ["Keyholder"],
        [world.di.pk],
    )


def test_with_shifts_a_way_keeps_the_rest_between_them(ward, call_in_sick, set_today):
    set_today(1)
    ward.demand([0, 1], shift=ward.early)
    ana, bo, cy, di = (ward.worker(name) for name in ("Ana", "Bo", "Cy", "Di"))
    rostered = {ana: "EEEEEOO", bo: "LOOLLLL", cy: "OOEEEEE", di: "OLLLLLO"}
    ward.publish(ward.roster(lines=rostered))
    (gap,) = gaps(ward, leave := call_in_sick(ana, 1))
    costs = {way["worker"]: way["costs"][0] for way in gap["ways"]}
    assert (gap["shift"], costs.keys()) == (ward.early.pk, {cy.pk, di.pk})
    assert costs[di.pk] == "In place of Late, 14:00–22:00"
    take(ward, leave, gap, gap["ways"][0])
    assert (lines(current())[ana], breaches(current())) == ("EOEEEOO", [])


def test_a_day_that_is_still_short_never_counts_as_accepted(world, week, call_in_sick):
    world.team.demand.filter(weekday=1).update(least=4)
    monday, _tuesday = gaps(world, leave := call_in_sick(world.ana, 0, 2))
    take(world, leave, monday, monday["ways"][0])
    assert [gap["date"] for gap in gaps(world, leave)] == [str(day(1))]
    job = world.run(repairs.start_repair(roster=current(), by=world.owner))
    assert sum(line[1] == "W" for line in job.result["lines"].values()) == 4


def test_a_schedulers_choices_go_to_a_manager_as_one_version(world, week, call_in_sick):
    world.team.demand.filter(weekday=1).update(least=4)
    leave = call_in_sick(world.ana, 0, 1, by=world.scheduler)
    while left := gaps(world, leave, world.scheduler):
        take(world, leave, left[0], left[0]["ways"][0], world.scheduler)
    waiting = Roster.objects.get(status="submitted")
    assert (current(), breaches(waiting)) == (week, [])
    assert world.act(waiting, "approve", world.manager).status_code == 200


@pytest.mark.parametrize("why", ["always a second person", "their own day"])
def test_a_manager_too_may_need_another(world, week, call_in_sick, why):
    if why == "their own day":
        world.change(world.bo, user=world.manager)
    else:
        world.change(world.company, second_person=True)
    leave = call_in_sick(world.ana, 0)
    answer = act_on(
        world, leave, "cover", world.manager, date=day(0), worker=world.bo.pk, extra=True
    )
    assert answer.json()["roster"]["status"] == "submitted"


def test_a_version_that_waits_takes_the_change_on_and_goes_on_waiting(world, week, call_in_sick):
    other = revise(roster=week, by=world.owner)
    seen = approval.submit(roster=other, revision=other.revision, by=world.scheduler).revision
    leave = call_in_sick(world.ana, 0)
    act_on(world, leave, "cover", world.manager, date=day(0), worker=world.bo.pk, extra=True)
    other.refresh_from_db()
    assert (other.status, other.replaces, lines(other)) == (
        "submitted",
        current(),
        lines(current()),
    )
    assert world.act(other, "approve", world.manager, revision=seen).status_code == 409


def test_outside_cover_counts_toward_demand_everywhere_until_it_is_removed(
    world, week, call_in_sick
):
    leave = call_in_sick(world.ana, 0)
    body = {"request": leave.pk, "date": day(0), "name": "Agency"}
    noted = world.api().post("/api/v1/outside-cover/", body).json()
    assert (gaps(world, leave), breaches(current()), current().version) == ([], [], 2)
    assert "From outside" in world.browser().get(f"/rosters/{current().pk}/print/").text
    job = world.run(repairs.start_repair(roster=current(), by=world.owner))
    assert job.result["lines"] == {str(w.pk): line for w, line in lines(current()).items()}
    problem = world.api().get(f"/api/v1/rosters/{job.roster_id}/problem/").json()
    assert problem["demand"][0]["min"][:2] == [1, 3]
    digest = inputs_of(job.roster).digest
    world.api().delete(f"/api/v1/outside-cover/{noted['id']}/")
    assert [(b.rule, b.days) for b in shown_review(current()).breaches] == [("min", (0,))]
    assert (len(gaps(world, leave)), inputs_of(job.roster).digest != digest) == (1, True)


def test_outside_cover_counts_only_for_its_classes(world, week, call_in_sick):
    world.demand([1], "Keyholder")
    world.ana.classes.add(world.skill("Keyholder"))
    leave = call_in_sick(world.ana, 0)
    body = {"request": leave.pk, "date": day(0), "name": "Agency"}
    world.api().post("/api/v1/outside-cover/", body)
    assert [gap["classes"] for gap in gaps(world, leave)] == [["Keyholder"]]
    world.api().post("/api/v1/outside-cover/", body | {"classes": [world.skill("Keyholder").pk]})
    assert gaps(world, leave) == []


def test_leave_that_changes_nobody_elses_days_is_published_at_once(world, week):
    asked = book(world, world.ana, day(3), day(4), user=world.ana.user)
    manager, url = world.browser(world.manager), f"/requests/{asked.pk}/"
    manager.post(url, form_in(manager.get(url)) | {"approved": "yes"})
    assert lines(current()) == lines(week) | {world.ana: "WWWOOOO"}
    assert (breaches(current()), Roster.objects.count(), Job.objects.count()) == ([], 2, 0)


def test_the_api_still_starts_a_repair_unless_it_is_asked_to_publish(world, week):
    first, second = (book(world, w, day(4), user=w.user) for w in (world.ana, world.cy))
    act_on(world, first, "approve")
    assert (current(), Job.objects.get().kind) == (week, "repair")
    act_on(world, second, "approve", publish=True)
    assert (lines(current())[world.cy], lines(current())[world.ana]) == ("OWWWOWO", "WWWWWOO")


def test_two_who_are_away_on_one_day_cannot_both_count_on_the_other(world, week, call_in_sick):
    book(world, world.cy, day(1))
    leave = call_in_sick(world.di, 1)
    assert (current(), len(gaps(world, leave))) == (week, 1)


def test_whoever_may_approve_publishes_a_repair_in_one_step(world, week):
    book(world, world.ana, day(0))
    job = world.run(Job.objects.get())
    url = f"/api/v1/jobs/{job.pk}/publish/"
    assert world.api().post(url).status_code == 403
    assert (
        "Approve and publish" in world.browser(world.manager).get(f"/rosters/{job.roster_id}/").text
    )
    assert world.api(world.manager).post(url).status_code == 200
    assert (current(), breaches(current())) == (job.roster, [])


@pytest.mark.parametrize("why", ["other changes", "breaches"])
def test_but_not_with_what_an_approver_should_look_at(world, week, why):
    if why == "breaches":
        world.team.demand.filter(weekday=0).update(least=5)
    else:
        world.edit(revise(roster=week, by=world.owner), (world.bo, 2, {"pinned": True}))
    book(world, world.ana, day(0))
    job, api = world.run(Job.objects.get()), world.api(world.manager)
    with changing_nothing():
        assert why in api.post(f"/api/v1/jobs/{job.pk}/publish/").json()["detail"]


def cover_page(world, leave, user=None):
    return world.browser(user or world.manager).get(f"/requests/{leave.pk}/cover/")


def test_back_sooner_they_have_their_own_days_again_at_once(world, week, call_in_sick):
    leave = call_in_sick(world.ana, 2, 4)
    assert lines(current())[world.ana] == "WWOOOOO"
    manager, url = world.browser(world.manager), f"/requests/{leave.pk}/cover/"
    manager.post(url, form_in(manager.get(url)) | {"last_day": day(2)})
    assert lines(current())[world.ana] == "WWOWWOO"
    manager.post(f"/requests/{leave.pk}/withdraw/")
    assert (lines(current()), breaches(current()), Job.objects.count()) == (lines(week), [], 0)


def test_cover_that_is_no_longer_needed_is_named_and_can_be_called_off(world, week, call_in_sick):
    (gap,) = gaps(world, leave := call_in_sick(world.ana, 0))
    take(world, leave, gap, gap["ways"][0])
    manager, url = world.browser(world.manager), f"/call-ins/{CallIn.objects.get().pk}/call-off/"
    assert "leave a day short" in manager.post(url).text
    page = manager.post(f"/requests/{leave.pk}/withdraw/", follow=True)
    assert ("no longer away on Mon 1 Jan" in page.text, url in page.text) == (True, True)
    manager.post(url)
    assert (lines(current()), breaches(current())) == (lines(week), [])


def test_where_they_would_be_one_too_many_a_repair_waits_for_the_manager(world, week, call_in_sick):
    world.team.demand.filter(weekday=0).update(most=2)
    (gap,) = gaps(world, leave := call_in_sick(world.ana, 0))
    take(world, leave, gap, gap["ways"][0])
    (manager := world.browser(world.manager)).post(f"/requests/{leave.pk}/withdraw/")
    assert lines(current())[world.ana] == "OWWWWOO"
    assert "has a repair to look at" in manager.get("/").text


def test_a_sick_day_is_no_break_that_is_too_short(world, week, call_in_sick):
    world.change(world.rules, min_off_run=2, min_work_run=2)
    world.publish(revise(roster=week, by=world.owner))
    leave = call_in_sick(world.ana, 3)
    assert lines(current())[world.ana] == "WWWOWOO"
    assert "repair" not in cover_page(world, leave).text
    assert current().events.first().details["accepted"]


def test_an_absence_shows_its_own_cover_and_what_waits_for_approval(world, week, call_in_sick):
    first, second = (call_in_sick(each, 0, by=world.scheduler) for each in (world.ana, world.ed))
    world.api().post(
        "/api/v1/outside-cover/", {"request": first.pk, "date": day(0), "name": "Temps"}
    )
    act_on(world, second, "cover", date=day(0), worker=world.bo.pk, extra=True)
    assert ["Temps" in cover_page(world, each).text for each in (first, second)] == [True, False]
    assert "<b>Bo</b> works Mon 1 Jan as an extra day" in cover_page(world, second).text
    assert "once that version is approved" in cover_page(world, second, world.scheduler).text


def test_an_open_end_reaches_today_at_once_and_names_the_days_at_risk(world, week, set_today):
    set_today(0)
    world.team.demand.filter(weekday=3).update(least=3)
    manager, url = world.browser(world.manager), f"/teams/{world.team.pk}/away/"
    typed = {"worker": world.ana.pk, "first_day": day(-1), "open_ended": "on"}
    page = manager.post(url, form_in(manager.get(url)) | typed, follow=True)
    plan, url = page.context["plan"], page.request["PATH_INFO"]
    assert (plan.gap.date, plan.at_risk) == (day(0), [day(3)])
    assert (
        "untick “The end is not known"
        in manager.post(url, form_in(page, url) | {"last_day": day(-1)}).text
    )


@pytest.mark.parametrize("offset", [-365, 365])
def test_a_slip_in_the_year_is_refused(world, week, set_today, offset):
    set_today(0)
    typed, manager = (
        {"worker": world.ana.pk, "first_day": day(offset)},
        world.browser(world.manager),
    )
    with changing_nothing():
        assert "Check the year" in manager.post(f"/teams/{world.team.pk}/away/", typed).text


def test_a_manager_enters_their_own_sickness_but_not_their_own_holiday(world, week):
    world.change(world.ana, user=world.manager)
    api, url = world.api(world.manager), f"/api/v1/rosters/{week.pk}/absence/"
    body = {"worker": world.ana.pk, "first_day": day(0), "last_day": day(0)}
    with changing_nothing():
        assert "cannot approve this yourself" in api.post(url, body).text
    assert api.post(url, body | {"leave_type": world.leave_type("Sickness").pk}).status_code == 202


def test_discarding_a_repair_leaves_no_empty_version_behind(world, week, call_in_sick):
    leave = call_in_sick(world.ana, 0)
    world.browser().post(f"/requests/{leave.pk}/cover/repair/")
    job = world.run(Job.objects.get())
    assert world.browser().post(f"/jobs/{job.pk}/dismiss/").url == f"/rosters/{week.pk}/"
    assert [*Roster.objects.all()] == [week]


def test_nobody_is_moved_off_a_shift_that_has_begun(ward, monkeypatch, call_in_sick):
    ward.demand([1, 0, 0, 0, 0, 0, 0], shift=ward.late)
    ana, bo = ward.worker("Ana"), ward.worker("Bo")
    ward.publish(ward.roster(lines={ana: "LLLLLOO", bo: "ELLLLOO"}))
    leave = call_in_sick(ana, 0)

    def ways_at(hour):
        monkeypatch.setattr(timezone, "now", lambda: datetime.combine(day(0), time(hour), UTC))
        page = ward.browser().get(f"/requests/{leave.pk}/cover/")
        ward.browser().post(f"/requests/{leave.pk}/cover/repair/")
        job = ward.run(Job.objects.latest("pk"))
        return [way.name for way in page.context["plan"].ways], job.result["lines"][str(bo.pk)][0]

    assert ways_at(6) == (["Bo"], "L")
    assert ways_at(8) == ([], "E")


def test_anybody_who_could_come_in_can_be_called_in(world, call_in_sick):
    ana, others = world.worker("Ana"), world.workers(5)
    world.demand([1] + [0] * 6)
    world.publish(world.roster(lines={ana: "WWWWWOO", **dict.fromkeys(others, "OOWWWWW")}))
    leave, manager = call_in_sick(ana, 0), world.browser(world.manager)
    plan = manager.get(f"/requests/{leave.pk}/cover/").context["plan"]
    assert sorted(way.worker for way in [*plan.ways, *plan.other_ways]) == [w.pk for w in others]
    way = plan.other_ways[-1]
    body = {"day": day(0), "worker": way.worker, "instead": way.instead or "", "extra": way.extra}
    manager.post(f"/requests/{leave.pk}/cover/colleague/", body)
    assert CallIn.objects.get().worker_id == way.worker
