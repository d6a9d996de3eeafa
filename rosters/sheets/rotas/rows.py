"""From the entries of a roster to a row for each person."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from datetime import date, time, timedelta
from itertools import groupby, pairwise

from django.utils.translation import gettext as _

from rosters.sheets.days import Dates, Written
from rosters.sheets.reading import Reading, Row, SheetShift
from rosters.sheets.rotas.colours import is_colour
from rosters.sheets.rotas.entries import Entry
from rosters.sheets.rotas.legends import usual_meaning
from rosters.sheets.rotas.marks import Marks, parts_of
from rosters.sheets.times import Times, joined, spells_in
from rosters.sheets.words import (
    LEAVE,
    OFF,
    PLAIN_WORK,
    WORK,
    fold,
    half_in,
    is_shift_word,
    is_unnamed_half,
    kind_of_leave,
    means,
    without_half,
)

Lines = dict[tuple[str, ...], dict[date, list[Entry]]]  # By person, and then by date.
DAY, MIDNIGHT = timedelta(1), time()


def lines_of(entries: list[Entry], dates: Dates) -> Lines:
    lines: Lines = defaultdict(lambda: defaultdict(list))
    for entry in entries:
        known_by = (entry.person.get(field, "") for field in ("name", "staff_number", "email"))
        lines[tuple(text.casefold() for text in known_by)][dates[entry.day]].append(entry)
    return lines


def require_close(entries: list[Entry], dates: Dates) -> None:
    """A day far from its neighbour in a row is a slip."""
    for one, other in pairwise(entries):
        if one.person is other.person and abs((dates[other.day] - dates[one.day]).days) > 300:
            raise other.day.cell.fault(_("“%(text)s” is far from the day before it."))


def unlisted_days(lines: Lines, dates: Dates) -> list[Entry]:
    """An empty mark for each day on which a list of shifts does not have somebody."""
    first, last = min(dates.values()), max(dates.values())
    entries = []
    for days in lines.values():
        like = next(iter(days.values()))[0]
        for when in (first + DAY * n for n in range((last - first).days + 1)):
            if when not in days:
                day = Written(like.day.cell, when.day, when.month, when.year)
                dates[day], days[when] = when, [Entry(like.person, day, like.cell)]
                entries += days[when]
    return entries


def join_nights(lines: Lines) -> bool:
    """Some rotas cut a night in two at midnight. It belongs to the day on which it starts."""
    found = False
    for days in lines.values():
        for when in sorted(days.keys() & {day - DAY for day in days}):
            evening, morning = days[when][-1], days[when + DAY][0]
            if not (evening.spells and morning.spells):
                continue
            first, second = evening.spells[-1], morning.spells[0]
            if first.end == second.start == MIDNIGHT and first.length + second.length <= 24 * 60:
                evening.spells = (*evening.spells[:-1], Times(first.start, second.end))
                morning.spells, morning.mark, found = morning.spells[1:], "off", True
    return found


def name_shifts(entries: list[Entry]) -> None:
    """Where each of the times has a word of its own, the words are the shifts' names."""
    timed = [entry for entry in entries if entry.spells and not entry.mark]
    pairs = {(entry.text, entry.remarks) for entry in timed}
    are_names = (
        len(pairs)
        == len({times for times, _words in pairs})
        == len({words for _times, words in pairs})
    )
    if are_names and all(
        len(words) == 1 and usual_meaning(words[0]) in (None, WORK) for _times, words in pairs
    ):
        for entry in timed:
            entry.mark, entry.remarks = entry.remarks[0], ()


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


def drop_unfilled_days(lines: Lines, reading: Reading) -> None:
    """A sheet for the whole year is filled in only so far. A dash is not enough."""
    every = [(when, entry) for days in lines.values() for when in days for entry in days[when]]
    filled = (when for when, e in every if e.text not in ("", "-", "0") and not is_colour(e.text))
    last = max(filled, default=date.max)
    are_off = all(reading.marks[entry.text] == OFF for when, entry in every if when > last)
    if len(later := {when for when, _entry in every if when > last}) > 7 and are_off:
        for days in lines.values():
            for when in later:
                days.pop(when, None)
        reading.note(_("Nothing is filled in after %s, so those days were skipped.") % last)


def leave_rows(people: list[Row]) -> list[Row]:
    """From the rows of a roster, one for each unbroken stretch of one type of leave."""
    rows = []
    for row in people:
        person = {key: row[key] for key in ("name", "staff_number", "email", "place") if key in row}
        for first, last, kind, half in stretches_of(row["absences"]):
            rows.append(person | {"first": first, "last": last, "note": ""})
            rows[-1] |= {"type": kind, "half": half}
    return rows


def stretches_of(absences: list[Row]) -> Iterator[tuple[date, date, str, str]]:
    """The first day, last day, type and half of each run of like days."""
    alike = sorted((each["type"], each["half"], each["day"]) for each in absences)
    runs = groupby(enumerate(alike), lambda at: (*at[1][:2], at[1][2] - DAY * at[0]))
    found = [([each[2] for _place, each in run], key) for key, run in runs]
    for days, (kind, half, _start) in sorted(found):
        yield days[0], days[-1], kind, half


