"""The pages of leave: asking, deciding, a balance, the year planner and the report."""

from datetime import date

import pytest

from rosters.domain.drafts.versions import revise
from rosters.domain.organisation.privacy import erase, worker_data
from rosters.models import Demand, Event, Request
from tests.support.actions import change_worker
from tests.support.forms import form_in
from tests.support.leave import book, set_rules
from tests.support.roster_views import exported
from tests.support.world import day


def text_of(response):
    return " ".join(response.text.split())


def test_both_see_what_is_left_and_the_approver_who_else_is_away(world, set_today):
    set_today(0)
    set_rules(world, allowance=6)
    ana = world.worker(user=world.employee)
    book(world, ana, day(1), day(2)), book(world, world.worker("Bo"), day(11), day(20), note="Yes")
    phone, url = world.browser(world.employee), f"/me/{ana.pk}/requests/"
    assert "<b>4 days</b> left in 2091" in phone.get(url).text
    typed = {"kind": "leave", "first_day": day(7), "last_day": day(11)}
    assert "over the allowance for 2091, by 1 day" in phone.post(url, typed, follow=True).text
    manager, url = world.browser(world.manager), f"/requests/{ana.requests.last().pk}/"
    page = manager.get(url)
    assert "4 days now, and <b>−1 day</b> after this" in page.text
    assert "Bo, Fri 12 Jan – Sun 21 Jan 2091" in page.text
    assert "give the reason here" in manager.post(url, form_in(page) | {"approved": "yes"}).text
    assert ana.requests.last().state == "pending"


def test_asking_warns_when_it_goes_over_together_with_what_waits(world, set_today):
    set_today(0)
    ana = world.worker(allowance=3, user=world.employee)
    phone, url = world.browser(world.employee), f"/me/{ana.pk}/requests/"
    said = []
    for first in (1, 8):
        typed = {"kind": "leave", "first_day": day(first), "last_day": day(first + 1)}
        said += phone.post(url, typed, follow=True).context["messages"]
    assert [each.level_tag for each in said] == ["success", "warning"]
    assert "That leaves you 1 day in 2091." in said[0].message
    assert "that is 1 day over your allowance for 2091." in said[1].message


def test_a_wish_ignores_the_fields_for_leave_that_the_page_hides(world):
    ana, phone = world.worker(user=world.employee), world.browser(world.employee)
    typed = {"kind": "wish_off", "first_day": day(0), "half": "am"}
    phone.post(f"/me/{ana.pk}/requests/", typed | {"leave_type": world.leave_type("Sickness").pk})
    assert [*ana.requests.values_list("kind", "leave_type", "half")] == [("wish_off", None, "")]


def test_a_balance_opens_into_its_days_and_its_history(world):
    ana = world.worker(allowance=20, user=world.employee)
    book(world, ana, day(0), day(4)), book(world, ana, day(1), of="Sickness")
    world.api().post("/api/v1/demand/", {"team": world.team.pk, "date": day(4), "most": 0})
    url = f"/workers/{ana.pk}/leave/?on={day(0)}"
    world.browser().post(url, {"days": "1.5", "reason": "Long service"})
    own = world.browser(world.employee).get(f"/me/{ana.pk}/leave/", {"on": day(0)})
    for page in map(text_of, (world.browser().get(url), own)):
        assert (
            "Mon 1 Jan, Wed 3 Jan and Thu 4 Jan. Given back because of sickness: Tue 2 Jan." in page
        )
        assert '<th scope="row">Left</th><td>18.5</td>' in page
        assert "−1, because the working days or the holidays changed" in page
    assert "Adjust this year" not in own.text


def test_an_owner_sets_the_rules_and_a_day_that_years_lack_is_refused(world):
    owner, url = world.browser(world.owner), f"/companies/{world.company.pk}/leave/"
    form = form_in(owner.get(url)) | {"allowance": 25, "most_carried": 5, "leave_year_month": 2}
    assert "Not every year has this day" in owner.post(url, form | {"leave_year_day": 29}).text
    owner.post(url, form)
    world.company.refresh_from_db()
    assert (world.company.allowance, world.company.carried_since) == (25, world.company.today())


def spare(world, *offsets):
    months = (
        world.browser().get(f"/teams/{world.team.pk}/planner/", {"on": day(0)}).context["months"]
    )
    return [months[0].spare[offset].text for offset in offsets]


def test_the_planner_follows_the_published_roster(world, trio):
    assert spare(world, 0, 1) == ["1", "0"]
    book(world, world.bo, day(0), day(1))
    assert spare(world, 0, 1) == ["0", "!"]
    world.team.outside_cover.create(date=day(1), name="Agency")
    assert spare(world, 1) == ["0"]


def test_before_a_roster_it_allows_for_days_off_and_for_classes(world):
    world.demand([2] * 7)
    ana, *_others = world.workers(3)  # They have 15 working days a week, for the 14 needed.
    book(world, ana, day(7)), book(world, ana, day(14), day(15))
    assert spare(world, 0, 10, 20) == ["1", "0", "!"]
    ana.classes.add(world.skill("Senior"))
    Demand.objects.create(team=world.team, skill_class=world.skill("Senior"), weekday=2, least=1)
    assert spare(world, 1, 2) == ["1", "0"]


