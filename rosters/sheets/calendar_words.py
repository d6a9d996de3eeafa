"""Weekdays and months, in the languages of `words`."""

import re
from collections.abc import Sequence
from functools import lru_cache

from rosters.sheets.words import fold

WEEKDAYS = [
    names.split()
    for names in (
        "monday tuesday wednesday thursday friday saturday sunday",
        "monday tuesday weds thursday friday saturday sunday",
        "montag dienstag mittwoch donnerstag freitag samstag sonntag",
        "luni marti miercuri joi vineri sambata duminica",
        "lundi mardi mercredi jeudi vendredi samedi dimanche",
        "lunes martes miercoles jueves viernes sabado domingo",
        "lunes martes x jueves viernes sabado domingo",
        "lunedi martedi mercoledi giovedi venerdi sabato domenica",
        "maandag dinsdag woensdag donderdag vrijdag zaterdag zondag",
    )
]
MONTHS = [
    names.split()
    for names in (
        "january february march april may june july august september october november december",
        "januar februar marz april mai juni juli august september oktober november dezember",
        "ianuarie februarie martie aprilie mai iunie iulie august "
        "septembrie octombrie noiembrie decembrie",
        "janvier fevrier mars avril mai juin juillet aout septembre octobre novembre decembre",
        "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre",
        "gennaio febbraio marzo aprile maggio giugno luglio agosto "
        "settembre ottobre novembre dicembre",
        "januari februari maart april mei juni juli augustus september oktober november december",
        "janner feber mrz apr mai jun jul aug sep okt nov dez",
    )
]


@lru_cache(maxsize=1024)
def weekdays_named(word: str) -> frozenset[int]:
    """A short one may be several: "do" is Thursday in German, and Sunday in Spanish."""
    days = (day for names in WEEKDAYS for day, name in enumerate(names) if name.startswith(word))
    return frozenset(days if len(word) > 1 else ())


@lru_cache(maxsize=1024)
def month_named(word: str) -> int | None:
    months = {n for names in MONTHS for n, name in enumerate(names, 1) if name.startswith(word)}
    return months.pop() if len(word) > 2 and len(months) == 1 else None


def weekdays_of(texts: Sequence[str]) -> list[int] | None:
    """If they are all weekdays of one language."""
    words = [fold(text) for text in texts]
    for names in WEEKDAYS:
        days = [[day for day, name in enumerate(names) if name.startswith(word)] for word in words]
        if all(len(found) == 1 and len(word) > 1 for found, word in zip(days, words, strict=True)):
            return [found[0] for found in days]
        # Single letters say nothing alone, but do as a run.
        for first in range(7) if len(words) > 4 else ():
            run = [(first + step) % 7 for step in range(len(words))]
            if all(
                word and day in found for day, found, word in zip(run, days, words, strict=True)
            ):
                return run
    return None


def weekdays_listed(text: str) -> list[int] | None:
    """As in "Sat, Sun" or "Mon-Wed & Fri"."""
    text = re.sub(r"\s*(?:[-–]|\b(?:to|bis)\b)\s*", "-", text)
    spans = [part.split("-") for part in re.split(r"[,;/&+\s]+|\band\b", text) if fold(part)]
    if (named := weekdays_of([end for span in spans for end in span])) is None:
        return None
    days: set[int] = set()
    for span in spans:
        ends, named = named[: len(span)], named[len(span) :]
        if len(ends) == 2:
            ends = [(ends[0] + step) % 7 for step in range((ends[1] - ends[0]) % 7 + 1)]
        days.update(ends)
    return sorted(days)