def _put_day(row: Row, when: date, entries: list[Entry], marks: Marks) -> None:
    """Where somebody stands twice, an empty cell gives way, and leave comes before the rest."""
    entries = [entry for entry in entries if not entry.is_overruled]
    entries = [entry for entry in entries if entry.text and not is_colour(entry.text)] or entries
    by_meaning = defaultdict(list)
    for entry in entries:
        by_meaning[marks.meaning_of(entry)].append(entry)
    if WORK in by_meaning and OFF in by_meaning:
        cause = _("%(name)s is both off and at work on this day. Namesakes need staff numbers.")
        if entries[0].cell.sheet != entries[-1].cell.sheet:
            cause = _("Another sheet says otherwise of %(name)s on this day. Choose one sheet.")
        raise entries[-1].cell.fault(cause % row, "pointing")
    meaning = next((each for each in (LEAVE, WORK, OFF) if each in by_meaning), None)
    if meaning is None:
        return
    first = by_meaning[meaning][0]
    absences = [*_absences(first, meaning, marks)]
    row["absences"] += [{"day": when, "type": kind, "half": half} for kind, half in absences]
    if meaning == LEAVE and len(absences) == 1 and absences[0][1]:
        meaning = WORK  # They work the other half.
        if halves := marks.halves(first.text):
            by_meaning[WORK].append(replace(first, mark=halves[0]))
    row[meaning].append(when)
    if shift := _shift(by_meaning[WORK], marks) if meaning == WORK else "":
        row["shifts"][when] = shift


def _absences(entry: Entry, meaning: str, marks: Marks) -> Iterator[tuple[str, str]]:
    """Each one's type and half. An export may have two halves on a day, with ";" between."""
    if entry.half:
        kinds, halves = entry.leave_type.split(";"), entry.half.split(";")
        for kind, half in zip(kinds, halves, strict=False):
            if found := half_in(half) or "am" * means(half, "yes"):
                yield kind.strip(), found
            elif meaning == LEAVE:
                yield kind.strip(), ""
    elif meaning == LEAVE:
        mark = marks.over(entry) or entry.text
        _shift_code, mark, half = marks.halves(mark) or ("", mark, "")
        told = marks.legend.get(mark.casefold())
        words = entry.leave_type or (told.words if told else "") or mark
        if is_unnamed_half(words):
            marks.reading.suspect(
                _("“%s” does not say which half, and was read as the morning.") % words
            )
        yield _type_in(words, is_sure=bool(entry.leave_type or told)), half or half_in(words)


def _type_in(words: str, *, is_sure: bool) -> str:
    """Empty for a mark such as X, which says no more than that somebody is away."""
    if named := re.fullmatch(r"Leave: (.+)", words):  # As Restday exports it.
        return named[1]
    words = without_half(words)
    is_a_word = len(fold(words)) > 3 and not is_colour(words) and fold(words) not in PLAIN_WORK
    return words if is_sure or is_a_word or kind_of_leave(words) else ""


def _shift(entries: list[Entry], marks: Marks) -> str:
    """The label of the day's shift, which is then counted in `reading.shifts`."""
    if not entries:
        return ""
    first = entries[0]
    if all(entry.spells for entry in entries):
        spells = tuple(sorted({spell for entry in entries for spell in entry.spells}))
        entry = first if spells == first.spells else replace(first, spells=spells, mark="")
    else:
        further = [r for r in first.remarks if marks.reading.marks.get(r.casefold()) == WORK]
        texts = {text.casefold(): text for text in [*(e.text for e in entries), *further]}
        entry = replace(first, spells=(), mark="+".join(texts.values()))
    if fold(entry.text) in PLAIN_WORK and entry.text.casefold() not in marks.options.known_shifts:
        return ""
    label = marks.reading.spellings.setdefault(entry.text.casefold(), entry.text)
    if label not in marks.reading.shifts:
        marks.reading.shifts[label] = _described(entry, marks)
    marks.reading.shifts[label].count += 1
    return label


def _described(entry: Entry, marks: Marks) -> SheetShift:
    def times_of(mark: str) -> Times | None:
        told = marks.legend.get(mark.casefold())
        return marks.options.times.get(mark.casefold()) or (told.times if told else None)

    if entry.spells:
        name = entry.mark if fold(entry.mark) not in PLAIN_WORK else ""
        name = name or next(filter(is_shift_word, entry.remarks), "")
        times = times_of(entry.text) or joined(entry.spells)
        return SheetShift(
            name, times, written=entry.cell.text if spells_in(entry.cell.raw)[0] else ""
        )
    parts = [*map(times_of, parts_of(entry.text))]
    both = joined(filter(None, parts)) if parts and all(parts) else None
    told = marks.legend.get(entry.text.casefold())
    return SheetShift(told.words if told else "", times_of(entry.text) or both)
