"""Reading a sheet by where the user says that its first name, date and mark are.

The three cells give the shape. In a grid, one shares its row with the second and its column with
the third. In a list, all are in one row. A range in place of a cell also says where that part ends.
"""

import re
from dataclasses import replace

from django.utils.translation import gettext as _

from rosters.sheets.days import parse_day
from rosters.sheets.grids import Block, blocks_at
from rosters.sheets.headings import fields_over
from rosters.sheets.pointing.areas import Area, area_in
from rosters.sheets.pointing.days import begins_a_block, days_from, form_of, without_words
from rosters.sheets.reading import (
    Cell,
    Kind,
    Layout,
    Options,
    Pointing,
    SheetError,
    Table,
    transposed,
)
from rosters.sheets.records import NAMES, Records
from rosters.sheets.shapes import Shape, kind_of_list
from rosters.sheets.titles import month_as_heading
from rosters.sheets.words import fold


def pointed_shape(table: Table, pointing: Pointing, options: Options) -> tuple[Shape, Layout]:
    """The layout has no ends, since the team's next sheet may have more people or more days."""
    names = area_in(table, pointing.names)
    dates, marks = (
        (text and area_in(table, text)) or None for text in (pointing.dates, pointing.marks)
    )
    if all(names.is_beside(other) for other in (dates, marks) if other):
        records = _records(table, names, dates, marks, options)
        kind = kind_of_list(records, options)
        firsts = Pointing(*(str(area.first_row) if area else "" for area in (names, dates, marks)))
        return Shape(kind, records), Layout(firsts, _words(records.headings), options.kind)
    if dates is None or marks is None:
        raise SheetError(_("Point at all three: the names, the dates and the shifts."), "pointing")
    if grid := _grid(table, names, dates, marks, options):
        return grid
    if grid := _grid(transposed(table), names.turned, dates.turned, marks.turned, options):
        shape, layout = grid
        turned = (str(area_in(transposed(table), text).turned) for text in layout.pointing)
        return shape, replace(layout, pointing=Pointing(*turned))
    message = _(
        "These three cells do not belong together. Point at the first person’s name, "
        "at the first date, and at the shift that this person has on this date."
    )
    raise SheetError(message, "pointing")


def _grid(
    table: Table, names: Area, dates: Area, marks: Area, options: Options
) -> tuple[Shape, Layout] | None:
    """If the dates are over the marks, or over the names."""
    in_cells = dates.is_over(names)
    cells, labels = (names, marks) if in_cells else (marks, names)
    if not (dates.is_over(cells) and labels.is_beside(cells)):
        return None
    blocks = _blocks(table, dates, labels, cells)
    blocks = [replace(b, names_in_cells=in_cells) for b in blocks]
    first, corner = blocks[0], blocks[0].days_row[labels.columns.start]
    days = Area(range(len(first.above), len(first.above) + len(first.head)), dates.columns[:1])
    sides = str(cells.first_cell), str(labels.first_row)
    firsts = Pointing(sides[not in_cells], str(days), sides[in_cells])
    heading = f"{_words([corner])}: {form_of(first.axis)}"
    kind: Kind = "demand" if options.kind == "demand" else "roster"
    return Shape(kind, blocks=blocks), Layout(firsts, heading, options.kind)


def _blocks(table: Table, dates: Area, labels: Area, cells: Area) -> list[Block]:
    """The pointed block, and each one below it whose days are written in the same way."""
    left = dates.columns.start
    top = max(dates.rows, key=lambda row: _worth(table[row], left))
    width = max(dates.columns.stop, cells.columns.stop)
    if len({cell.raw for cell in table[top][left:width]} - {""}) < 2:  # Only the first day.
        width = len(table[top])
    if not (days := days_from(table[top][:width], left)):
        raise table[top][left].fault(_("This should be the first date, but is empty."), "pointing")
    ends = [area.rows.stop for area in (labels, cells) if len(area.rows) > 1]
    table, heads = table[: max(ends, default=None)], {top: days}
    for number in range(cells.rows.start + 1, len(table)):
        if begins_a_block(found := days_from(table[number][:width], left), days):
            heads[number] = days = found
    first, *others = (
        replace(block, labels=labels.columns, width=width) for block in blocks_at(heads, table)
    )
    lead = min(cells.rows.start, labels.rows.start) - len(first.above) - len(first.head)
    return [replace(first, lead=max(lead, 0)), *others]


def _worth(row: list[Cell], left: int) -> tuple[bool, int]:
    """Of several rows, such as the months, the numbers and the weekdays, the numbers say most."""
    days = days_from(row, left)
    return len(days) > 2 and form_of(days) in ("date", "number"), len(days)


def _records(
    table: Table, names: Area, dates: Area | None, marks: Area | None, options: Options
) -> Records:
    """The row above the first name has the headings. A column with none is known by its letter."""
    top = names.rows.start
    body = table[top : names.rows.stop if len(names.rows) > 1 else None]
    above = table[top - 1] if top else [cell._replace(raw="", row=0) for cell in table[0]]
    headings = [
        cell._replace(raw=cell.letters)
        if not cell.raw and any(row[n].raw for row in body)
        else cell
        for n, cell in enumerate(above)
    ]
    told = dict.fromkeys(names.columns, "last_name" if names.columns[1:] else "name")
    settled = set(NAMES)
    if dates:
        fields = _fields_of_dates(body[0][dates.columns.start], bool(dates.columns[1:]), options)
        told |= zip(dates.columns, fields, strict=False)
        settled |= {"date", "first"}
        body = [
            [without_words(c) if n in dates.columns else c for n, c in enumerate(row)]
            for row in body
        ]
    if marks:
        fields = _fields_of_marks(body[0][marks.columns.start], len(marks.columns), options)
        told |= zip(marks.columns, fields, strict=False)
        settled |= {*fields}
    guessed = ["" if field in settled else field for field in fields_over(headings, body, options)]
    return Records(headings, [told.get(n, field) for n, field in enumerate(guessed)], body, True)


def _fields_of_dates(first: Cell, has_end: bool, options: Options) -> tuple[str, ...]:
    if options.kind == "workers" or (options.kind == "leave" and has_end):
        return "first", "last"
    return ("date" if re.search(r"\d", first.raw) else "weekday",)


def _fields_of_marks(first: Cell, columns: int, options: Options) -> tuple[str, ...]:
    if options.kind == "workers":
        return ("classes",) * columns
    if options.kind == "leave":
        return ("last",) if parse_day(first) else ("type",)
    return ("start_time", "end_time") if columns == 2 else ("mark",) * columns


def _words(cells: list[Cell]) -> str:
    """Those that stay the same from one period to the next."""
    lasting = (c for c in cells if not (re.search(r"\d", c.raw) or month_as_heading(c)))
    return " ".join(fold(cell.raw) for cell in lasting)[:200]
