"""Importing into a team."""

import csv
import io

import pytest
from openpyxl import Workbook

from rosters.domain.evaluation.loading import inputs_of
from rosters.domain.exchange.importing.imports import import_sheet
from rosters.models import Demand, Event, Job, Request, Roster, Worker
from rosters.sheets.reading import Options
from tests.web.world import day, lines, solver_worker

STAFF = "Name,Skills,Days off\nȘtefan Țurcanu,îngrijire,2\nLucie Černá,,3\nJörg Weiß,senior,2"


def load(world, content, team=None, options=None, **how):
    content = content.encode() if isinstance(content, str) else content
    how = {"preview": False, "options": options or Options()} | how
    return import_sheet(team=team or world.team, content=content, by=world.owner, **how)[1]


def rota(start=0, **people):
    length = len(next(iter(people.values())))
    words = {"W": "E", "O": "off", "L": "A/L", "X": "X"}
    rows = [["Name", *(str(day(start + offset)) for offset in range(length))]]
    return "\n".join(
        map(",".join, rows + [[n, *map(words.get, days)] for n, days in people.items()])
    )


def test_a_preview_lists_what_the_import_then_does(world):
    world.worker("Lucie Černá")
    world.worker("Jörg Weiß", ["senior"])
    events, shown = Event.objects.count(), load(world, STAFF, preview=True)
    assert (Worker.objects.count(), Event.objects.count()) == (2, events)
    assert (shown.changed, shown.skipped) == (
        ["Lucie Černá (days off a week: 3)"],
        ["Jörg Weiß: no change"],
    )
    assert load(world, STAFF).added == shown.added
    assert Worker.objects.count() == 3


@pytest.mark.parametrize(
    "again",
    [
        STAFF.encode("cp1252", "replace"),
        STAFF.translate(str.maketrans("ȘȚČ", "STC")).encode("cp1252"),
    ],
)
def test_the_same_list_saved_as_windows_1252_adds_nobody(world, again):
    load(world, STAFF)
    events, batch = Event.objects.count(), load(world, again)
    assert (batch.is_ready, batch.added, batch.changed, Event.objects.count()) == (
        True,
        [],
        [],
        events,
    )


def test_an_import_is_all_or_nothing(world):
    batch = load(world, "Name,Skills,Email\nAna,new,ana@example.com\nBo,,not an address")
    assert batch.error == "Row 3: email: Enter a valid email address."
    assert (Worker.objects.count(), world.company.skill_classes.count()) == (0, 0)


def test_workers_match_by_number_then_email_then_name(world):
    by_number = world.worker("Ana Rusu", staff_number="007")
    by_email = world.worker("Bo", email="bo@example.com")
    namesake = world.worker("Cy", staff_number="1")
    load(world, "Name,Staff no,Email\nAna Popa,7,\nRobert,,BO@example.com\nCy,2,")
    names = [Worker.objects.get(pk=each.pk).name for each in (by_number, by_email, namesake)]
    assert (names, Worker.objects.count()) == (["Ana Popa", "Robert", "Cy"], 4)


def test_a_doubtful_match_is_asked_about_and_the_answers_are_remembered(world):
    jorg, sheet = world.worker("Jörg Weiß"), rota(**{"J. Weiß": "WWWWWXX"})
    assert "does “X” mean off" in load(world, sheet).error
    options = Options(marks={"x": "off"})
    (doubt,) = load(world, sheet, options=options).doubts
    assert (doubt.workers, Roster.objects.exists()) == ([jorg], False)
    load(world, sheet, options=options, people={doubt.key: jorg.pk})
    later = load(world, rota(7, **{"J. Weiß": "XXWWWWW"})).roster
    assert lines(later) == {jorg: "OOWWWWW"}


def test_a_rota_brings_its_people_leave_and_demand_once(world):
    sheet = rota(Ana="WLLWWOO", Bo="OOOWWWW")
    roster = load(world, sheet).roster
    assert {(w.name, w.days_off): days for w, days in lines(roster).items()} == {
        ("Ana", 2): "WOOWWOO",
        ("Bo", 3): "OOOWWWW",
    }
    assert len(Request.objects.get().charged) == 2
    assert [cell.least for cell in Demand.objects.all()] == [1, 0, 0, 2, 2, 1, 1]
    events = Event.objects.count()
    assert (load(world, sheet).roster, Event.objects.count()) == (roster, events)
    assert load(world, rota(Ana="OLLWWWO", Bo="OOOWWWW")).changed == ["Draft: 1 Jan – 7 Jan 2091"]


