"""Importing into a team, and exporting from it."""

import csv
import io
import re
import tracemalloc

import pytest
from django.db import transaction
from hypothesis import Phase, example, given, settings
from hypothesis import strategies as st
from openpyxl import Workbook, load_workbook

from rosters.domain import exports
from rosters.domain.briefing import brief_of
from rosters.domain.importing.imports import import_sheet
from rosters.domain.rematch import both_reviews
from rosters.models import Demand, Event, Job, Request, Roster, Team, Worker
from rosters.sheets.reader import read
from rosters.sheets.reading import Options
from rosters.sheets.writing import WRITERS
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


@pytest.mark.parametrize("limit", [6, 2])
def test_restday_plans_the_same_head_counts_with_longer_breaks(world, limit):
    world.change(world.rules, max_work_run=limit)
    roster = load(world, rota(Ana="OWOWWWW" * 2, Bo="WOWOWWW" * 2, Cy="WWWWOWO" * 2)).roster
    before, after = both_reviews(world.run(Job.objects.get()))
    assert after.covers[0].counts == before.covers[0].counts
    assert after.break_lengths[1] < before.break_lengths[1] == 10
    world.browser().post(f"/rosters/{roster.pk}/imported/")
    assert {w.pk: days for w, days in lines(roster).items()} == {
        pk: line.days for pk, line in after.lines.items()
    }


NAMES = ["Ștefan Țurcanu", "Lucie Černá", "=1+1"]


def test_excel_opens_names_as_text(world):
    roster = world.roster(lines={world.worker(name): "WWWWWOO" for name in NAMES})
    get = world.browser().get
    sheet = load_workbook(io.BytesIO(get(f"/rosters/{roster.pk}/grid.xlsx").content)).active
    assert {(cell.value, cell.data_type) for (cell,) in sheet["A2:A4"]} == {(n, "s") for n in NAMES}
    assert (sheet.freeze_panes, sheet["G2"].value, sheet["G2"].fill.fgColor.rgb) == (
        "B2",
        "Off",
        "FF8FD3C5",
    )
    assert [cell.value for cell in sheet[5]] == ["At work: everyone", 3, 3, 3, 3, 3, 0, 0]
    data = get(f"/rosters/{roster.pk}/days.csv").content
    assert data.startswith(b"\xef\xbb\xbf")
    rows = [*csv.reader(io.StringIO(data.decode("utf-8-sig")))]
    assert ({row[0] for row in rows[1:]}, len(rows)) == ({*NAMES[:2], "'=1+1"}, 22)


NAME = st.text(st.sampled_from("aéȘČ漢=+-@',;\"# <"), min_size=1, max_size=6).map(
    lambda t: f"{' '.join(t.split())}z"
)
PERSON = st.tuples(
    NAME,
    st.sets(st.sampled_from(["=senior", "first aid", "A/B"])),
    st.integers(1, 5),
    st.text("WO", min_size=14, max_size=14),
    st.integers(0, 13),
)
ORDINARY = [("Ana Pop", set(), 2, "WOOWWWW" * 2, 5), ("Bo", {"first aid"}, 3, "WWOOOWW" * 2, 0)]


@pytest.mark.slow
@settings(max_examples=8, phases=[Phase.generate])  # Shrinking would take minutes.
@given(
    st.lists(PERSON, min_size=1, max_size=4, unique_by=lambda p: p[0]),
    st.sampled_from([*WRITERS]),
    st.sampled_from([*exports.ROSTER_SHEETS]),
)
@example(ORDINARY, "xlsx", "grid")
@example(ORDINARY, "csv", "days")
def test_every_export_imports_back_unchanged(world, people, ending, layout):
    def data(team):
        roster = team.rosters.get()
        sheets = [make(team) for make in exports.TEAM_SHEETS.values()]
        return [*sheets, exports.ROSTER_SHEETS[layout](roster)]

    with transaction.atomic():
        days = {}
        for number, (name, classes, days_off, line, away) in enumerate(people):
            worker = world.worker(
                name, classes, days_off=days_off, always_off=[2], staff_number=f"0{number}"
            )
            leave = world.request(worker, away)
            world.change(leave, charged=[str(day(away))])
            days[worker] = line[:away] + "O" + line[away + 1 :]
        world.demand([1, 0, 2, 1, 1, 1, 1], most=3)
        Demand.objects.create(
            team=world.team, date=day(3), skill_class=world.skill("A/B"), everyone=True
        )
        world.roster(weeks=2, lines=days)
        sheets = data(world.team)
        copy = Team.objects.create(company=world.other_company, name="Copy")
        for sheet in sheets:
            content = WRITERS[ending](sheet)
            again = load(world, content)
            assert (again.error, again.added, again.changed) == ("", [], [])
            import_sheet(
                team=copy, content=content, options=Options(), preview=False, by=world.outsider
            )
        copied = data(copy)
        assert [sheet.rows for sheet in copied[:2]] == [sheet.rows for sheet in sheets[:2]]
        assert [row[:5] for row in copied[2].rows] == [row[:5] for row in sheets[2].rows]
        assert {w.name: d for w, d in lines(copy.rosters.get()).items()} == {
            w.name: d for w, d in days.items()
        }
        transaction.set_rollback(True)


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
    brief = brief_of(roster)
    assert brief.holidays == {0: "New Year's Day", 2: "Stocktaking", 5: "Epiphany"}
    assert brief.problem.demand[0].min == [1, 3, 2, 3, 3, 1, 3]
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


