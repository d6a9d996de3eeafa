"""Reading a sheet by where the user says that its first name, date and mark are.

The three cells give the shape. In a grid, one shares its row with the second and its column with
the third. In a list, all are in one row. In sections, the name or the date stands above the other
two. A range in place of a cell also says where that part ends.
"""

import re
from dataclasses import replace

from django.utils.translation import gettext as _

from rosters.sheets.axes import axis_of, once_each
from rosters.sheets.days import parse_day
from rosters.sheets.headings import fields_over
from rosters.sheets.lists.leave_or_staff import CLOCK
from rosters.sheets.pointing.areas import Area, area_in
from rosters.sheets.pointing.day_sections import as_list, has_day_sections
from rosters.sheets.pointing.days import blocks_under, form_of, without_words
from rosters.sheets.pointing.person_sections import blocks_of_people, has_person_sections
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
from rosters.sheets.weeks import weeks_apart
from rosters.sheets.words import fold


def pointed_shape(table: Table, pointing: Pointing, options: Options) -> tuple[Shape, Layout]:
    """The layout has no ends, since the team's next sheet may have more people or more days."""
    names, dates, marks = ((text and area_in(table, text)) or None for text in pointing)
    if dates and marks:
        dates = _weekday_over(table, dates, marks) or dates
    if marks and (shape := _in_sections(table, names, dates, marks, options)):
        form = form_of(shape.blocks[0].axis) if shape.blocks else "days"
        return shape, Layout(pointing, f"{_words_over(table, marks)}: {form}", options.kind)
    if names and all(names.is_beside(other) for other in (dates, marks) if other):
        if marks and not options.kind and _is_a_last_day(marks.first_in(table)):
            options = replace(options, kind="leave")
        records = _records(table, names, dates, marks, options)
        kind = kind_of_list(records, options)
        firsts = Pointing(*(str(area.first_row) if area else "" for area in (names, dates, marks)))
        return Shape(kind, records), Layout(firsts, _words(records.headings), options.kind)
    if names is None or dates is None or marks is None:
        raise SheetError(
            _("Choose all three cells: the first person’s name, the first date, and their shift."),
            "pointing",
        )
    if grid := _grid(table, names, dates, marks, options):
        return grid
    if grid := _grid(transposed(table), names.turned, dates.turned, marks.turned, options):
        shape, layout = grid
        turned = (str(area_in(transposed(table), text).turned) for text in layout.pointing)
        return shape, replace(layout, pointing=Pointing(*turned))
    message = _(
        "These three cells do not belong together. Click the first person’s name, the first "
        "date, and that person’s shift on that date."
    )
    raise SheetError(message, "pointing")


def _is_a_last_day(cell: Cell) -> bool:
    """With a time, it is the moment at which a shift starts or ends."""
    return bool((day := parse_day(cell)) and day.year and not CLOCK.search(cell.raw))


def _weekday_over(table: Table, dates: Area, marks: Area) -> Area | None:
    """A date beside a whole week of marks is that week's, and the days are in the headings."""
    top, left = marks.rows.start - 1, marks.columns.start
    if top < 0 or not dates.is_beside(marks) or len(days := axis_of(table[top][left:]) or {}) < 5:
        return None
    return Area(range(top, top + 1), marks.columns[:1]) if form_of(days) == "weekday" else None


def _in_sections(
    table: Table, names: Area | None, dates: Area | None, marks: Area, options: Options
) -> Shape | None:
    if options.kind in ("workers", "demand"):
        return None
    if dates and has_person_sections(table, names, dates, marks):
        if not (blocks := blocks_of_people(table, names, dates, marks)):
            raise dates.first_in(table).fault(
                _("This should be the first date, but is empty."), "pointing"
            )
        return Shape("roster", blocks=blocks, is_in_sections=True)
    if names and has_day_sections(table, names, dates, marks):
        records = _records(*as_list(table, names, dates, marks, options), options)
        # The titles, and the headings over names, stand in no column of the user's.
        pairs = zip(records.headings, records.fields, strict=True)
        headings = [c._replace(raw="") if field and not c.row else c for c, field in pairs]
        return Shape(
            options.kind or "roster", replace(records, headings=headings), is_in_sections=True
        )
    return None


def _words_over(table: Table, marks: Area) -> str:
    """To know the next sheet by. A title is not among them, since it changes."""
    row = table[max(marks.rows.start - 1, 0)]
    return _words(row) if len(once_each(row)) > 1 else ""


def _grid(
    table: Table, names: Area, dates: Area, marks: Area, options: Options
) -> tuple[Shape, Layout] | None:
    """If the dates are over the marks, or over the names."""
    in_cells = dates.is_over(names)
    cells, labels = (names, marks) if in_cells else (marks, names)
    if not (dates.is_over(cells) and labels.is_beside(cells)):
        return None
    ends = [area.rows.stop for area in (labels, cells) if len(area.rows) > 1]
    rows = range(min(cells.rows.start, labels.rows.start), cells.rows.stop)
    blocks = blocks_under(table[: max(ends, default=None)], dates, cells._replace(rows=rows))
    blocks = [replace(b, labels=labels.columns, names_in_cells=in_cells) for b in blocks]
    first, corner = blocks[0], blocks[0].days_row[labels.columns.start]
    days = Area(range(len(first.above), len(first.above) + len(first.head)), dates.columns[:1])
    sides = str(cells.first_cell), str(labels.first_row)
    firsts = Pointing(sides[not in_cells], str(days), sides[in_cells])
    heading = f"{_words([corner])}: {form_of(first.axis)}"
    kind: Kind = "demand" if options.kind == "demand" else "roster"
    return Shape(kind, blocks=weeks_apart(blocks)), Layout(firsts, heading, options.kind)


def _records(
    table: Table, names: Area, dates: Area | None, marks: Area | None, options: Options
) -> Records:
    """The row above the first name has the headings. A column with none is known by its letter."""
    top = names.rows.start
    body = table[top : names.rows.stop if len(names.rows) > 1 else None]
    above = table[top - 1] if top else [cell.blank for cell in table[0]]
    headings = [
        cell._replace(raw=cell.letters)
        if not cell.raw and any(row[n].raw for row in body)
        else cell
        for n, cell in enumerate(above)
    ]
    told = dict.fromkeys(names.columns, "last_name" if names.columns[1:] else "name")
    settled = set(NAMES)
    if dates:
        fields = _fields_of_dates(_first_under(dates, body), bool(dates.columns[1:]), options)
        told |= zip(dates.columns, fields, strict=False)
        settled |= {"date", "first"}
        body = [
            [without_words(c) if n in dates.columns else c for n, c in enumerate(row)]
            for row in body
        ]
    if marks:
        fields = _fields_of_marks(_first_under(marks, body), len(marks.columns), options)
        told |= zip(marks.columns, fields, strict=False)
        settled |= {*fields}
    guessed = ["" if field in settled else field for field in fields_over(headings, body, options)]
    return Records(headings, [told.get(n, field) for n, field in enumerate(guessed)], body, True)


def _first_under(area: Area, body: Table) -> Cell:
    """The first person may have no leave."""
    cells = [row[area.columns.start] for row in body]
    return next((cell for cell in cells if cell.raw), cells[0])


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
