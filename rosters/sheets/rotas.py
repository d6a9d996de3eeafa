"""Rosters: a mark for each person and day."""

import re
from dataclasses import dataclass
from datetime import date, timedelta

from django.utils.translation import gettext as _

from rosters.sheets.days import Dates, Written, require_day, resolve
from rosters.sheets.grids import Block, date_in_title, dated_axis
from rosters.sheets.lists import PERSON
from rosters.sheets.reading import Cell, Options, Reading, Row, SheetError
from rosters.sheets.records import Records, number_in, skipped
from rosters.sheets.words import (
    DOUBTFUL_MARKS,
    LEAVE,
    MARKS,
    OFF,
    WORK,
    field_of,
    fold,
    is_total,
    key_of,
    means,
)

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
        undated = not any(isinstance(day, Written) for day in block.axis.values())
        if undated and not options.start and (title := date_in_title(block)):
            follows = resolve([title], options, reading, year)[title]
        axis = dated_axis(block, follows)
        if undated and (last := max(day.on(0, True) or date.min for day in axis.values())):
            follows = last + timedelta(1)
        records = block.records(options)
        _require_no_gap(block)
        for record in records:
            marks = {day: record.cells[column] for column, day in axis.items()}
            first = next(cell for cell in record.cells if cell.raw)
            figures = not any(_is_word(cell.text) for cell in marks.values())
            if means(record.name, "legend"):
                skipped(reading, first)
                break
            if field_of(record.name) == "note":
                skipped(reading, first)
            elif not record.name and not figures and not is_total(first.raw) and len(records) > 1:
                reading.note(_("%s has no name, and was skipped.") % first.place)
            elif fold(record.name) not in marked or (
                figures and (is_total(record.name) or not record.name)
            ):
                skipped(reading, first)
            else:
                entries += [Entry(record.person(), day, mark) for day, mark in marks.items()]
    return entries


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


def read_marks(entries: list[Entry], options: Options, reading: Reading) -> None:
    """Give each mark its meaning, or "" if it has to be asked about."""
    examples: dict[str, Cell] = {}
    for entry in entries:
        examples.setdefault(mark := entry.mark.text.casefold(), entry.mark)
        reading.mark_counts[mark] += 1
    for mark in examples:
        usual = "" if mark in DOUBTFUL_MARKS and not options.other_marks_are_work else WORK
        reading.marks[mark] = options.marks.get(mark) or _known(mark) or usual
    for meaning, text in (
        (OFF, _("Read as off: %s.")),
        (LEAVE, _("Read as leave: %s.")),
        (WORK, _("Read as work: %s.")),
    ):
        if found := [_shown(examples[mark]) for mark in examples if reading.marks[mark] == meaning]:
            reading.note(text % ", ".join(found))
    if doubts := [cell for mark, cell in examples.items() if not reading.marks[mark]]:
        message = _("%(place)s: does %(marks)s mean off, or at work? Rotas differ.")
        words = {"place": doubts[0].place, "marks": ", ".join(map(_shown, doubts))}
        raise SheetError(message % words, "marks")
    plain = examples.keys() <= {"w", "work", "n/e"}
    if not (plain or options.marks or {OFF, LEAVE} & {*reading.marks.values()}):
        message = _("None of the marks is known to mean off: %s. Say which does.")
        raise SheetError(message % ", ".join(map(_shown, examples.values())), "marks")


def _known(mark: str) -> str | None:
    """Also with a remark after it, as in "Off (dentist)" or "Leave - Spain"."""
    head = mark.replace(" - ", "(").replace(":", "(").partition("(")[0]
    return MARKS.get(key_of(mark)) or (MARKS.get(key_of(head)) if len(head.strip()) > 1 else None)


def _require_no_gap(block: Block) -> None:
    """A day that could not be read must not drop out in silence."""
    for column in set(range(min(block.axis), max(block.axis) + 2)) - block.axis.keys():
        for cell in (row[column] for row in block.head if column < len(row)):
            if re.fullmatch(r"\d+[./-]\w+[./-]\d+", cell.raw):
                require_day(cell)


def _is_word(text: str) -> bool:
    return bool(text) and number_in(text.partition("/")[0]) is None


def _shown(cell: Cell) -> str:
    return f"“{cell.text[:30]}”" if cell.raw else _("an empty cell")
