"""An employee's side: their days, their calendar, leave and swaps."""

import pytest
from django.test import Client
from icalendar import Calendar

from rosters.domain.calendars.published_days import OwnDays
from rosters.domain.drafts.versions import revise
from rosters.domain.leave.cover_effect import effect_on_cover
from rosters.domain.solving.repairs import accept_repair, is_proposal, repair_around
from rosters.domain.workflow.swap_options import SwapFinder
from rosters.models import Job, Request, Roster, Swap
from tests.web.world import breaches, day, lines


@pytest.fixture
def published(world):
    world.demand([2] * 7)
    world.ana, world.bo, world.cy = people = [world.worker(name) for name in ("Ana", "Bo", "Cy")]
    for worker in people:
        world.login_for(worker)
    days = dict(zip(people, ("WOOWWWW", "WWWOOWW", "WWWWWOO"), strict=True))
    return world.publish(world.roster(weeks=2, lines={w: line * 2 for w, line in days.items()}))


def ask(world, asker, first, last, **fields):
    body = {"first_day": day(first), "last_day": day(last)} | fields
    return world.api(asker.user).post("/api/v1/requests/", body)


def events(world, worker):
    url = world.api(worker.user).get("/api/v1/me/").json()["calendar_url"]
    assert url.startswith("http://127.0.0.1:8000/")
    return Calendar.from_ical(Client().get(url).content).events


def test_my_days_off_are_the_published_ones_and_approved_leave(world, published):
    world.roster(14, lines={world.ana: "OOWWWWW"})
    world.request(world.ana, 20)
    ask(world, world.ana, 18, 18)
    span = {"from": day(2), "to": day(20)}
    answer = world.api(world.ana.user).get("/api/v1/me/days-off/", span).json()
    assert answer == {"days": [str(day(offset)) for offset in (2, 8, 9, 20)]}


def test_a_break_is_one_all_day_event_whose_uid_survives_republishing(world, published):
    before = events(world, world.ana)
    assert [(event.start, event.end) for event in before] == [(day(1), day(3)), (day(8), day(10))]
    draft = Roster.objects.get(
        pk=world.api().post(f"/api/v1/rosters/{published.pk}/revise/").json()["id"]
    )
    world.edit(draft, (world.ana, 10, {"off": True}))
    assert [event.end for event in events(world, world.ana)] == [day(3), day(10)]
    world.publish(draft)
    after = events(world, world.ana)
    assert [event.uid for event in after] == [event.uid for event in before]
    assert (after[1].end, after[1].sequence > before[1].sequence) == (day(11), True)


def test_a_calendars_address_can_be_reset(world, published):
    api = world.api(world.ana.user)
    old = api.get("/api/v1/me/").json()["calendar_url"]
    new = api.post("/api/v1/me/reset-calendar/").json()["calendar_url"]
    assert [Client().get(url).status_code for url in (old, new)] == [404, 200]


def test_colleagues_see_who_is_off_but_not_why(world, published):
    world.change(world.request(world.bo, 0), note="In hospital")
    world.roster(14, lines={world.bo: "OOWWWWW"})
    browser, url = world.browser(world.ana.user), f"/me/{world.ana.pk}/team/?week="
    page = browser.get(f"{url}{day(0)}").text
    assert ("Mon 1 Jan</b><br>Bo" in page, "hospital" in page, "Leave" in page) == (
        True,
        False,
        False,
    )
    assert "Bo" not in browser.get(f"{url}{day(14)}").text


def test_leave_is_asked_for_weighed_approved_and_repaired(world, published):
    asked = ask(world, world.ana, 0, 3).json()
    assert (asked["state"], asked["charged"]) == ("pending", [str(day(0)), str(day(3))])
    effects = effect_on_cover(Request.objects.get())
    assert [(e.works, e.counts[0].short) for e in effects] == [
        (True, 0),
        *[(False, 0)] * 2,
        (True, 1),
    ]
    url = f"/requests/{asked['id']}/"
    assert "Everyone 1/2, 1 short" in world.browser(world.manager).get(url).text
    form = {"approved": "yes", "answer": "Enjoy", "charged": [day(0), day(3)]}
    response = world.browser(world.manager).post(url, form)
    job = world.run(Job.objects.get(kind="repair"))
    assert (response.url, job.roster.replaces) == (f"/rosters/{job.roster_id}/", published)
    assert "has a repair to look at" in world.browser().get("/").text
    assert "Enjoy" in world.browser(world.ana.user).get(f"/me/{world.ana.pk}/requests/").text
    assert world.browser(world.manager).post(url, form).status_code == 409


