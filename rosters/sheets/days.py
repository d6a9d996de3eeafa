"""Dates as people write them. One order, of day and month, holds for a whole file."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date, timedelta
from itertools import pairwise

from django.utils.translation import gettext as _

from rosters.sheets.calendar_words import month_in_date, month_named, weekdays_named
from rosters.sheets.reading import Cell, Options, Reading, SheetError
from rosters.sheets.words import fold

TIME = re.compile(r"[T ,]+\d{1,2}:\d\d(:\d\d(\.\d+)?)? ?([AP]M|Z|UTC|[+-]\d\d:?\d\d)?$", re.I)
REMARK = re.compile(r" ?\((?![A-Za-z]{2,3}\)).*\)$")  # Not a weekday.
HOURS = re.compile(r"\d\d?\.\d\d ?[-–] ?\d\d?|\d\d? ?[-–] ?\d\d?\.\d\d")  # 7.30-3
SHORT_SPANS = (  # 4-8 Jan, Jan 4-8 and 4 Jan-8 Jan, and how each is written in full.
    (re.compile(r"^(\d\d?)\w{0,2}\.? ?(?:[-–]|to|bis) ?(\d\d?)\w{0,2}\.?( \D{3}.*)"), r"\1\3–\2\3"),
    (re.compile(r"^(\D{3,9} )(\d\d?) ?[-–] ?(\d\d?)(,? \d{4})?$"), r"\1\2\4–\1\3\4"),
    (re.compile(r"^(\d\d? \D{3,9})-(\d\d? \D{3}.*)"), r"\1–\2"),
)
ISO = re.compile(r"\d{4}-\d\d-\d\d")  # As a workbook's own dates are read.
SERIAL = re.compile(r"\d{5}([.,]\d+)?")  # As Excel counts days, perhaps with a time.
COMPACT = re.compile(r"^((?:19|20)\d\d)(\d\d)(\d\d)$")  # 20270104
EASTERN = re.compile(r"(\d) ?[年月日년월일](?![曜요])")  # 2027年1月4日
FILLERS = {"st", "nd", "rd", "th", "of", "de", "er", "feira"}
EXCEL_EPOCH, SERIALS = date(1899, 12, 30), range(20_000, 90_000)
LEAP_YEAR = 2028


@dataclass(frozen=True)
class Written:
    """A date that may lack its year. Unless it is `ordered`, day and month may be swapped."""

    cell: Cell
    day: int
    month: int
    year: int | None = None
    ordered: bool = True
    weekdays: frozenset[int] = frozenset()

    def on(self, year: int, day_first: bool) -> date | None:
        day, month = (self.day, self.month) if day_first or self.ordered else (self.month, self.day)
        with suppress(ValueError):
            return date(self.year or year, month, day)
        return None

    def beside(self, weekdays: frozenset[int]) -> "Written":
        return replace(self, weekdays=self.weekdays or weekdays)


Dates = dict[Written, date]


def parse_day(cell: Cell) -> Written | None:
    """The one date that a cell holds, or None if it holds anything else."""
    numbers, words = _numbers_and_words(_date_text(cell))
    if not numbers or max(map(len, numbers)) > 4:
        return None
    # "Mar" is March, and also Tuesday: three numbers leave no room for a month's name.
    month, words = _take_month(words) if len(numbers) < 3 else (None, words)
    weekdays = weekdays_named(words[0]) if len(words) == 1 else frozenset()
    if words and not weekdays:
        return None
    if not month and len(numbers) == 2 and EASTERN.search(cell.raw):
        month, numbers = int(numbers[0]), numbers[1:]
    written = _from_numbers(cell, numbers, month)
    return written.beside(weekdays) if written and weekdays else written


def _date_text(cell: Cell) -> str:
    """The text without a time or a remark. It is empty if it cannot be a single date."""
    if not 2 < len(cell.raw) < 50:
        return ""
    text = TIME.sub("", REMARK.sub("", cell.text))
    if ":" in text or HOURS.fullmatch(text) or _span_in_full(text) != text:
        return ""
    if SERIAL.fullmatch(text) and int(text[:5]) in SERIALS:
        return (EXCEL_EPOCH + timedelta(int(text[:5]))).isoformat()
    return EASTERN.sub(r"\1/", COMPACT.sub(r"\1-\2-\3", text))


def _numbers_and_words(text: str) -> tuple[list[str], list[str]]:
    parts = [part for part in re.findall(r"[0-9]+|[^\W\d]+", fold(text)) if part not in FILLERS]
    return [part for part in parts if part.isdigit()], [p for p in parts if not p.isdigit()]


def _take_month(words: list[str]) -> tuple[int | None, list[str]]:
    """The month that the last such word names, and the other words."""
    for place, word in reversed(list(enumerate(words))):
        if month := month_in_date(word):
            return month, words[:place] + words[place + 1 :]
    return None, words


def _from_numbers(cell: Cell, numbers: list[str], named_month: int | None) -> Written | None:
    year_first = len(numbers[0]) == 4
    values = [int(number) for number in (reversed(numbers) if year_first else numbers)]
    if named_month:
        values.insert(1, named_month)
    if len(values) not in (2, 3):
        return None
    day, month, *year = values
    if not (0 < day < 32 and 0 < month < 32):  # Which of the two is the month is settled later.
        return None
    ordered = bool(named_month) or year_first
    return Written(cell, day, month, _in_full(year[0]) if year else None, ordered)


def _in_full(year: int) -> int:
    if year >= 100:
        return year
    return year + (2000 if year < 70 else 1900)


def days_in(cell: Cell) -> list[Written]:
    """The two ends of a span such as "8 Feb - 12 Feb", or else nothing."""
    parts = re.split(r" (?:-|to|bis|au|al) |–", _span_in_full(cell.text))
    ends = [day for part in parts if (day := parse_day(cell._replace(raw=part.strip())))]
    return ends if len(ends) == len(parts) == 2 else []


def _span_in_full(text: str) -> str:
    for pattern, in_full in SHORT_SPANS:
        if (match := pattern.match(text)) and any(map(month_named, fold(text).split())):
            return match.expand(in_full)
    return text


def require_day(cell: Cell) -> Written:
    if written := parse_day(cell):
        return written
    raise cell.fault(_("“%(text)s” is not a date.") if cell.raw else _("A date is missing."))


def days_between(first: Written, last: Written) -> int:
    """Whichever way the dates are read."""
    ends = ((first.on(LEAP_YEAR, order), last.on(LEAP_YEAR, order)) for order in (True, False))
    lengths = [(b - a).days for a, b in ends if a and b]
    return min((abs(n) if first.year else n % 366 for n in lengths), default=0)


def is_daily(days: Sequence[Written], day_first: bool) -> bool:
    """Whether most of these follow each other by one day."""
    dates = [each.on(LEAP_YEAR, day_first) for each in days]
    steps = [bool(a and b and (b - a).days == 1) for a, b in pairwise(dates)]
    return 2 * sum(steps) >= len(steps) > 0


def are_close(days: Sequence[Written]) -> bool:
    """Whether most of these follow each other within a week, as a rota's days do."""
    for day_first in (True, False):
        dates = [replace(each, year=None).on(LEAP_YEAR, day_first) for each in days]
        steps = [bool(a and b and 0 < (b - a).days % 366 <= 7) for a, b in pairwise(dates)]
        if 2 * sum(steps) >= len(steps) > 0:
            return True
    return False