def test_history_binds_the_next_roster_and_is_shown_to_no_employee(world):
    ana = world.worker()
    history = load(world, rota(2, Ana="OWWWW"), as_history=True).roster
    assert lines(history) == {ana: "--OWWWW"}
    assert solver_worker(world.roster(7), ana).history == "OWWWW"
    assert world.api(world.login_for(ana)).get("/api/v1/me/days-off/").json() == {"days": []}


def test_a_program_can_preview_and_import(world):
    def post(**fields):
        file = io.BytesIO(rota(Ana="WWWWWXX").encode())
        url = f"/api/v1/teams/{world.team.pk}/import/"
        return world.api().post(url, {"file": file} | fields, format="multipart").json()

    assert "mean off" in post()["errors"]["file"][0]
    assert post(preview=True, **{"marks.X": "off"})["imported"] is False
    assert post(**{"marks.X": "off"})["roster"] == Roster.objects.get().pk


def test_holidays_are_marked_and_have_their_own_demand(world):
    world.change(world.company, holiday_region="DE-BY")
    world.company.holidays.create(date=day(2), name="Stocktaking")
    world.demand([3] * 7)
    Demand.objects.create(team=world.team, weekday=7, least=1)
    Demand.objects.create(team=world.team, date=day(2), least=2)
    roster = world.roster(lines={world.worker(): "WWWWWOO"})
    inputs = inputs_of(roster)
    assert inputs.holidays == {0: "New Year's Day", 2: "Stocktaking", 5: "Epiphany"}
    assert inputs.problem.demand[0].min == [1, 3, 2, 3, 3, 1, 3]
    assert 'title="Sat 6 Jan, Epiphany"' in world.browser().get(f"/rosters/{roster.pk}/").text


def test_a_preset_fills_the_form_and_its_least_days_off_hold(world):
    page = world.browser().get(f"/companies/{world.company.pk}/rule-sets/new/?preset=moldova")
    assert (page.context["form"]["min_off_run"].value(), "not legal advice" in page.text) == (
        2,
        True,
    )
    world.change(world.rules, min_days_off=2, averaged=True)
    body = {"team": world.team.pk, "name": "Bo", "days_off": 1}
    assert "fewer days off" in world.api().post("/api/v1/workers/", body).text
    ana = world.worker()
    assert solver_worker(world.roster(weeks=2), ana).days_off_by_week == [[2, 3], [2, 3]]


def test_only_a_weekday_that_nobody_ever_works_is_taken_as_closed(world):
    load(world, rota(Ana="OWWWWWOWWWWWOO"))
    assert [cell.weekday for cell in Demand.objects.filter(most=0)] == [6]


def leave_list(*entries):
    rows = (f'"{name}",{day(first)},{day(last)}' for name, first, last in entries)
    return "\n".join(["Name,From,To", *rows])


def test_a_leave_list_may_spell_one_person_in_several_ways(world):
    amy = world.worker("Amy Adams")
    text = leave_list(
        ("Amy Adams", 0, 1), ("Adams, Amy", 7, 8), ("A. Adams", 14, 15), ("Zed", 0, 0)
    )
    (doubt,) = load(world, text).doubts
    assert (doubt.name, doubt.workers) == ("A. Adams", [amy])
    batch = load(world, text, people={doubt.key: amy.pk})
    assert (amy.requests.count(), "left out: Zed" in batch.warnings[0]) == (3, True)


def test_imported_leave_starts_one_repair_of_a_published_roster(world):
    ana, bo = world.worker("Ana"), world.worker("Bo")
    roster = world.publish(world.roster(lines={ana: "WWWWWOO", bo: "OOWWWWW"}))
    text = leave_list(("Ana", 0, 0), ("Bo", 3, 3))
    assert "A repair" in load(world, text, preview=True).changed[0]
    assert not Job.objects.exists()
    load(world, text)
    assert [(job.kind, job.roster.replaces) for job in Job.objects.all()] == [("repair", roster)]


def test_people_taken_for_full_timers_are_warned_of(world):
    world.worker("Ana")
    assert "given: 1." in load(world, "Name,Hours\nAna,20\nBo,20", preview=True).warnings[0]


