"""The names of weekdays and months, as sheets write them. Babel has them in full."""

import re
from collections.abc import Sequence
from functools import cache, lru_cache
from typing import Literal

from babel.dates import get_day_names, get_month_names

from rosters.sheets.words import fold

# Those of `words`. A name is known by its first letters, so each further language makes some of
# the short ones ambiguous.
LANGUAGES = ("en", "de", "de_AT", "ro", "fr", "es", "it", "nl", "pt")
# So in these a name is known only in full, or as it is usually shortened.
FURTHER_LANGUAGES = (
    *("pl", "cs", "hu", "sv", "da", "nb", "fi", "tr", "ru", "uk", "el"),
    *("id", "vi", "th", "ja", "ko", "zh", "he", "ar"),
)

# Spellings that are in use, but are not the first letters of a name that Babel has.
OTHER_WEDNESDAYS = {"en": "weds", "es": "x"}
ALSO_ENGLISH = {"set": 9, "out": 10}  # These are months only beside the number of a day.
OTHER_MONTHS = {"feber": 2, "mrz": 3}


@cache
def _weeks() -> list[list[str]]:
    """Each way to spell the seven weekdays, from Monday on."""
    weeks = []
    for language in LANGUAGES:
        names = get_day_names("wide", locale=language)
        weeks.append(week := [fold(names[day]) for day in range(7)])
        if wednesday := OTHER_WEDNESDAYS.get(language):
            weeks.append([*week[:2], wednesday, *week[3:]])
    return weeks


@cache
def _further_weeks() -> list[dict[str, int]]:
    return [
        {
            fold(name): day
            for width in ("wide", "abbreviated", "short")
            for context in ("format", "stand-alone")
            for day, name in get_day_names(width, context, language).items()
        }
        | {fold(name): day for day, name in _signs(language).items()}
        for language in FURTHER_LANGUAGES
    ]


def _signs(language: str) -> dict[int, str]:
    """Where one sign is enough for a weekday."""
    names = dict(get_day_names("narrow", locale=language))
    return names if len({*names.values()}) == 7 else {}


@cache
def _further_months(context: Literal["format", "stand-alone"]) -> dict[str, int]:
    every = (get_month_names("wide", context, language) for language in FURTHER_LANGUAGES)
    return {fold(name): month for names in every for month, name in names.items()}


@cache
def _months() -> dict[str, int]:
    months: dict[str, int] = {}
    for language in LANGUAGES:
        names = get_month_names("wide", locale=language)
        months |= {fold(names[month]): month for month in range(1, 13)}
    return months | OTHER_MONTHS


@lru_cache(maxsize=1024)
def weekdays_named(word: str) -> frozenset[int]:
    """A short one may be several: "do" is Thursday in German, and Sunday in Spanish."""
    days = (day for names in _weeks() for day, name in enumerate(names) if name.startswith(word))
    further = (week[word] for week in _further_weeks() if word in week)
    return frozenset([*days, *further] if len(word) > 1 or not word.isascii() else ())


@lru_cache(maxsize=1024)
def month_named(word: str) -> int | None:
    months = {month for name, month in _months().items() if name.startswith(word)}
    if len(word) > 2 and len(months) == 1 and word not in ALSO_ENGLISH:
        return months.pop()
    return _further_months("stand-alone").get(word)


def month_in_date(word: str) -> int | None:
    """Beside a day's number, some languages give a month another ending."""
    return month_named(word) or ALSO_ENGLISH.get(word) or _further_months("format").get(word)


def weekdays_of(texts: Sequence[str]) -> list[int] | None:
    """If they are all weekdays of one language."""
    words = [fold(text) for text in texts]
    for names in _weeks():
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
    for week in _further_weeks():
        if all(word in week for word in words):
            return [week[word] for word in words]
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