def resolve(days: Sequence[Written], options: Options, reading: Reading, year: int | None) -> Dates:
    """`year` is one that the file names elsewhere, such as in its title."""
    orders = [True, False] if options.day_first is None else [options.day_first]
    yearless = next((each for each in days if each.year is None), None)
    years = [options.year or year or LEAP_YEAR]
    if yearless and not options.year:
        years = _likely_years(days, yearless, year)
    found, faults = [], []
    in_order = reading.kind != "leave" or not year  # Leave may be sorted by name.
    for day_first in orders:
        for first in years:
            try:
                found.append((day_first, _dates(days, first, day_first, in_order=in_order)))
                break
            except SheetError as fault:
                faults.append(fault)
    if not found:
        raise _no_year(yearless) if yearless and not (options.year or year) else faults[0]
    dates = _choose(days, found, options, reading)
    _check_for_swaps(days, reading)
    if yearless and not options.year:
        words = {"text": yearless.cell.text, "date": dates[yearless]}
        reading.note(_("“%(text)s” has no year, and was read as %(date)s.") % words)
    return dates


def _check_for_swaps(days: Sequence[Written], reading: Reading) -> None:
    """A spreadsheet set to the other order swaps the dates that it can. The rest stay text."""
    stored = [each for each in days if ISO.match(each.cell.raw)]
    typed = [each for each in days if not each.ordered]
    swappable = [each for each in stored if each.day != each.month]
    if (
        swappable
        and typed
        and all(each.day <= 12 for each in stored)
        and all(max(each.day, each.month) > 12 for each in typed)
    ):
        text = _(
            "%(place)s: your spreadsheet may have swapped day and month in “%(text)s”. "
            "It stored that as a date, but kept “%(other)s” as text."
        )
        first, other = swappable[0].cell, typed[0].cell
        reading.suspect(text % {"place": first.place, "text": first.text, "other": other.text})


