"""The pages that set shifts up and show them, and that a team of whole days sees none of it."""

import re

import pytest
from django.utils.html import strip_tags

from rosters.display.employee.share import Share, own_share
from rosters.models import Demand, Shift
from tests.support.effects import changing_nothing
from tests.support.shifts import needs
from tests.support.world import day


def text_of(page):
    return " ".join(strip_tags(page.text).split())


def posted_back(form):
    """What a browser would send for the form as it is shown."""
    values = {field.html_name: field.value() for field in form}
    return {name: value for name, value in values.items() if value not in (None, False, [])}


@pytest.mark.parametrize(("key", "codes"), [("two", "EL"), ("three", "ELN"), ("long", "DN")])
def test_a_usual_set_takes_one_click(world, key, codes):
    world.change(world.rules, max_night_run=4)
    world.browser().post(f"/teams/{world.team.pk}/shifts/", {"key": key, "with_rest": "on"})
    assert "".join(shift.code for shift in Shift.objects.all()) == codes
    world.rules.refresh_from_db()
    assert (world.rules.min_rest_hours, world.rules.max_night_run) == (11, 4)
    assert world.company.rule_sets.filter(min_rest_hours=None).count() == 2


def test_rules_with_no_rest_are_pointed_out(ward):
    url, warning = f"/teams/{ward.team.pk}/shifts/", "set no rest between shifts"
    assert warning not in ward.browser().get(url).text
    ward.change(ward.rules, min_rest_hours=None)
    assert warning in ward.browser().get(url).text


def test_a_team_of_whole_days_is_only_offered_shifts(world, trio):
    team, staff, own = f"/teams/{world.team.pk}", world.browser(), world.browser(world.ana.user)
    paths = [
        "/",
        f"/rosters/{trio.pk}/",
        f"/workers/{world.ana.pk}/",
        f"/rule-sets/{world.rules.pk}/",
    ]
    paths += [
        f"{team}/{tab}" for tab in ("", "people/", "people/table/", "requests/", "priorities/")
    ]
    pages = [staff.get(path) for path in (*paths, f"{team}/demand/", f"{team}/people/new/")]
    pages += [own.get(f"/me/{world.ana.pk}/{tab}") for tab in ("", "team/", "share/", "requests/")]
    for page in pages:
        words = text_of(page).replace("Set up shifts", "")
        assert not re.search(r"(?i)\b(shifts?|hours?|nights?)\b", words), page.request["PATH_INFO"]


def week_of(shift, skill, least):
    return {f"least-{skill}-{weekday}-{shift.pk}": least for weekday in range(7)}


def test_demand_is_by_shift_and_class_on_one_page(ward):
    nurse, url = ward.skill("Nurse"), f"/teams/{ward.team.pk}/demand/"
    body = week_of(ward.early, "all", 3) | week_of(ward.night, nurse.pk, 1) | {"closed-all-6": "on"}
    ward.browser().post(url, body)
    stored = Demand.objects.values_list("shift", "skill_class", "weekday", "least", "most")
    assert set(stored) == {
        (None, None, 6, 0, 0),
        *((ward.early.pk, None, weekday, 3, None) for weekday in range(6)),
        *((ward.night.pk, nurse.pk, weekday, 1, None) for weekday in range(6)),
    }
    before = set(stored.all())
    ward.browser().post(url, posted_back(ward.browser().get(url).context["form"]))
    assert set(stored.all()) == before
    ward.browser().post(
        f"{url}dates/", {"first": day(1), "shift": ward.early.pk, "least": 0, "most": 0}
    )
    ward.worker()
    roster = ward.roster(blank=True)
    assert (
        "Closed"
        not in ward.browser()
        .get(f"/rosters/{roster.pk}/")
        .text.split("<tbody>")[1]
        .split("</td>")[1]
    )


@pytest.mark.parametrize(
    ("least", "says"),
    [
        (1, "Everyone: covered. Hours a week: 108.5 needed, 120 in the contracts."),
        (1, "If everybody worked 30 hours a week, you would need 4 to cover the week"),
        (2, "Everyone: too few people."),
    ],
)
def test_the_verdict_is_in_hours(ward, least, says):
    ward.workers(4, hours_per_week=30)
    body = week_of(ward.early, "all", least) | week_of(ward.night, "all", 1)
    assert says in text_of(ward.browser().post(f"/teams/{ward.team.pk}/demand/preview/", body))


