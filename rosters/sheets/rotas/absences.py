"""The leave in a roster, with its types and its half days."""

from collections.abc import Iterator
from datetime import date
from itertools import groupby

from django.utils.translation import gettext as _

from rosters.sheets.reading import Row
from rosters.sheets.rotas.colours import is_colour
from rosters.sheets.rotas.entries import Entry
from rosters.sheets.rotas.lines import DAY
from rosters.sheets.rotas.marks import Marks
from rosters.sheets.words import (
    LEAVE,
    PLAIN_WORK,
    fold,
    half_in,
    is_unnamed_half,
    kind_of_leave,
    means,
    without_half,
)


def absences_in(entry: Entry, meaning: str, marks: Marks) -> Iterator[tuple[str, str]]:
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
            text = _("“%s” does not say which half, and was read as the morning.")
            marks.reading.suspect(text % words)
        yield _type_in(words, is_sure=bool(entry.leave_type or told)), half or half_in(words)


def _type_in(words: str, *, is_sure: bool) -> str:
    """Empty for a mark such as X, which says no more than that somebody is away."""
    words = without_half(words)
    is_a_word = len(fold(words)) > 3 and not is_colour(words) and fold(words) not in PLAIN_WORK
    return words if is_sure or is_a_word or kind_of_leave(words) else ""


def stretches_of(absences: list[Row]) -> Iterator[tuple[date, date, str, str]]:
    """The first day, last day, type and half of each run of like days."""
    alike = sorted((each["type"], each["half"], each["day"]) for each in absences)
    runs = groupby(enumerate(alike), lambda at: (*at[1][:2], at[1][2] - DAY * at[0]))
    found = [([each[2] for _place, each in run], key) for key, run in runs]
    for days, (kind, half, _start) in sorted(found):
        yield days[0], days[-1], kind, half


def leave_rows(people: list[Row]) -> list[Row]:
    """From the rows of a roster, one for each unbroken stretch of one type of leave."""
    rows = []
    for row in people:
        person = {key: row[key] for key in ("name", "staff_number", "email", "place") if key in row}
        for first, last, kind, half in stretches_of(row["absences"]):
            rows.append(person | {"first": first, "last": last, "note": ""})
            rows[-1] |= {"type": kind, "half": half}
    return rows