def test_the_approver_can_change_what_is_charged(world, published):
    url = f"/api/v1/requests/{ask(world, world.ana, 14, 16).json()['id']}/approve/"
    assert world.api(world.manager).post(url, {"charged": [day(30)]}).status_code == 400
    assert world.api(world.manager).post(url, {"charged": [day(15)]}).json()["charged"] == [
        str(day(15))
    ]
    assert not Job.objects.exists()


def test_what_an_employee_cannot_ask_for(world, published, set_today):
    set_today(3)
    assert ask(world, world.ana, 20, 24).status_code == 201
    assert "Sun 21 Jan – Thu 25 Jan" in ask(world, world.ana, 21, 23).text
    assert "in the past" in ask(world, world.ana, 2, 4).text
    assert "make a wish" in ask(world, world.ana, 30, 30, kind="must_off").text
    assert "Only a decision" in ask(world, world.ana, 30, 30, state="approved").text
    assert ask(world, world.ana, 30, 30).json()["state"] == "pending"


def test_leave_can_be_withdrawn_until_it_begins(world, published, set_today):
    begun, later = world.request(world.ana, 20, 22), world.request(world.ana, 30)
    set_today(20)
    api = world.api(world.ana.user)
    statuses = [api.delete(f"/api/v1/requests/{each.pk}/").status_code for each in (begun, later)]
    assert statuses == [403, 204]


def test_a_wish_shows_its_answer(world, published):
    for offset in (1, 3, 20):
        ask(world, world.ana, offset, offset, kind="wish_off")
    page = world.browser(world.ana.user).get(f"/me/{world.ana.pk}/requests/").text
    assert page.index(">Met<") < page.index(">Not met<") < page.index("Noted for the plan")


def test_only_swaps_that_keep_every_rule_and_all_cover_are_offered(world, published):
    def options():
        return {
            (each.swap.colleague.name, each.swap.given, each.swap.length)
            for each in SwapFinder(world.ana).options(day(3))
        }

    assert options() == {("Bo", day(1), 1), ("Bo", day(2), 1)}
    world.request(world.bo, 1, kind="must_work")
    assert options() == {("Bo", day(2), 1)}
    world.demand([0, 0, 1, 0, 0, 0, 0], "senior")
    world.bo.classes.add(world.skill("senior"))
    assert options() == set()


@pytest.fixture
def agreed(world, published):
    body = {"colleague": world.bo.pk, "wanted": day(3), "given": day(2)}
    url = f"/api/v1/swaps/{world.api(world.ana.user).post('/api/v1/swaps/', body).json()['id']}/"
    assert world.api(world.manager).post(f"{url}approve/").status_code == 409
    assert world.api(world.bo.user).post(f"{url}agree/").json()["state"] == "agreed"
    return url


def test_an_approved_swap_is_a_new_version(world, published, agreed):
    world.worker("Joiner")
    assert world.api(world.manager).post(f"{agreed}approve/").json()["state"] == "approved"
    new = Roster.objects.get(status="published")
    changed = {world.ana: "WOWOWWWWOOWWWW", world.bo: "WWOWOWWWWWOOWW"}
    assert (new.version, lines(new), breaches(new)) == (2, lines(published) | changed, [])


def test_a_repair_says_when_it_takes_back_a_swap(world, published, agreed):
    world.api(world.manager).post(f"{agreed}approve/")
    (job,) = repair_around(world.request(world.cy, 3), by=world.owner)
    assert world.run(job).result["reasons"] == []
    page = world.browser().get(f"/rosters/{job.roster_id}/").text
    assert "takes back a swapped day off from Ana." in page


@pytest.mark.parametrize("spared", [0, 1])
def test_a_repair_spares_a_swapped_day_where_another_will_do(world, spared):
    world.demand([1] * 7)
    *off, sick = world.workers(3)
    roster = world.publish(world.roster(lines=dict.fromkeys(off, "OOWWWWW") | {sick: "WWWWWOO"}))
    days = {"wanted": day(0), "given": day(5), "state": "approved"}
    Swap.objects.create(worker=off[spared], colleague=sick, team=world.team, **days)
    (job,) = repair_around(world.request(sick, 0), by=world.owner)
    assert "takes back" not in world.browser().get(f"/rosters/{world.run(job).roster_id}/").text
    assert (job.roster.replaces, job.result["lines"][str(off[spared].pk)][0]) == (roster, "O")


def test_who_is_off_opens_at_the_first_published_week(world, published):
    page = world.browser(world.ana.user).get(f"/me/{world.ana.pk}/team/")
    assert page.context["start"] == day(0)


def test_a_swap_is_checked_again_when_it_is_approved(world, published, agreed):
    world.request(world.bo, 3)
    assert world.api(world.manager).post(f"{agreed}approve/").status_code == 400
    assert (Swap.objects.get().state, Roster.objects.count()) == ("agreed", 1)


