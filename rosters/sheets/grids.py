"""Tables with days along one side, and people, shifts or classes along the other."""

import re
from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby
from typing import NamedTuple

from django.utils.translation import gettext as _

from rosters.sheets.axes import (
    Axis,
    Numbered,
    axis_of,
    columns_of,
    follows,
    numbered,
    with_weekdays,
)
from rosters.sheets.days import Written
from rosters.sheets.headings import field_of, fields_over
from rosters.sheets.names import is_odd
from rosters.sheets.reading import Cell, Options, Table
from rosters.sheets.records import NAMES, Record, number_in
from rosters.sheets.titles import month_near
from rosters.sheets.words import fold, is_total, means

LONGEST_MONTH = 31
OF_SHIFTS = ("shift", "schicht", "dienst", "tura", "turno")
ROW_NUMBERS = re.compile(r"(s|sl|sr|serial|emp\w*|staff|lfd)? ?(no?|nr|id|number|crt)?")


class Week(NamedTuple):
    """The date beside a block's rows, where its days are only weekdays."""

    day: Written
    among: tuple[Written, ...]  # Those of all weeks, which together settle the order and the year.
    cells: list[Cell]


@dataclass(frozen=True)
class Block:
    """Days across the top, whichever way the sheet has them, and the rows below."""

    axis: Axis
    days_row: list[Cell]
    head: Table  # That row, with any that has their weekdays.
    above: Table  # The rows since the block before.
    body: Table
    # Only pointing sets these. Otherwise they are guessed.
    labels: range | None = None  # The columns that say whose each row is.
    names_in_cells: bool | None = None
    width: int | None = None  # How far the days reach.
    lead: int = 0  # How many rows of the body come before the first person's.
    is_one_persons: bool = False  # Then all its rows are theirs, and nothing beside the days is.
    week: Week | None = None

    @cached_property
    def columns(self) -> dict[int, range]:
        """Those of each day, by its first."""
        return columns_of(self.axis, self.days_row[: self.width])

    @cached_property
    def day_columns(self) -> list[int]:
        return [column for own in self.columns.values() for column in own]

    @cached_property
    def subheadings(self) -> list[Cell] | None:
        """The row that says what each of a day's columns holds, such as "In" and "Out"."""
        if self.body and any(
            fold(cell.raw) in OF_SHIFTS for cell in self.body[0][: min(self.axis)]
        ):
            return self.body[0] if any(self.body[0][n].raw for n in self.axis) else None
        if not self.body or all(len(own) == 1 for own in self.columns.values()):
            return None
        row = self.body[0]
        each_days = [[row[n].text for n in own if row[n].raw] for own in self.columns.values()]
        is_named = any(cell.raw for cell in row[: min(self.axis)])
        is_headed = any(cell.raw for above in self.head for cell in above[: min(self.axis)])
        repeats = 2 * each_days.count(each_days[0]) > len(each_days) and len({*each_days[0]}) > 1
        has_words = any(re.search(r"[^\W\d]", text) for text in each_days[0])
        is_own_name = is_named and is_headed and row[0].raw != self.head[-1][0].raw
        return row if repeats and (has_words or not is_named) and not is_own_name else None

    @property
    def is_dated(self) -> bool:
        return not all(isinstance(day, int) for day in self.axis.values())

    @property
    def headings(self) -> Table:
        return [*self.head, *filter(None, [self.subheadings])]

    @cached_property
    def side_headings(self) -> list[Cell]:
        """The lowest of each column. One that has none is known by its place."""
        is_across = len({cell.row for cell in self.days_row}) == 1
        found = []
        for n, cell in enumerate(self.days_row):
            place = (
                _("Column %s") % cell.letters if is_across else _("Row %(row)d") % {"row": cell.row}
            )
            is_filled = n < min(self.axis) and any(row[n].raw for row in self.body)
            unnamed = cell._replace(raw=place if is_filled else "")
            found.append(next((row[n] for row in self.headings[::-1] if row[n].raw), unnamed))
        return found

    def records(self, options: Options) -> list[Record]:
        """The body, with the fields that say whose row each is."""
        body, fields = self.body[max(self.lead, bool(self.subheadings)) :], self.fields(options)
        return [Record(fields, row) for row in body if any(cell.raw for cell in row)]

    def fields(self, options: Options) -> list[str]:
        rows = [*self.headings, self.side_headings]
        named = zip(*(fields_over(row, self.body, options) for row in rows), strict=True)
        of_days = {*self.day_columns}
        fields = ["" if n in of_days else max(found) for n, found in enumerate(named)]
        first, last = min(of_days), max(of_days)
        if self.labels:
            fields = ["" if field in NAMES else field for field in fields]
            fields[self.labels.start : self.labels.stop] = ["last_name"] * len(self.labels)
        elif NAMES & set(fields[:first]):  # Further names belong to a table beside this one.
            fields[first:] = ["" if field in NAMES else field for field in fields[first:]]
        elif not (NAMES & set(fields) and not self._has_labels(range(first))):
            fields = ["" if field in NAMES else field for field in fields]
            sides = [n for n in range(first) if fields[n] not in ("email", "staff_number")]
            # Names may follow the days, or staff numbers may stand for them.
            if sides := sides or [*range(last + 1, len(fields))] or [*range(first)]:
                fields[max(sides, key=self._likeness_to_names)] = "name"
        return fields

    def require_every_day_read(self) -> None:
        """A day that could not be read must not drop out in silence."""
        of_days = {*self.day_columns}
        first, last = min(of_days), max(of_days)
        is_wide = len(of_days) > len(self.axis)
        around = range(max(first - 1, 0), min(last + 2, self.width or len(self.days_row)))
        for column in (column for column in around if column not in of_days):
            heading = next((row[column] for row in self.head if row[column].raw), None)
            if heading and is_total(heading.text):
                continue
            is_like_a_date = r"(\w+,? )?\d+[./-]\w+([./-]\d+)?"
            if heading and column > first - 1 and re.fullmatch(is_like_a_date, heading.text):
                raise heading.fault(_("“%(text)s” is not a date."))
            cell = next((row[column] for row in self.body if row[column].raw), None)
            if cell is None or not first < column < last or is_total(cell.text):
                continue
            if heading is None and number_in(cell.text) is None and not is_wide:
                raise cell.fault(_("“%(text)s” is in a column that has no day as its heading."))
            before = max(n for n in self.axis if n < column)
            after = min((n for n in self.axis if n > column), default=before)
            if heading and not follows(self.axis[before], self.axis[after]):
                raise heading.fault(_("“%(text)s” is not a date."))

    def _has_labels(self, columns: range) -> bool:
        return any(self._likeness_to_names(column)[1] for column in columns)

    def _likeness_to_names(self, column: int) -> tuple[int, int, int]:
        """Names differ from each other, where roles and labels such as "Start" come again."""
        runs = Counter(text for text, _run in groupby(row[column].text for row in self.body))
        words = [text for text in runs if fold(text)[1:] and number_in(text) is None]
        names = [text for text in words if not is_odd(text)]
        once = sum(runs[text] == 1 for text in names)
        return len(names) + once, len(words), sum(" " in text for text in words)


