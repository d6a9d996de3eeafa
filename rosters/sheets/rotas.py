"""Rosters: a mark for each person and day."""

from collections import Counter
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import pairwise

from django.utils.translation import gettext as _

from rosters.sheets.days import Dates, Written, require_day, resolve
from rosters.sheets.grids import Block, dated_axis
from rosters.sheets.headings import field_of
from rosters.sheets.lists import PERSON
from rosters.sheets.reading import Cell, Options, Reading, Row, SheetError
from rosters.sheets.records import Record, Records, number_in, skipped
from rosters.sheets.titles import dates_in_titles
from rosters.sheets.words import LEAVE, MARKS, OFF, SHIFT, WORK, fold, is_total, means

ROSTER_FIELDS = PERSON | {"date", "mark"}


@dataclass(frozen=True)
class Entry:
    person: Row
    day: Written
    mark: Cell


def grid_entries(
    blocks: list[Block], options: Options, reading: Reading, year: int | None
) -> list[Entry]:
    entries, follows = [], options.start
    marked = {
        fold(record.name)
        for block in blocks
        for record in block.records(options)
        if any(record.cells[column].raw for column in block.axis)
    }
    for block in blocks:
        block.require_every_day_read()
        undated = not any(isinstance(day, Written) for day in block.axis.values())
        if undated and not options.start:
            follows = _start_by_title(block, options, reading, year) or follows
        axis = dated_axis(block, follows)
        if undated:
            follows = max(day.on(0, True) or date.min for day in axis.values()) + timedelta(1)
        records = block.records(options)
        marks = [[record.cells[column].text for column in axis] for record in records]
        remarks = _Remarks(records, marks)
        for record, texts in zip(records, marks, strict=True):
            first = next(cell for cell in record.cells if cell.raw)
            if means(record.name, "legend") and not all(texts):
                skipped(reading, first)
                break
            if fold(record.name) not in marked or remarks.holds(record.name, texts):
                skipped(reading, first)
            else:
                entries += [Entry(record.person(), day, record.cells[n]) for n, day in axis.items()]
    return entries


class _Remarks:
    """Tells a block's totals, legends and signatures from its people."""

    def __init__(self, records: list[Record], marks: list[list[str]]) -> None:
        self.names = _names_but_no_marks(records, marks)
        worded = [texts for texts in marks if any(map(_is_word, texts))]
        self.in_words = bool(worded) and not any(number_in(t) for texts in worded for t in texts)
        full = sum(all(texts) for texts in marks)
        self.no_blanks = full > 0 and all(all(texts) or not any(texts[1:]) for texts in marks)

    def holds(self, name: str, texts: list[str]) -> bool:
        if not name or field_of(name) == "note" or name.endswith(":"):
            return True
        if any(texts) and not any(map(_is_word, texts)):
            return self.in_words or is_total(name)
        of_people = sum(_first_word(text) in self.names for text in texts)
        return 2 * of_people > len(texts) or (
            self.no_blanks and len(texts) > 3 and not any(texts[1:])
        )


def _names_but_no_marks(records: list[Record], marks: list[list[str]]) -> set[str]:
    """The words by which a row such as "In charge" may name the block's people.

    Neither a total called "Early" nor a worker called Day makes that shift somebody's name.
    """
    people = [pair for pair in zip(records, marks, strict=True) if any(map(_is_word, pair[1]))]
    rows_with = Counter(word for _record, texts in people for word in {*map(_first_word, texts)})
    return {
        word
        for record, _texts in people
        for word in fold(record.name).split()
        if word[2:] and 2 * rows_with[word] <= len(people)
        if word not in MARKS and not SHIFT.fullmatch(word)
    }


def _first_word(text: str) -> str:
    return fold(text).partition(" ")[0]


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


def listed_entries(records: Records, reading: Reading) -> list[Entry]:
    """One row for each person and day, as in an export for payroll."""
    entries = []
    for record in records.read(reading, ROSTER_FIELDS):
        day, mark = require_day(record.all("date")[0]), record.all("mark")[0]
        if not record.name:
            raise record.cells[0].fault(_("The name is missing."))
        entries.append(Entry(record.person(), day, mark))
    return entries


def roster_rows(entries: list[Entry], dates: Dates, reading: Reading) -> list[Row]:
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


def _require_close(entries: list[Entry], dates: Dates) -> None:
    """A day far from its neighbour in a row is a slip."""
    for one, other in pairwise(entries):
        if one.person == other.person and abs((dates[other.day] - dates[one.day]).days) > 300:
            raise other.day.cell.fault(_("“%(text)s” is far from the day before it."))


def _is_word(text: str) -> bool:
    return bool(text) and number_in(text.partition("/")[0]) is None
