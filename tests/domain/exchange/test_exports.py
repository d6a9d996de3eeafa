"""Exporting from a team, and importing the export again."""

import csv
import io
import re
import tracemalloc

import pytest
from django.db import transaction
from hypothesis import Phase, example, given, settings
from hypothesis import strategies as st
from openpyxl import load_workbook

from rosters.domain.exchange import exports
from rosters.domain.exchange.importing.imports import import_sheet
from rosters.models import Demand, Team
from rosters.sheets.reader import read
from rosters.sheets.reading import Options
from rosters.sheets.writing import WRITERS
from tests.support.sheets import load
from tests.support.world import day, lines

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


def test_a_contract_by_the_month_is_exported_and_imports_back(world):
    ana, bo = world.worker("Ana", days_off_per_month=9), world.worker("Bo")
    sheet = WRITERS["csv"](exports.staff(world.team))
    world.change(ana, days_off_per_month=None)
    world.change(bo, days_off_per_month=8)
    load(world, sheet)
    assert [worker.days_off_per_month for worker in world.team.workers.all()] == [9, None]


@pytest.mark.parametrize("heading", ["Days off a month", "Days off (month)", "Rest days per month"])
def test_days_off_by_the_month_are_not_read_as_by_the_week(world, heading):
    load(world, f"Name,{heading}\nAna,4")
    assert [(w.days_off_per_month, w.weekly_days_off) for w in world.team.workers.all()] == [(4, 1)]
