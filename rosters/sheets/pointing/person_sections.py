"""A small table for each person, under a title with their name. That may be the sheet's name."""

import re
from dataclasses import replace
from itertools import pairwise

from rosters.sheets.calendar_words import weekdays_named
from rosters.sheets.days import parse_day
from rosters.sheets.grids import Block
from rosters.sheets.names import may_be_a_name
from rosters.sheets.pointing.areas import Area
from rosters.sheets.pointing.days import blocks_under, days_from, form_of
from rosters.sheets.reading import Cell, Table, name_of_sheet, transposed
from rosters.sheets.weeks import weeks_apart
from rosters.sheets.words import fold

LABEL = re.compile(r"^[^:：]{1,20}[:：]\s*(?=\S)")  # As in "Name: Ana Pop".


def has_person_sections(table: Table, title: Area | None, dates: Area, marks: Area) -> bool:
    """In a grid, a name over the marks has other names beside it."""
    are_down = dates.turned.is_over(marks.turned)
    if title is None:
        return bool(name_of_sheet(table).raw) and (are_down or dates.is_over(marks))
    if dates.is_over(marks):
        return title.rows.start <= dates.rows.start and not title.is_beside(marks)
    others = {cell.raw for cell in table[title.rows.start][marks.columns.stop :]}
    is_a_grid = title.is_over(marks) and others - {"", title.first_in(table).raw}
    return are_down and title.rows.stop <= dates.rows.start and not is_a_grid


def blocks_of_people(table: Table, title: Area | None, dates: Area, marks: Area) -> list[Block]:
    if title is None:
        return _blocks(table, name_of_sheet(table), dates, marks)
    has_dates = bool(parse_day(dates.first_in(table)))
    top, column = title.rows.start, title.columns.start
    tops = [top, *_further_titles(table, title, dates, marks)]
    blocks = []
    for first, end in pairwise([*tops, len(table)]):
        section, down = table[first:end], -top
        if has_dates and first != top:  # Some people have more rows under their name.
            found = (n for n, row in enumerate(section) if parse_day(row[dates.columns.start]))
            down = next(found, dates.rows.start - top) - dates.rows.start
        name = _name_in(section[0][column])
        blocks += _blocks(section, name, dates.moved(down, 0), marks.moved(down, 0))
    return blocks


def _further_titles(table: Table, title: Area, dates: Area, marks: Area) -> list[int]:
    """Names in the title's column that are no heading, no day and no mark."""
    column, left, top = title.columns.start, dates.columns.start, title.rows.start
    headings = {row[column].raw for row in table[top + 1 : marks.rows.stop]}

    def has_a_mark(number: int) -> bool:
        if dates.is_beside(marks):
            own = table[number][column].raw
            return table[number][left].raw not in ("", own, table[top][left].raw)
        above = number - (marks.rows.start - dates.rows.start)
        return (
            column >= left
            and bool(table[above][left].raw)
            and _has_days(table[above], left, table[dates.rows.start])
        )

    return [
        number
        for number in range(marks.rows.stop, len(table))
        if (name := _name_in(table[number][column]).raw) and may_be_a_name(name)
        if table[number][column].raw not in headings and not weekdays_named(fold(name))
        if not has_a_mark(number)
    ]


def _has_days(row: list[Cell], left: int, like: list[Cell]) -> bool:
    days, first = days_from(row, left), days_from(like, left)
    return bool(days and first) and form_of(days) == form_of(first)


def _name_in(cell: Cell) -> Cell:
    return cell._replace(raw=LABEL.sub("", cell.raw))


def _blocks(section: Table, name: Cell, dates: Area, marks: Area) -> list[Block]:
    """None, if it has no day where the first person's has. Its cells then count as skipped."""
    if dates.is_beside(marks):
        section, dates, marks = transposed(section), dates.turned, marks.turned
    reaches = marks.rows.stop <= len(section) and dates.columns.start < len(section[0])
    if not (reaches and dates.first_in(section).raw):
        return []
    found = weeks_apart(blocks_under(section, dates.first_cell, marks.first_cell))
    rows = range(found[0].lead, found[0].lead + len(marks.rows))
    return [_with_name(block, name, rows) for block in found]


def _with_name(block: Block, name: Cell, rows: range) -> Block:
    """In a further column, beside the first row of marks."""
    blank, width = name.blank, len(block.days_row)
    body = block.body[rows.start : rows.stop]
    return replace(
        block,
        days_row=[*block.days_row, blank],
        head=[[*row, blank] for row in block.head],
        body=[[*row, blank if n else name] for n, row in enumerate(body)],
        labels=range(width, width + 1),
        names_in_cells=False,
        is_one_persons=True,
        lead=0,
    )
