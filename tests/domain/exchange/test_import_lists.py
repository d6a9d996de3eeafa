"""Importing staff, leave and demand."""

import csv
import io

from openpyxl import Workbook

from rosters.models import Demand, Event, Job, Request, Worker
from rosters.sheets.reading import Options
from tests.support.sheets import STAFF_LIST, leave_list, load, rota
from tests.support.world import day


def test_a_preview_lists_what_the_import_then_does(world):
    world.worker("Lucie Černá")
    world.worker("Jörg Weiß", ["senior"])
    events, shown = Event.objects.count(), load(world, STAFF_LIST, preview=True)
    assert (Worker.objects.count(), Event.objects.count()) == (2, events)
    assert (shown.changed, shown.skipped) == (
        ["Lucie Černá (days off a week: 3)"],
        ["Jörg Weiß: no change"],
    )
    assert load(world, STAFF_LIST).added == shown.added
    assert Worker.objects.count() == 3


def test_an_import_is_all_or_nothing(world):
    batch = load(world, "Name,Skills,Email\nAna,new,ana@example.com\nBo,,not an address")
    assert batch.error == "Row 3: email: Enter a valid email address."
    assert (Worker.objects.count(), world.company.skill_classes.count()) == (0, 0)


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
    assert "under “The sheet contains”" in load(world, chart).error
    assert load(world, chart, options=Options(kind="leave")).error == ""
    found = Request.objects.order_by("pk").values_list("worker__name", "first_day", "last_day")
    assert [*found] == [("Ana", day(0), day(1)), ("Ana", day(4), day(4)), ("Cy", day(1), day(1))]
    assert not world.team.rosters.exists()


def test_a_charts_marks_are_not_remembered_for_rotas(world):
    world.worker("Ana")
    chart = f"Name,{day(0)},{day(1)},{day(2)}\nAna,X,X,"
    assert load(world, chart, options=Options(kind="leave", marks={"x": "leave"})).added
    assert "does “X” mean off" in load(world, rota(7, Ana="WWWWWXX")).error
