"""A small table for each day, under a title with its date. That may also be the sheet's name."""

import re
from collections.abc import Iterator
from datetime import date, timedelta
from itertools import pairwise

from django.utils.translation import gettext as _

from rosters.sheets.axes import numbered, once_each
from rosters.sheets.calendar_words import weekdays_named, weekdays_of
from rosters.sheets.days import parse_day
from rosters.sheets.names import names_in, names_with_commas
from rosters.sheets.pointing.areas import Area
from rosters.sheets.pointing.days import without_words
from rosters.sheets.reading import Cell, Options, SheetError, Table, name_of_sheet
from rosters.sheets.records import heads_a_total
from rosters.sheets.times import spells_in
from rosters.sheets.titles import dates_in_titles
from rosters.sheets.words import fold

LONGEST_STEP = 62  # Days, from one title to the next with that number or weekday.


def has_day_sections(table: Table, names: Area, title: Area | None, marks: Area) -> bool:
    """A section's name and mark both stand under its own title. In a grid, one is to the side."""
    if not (names.is_beside(marks) or marks.is_over(names)):
        return False
    if title is None:
        return bool(_form(name_of_sheet(table)))
    is_above = title.rows.stop <= min(names.rows.start, marks.rows.start)
    if not (is_above and _form(title.first_in(table))):
        return False
    first, *others = _columns_of_titles(table, title)
    if others:
        return all(first <= a.columns.start and a.columns.stop <= others[0] for a in (names, marks))
    after = once_each(table[title.rows.start][first:]).values()
    return sum(bool(_form(cell)) for cell in after) < 3  # A grid may go on with bare numbers.


def as_list(
    table: Table, names: Area, title: Area | None, marks: Area, options: Options
) -> tuple[Table, Area, Area, Area]:
    """Its headings and a row for each shift, with where its first name, date and mark then are."""
    sections = _sections(table, title) if title else [(name_of_sheet(table), table)]
    top, left = (title.rows.start, _left(table, title)) if title else (0, 0)
    names, marks = names.moved(-top, -left), marks.moved(-top, -left)
    tables, blank = [rows for _title, rows in sections], table[0][0].blank
    if names.rows.start >= len(tables[0]) or not names.first_in(tables[0]).raw:
        raise SheetError(_("Click a name in the first day’s table."), "pointing")
    if marks.is_over(names):
        headings, lists = [blank] * 2, [[*_under_headings(rows, names, marks)] for rows in tables]
        names, marks = Area(names.rows, range(1)), Area(names.rows, range(1, 2))
    else:
        has_headings = names.rows.start > bool(title)
        headings = tables[0][names.rows.start - 1] if has_headings else []
        headings = headings or [cell.blank for cell in tables[0][0]]
        lists = [rows[names.rows.start :] for rows in tables]
    days = _dated([cell for cell, _rows in sections], options)
    rows = [
        [day, *row]
        for day, own in zip(days, lists, strict=True)
        for row in own
        if (name := "".join(row[n].raw for n in names.columns)) and not heads_a_total(name)
    ]
    names, marks = (Area(range(1, 2), area.moved(0, 1).columns) for area in (names, marks))
    listed = [[blank, *headings], *_one_name_each(rows, names.columns.start)]
    return listed, names, Area(range(1, 2), range(1)), marks


def _sections(table: Table, title: Area) -> list[tuple[Cell, Table]]:
    """Each title, with the rows from its own on. The tables may also stand side by side."""
    columns = _columns_of_titles(table, title)
    width = columns[1] - columns[0] if columns[1:] else len(table[0])
    margin, blank = columns[0] - _left(table, title), table[0][0].blank
    stacks = [
        [(row[n - margin :] + [blank] * width)[:width] for row in table[title.rows.start :]]
        for n in columns
    ]
    found = []
    for rows in stacks:
        tops = [n for n, row in enumerate(rows) if _is_a_title(row, margin, stacks[0][0])]
        found += [(rows[top][margin], rows[top:end]) for top, end in pairwise([*tops, len(rows)])]
    return sorted(found, key=lambda section: section[0].at)


def _left(table: Table, title: Area) -> int:
    return title.columns.start if _columns_of_titles(table, title)[1:] else 0


def _columns_of_titles(table: Table, title: Area) -> list[int]:
    left, form = title.columns.start, _form(title.first_in(table))
    filled = once_each(table[title.rows.start][left:])
    return [left + n for n, cell in filled.items() if _form(cell) == form]


def _is_a_title(row: list[Cell], column: int, first: list[Cell]) -> bool:
    """A title with a slip must not leave its people under the day before."""
    cell, like = row[column], first[column]
    is_shaped_alike = len({c.raw for c in row} - {""}) == len({c.raw for c in first} - {""})
    if _form(cell) == _form(like):
        return is_shaped_alike or _form(like) != "number"  # Numbers also count the rows.
    if is_shaped_alike and _form(like) == "date" and _digits(cell) == _digits(like) > 1:
        raise cell.fault(_("“%(text)s” is not a date."))
    return False


def _digits(cell: Cell) -> int:
    return len(re.findall(r"\d+", cell.raw))


def _form(cell: Cell) -> str:
    """How it names a day, or nothing if it names none."""
    if _date_in(cell):
        return "date"
    if numbered(cell):
        return "number"
    words = fold(cell.raw)
    return "weekday" if weekdays_named(words) and len(words) > 2 else ""


def _date_in(cell: Cell) -> Cell | None:
    """With the date alone for its text."""
    if _digits(cell) != 3 and spells_in(cell.raw)[0]:
        return None
    if not re.search(r"\d:\d", cell.raw) and parse_day(plain := without_words(cell)):
        return plain
    return next((written.cell for written in dates_in_titles([cell])), None)


def _dated(titles: list[Cell], options: Options) -> list[Cell]:
    """A weekday or a number is the next such day, from the first day that was given."""
    if _form(titles[0]) == "date":
        return [_date_in(cell) or cell for cell in titles]
    if options.start is None:  # It is asked for when the rows are read.
        return titles
    found, earliest = [], options.start
    for cell in titles:
        later = (earliest + timedelta(n) for n in range(LONGEST_STEP))
        if (when := next((day for day in later if _names(cell, day)), None)) is None:
            raise cell.fault(_("“%(text)s” is not a date."))
        found.append(cell._replace(raw=when.isoformat()))
        earliest = when + timedelta(1)
    return found


def _names(cell: Cell, when: date) -> bool:
    if day := numbered(cell):
        return day.number == when.day
    return weekdays_of([cell.raw]) == [when.weekday()]


def _under_headings(rows: Table, names: Area, marks: Area) -> Iterator[list[Cell]]:
    """Each name, with the heading of its column."""
    left = names.columns.start
    for row in rows[names.rows.start :]:
        for name, heading in zip(row[left:], rows[marks.rows.start][left:], strict=True):
            if heading.raw or name.column == row[left].column:
                yield [name, heading]


def _one_name_each(rows: Table, column: int) -> Iterator[list[Cell]]:
    whole = names_with_commas(row[column] for row in rows)
    for row in rows:
        for name in names_in(row[column], whole) or [""]:
            yield [*row[:column], row[column]._replace(raw=name), *row[column + 1 :]]
