"""Rosters: a mark for each person and day."""

from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date, timedelta
from itertools import groupby, pairwise

from django.utils.translation import gettext as _

from rosters.sheets.days import LEAP_YEAR, Dates, Written, require_day, resolve
from rosters.sheets.grids import Block, dated_from
from rosters.sheets.lists import PERSON
from rosters.sheets.reading import Cell, Options, Reading, Row, SheetError
from rosters.sheets.records import Record, Records
from rosters.sheets.remarks import people_among
from rosters.sheets.titles import dates_in_titles
from rosters.sheets.words import LEAVE, OFF, WORK, fold

ROSTER_FIELDS = PERSON | {"date", "mark"}


@dataclass(frozen=True)
class RotaCell:
    """The mark that a sheet has for one person on one day."""

    person: Row
    day: Written
    mark: Cell


def grid_entries(
    blocks: list[Block], options: Options, reading: Reading, year: int | None
) -> list[RotaCell]:
    entries, placing = [], _Placing(options.start)
    found = [(block, block.records(options)) for block in blocks]
    marked = {
        fold(record.name)
        for block, records in found
        for record in records
        if any(record.cells[column].raw for column in block.axis)
    }
    for block, records in found:
        block.require_every_day_read()
        people = people_among(records, [*block.axis], marked, reading)
        axis = {n: day for n, day in block.axis.items() if isinstance(day, Written)}
        if not axis:
            titled = None if options.start else _start_by_title(block, options, reading, year)
            axis = placing.dates_of(block, {fold(person.name) for person in people}, titled)
        axis = {n: day for n, day in axis.items() if not _is_spare(day, n, people)}
        entries += [
            RotaCell(person.person(), day, person.cells[n])
            for person in people
            for n, day in axis.items()
        ]
    return entries


def _is_spare(day: Written, column: int, people: list[Record]) -> bool:
    """Such as an empty 30 February, on a form with 31 columns."""
    exists = day.on(LEAP_YEAR, day_first=True) or not day.ordered
    return not (exists or any(person.cells[column].raw for person in people))


@dataclass
class _Placing:
    """Dates for blocks that have only weekdays.

    The same people again are the next week. Other people are another part of the same week.
    """

    given: date | None
    starts: dict[str, date] = field(default_factory=dict)  # Of each sheet's latest block.
    following: dict[str, date] = field(default_factory=dict)  # The day after each person's last.

    def dates_of(self, block: Block, names: set[str], titled: date | None) -> dict[int, Written]:
        sheet = block.head[0][0].sheet
        start = self.starts.get(sheet, self.given)
        known = [self.following[name] for name in names & self.following.keys()]
        if 2 * len(known) > len(names):
            start = max(*known, start or date.min)
        axis = dated_from(titled or start, block)
        days = [day.on(0, True) or date.min for day in axis.values()]
        self.starts[sheet] = min(days)
        self.following |= dict.fromkeys(names, max(days) + timedelta(1))
        return axis


def _start_by_title(
    block: Block, options: Options, reading: Reading, year: int | None
) -> date | None:
    """A title's date counts if it falls on the block's first weekday, or on its last."""
    titles = [row for row in block.above if sum(bool(cell.raw) for cell in row) in (1, 2)]
    cells = [cell for row in [*block.head, *titles[::-1][:3]] for cell in row]
    weekdays = list(block.axis.values())
    for title in dates_in_titles([*cells, cells[0]._replace(raw=cells[0].sheet)]):
        for place in (0, len(weekdays) - 1):
            with suppress(SheetError):
                written = title.beside(
                    frozenset(d for d in [weekdays[place]] if isinstance(d, int))
                )
                start = resolve([written], options, Reading(), year)[written] - timedelta(place)
                words = {"text": title.cell.text, "date": start}
                reading.note(_("By “%(text)s”, these days begin on %(date)s.") % words)
                return start
    return None


def listed_entries(records: Records, reading: Reading) -> list[RotaCell]:
    """One row for each person and day, as in an export for payroll."""
    entries = []
    for record in records.read(reading, ROSTER_FIELDS):
        day, mark = require_day(record.all("date")[0]), record.all("mark")[0]
        if not record.name:
            raise record.cells[0].fault(_("The name is missing."))
        entries.append(RotaCell(record.person(), day, mark))
    return entries


def roster_rows(entries: list[RotaCell], dates: Dates, reading: Reading) -> list[Row]:
    _require_close(entries, dates)
    people: dict[tuple[str, ...], tuple[Row, dict[date, str]]] = {}
    for entry in entries:
        key = tuple(text.casefold() for text in entry.person.values())
        days = people.setdefault(key, (entry.person | {"place": entry.mark.line}, {}))[1]
        meaning = reading.marks[entry.mark.text.casefold()]
        if days.setdefault(dates[entry.day], meaning) != meaning:
            cause = _("%(name)s has another mark for this day. Namesakes need staff numbers.")
            raise entry.mark.fault(cause % entry.person)
    return [
        person | {kind: sorted(d for d in days if days[d] == kind) for kind in (OFF, LEAVE, WORK)}
        for person, days in people.values()
    ]


def leave_rows(people: list[Row]) -> list[Row]:
    """From the rows of a roster, one for each unbroken stretch of leave."""
    rows = []
    for row in people:
        person = {key: row[key] for key in row.keys() - {OFF, LEAVE, WORK}}
        for _start, run in groupby(enumerate(row[LEAVE]), lambda at: at[1] - timedelta(at[0])):
            days = [day for _place, day in run]
            rows.append(person | {"first": days[0], "last": days[-1], "note": ""})
    return rows


def _require_close(entries: list[RotaCell], dates: Dates) -> None:
    """A day far from its neighbour in a row is a slip."""
    for one, other in pairwise(entries):
        if one.person == other.person and abs((dates[other.day] - dates[one.day]).days) > 300:
            raise other.day.cell.fault(_("“%(text)s” is far from the day before it."))