def blocks_of(table: Table) -> list[Block]:
    """A sheet may stack several, such as one for each week."""
    heads: dict[int, Axis] = {}
    table = [row for row in table if any(cell.raw for cell in row)]
    for number, row in enumerate(table):
        dated = (axis for axis in reversed(heads.values()) if not _is_of_weekdays(axis))
        axis = axis_of(row, next(dated, None)) or _first_week(row, heads.get(number - 1))
        if axis and _are_days(axis, table, number, heads):
            for above in (n for n in (number - 2, number - 1) if n in heads):
                if 3 * len(heads[above]) < len(axis):  # Those are the numbers of the weeks.
                    del heads[above]
            heads[number] = axis
    return blocks_at(heads, table)


def blocks_at(heads: dict[int, Axis], table: Table) -> list[Block]:
    """`heads` are the days of some rows. A row of weekdays joins the dates beside it."""
    spans: dict[int, range] = {number: range(number, number + 1) for number in heads}
    for number, axis in [*heads.items()]:
        for beside in () if _is_of_weekdays(axis) else (number - 1, number + 1):
            if 0 <= beside < len(table) and (both := with_weekdays(axis, table[beside])):
                heads[number] = both
                spans[number] = range(min(number, beside), max(number, beside) + 1)
                spans.pop(beside, None)
                break
    ends = [*[rows.start for rows in spans.values()][1:], len(table)]
    starts = [0] + [rows.stop for rows in spans.values()]
    return [
        Block(
            heads[number],
            table[number],
            table[rows.start : rows.stop],
            table[start : rows.start],
            table[rows.stop : end],
        )
        for (number, rows), start, end in zip(spans.items(), starts, ends, strict=False)
    ]


def _is_of_weekdays(axis: Axis) -> bool:
    return isinstance(next(iter(axis.values())), int)


def _first_week(row: list[Cell], weekdays: Axis | None) -> Axis | None:
    """On a calendar's page, the first few days stand under the last weekdays."""
    days = {n: numbered(cell) for n, cell in enumerate(row) if cell.raw}
    if not weekdays or not days or [*days] != [*weekdays][-len(days) :]:
        return None
    found: Axis = {n: day for n, day in days.items() if day}
    is_from_one = [day and day.number for day in days.values()] == [*range(1, len(days) + 1)]
    return found if is_from_one else None


def _are_days(axis: Axis, table: Table, number: int, heads: dict[int, Axis]) -> bool:
    """Numbers that rise may also count the rows, or be somebody's duties."""
    first = next(iter(axis.values()))
    if not isinstance(first, Numbered):
        return True
    labels = [cell for cell in table[number][: min(axis)] if cell.raw]
    is_down = len(axis) > 1 and first.cell.column == table[number][max(axis)].column
    if is_down and labels and ROW_NUMBERS.fullmatch(fold(labels[-1].raw)):
        return False
    is_headed = bool(labels) and field_of(labels[-1].raw) in ("date", "weekday")
    near = table[max(number - 1, 0) : number + 2]
    has_weekdays = first.weekdays or any(with_weekdays(axis, row) for row in near)
    if has_weekdays and not (labels and means(labels[-1].raw, "everyone") and number - 1 in heads):
        return True
    if heads:
        return isinstance(next(iter([*heads.values()][-1].values())), Numbered)
    if is_down and not is_headed and _outruns_a_month(axis):
        return False
    is_titled = bool(month_near(table[max(number - 4, 0) : number + 1]))
    return is_titled or (len(axis) >= 7 and (is_headed or not is_down))


def _outruns_a_month(axis: Axis) -> bool:
    return any(isinstance(day, Numbered) and day.number > LONGEST_MONTH for day in axis.values())