def test_a_program_can_take_restdays_plan_of_an_import(world):
    roster = load(world, rota(Ana="OWOWWWW", Bo="WOWOWWW")).roster
    before, job = lines(roster), world.run(Job.objects.get())
    assert world.api().post(f"/api/v1/jobs/{job.pk}/accept/").status_code == 200
    assert lines(roster) != before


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


def test_each_row_of_the_comparison_marks_its_winner(world):
    roster = load(world, rota(Ana="WWWWWOO" * 2, Bo="OOWWWWW" * 2)).roster
    plan = dict(
        zip(
            map(str, roster.lines.values_list("worker", flat=True)),
            ["WOWWOWW" * 2] * 2,
            strict=True,
        )
    )
    world.change(roster.jobs.get(), state="done", result={"lines": plan})
    page = world.browser().get(f"/rosters/{roster.pk}/imported/").text
    rows = re.findall(r'(?s)<td>([^<]+)</td>\s*<td class="(.*?)">.*?<td class="(.*?)">', page)
    winners = {label[:7]: ["better" in cell for cell in cells] for label, *cells in rows}
    assert (winners["Single "], winners["Longest"]) == ([True, False], [False, True])
    assert winners["Most we"] == [False, False]


@pytest.mark.parametrize("name", ["A\uffffB", "A\ufffeB\x01", "<r>&</r>", "A_x0042_"])
def test_any_name_gives_a_workbook_that_opens(world, name):
    world.change(world.team, name=name)
    roster = world.roster(lines={world.worker(name): "WWWWWOO"})
    content = world.browser().get(f"/rosters/{roster.pk}/grid.xlsx").content
    assert load_workbook(io.BytesIO(content)).active["B2"].value == "Work"
    [row] = read(content).rows
    assert row["name"].split() == re.sub("[\x01\ufffe\uffff]", " ", name).split()


@pytest.mark.parametrize("name", ["R&D", "R&D " * 30, "R&D, Bar&Grill, &[Picture]"])
def test_each_printed_page_names_the_team_and_the_period(world, name):
    world.change(world.team, name=name)
    roster = world.roster(lines={world.worker(): "WWWWWOO"})
    content = world.browser().get(f"/rosters/{roster.pk}/days.xlsx").content
    header = load_workbook(io.BytesIO(content)).active.oddHeader.left.text
    assert (header[:4], header[-23:]) == ("R&&D", "1 Jan 2091 – 7 Jan 2091")


def test_the_payroll_export_holds_no_more_than_a_row_at_a_time(world):
    workers, peaks = world.workers(5), []
    for weeks in (1, 1, 53):
        roster = world.roster(weeks=weeks, lines=dict.fromkeys(workers, "WWWWWOO" * weeks))
        sheet = exports.ROSTER_SHEETS["days"](roster)
        tracemalloc.start()
        WRITERS["xlsx"](sheet)
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[2] < 2 * peaks[1]


def test_a_rotas_leave_is_not_charged_on_the_days_that_the_rota_closes(world, set_today):
    set_today(30)
    rows = ["Name", *map(str, map(day, range(7)))], ["Ana", *["Leave"] * 7]
    sheet = "\n".join(map(",".join, [*rows, ["Bo", *["Work"] * 5, "Off", "Off"]]))
    load(world, sheet, as_history=True)
    assert Request.objects.get().charged == [str(day(n)) for n in range(5)]


def test_the_comparison_says_when_leave_has_changed_since(world):
    roster = load(world, rota(Ana="WWWWWOO" * 2, Bo="OOWWWWW" * 2)).roster
    world.run(roster.jobs.get())
    browser, url = world.browser(), f"/rosters/{roster.pk}/imported/"
    assert "have changed since" not in browser.get(url).text
    world.request(world.team.workers.first(), 0)
    assert "have changed since" in browser.get(url).text