def _likely_years(days: Sequence[Written], yearless: Written, titled: int | None) -> list[int]:
    """For the first date. Weekday names can tell one year from the next."""
    named = any(each.weekdays for each in days)
    if titled:
        return [titled, titled - 1] if named else [titled]
    if not (named or days[0].year):
        raise _no_year(yearless)
    now = date.today().year  # noqa: DTZ011
    return [now, now + 1, now - 1]


def _dates(days: Sequence[Written], year: int, day_first: bool, *, in_order: bool) -> Dates:
    """A date with no year takes that of the one before, or the next if it is then soon after."""
    dates, last = {}, None
    for before, each in zip([None, *days], days, strict=False):
        if not in_order and before and before.cell.row != each.cell.row:
            last = None
        when = each.on(last.year if last else year, day_first)
        if when and last and not each.year and (last - when).days > 240:
            when = each.on(last.year + 1, day_first)
        if when is None or not 1950 <= when.year <= 2200:
            raise each.cell.fault(
                _("“%(text)s” is not a valid date in the format that the other dates use.")
            )
        if each.weekdays and when.weekday() not in each.weekdays:
            raise each.cell.fault(
                _("“%(text)s” does not fall on the weekday given for it."),
                "start" if each.cell.raw.isdigit() else "",
            )
        dates[each] = last = when
    return dates


def _choose(
    days: Sequence[Written], found: list[tuple[bool, Dates]], options: Options, reading: Reading
) -> Dates:
    doubt = next((each for each in days if found[0][1][each] != found[-1][1][each]), None)
    if doubt:
        daily = [order for order, _dates in found if len(days) > 4 and is_daily(days, order)]
        dotted = all("." in each.cell.raw for each in days if not each.ordered)
        if reading.kind == "roster" and len(daily) == 1:
            found = [option for option in found if option[0] == daily[0]]
        elif options.usually_day_first is not None or dotted:
            found = found[:1] if dotted or options.usually_day_first else found[1:]
        else:
            cause = _("“%(text)s” can be read with the day first, or with the month first.")
            raise doubt.cell.fault(cause, "day_first")
    if example := doubt or next((each for each in days if not each.ordered), None):
        words = {"text": example.cell.text, "date": found[0][1][example]}
        reading.note(_("“%(text)s” was read as %(date)s, and the other dates likewise.") % words)
    return found[0][1]


def _no_year(written: Written) -> SheetError:
    return written.cell.fault(_("“%(text)s” has no year. Give the year of the first date."), "year")
