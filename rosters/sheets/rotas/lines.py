"""Each person's entries, in the order of their dates."""

from collections import defaultdict
from dataclasses import replace
from datetime import date, time, timedelta
from itertools import pairwise

from django.utils.translation import gettext as _

from rosters.sheets.days import Dates, Written
from rosters.sheets.names import require_within_limit
from rosters.sheets.reading import Reading
from rosters.sheets.rotas.colours import is_colour
from rosters.sheets.rotas.entries import Entry
from rosters.sheets.times import Times
from rosters.sheets.words import (
    OFF,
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


def further_days(entries: list[Entry], dates: Dates) -> list[Entry]:
    """Those after the first, of the rows that give a span of days."""
    spans = [(e, dates[e.day], (dates[e.until] - dates[e.day]).days) for e in entries if e.until]
    require_within_limit(1, sum(length for _entry, _first, length in spans))
    further: list[Entry] = []
    for entry, first, length in spans:
        if length < 0:
            raise entry.day.cell.fault(_("The last day is before the first day."))
        further += (
            replace(entry, day=_on(first + DAY * n, entry, dates)) for n in range(1, length + 1)
        )
    return further


def _on(when: date, like: Entry, dates: Dates) -> Written:
    """A day that the sheet implies, but does not write."""
    dates[day := Written(like.day.cell, when.day, when.month, when.year)] = when
    return day


def unlisted_days(lines: Lines, dates: Dates) -> list[Entry]:
    """An empty mark for each day on which a list of shifts does not have somebody."""
    first, last = min(dates.values()), max(dates.values())
    require_within_limit(len(lines), (last - first).days)
    entries = []
    for days in lines.values():
        like = next(iter(days.values()))[0]
        for when in (first + DAY * n for n in range((last - first).days + 1)):
            if when not in days:
                days[when] = [Entry(like.person, _on(when, like, dates), like.cell)]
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
                morning.spells, found = morning.spells[1:], True
                morning.mark = morning.mark if morning.spells else "off"
    return found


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