def test_published_leave_keeps_its_charge_when_it_is_changed_or_entered_again(world):
    leave = world.request(ana := world.worker(), 0, 4)
    world.publish(world.roster(lines={ana: "OOOOOOO"}))
    url = f"/api/v1/requests/{leave.pk}/"
    assert len(world.api().patch(url, {"note": "Spain"}).json()["charged"]) == 5
    world.api().delete(url)
    assert len(world.request(ana, 0, 3).charged) == 4


def test_a_schedulers_own_leave_waits_and_anothers_starts_a_repair(world, published):
    world.change(world.bo, user=world.scheduler)
    assert ask(world, world.bo, 0, 0).json()["state"] == "pending"
    assert ask(world, world.bo, 0, 0, worker=world.ana.pk).json()["state"] == "approved"
    assert Job.objects.get().absence.worker == world.ana


def test_a_long_leave_stays_in_the_calendar(world, published, set_today):
    world.request(world.ana, 20, 400)
    set_today(300)
    assert [event.start for event in events(world, world.ana)] == [day(20)]


def test_an_open_draft_takes_on_the_whole_of_a_swap(world, published, agreed):
    draft = Roster.objects.get(
        pk=world.api().post(f"/api/v1/rosters/{published.pk}/revise/").json()["id"]
    )
    world.edit(draft, (world.ana, 2, {"pinned": True}), (world.ana, 3, {"pinned": True}))
    world.api(world.manager).post(f"{agreed}approve/")
    assert lines(draft) == lines(Roster.objects.get(status="published")) != lines(published)


@pytest.mark.parametrize("solved", [False, True])
def test_a_swap_keeps_a_waiting_repair(world, published, agreed, solved):
    leave = world.request(world.cy, 9)
    (first,) = repair_around(leave, by=world.owner)
    if solved:
        world.run(first)
    assert world.api(world.manager).post(f"{agreed}approve/").status_code == 200
    again = world.run(Job.objects.first())
    assert (again != first, again.absence, is_proposal(again, again.roster)) == (True, leave, True)
    assert lines(accept_repair(job=again, by=world.owner))[world.ana][:7] == "WOWOWWW"


def test_my_changed_days_stay_marked_when_only_others_change(world, published, agreed):
    world.api(world.manager).post(f"{agreed}approve/")
    draft = revise(roster=Roster.objects.get(status="published"), by=world.owner)
    world.edit(draft, (world.cy, 0, {"off": True}))
    world.publish(draft)
    assert OwnDays.of(world.ana, day(0), day(13)).changed == {day(2), day(3)}


def test_the_calendar_marks_the_days_that_can_be_swapped(world, published):
    world.request(world.ana, 10, kind="must_work")
    get, home = world.browser(world.ana.user).get, f"/me/{world.ana.pk}/"
    marked = get(f"{home}?month={day(0):%Y-%m}&swaps").context["to_swap"]
    assert (day(3) in marked, day(0) in marked, day(10) in marked) == (True, False, False)
    assert "You must work on this day" in get(f"{home}swap/?day={day(10)}").text
    assert "Nobody can swap" in get(f"{home}swap/?day={day(0)}").text


def test_the_days_charged_can_be_changed_later(world):
    leave = world.request(world.worker(), 0, 4)
    url, browser = f"/requests/{leave.pk}/charged/", world.browser()
    assert browser.post(url, {"charged": [day(9)]}).context["form"].errors
    browser.post(url, {"charged": [day(0), day(3)]})
    assert Request.objects.get().charged == [str(day(0)), str(day(3))]


def test_swaps_that_cannot_be_asked_for(world, published, set_today):
    def offer(by):
        body = {"worker": world.ana.pk, "colleague": world.bo.pk}
        return world.api(by).post("/api/v1/swaps/", body | {"wanted": day(3), "given": day(2)})

    assert offer(world.bo.user).status_code == 403
    set_today(3)
    assert "is past" in offer(world.ana.user).text
    set_today(2)
    assert offer(world.ana.user).status_code == 201
    assert "already asked" in offer(world.ana.user).text
    world.change(world.bo, user=None)
    assert "no login" in offer(world.ana.user).text


def test_a_colleague_can_say_no(world, published):
    body = {"colleague": world.bo.pk, "wanted": day(3), "given": day(2)}
    swap = world.api(world.ana.user).post("/api/v1/swaps/", body).json()
    answer = world.api(world.bo.user).post(f"/api/v1/swaps/{swap['id']}/decline/")
    assert answer.json()["state"] == "declined"


def test_a_declined_swap_changes_no_days_and_stays_declined(world, published, agreed):
    assert world.api(world.manager).post(f"{agreed}decline/").json()["state"] == "declined"
    assert [*Roster.objects.all()] == [published]
    assert world.api(world.ana.user).delete(agreed).status_code == 409