def test_a_rota_from_monday_to_friday_is_that_of_a_team_that_closes(world):
    roster = load(world, rota(Ana="WWWWW", Bo="WOWWO", Cy="LLLLL")).roster
    assert {w.name: (w.days_off, days) for w, days in lines(roster).items()} == {
        "Ana": (2, "WWWWWOO"),
        "Bo": (4, "WOWWOOO"),
        "Cy": (2, "OOOOOOO"),
    }
    assert [cell.weekday for cell in Demand.objects.filter(most=0)] == [5, 6]


def test_a_number_replaces_closed_and_all(world):
    load(world, "Class,Mon,Tue,Wed\nEveryone,closed,all,1-4")
    load(world, "Class,Mon,Tue,Wed\nEveryone,1,2,3")
    assert [*Demand.objects.values_list("least", "most", "everyone")] == [
        (1, None, False),
        (2, None, False),
        (3, 4, False),
    ]


def test_a_workbooks_lists_are_imported_in_turn(world):
    book = Workbook()
    for title, text in (
        ("Annual leave", leave_list(("Ana", 0, 1))),
        ("Staff", "Name,Days off\nAna,3"),
        ("Needs", "Day,Needed\nMon,1"),
    ):
        sheet = book.create_sheet(title)
        for row in csv.reader(text.splitlines()):
            sheet.append(row)
    book.save(file := io.BytesIO())
    browser, file.name = world.browser(), "ward.xlsx"
    file.seek(0)
    url = browser.post(f"/teams/{world.team.pk}/sheets/", {"file": file}).url
    for kind in ("workers", "leave", "demand"):
        page = browser.get(url).context
        assert page["reading"].kind == kind
        url = browser.post(url, {"confirm": "", "sheet": page["form"]["sheet"].value() or ""}).url
    assert [each.objects.count() for each in (Worker, Request, Demand)] == [1, 1, 1]
    assert url.endswith("/demand/")


def test_a_changed_leave_book_says_what_it_has_lost(world):
    def book(*rows):
        return "Name,From,To\n" + "\n".join(f"{n},{day(a)},{day(b)}" for n, a, b in rows)

    world.worker("Ana"), world.worker("Bo")
    assert load(world, book(("Ana", 0, 4), ("Bo", 7, 8))).warnings == []
    assert load(world, book(("Bo", 14, 14))).warnings == []
    (warning,) = load(world, book(("Ana", 0, 2), ("Bo", 14, 14))).warnings
    assert "Ana: Thu 4 Jan – Fri 5 Jan" in warning
    assert "Bo: Mon 8 Jan – Tue 9 Jan" in warning
    assert len(load(world, book(("Ana", 40, 41))).added) == 1
    grown = load(world, book(("Ana", 40, 43)))
    assert (grown.added, grown.warnings) == (["Ana: Mon 12 Feb – Tue 13 Feb 2091"], [])


def test_a_chart_of_leave_adds_leave_and_no_roster(world):
    world.worker("Ana"), world.worker("Bo"), world.worker("Cy")
    days = ",".join(str(day(offset)) for offset in range(5))
    chart = f"Name,{days}\nAna,AL,AL,,,AL\nBo,,,,,\nCy,,AL,,,"
    assert "say that it holds leave" in load(world, chart).error
    assert load(world, chart, options=Options(kind="leave")).error == ""
    found = Request.objects.order_by("pk").values_list("worker__name", "first_day", "last_day")
    assert [*found] == [("Ana", day(0), day(1)), ("Ana", day(4), day(4)), ("Cy", day(1), day(1))]
    assert not world.team.rosters.exists()


def test_a_charts_marks_are_not_remembered_for_rotas(world):
    world.worker("Ana")
    chart = f"Name,{day(0)},{day(1)},{day(2)}\nAna,X,X,"
    assert load(world, chart, options=Options(kind="leave", marks={"x": "leave"})).added
    assert "does “X” mean off" in load(world, rota(7, Ana="WWWWWXX")).error


def test_a_team_that_keeps_its_weeks_imports_in_them(world):
    world.publish(world.roster(lines={world.worker("Ana"): "WWWWWOO"}))
    world.change(world.company, week_start=6)
    assert load(world, rota(7, Ana="WWWWWOO")).roster.start == day(7)


def test_a_rotas_leave_is_not_charged_on_the_days_that_the_rota_closes(world, set_today):
    set_today(30)
    load(world, rota(Ana="LLLLLLL", Bo="WWWWWOO"), as_history=True)
    assert Request.objects.get().charged == [str(day(n)) for n in range(5)]
