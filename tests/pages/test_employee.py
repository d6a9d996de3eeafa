"""An employee's own days: on their pages, in the API and in their calendar."""

from django.test import Client
from icalendar import Calendar

from rosters.domain.calendars.published_days import OwnDays
from rosters.domain.drafts.versions import revise
from rosters.models import Roster
from tests.support.actions import ask_by_api
from tests.support.world import day


def events(world, worker):
    url = world.api(worker.user).get("/api/v1/me/").json()["calendar_url"]
    assert url.startswith("http://127.0.0.1:8000/")
    return Calendar.from_ical(Client().get(url).content).events


def test_my_days_off_are_the_published_ones_and_approved_leave(world, trio):
    world.roster(14, lines={world.ana: "OOWWWWW"})
    world.request(world.ana, 20)
    ask_by_api(world, world.ana, 18, 18)
    span = {"from": day(2), "to": day(20)}
    answer = world.api(world.ana.user).get("/api/v1/me/days-off/", span).json()
    assert answer == {"days": [str(day(offset)) for offset in (2, 8, 9, 20)]}


def test_a_break_is_one_all_day_event_whose_uid_survives_republishing(world, trio):
    before = events(world, world.ana)
    assert [(event.start, event.end) for event in before] == [(day(1), day(3)), (day(8), day(10))]
    draft = Roster.objects.get(
        pk=world.api().post(f"/api/v1/rosters/{trio.pk}/revise/").json()["id"]
    )
    world.edit(draft, (world.ana, 10, {"off": True}))
    assert [event.end for event in events(world, world.ana)] == [day(3), day(10)]
    world.publish(draft)
    after = events(world, world.ana)
    assert [event.uid for event in after] == [event.uid for event in before]
    assert (after[1].end, after[1].sequence > before[1].sequence) == (day(11), True)


def test_a_calendars_address_can_be_reset(world, trio):
    api = world.api(world.ana.user)
    old = api.get("/api/v1/me/").json()["calendar_url"]
    new = api.post("/api/v1/me/reset-calendar/").json()["calendar_url"]
    assert [Client().get(url).status_code for url in (old, new)] == [404, 200]
    assert ["BEGIN:VEVENT" in Client().get(url).text for url in (old, new)] == [False, True]


def test_colleagues_see_who_is_off_but_not_why(world, trio):
    world.change(world.request(world.bo, 0), note="In hospital")
    world.roster(14, lines={world.bo: "OOWWWWW"})
    browser, url = world.browser(world.ana.user), f"/me/{world.ana.pk}/team/?week="
    page = browser.get(f"{url}{day(0)}").text
    assert ("Mon 1 Jan</b><br>Bo" in page, "hospital" in page, "Leave" in page) == (
        True,
        False,
        False,
    )
    assert "<br>Bo" not in browser.get(f"{url}{day(14)}").text


def test_a_wish_shows_its_answer(world, trio):
    for offset in (1, 3, 20):
        ask_by_api(world, world.ana, offset, offset, kind="wish_off")
    page = world.browser(world.ana.user).get(f"/me/{world.ana.pk}/requests/").text
    assert page.index(">Met<") < page.index(">Not met<") < page.index("Noted for the plan")


def test_who_is_off_opens_at_the_first_published_week(world, trio):
    page = world.browser(world.ana.user).get(f"/me/{world.ana.pk}/team/")
    assert page.context["start"] == day(0)


def test_a_long_leave_stays_in_the_calendar(world, trio, set_today):
    world.request(world.ana, 20, 400)
    set_today(300)
    assert [event.start for event in events(world, world.ana)] == [day(20)]


def test_my_changed_days_stay_marked_when_only_others_change(world, trio, agreed):
    world.api(world.manager).post(f"{agreed}approve/")
    draft = revise(roster=Roster.objects.get(status="published"), by=world.owner)
    world.edit(draft, (world.cy, 0, {"off": True}))
    world.publish(draft)
    assert OwnDays.of(world.ana, day(0), day(13)).changed == {day(2), day(3)}


def test_the_calendar_marks_the_days_that_can_be_swapped(world, trio):
    world.request(world.ana, 10, kind="must_work")
    get, home = world.browser(world.ana.user).get, f"/me/{world.ana.pk}/"
    marked = get(f"{home}?month={day(0):%Y-%m}&swaps").context["to_swap"]
    assert (day(3) in marked, day(0) in marked, day(10) in marked) == (True, False, False)
    assert "You must work on this day" in get(f"{home}swap/?day={day(10)}").text
    assert "Nobody can swap" in get(f"{home}swap/?day={day(0)}").text


def test_my_days_off_end_where_i_ask(world, trio):
    answer = world.api(world.ana.user).get("/api/v1/me/days-off/", {"to": day(1)})
    assert answer.json() == {"days": [str(day(1))]}


def test_the_page_says_that_a_calendar_can_lag(world):
    ana = world.worker(user=world.employee)
    assert "can lag behind" in world.browser(world.employee).get(f"/me/{ana.pk}/").text


def test_an_employee_sees_their_share_beside_the_average_and_nothing_of_a_draft(world):
    full, part = world.worker("Full", days_off=1), world.worker("Part", days_off=4)
    world.company.holidays.create(date=day(4), name="Feast")
    client, url = world.browser(world.login_for(part)), f"/me/{part.pk}/share/"
    roster = world.roster(weeks=3, lines={full: "OWWWWWW" * 3, part: "OOOOWWW" * 3})
    assert client.get(url).context["own"] is None
    world.publish(roster)
    world.roster(21, lines={full: "OWWWWWW", part: "OOOOWWW"})
    page = client.get(url)
    shares = page.context["own"].shares
    found = [(share.own, share.average, round(share.due, 1)) for share in shares]
    assert found == [(3, 3, 2), (6, 6, 4), (1, 1, 0.7)]
    assert "Full" not in page.text