@pytest.mark.parametrize("who", ["ana", "bo"])
def test_a_manager_approves_their_own_swap_only_if_nobody_else_could(world, agreed, who):
    for worker in (world.ana, world.bo):
        worker.user.memberships.update(is_manager=True)
    api = world.api(getattr(world, who).user)
    assert api.post(f"{agreed}approve/").status_code == 403
    for other in (world.owner, world.manager):
        other.memberships.all().delete()
    assert api.post(f"{agreed}approve/").status_code == 200


def test_a_version_that_waits_holds_up_a_swap_but_not_leave(world, published, agreed):
    world.act(revise(roster=published, by=world.owner), "submit")
    assert world.api(world.manager).post(f"{agreed}approve/").status_code == 409
    url = f"/api/v1/requests/{ask(world, world.cy, 0, 0).json()['id']}/approve/"
    assert (world.api(world.manager).post(url).status_code, Job.objects.count()) == (200, 0)


def test_somebody_on_leave_is_no_cover_for_a_swap(world, published):
    world.demand([0, 0, 1, 0, 0, 0, 0], "senior")
    for worker in (world.bo, world.cy):
        worker.classes.add(world.skill("senior"))
    assert day(2) in {each.swap.given for each in SwapFinder(world.ana).options(day(3))}
    world.request(world.cy, 2)
    assert day(2) not in {each.swap.given for each in SwapFinder(world.ana).options(day(3))}


def test_declined_leave_is_no_day_off_and_starts_no_repair(world, published):
    url = f"/requests/{ask(world, world.ana, 0, 0).json()['id']}/"
    world.browser(world.manager).post(url, {"answer": "Not then"})
    assert (Request.objects.get().state, Job.objects.count()) == ("declined", 0)
    assert OwnDays.of(world.ana, day(0), day(0)).off == set()


@pytest.mark.parametrize(("first", "last", "repairs"), [(2, 3, 1), (1, 2, 0), (0, 2, 0)])
def test_leave_starts_a_repair_if_it_takes_a_working_day_to_come(
    world, published, set_today, first, last, repairs
):
    url = f"/api/v1/requests/{ask(world, world.ana, first, last).json()['id']}/approve/"
    set_today(1)
    assert (world.api(world.manager).post(url).status_code, Job.objects.count()) == (200, repairs)


def test_a_manager_does_not_approve_their_own_leave(world, published):
    world.change(world.bo, user=world.manager)
    url = f"/api/v1/requests/{ask(world, world.bo, 20, 20).json()['id']}/approve/"
    assert world.api(world.manager).post(url).status_code == 403


def test_an_employee_cannot_change_what_was_decided_for_them(world, published):
    leave, duty = world.request(world.ana, 20), world.request(world.ana, 30, kind="must_work")
    api = world.api(world.ana.user)
    assert api.patch(f"/api/v1/requests/{leave.pk}/", {"last_day": day(21)}).status_code == 409
    assert api.delete(f"/api/v1/requests/{duty.pk}/").status_code == 403


@pytest.mark.parametrize("charged", [[str(day(1))], []])
def test_a_note_leaves_the_days_that_the_approver_charged(world, charged):
    leave = world.request(world.worker(), 0, 4)
    world.change(leave, charged=charged)
    answer = world.api().patch(f"/api/v1/requests/{leave.pk}/", {"note": "Spain"})
    assert answer.json()["charged"] == charged


def test_my_days_off_end_where_i_ask(world, published):
    answer = world.api(world.ana.user).get("/api/v1/me/days-off/", {"to": day(1)})
    assert answer.json() == {"days": [str(day(1))]}


def test_a_colleagues_published_leave_charges_nothing_of_mine(world):
    ana, bo = world.workers(2)
    world.request(ana, 0, 4)
    world.publish(world.roster(lines={ana: "OOOOOOO", bo: "OOWWWWW"}))
    assert world.request(bo, 0, 2).charged == [str(day(2))]


def test_leave_that_is_made_longer_is_charged_in_full(world):
    url = f"/api/v1/requests/{world.request(world.worker(), 0, 2).pk}/"
    assert len(world.api().patch(url, {"last_day": day(4)}).json()["charged"]) == 5


def test_leave_that_grows_over_a_working_day_starts_a_repair(world, published):
    url = f"/api/v1/requests/{world.request(world.ana, 1, 2).pk}/"
    for change in ({"last_day": day(3)}, {"note": "Spain"}):
        world.api().patch(url, change)
        assert Job.objects.count() == 1


def test_the_page_says_that_a_calendar_can_lag(world):
    ana = world.worker(user=world.employee)
    assert "can lag behind" in world.browser(world.employee).get(f"/me/{ana.pk}/").text
