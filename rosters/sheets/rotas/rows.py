"""From the entries of a roster to a row for each person."""

from collections import defaultdict
from dataclasses import replace
from datetime import date

from django.utils.translation import gettext as _

from rosters.sheets.reading import Row
from rosters.sheets.rotas.absences import absences_in
from rosters.sheets.rotas.colours import is_colour
from rosters.sheets.rotas.entries import Entry
from rosters.sheets.rotas.lines import Lines
from rosters.sheets.rotas.marks import Marks
from rosters.sheets.rotas.shifts import shift_of
from rosters.sheets.words import (
    LEAVE,
    OFF,
    WORK,
)


def roster_rows(lines: Lines, marks: Marks) -> list[Row]:
    rows = []
    for days in filter(None, lines.values()):
        entries = [entry for own in days.values() for entry in own]
        row = {key: value for entry in entries[::-1] for key, value in entry.person.items()}
        if "classes" in row:
            row["classes"] = [*{name: 0 for e in entries for name in e.person.get("classes", ())}]
        row |= {"place": entries[0].cell.line, OFF: [], LEAVE: [], WORK: []}
        row |= {"shifts": {}, "absences": []}
        for when in sorted(days):
            _put_day(row, when, days[when], marks)
        rows.append(row)
    return rows


def _put_day(row: Row, when: date, entries: list[Entry], marks: Marks) -> None:
    """Where somebody stands twice, an empty cell gives way, and leave comes before the rest."""
    entries = [entry for entry in entries if not entry.is_overruled]
    entries = [entry for entry in entries if entry.text and not is_colour(entry.text)] or entries
    by_meaning = defaultdict(list)
    for entry in entries:
        by_meaning[marks.meaning_of(entry)].append(entry)
    if WORK in by_meaning and OFF in by_meaning:
        _tell_of_clash(row, entries, marks)
    meaning = next((each for each in (LEAVE, WORK, OFF) if each in by_meaning), None)
    if meaning is None:
        return
    first = by_meaning[meaning][0]
    absences = [*absences_in(first, meaning, marks)]
    row["absences"] += [{"day": when, "type": kind, "half": half} for kind, half in absences]
    if meaning == LEAVE and len(absences) == 1 and absences[0][1]:
        meaning = WORK  # They work the other half.
        if halves := marks.halves(first.text):
            by_meaning[WORK].append(replace(first, mark=halves[0]))
    row[meaning].append(when)
    if shift := shift_of(by_meaning[WORK], marks) if meaning == WORK else "":
        row["shifts"][when] = shift


def _tell_of_clash(row: Row, entries: list[Entry], marks: Marks) -> None:
    """A user can confirm that somebody who is off by day is on call at night. A program cannot."""
    cell, reading = entries[-1].cell, marks.reading
    if entries[0].cell.sheet != cell.sheet:
        cause = _(
            "Another sheet has something different for %(name)s on this day. Choose one sheet."
        )
        raise cell.fault(cause % row, "pointing")
    if not marks.options.strict:
        cause = _(
            "%(name)s is both off and at work on this day. If these are two people, give them "
            "staff numbers."
        )
        raise cell.fault(cause % row, "pointing")
    if not marks.has_clash:
        text = _(
            "%(place)s: %(name)s is both off and at work on this day. "
            "Any such day was read as work. If these are two people, give them staff numbers."
        )
        reading.suspect(text % {"place": cell.place, "name": row["name"]})
        marks.has_clash = True