def test_the_verdict_counts_on_bank_staff(ward):
    ward.worker(hours_per_week=15)
    ward.worker("Bank", hours_per_week=0)
    ward.demand([1, 1, 1, 1, 0, 0, 0], shift=ward.early)
    page = ward.browser().get(f"/teams/{ward.team.pk}/demand/").text
    assert "needs bank staff. Hours a week: 30 needed, 15 in the contracts." in page


def test_the_verdict_names_a_shift_that_too_few_may_work(ward):
    for worker in ward.workers(4, hours_per_week=37.5)[1:]:
        worker.shifts.set([ward.early])
    page = ward.browser().post(
        f"/teams/{ward.team.pk}/demand/preview/", week_of(ward.night, "all", 1)
    )
    assert "Night, Everyone: too few people. Working days a week: 7 needed, 5" in text_of(page)


def test_a_persons_page_sets_and_clears_their_shifts(ward):
    ana, bo, client = ward.worker(hours_per_week=37.5), ward.worker("Bo"), ward.browser()
    plain = posted_back(client.get(url := f"/workers/{ana.pk}/").context["form"])
    assert plain["hours_per_week"] == "37.5"
    ticks = {
        "shifts": [ward.early.pk],
        "shifts_by_weekday": [f"4:{ward.late.pk}"],
        "apart_from": [bo.pk],
    }
    assert client.post(url, plain | ticks).status_code == 302
    ana.refresh_from_db()
    assert (ana.shifts_on(0), ana.shifts_on(4)) == ([ward.early.pk], [ward.late.pk])
    assert list(bo.apart_from.all()) == [ana]
    assert posted_back(client.get(url).context["form"]).items() >= ticks.items()
    client.post(url, plain)
    ana.refresh_from_db()
    assert (ana.shifts_on(0), ana.shifts_on(4), list(bo.apart_from.all())) == ([], [], [])


def test_many_people_are_edited_in_one_table(ward):
    ana, bo, cy = (ward.worker(name, hours_per_week=37.5) for name in ("Ana", "Bo", "Cy"))
    nurse, url, client = ward.skill("Nurse"), f"/teams/{ward.team.pk}/people/table/", ward.browser()
    ward.change(ward.rules, min_days_off=1)
    body = posted_back(client.get(url).context["form"])
    body |= {f"hours_per_week-{ana.pk}": "30", f"classes-{bo.pk}": [nurse.pk]}
    body |= {f"shifts-{bo.pk}": [ward.night.pk]}
    with changing_nothing():
        page = client.post(url, body | {f"days_off-{cy.pk}": 0})
    assert "Cy would have too few days off" in page.text
    assert 'value="30"' in page.text
    assert "Changed 2 people." in client.post(url, body, follow=True).text
    ana.refresh_from_db()
    assert (ana.hours_per_week, [*bo.classes.all()], [*bo.shifts.all()]) == (
        30,
        [nurse],
        [ward.night],
    )


def test_the_view_by_shift_has_names_in_its_cells(ward):
    needs(ward, ward.night, [1, 0, 0, 0, 0, 0, 0], "Nurse")
    needs(ward, ward.late, [1, 1, 0, 0, 0, 0, 0], "Nurse")
    own = {ward.worker(): "LLLOOOO", ward.worker("Bo", ["Nurse"]): "LLNOOOO"}
    [week] = ward.browser().get(f"/rosters/{ward.roster(lines=own).pk}/by-shift/").context["weeks"]
    _early, (_late, lates), (_night, nights) = week.rows
    assert lates[0].people == [("Bo", "Nurse"), ("Ana", "")]
    assert (nights[0].gaps, nights[2].people) == (["Nurse: 1 short"], [("Bo", "Nurse")])


