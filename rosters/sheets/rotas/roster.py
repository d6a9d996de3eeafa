"""Reading a roster: its entries, their dates, what their marks mean, and whether that is likely."""

from dataclasses import replace

from django.utils.translation import gettext as _

from rosters.sheets.days import Dates, resolve
from rosters.sheets.grids import Block
from rosters.sheets.names import check_names
from rosters.sheets.reading import Options, Reading, Row, SheetError
from rosters.sheets.records import Records
from rosters.sheets.rotas.absences import leave_rows
from rosters.sheets.rotas.by_person import entries_by_person
from rosters.sheets.rotas.by_shift import entries_by_shift, has_names_in_cells
from rosters.sheets.rotas.checks import check_dates, check_roster, check_sheets_agree
from rosters.sheets.rotas.clocks import settle_clocks
from rosters.sheets.rotas.colours import mark_by_colour
from rosters.sheets.rotas.entries import Entry
from rosters.sheets.rotas.legends import Legend, legend_in, usual_meaning
from rosters.sheets.rotas.lines import (
    drop_unfilled_days,
    further_days,
    join_nights,
    lines_of,
    require_close,
    unlisted_days,
)
from rosters.sheets.rotas.listed import listed_entries
from rosters.sheets.rotas.marks import Marks, parts_of
from rosters.sheets.rotas.placing import Placing
from rosters.sheets.rotas.rows import roster_rows
from rosters.sheets.rotas.shifts import name_shifts
from rosters.sheets.titles import year_in_titles
from rosters.sheets.words import OFF, WORK


def read_roster(
    lists: list[Records], blocks: list[Block], options: Options, reading: Reading
) -> list[Row]:
    legend: Legend = {}
    listed = [e for records in lists for e in listed_entries(records, legend, options, reading)]
    in_grids = _grid_entries(blocks, options, reading)
    entries = listed + in_grids
    if not entries:
        raise _nobody(blocks)
    for entry in entries:  # So that no legend is looked for in them.
        reading.use(entry.used, "detail")
    check_names([entry.person["name"] for entry in entries], options, reading)
    settle_clocks(entries, reading)
    dates = _dates_of(entries, options, reading)
    entries += further_days(entries, dates)
    lines = lines_of(entries, dates)
    if join_nights(lines):
        reading.note(_("A night that is cut in two at midnight was read as one shift."))
    if listed and not any(usual_meaning(entry.text) == OFF for entry in listed):
        entries += unlisted_days(lines, dates)
    shading = mark_by_colour(in_grids)
    used = {part.casefold() for e in entries for part in (e.text, *parts_of(e.text), *e.remarks)}
    legend = legend_in(reading.tables.values(), used - {""}, reading) | legend
    name_shifts(entries)
    marks = Marks(entries, legend, shading, options, reading)
    marks.settle()
    drop_unfilled_days(lines, reading)
    rows = roster_rows(lines, marks)
    if options.kind != "leave":
        check_roster(rows, entries, options, reading)
        check_sheets_agree(lines, reading)
    return rows


def read_leave_chart(blocks: list[Block], options: Options, reading: Reading) -> list[Row]:
    """It is laid out as a roster, in which an empty cell is a day at work."""
    reading.kind, marks = "leave", {"": WORK} | options.marks
    if not (rows := leave_rows(read_roster([], blocks, replace(options, marks=marks), reading))):
        raise SheetError(
            _("Restday cannot tell which mark means leave. Choose the one that does."), "marks"
        )
    reading.shifts = {}
    return rows


def _grid_entries(blocks: list[Block], options: Options, reading: Reading) -> list[Entry]:
    """A rota by shift beside one by person is the same rota again."""
    placing = Placing(options, reading, year_in_titles(reading.tables))
    by_shift = [block for block in blocks if has_names_in_cells(block, options)]
    is_of_names = {id(block) for block in by_shift}
    by_person = [block for block in blocks if id(block) not in is_of_names]
    is_by_person = _filled(by_person) > _filled(by_shift) / 3
    # The blocks of one sheet have the same shape, though an empty one does not show it.
    sheets = {block.days_row[0].sheet for block in (by_person if is_by_person else by_shift)}
    chosen = by_person if is_by_person else [b for b in blocks if b.days_row[0].sheet in sheets]
    for block in chosen:
        heads = (row[n] for row in block.headings for n in block.day_columns)
        reading.use((cell for cell in heads if cell.raw), "date")
    read = entries_by_person if is_by_person else entries_by_shift
    return read(chosen, placing, options, reading)


def _filled(blocks: list[Block]) -> int:
    cells = (row[n] for block in blocks for row in block.body for n in block.axis)
    return sum(bool(cell.raw or cell.colour) for cell in cells)


def _dates_of(entries: list[Entry], options: Options, reading: Reading) -> Dates:
    days = [*dict.fromkeys(day for e in entries for day in (e.day, e.until) if day)]
    dates = resolve(days, options, reading, year_in_titles(reading.tables, days[0]))
    ends = {"first": min(dates.values()), "last": max(dates.values())}
    reading.note(_("The days run from %(first)s to %(last)s.") % ends)
    require_close(entries, dates)
    check_dates([*dates.values()], options, reading)
    return dates


def _nobody(blocks: list[Block]) -> SheetError:
    if not blocks:
        return SheetError(_("There are headings, but no rows under them."))
    cause = _("Restday found the days, but no rows of people and shifts under them.")
    return blocks[0].days_row[min(blocks[0].axis)].fault(cause, "pointing")