def test_the_planner_shows_granted_and_waiting_leave_in_the_companys_year(world):
    set_rules(world, leave_year_month=4)
    ana = world.worker(user=world.employee)
    book(world, ana, day(4), day(5)), book(world, ana, day(7), half="am")
    book(world, ana, day(8), of="Sickness"), book(world, ana, day(9), user=world.employee)
    months = (
        world.browser().get(f"/teams/{world.team.pk}/planner/", {"on": day(0)}).context["months"]
    )
    assert (len(months), months[0].first) == (12, date(2090, 4, 1))
    ((worker, cells),) = months[9].people
    assert (worker, [cell.text for cell in cells[3:10]]) == (ana, ["", "A", "·", "", "½", "S", "?"])


@pytest.mark.parametrize("ending", ["csv", "xlsx"])
def test_the_report_is_the_same_on_the_page_in_a_sheet_and_in_the_api(ward, ending):
    ana = ward.worker(allowance=20)
    ward.company.holidays.create(date=day(2), name="Feast")
    roster = ward.publish(ward.roster(weeks=2, lines={ana: "EEEOONNNOOLLLO"}))
    ward.edit(draft := revise(roster=roster, by=ward.owner), (ana, 13, {"extra": True}))
    ward.publish(draft)
    book(ward, ana, day(1), half="am"), book(ward, ana, day(10), day(11), of="Sickness")
    book(ward, ana, day(14), day(18))
    url, asked = f"/teams/{ward.team.pk}/report/", {"first": day(1), "last": day(15)}
    headings, row = exported(ward.browser().get(url, asked | {"type": ending}))
    figures = {name: float(cell) for name, cell in zip(headings[3:], row[3:], strict=True)}
    assert figures == {
        **{"Days worked": 6.5, "Hours worked": 50.25, "Nights": 3, "Weekends worked": 2},
        **{"Holidays worked": 1, "Extra days": 1, "Annual leave": 2.5, "Sickness": 2},
        **{"Unpaid leave": 0, "Allowance left": 14.5},
    }
    page = text_of(ward.browser().get(url, asked))
    assert "<td>6.5</td><td>50.25</td><td>3</td>" in page
    assert "2 of these days have no published roster" in page
    report = ward.api().get(f"/api/v1{url}", {"from": day(1), "to": day(15)}).json()["workers"][0]
    assert (report["hours"], [*report["leave"].values()], report["left"]) == (
        50.25,
        [2.5, 2, 0],
        14.5,
    )


def test_after_a_move_each_team_reports_its_own_days(world, published, desk, set_today):
    world.change(world.ana, allowance=20)
    book(world, world.ana, day(0)), book(world, world.ana, day(14))
    set_today(8)
    change_worker(world, world.ana, team=desk.pk)
    asked = {"from": day(0), "to": day(20)}
    rows = [
        world.api().get(f"/api/v1/teams/{t.pk}/report/", asked).json() for t in (world.team, desk)
    ]
    rows = [report["workers"][0] for report in rows]
    assert [(r["days"], sum(r["leave"].values()), r["left"]) for r in rows] == [
        (4, 1, None),
        (0, 1, 18),
    ]


def test_a_report_of_no_period_says_why(world):
    asked = {"first": day(1), "last": day(0), "type": "csv"}
    assert (
        "before the first day" in world.browser().get(f"/teams/{world.team.pk}/report/", asked).text
    )


def test_a_persons_data_has_their_leave_and_erasing_takes_their_name_and_reasons(world):
    ana = world.worker("Anastasia", allowance=20)
    book(world, ana, day(0), of="Sickness", open_ended=True)
    world.browser().post(f"/workers/{ana.pk}/leave/", {"days": 1, "reason": "Her wedding"})
    data = worker_data(ana)
    assert (data["requests"][0]["leave_type__name"], len(data["adjustments"])) == ("Sickness", 1)
    erase(company=world.company, worker=ana, user=None, by=world.owner)
    left = f"{[*Event.objects.values()]}{worker_data(ana)}"
    assert ("Anastasia" in left, "wedding" in left, ana.requests.get().open_ended) == (False,) * 3


@pytest.mark.parametrize(("last", "warning"), [(1, ""), (4, "2 days cannot be covered")])
def test_leave_that_its_week_cannot_spare_is_pointed_out(world, last, warning):
    """Each day has people to spare. The contracts give 20 days, and the demand takes 17."""
    world.demand([3, 3, 3, 2, 2, 2, 2])
    ana, manager = world.workers(4)[0], world.browser(world.manager)
    body = {"worker": ana.pk, "first_day": day(0), "last_day": day(last)}
    asked = world.api(world.login_for(ana)).post("/api/v1/requests/", body).json()
    shown = manager.get(f"/requests/{asked['id']}/").context["short_weeks"]
    assert (warning in shown, bool(shown)) == (True, bool(warning))
    Request.objects.all().delete()
    entered = world.browser().post(
        f"/teams/{world.team.pk}/requests/", body | {"kind": "leave"}, follow=True
    )
    assert ("cannot be covered" in entered.text) == bool(warning)
