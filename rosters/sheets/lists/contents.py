"""Guessing a list's columns from their cells, where its headings are not known."""

import re
from dataclasses import replace
from itertools import pairwise
from statistics import median

from rosters.sheets.days import days_between, parse_day
from rosters.sheets.headings import fields_over
from rosters.sheets.names import may_be_a_name
from rosters.sheets.reading import Cell, Options, Table, transposed
from rosters.sheets.records import NAMES, Records
from rosters.sheets.times import is_clock, spells_in
from rosters.sheets.words import MARKS, fold, is_shift_word, key_of

SAMPLE, FEWEST_ROWS = 60, 3
LONGEST_USUAL_LEAVE = 35  # Days. Longer spans are contracts, or years in which leave is earned.


def records_by_content(table: Table, options: Options) -> Records | None:
    """Known headings and the user's answers stand. None if no column has names."""
    if (records := _under_first_full_row(table, options)) is None:
        return None
    rows = [row for row in records.body if any(cell.raw for cell in row)][:SAMPLE]
    columns = dict(enumerate([c for c in column if c.raw] for column in transposed(rows)))
    told = {n for n, heading in enumerate(records.headings) if fold(heading.raw) in options.columns}
    # A date's heading, such as "Period", may be known without saying what the date is.
    known = {n: f for n, f in enumerate(records.fields) if n in told or f not in ("", "date")}
    free = {
        n: cells for n, cells in columns.items() if n not in known and 2 * len(cells) > len(rows)
    }
    found = {}
    if not NAMES & {*known.values()}:
        if (names := _names_among(free)) is None:
            return None
        found[names] = "name"
        del free[names]
    if not {"first", "last"} & {*known.values()}:
        spans = [n for n in spans_of_leave(rows) if not {n, n + 1} & known.keys()]
        found |= {n + end: field for n in spans for end, field in enumerate(("first", "last"))}
        found |= {} if spans else _shifts_among(free, {*known.values()})
    fields = [(found | known).get(n, "") for n in columns]
    return replace(records, fields=fields, is_pointed=True, guessed=(*found,)) if found else None


def spans_of_leave(rows: Table) -> list[int]:
    """The columns of dates that are soon followed by those in the next column."""
    found: list[int] = []
    for n, (firsts, lasts) in enumerate(pairwise(transposed(rows[:SAMPLE]))):
        filled = [pair for pair in zip(firsts, lasts, strict=True) if all(c.raw for c in pair)]
        ends = [[parse_day(cell) for cell in pair if is_a_date(cell)] for pair in filled]
        lengths = [days_between(*filter(None, pair)) for pair in ends if pair[1:]]
        are_short = 2 * len(lengths) > len(filled) and median(lengths) <= LONGEST_USUAL_LEAVE
        found += [n] * (are_short and any(lengths) and n - 1 not in found)
    return found


def _under_first_full_row(table: Table, options: Options) -> Records | None:
    """That row has the headings, unless it has a date or a time. Titles above it are shorter."""
    widths = [len({cell.raw for cell in row} - {""}) for row in table[:SAMPLE]]
    usual = median([*filter(None, widths)] or [0])
    full = [n for n, width in enumerate(widths) if width > 1 and 3 * width > 2 * usual]
    if len(full) <= FEWEST_ROWS:
        return None
    headings, body = table[full[0]], table[full[0] + 1 :]
    if any(is_a_date(cell) or (cell.raw.isdigit() and cell.column == 1) for cell in headings):
        headings, body = [c._replace(raw=c.letters, row=0) for c in headings], table[full[0] :]
    return Records(headings, fields_over(headings, body, options), body)


def _names_among(columns: dict[int, list[Cell]]) -> int | None:
    """People are more varied than their roles and sites, and their words begin with capitals."""
    counts = {
        n: len({cell.raw for cell in cells if _is_a_full_name(cell.text)})
        for n, cells in columns.items()
        if _mostly([_is_a_full_name(cell.text) for cell in cells])
    }
    return max(counts, key=counts.__getitem__, default=None)


def _is_a_full_name(text: str) -> bool:
    words = text.split()
    are_capitals = 1 < len(words) < 7 and not (words[0][0].islower() or words[-1][0].islower())
    is_eastern = re.fullmatch(r"[\u3400-\u9fff\uac00-\ud7a3 ]{2,5}", text)
    return bool(are_capitals or is_eastern) and may_be_a_name(text) and not re.search(r"\d", text)


def _shifts_among(columns: dict[int, list[Cell]], known: set[str]) -> dict[int, str]:
    """A date, with a start and an end or with a shift. A date alone may be a birthday."""
    dates = [n for n, cells in columns.items() if _mostly([*map(is_a_date, cells)])]
    clocks = [n for n, cells in columns.items() if _mostly([_is_a_time(c.raw) for c in cells])]
    marks = [n for n, cells in columns.items() if _mostly([_is_a_mark(c.raw) for c in cells])]
    if not marks and dates and _repeats(columns[dates[0]]):  # In words that are not known.
        marks = [n for n, cells in columns.items() if _repeats(cells) and cells[0].raw.isalpha()]
    ends = [field for field in ("start_time", "end_time") if field not in known]
    found = dict(zip(clocks, ends, strict=False)) if len(clocks) >= len(ends) else {}
    if ends and not found and "mark" not in known:
        found = dict.fromkeys(marks[:1], "mark")
    return found | {dates[0]: "date"} if dates and (found or not ends or "mark" in known) else {}


def _repeats(cells: list[Cell]) -> bool:
    return 3 * len({cell.raw for cell in cells}) <= len(cells)


def is_a_date(cell: Cell) -> bool:
    return not cell.raw.isdigit() and bool((day := parse_day(cell)) and (day.year or day.ordered))


def _is_a_time(text: str) -> bool:
    return ":" in text and is_clock(text)


def _is_a_mark(text: str) -> bool:
    return is_shift_word(text) or key_of(text) in MARKS or bool(spells_in(text)[0])


def _mostly(answers: list[bool]) -> bool:
    return 2 * sum(answers) > len(answers)