def test_an_employee_sees_their_next_shift_their_colleagues_and_their_share(ward):
    ana, bo = ward.worker(hours_per_week=22.5), ward.worker("Bo")
    own = ward.browser(ward.login_for(ana))
    ward.publish(ward.roster(lines={ana: "ONNOOEO", bo: "EEEEEOO"}))
    ward.request(ana, 1)
    assert "Wed 3 Jan, 22:00–06:00" in text_of(own.get(f"/me/{ana.pk}/"))
    team = text_of(own.get(f"/me/{ana.pk}/team/"))
    assert "Early 07:00–15:00: BoOff: Ana" in team
    assert "Night 22:00–06:00: Ana" in team
    share = text_of(own.get(f"/me/{ana.pk}/share/"))
    assert ("Nights worked1" in share, "+1 h" in share) == (True, True)


def test_nights_are_averaged_over_those_who_share_them(ward):
    ana, bo, owl, lark = (ward.worker(name) for name in ("Ana", "Bo", "Owl", "Lark"))
    owl.shifts.set([ward.night])
    lark.shifts.set([ward.early])
    own = {ana: "NNNOOEE", bo: "EEEEEOO", owl: "OONNNNN", lark: "EEEEEOO"}
    roster = ward.publish(ward.roster(lines=own))
    assert own_share(ana).shares[-1] == Share("Nights worked", 3, 1.5, 1.5)
    assert "Nights worked" not in [share.label for share in own_share(owl).shares]
    page = text_of(ward.browser().get(f"/rosters/{roster.pk}/"))
    assert "Nights worked 0 to 3 each For those who share the nights" in page


def test_when_nobody_can_come_in_the_closest_are_named(ward):
    ana = ward.worker(hours_per_week=37.5)
    roster = ward.roster(lines={ana: "OEEEEOO"}, pins={ana: [1]})
    page = ward.browser().get(f"/rosters/{roster.pk}/days/0/?shift=N")
    assert "These come closest" in page.text
    assert (
        "Ana −7.5 h against contract 1 h of rest between shifts; at least 11 h needed"
        in " ".join(re.sub("<[^>]*>", " ", page.text).split())
    )


def test_the_copy_for_the_wall_has_no_balances(ward):
    roster = ward.roster(lines={ward.worker(hours_per_week=37.5): "EEEEOOO"})
    pages = (ward.browser().get(f"/rosters/{roster.pk}/{part}") for part in ("", "print/"))
    assert ["Hours due" in page.text for page in pages] == [True, False]


def test_the_calendar_opens_on_the_first_month_with_shifts_and_tells_a_long_break(ward, set_today):
    split = ward.shift("Split", "07:00", "20:00", break_minutes=330)
    own = ward.browser(ward.login_for(ana := ward.worker()))
    ward.publish(ward.roster(31, days=4, lines={ana: split.letter * 2 + "OO"}))
    set_today(20)
    page = text_of(own.get(f"/me/{ana.pk}/"))
    assert ("February 2091" in page, "Split, with a break of 5.5 h" in page) == (True, True)


def test_a_shifts_name_and_code_stay_text(ward):
    shift = ward.shift('<i>"x"</i>\n=1', "09:00", "17:00", code="<u>=")
    own = ward.browser(ward.login_for(ana := ward.worker()))
    needs(ward, shift, 2)
    ward.change(ward.request(ana, 6, kind="wish_on"), shift=shift)
    roster = ward.publish(ward.roster(lines={ana: shift.letter * 5 + "OO"}))
    draft = ward.roster(7, copy_of=roster)
    paths = [
        f"/teams/{ward.team.pk}/{tab}/" for tab in ("shifts", "demand", "people/table", "requests")
    ]
    paths += [f"/rosters/{draft.pk}/{part}" for part in ("", "print/", "by-shift/")]
    pages = [*map(ward.browser().get, paths)]
    pages += [
        own.get(f"/me/{ana.pk}/{tab}") for tab in ("", "team/", "requests/", f"swap/?day={day(0)}")
    ]
    for page in pages:
        assert "&lt;i&gt;" in page.text, page.request["PATH_INFO"]
        assert not re.search('<u>|<i>"', page.text), page.request["PATH_INFO"]
    assert 'SUMMARY:<i>"x"</i> =1' in own.get(f"/calendar/{ana.user.feed_key}.ics").text
