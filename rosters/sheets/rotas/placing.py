"""Dates for the days of a block that has only their numbers, or only their weekdays."""

from collections import Counter
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from itertools import pairwise

from django.utils.translation import gettext as _

from rosters.sheets.axes import Numbered
from rosters.sheets.days import LEAP_YEAR, Written, resolve
from rosters.sheets.grids import Block, Week
from rosters.sheets.reading import Cell, Options, Reading, SheetError, name_of_sheet
from rosters.sheets.titles import (
    about_the_period,
    dates_in_titles,
    month_as_heading,
    month_in_title,
    month_near,
)

Days = dict[int, Written]  # By column.
TITLE_WITHIN = 4  # Rows above the days.


@dataclass
class Placing:
    """The same people again are the next days. Other people are another part of the same days."""

    options: Options
    reading: Reading
    year: int | None  # One that a title names.
    starts: dict[str, date] = field(default_factory=dict)  # Of each sheet's latest block.
    following: dict[str, date] = field(default_factory=dict)  # The day after each person's last.
    latest: Days = field(default_factory=dict)  # The numbered days of the block before.

    def days_of(self, block: Block, names: set[str]) -> Days:
        if written := {n: day for n, day in block.axis.items() if isinstance(day, Written)}:
            with suppress(SheetError):  # A later block may have only the weekdays.
                known = resolve(
                    [*written.values()], self.options, Reading(kind="roster"), self.year
                )
                self._remember(block, [*known.values()], names)
            return written
        if block.week:
            return _weekdays_from(self._start_of_week(block, block.week), block)
        numbers = {n: day for n, day in block.axis.items() if isinstance(day, Numbered)}
        if numbers and not _has_own_title(block) and (again := self._same_days_again(numbers)):
            return again
        if numbers and not self.options.start:
            self.latest = self._by_month(block, numbers, names)
            return self.latest
        sheet = block.days_row[0].sheet
        start = self.starts.get(sheet, self.options.start)
        after = [self.following[name] for name in names & self.following.keys()]
        if 2 * len(after) > len(names):
            start = max(*after, start or date.min)
        if numbers and start:
            days = _counted_from(start, numbers, is_given=start == self.options.start)
            self._compare(days, _by_title(block, numbers))
            days = self._without_wrong_weekdays(days) if self.options.strict else days
            self.latest = days
        else:
            titled = None if self.options.start else self._start_by_title(block)
            days = _weekdays_from(titled or start, block)
        self._remember(block, [when for day in days.values() if (when := day.on(0, True))], names)
        return days

    def _start_of_week(self, block: Block, week: Week) -> date:
        """Its date may be that of any of its days, such as the last."""
        dates = resolve(week.among, self.options, self.reading, self.year)
        self.reading.use((cell for cell in week.cells if cell.raw), "date")
        when, earliest = dates[week.day], min(dates.values())
        if self.options.start:
            return self.options.start + (when - earliest)
        days = [day for day in block.axis.values() if isinstance(day, int)]
        are_reversed = all((a - b) % 7 == 1 for a, b in pairwise(days))
        start = when - timedelta((when.weekday() - days[-1 if are_reversed else 0]) % 7)
        if start != when == earliest:
            text = _(
                "“%(text)s” was read as the week from %(date)s. If it is not, give the first day."
            )
            self.reading.suspect(text % {"text": week.day.cell.text, "date": start})
        return start

    def _same_days_again(self, numbers: dict[int, Numbered]) -> Days:
        """Only a whole month has the numbers of the one before it."""
        before = [*self.latest.values()]
        first = next(iter(numbers.values()))
        is_same = [day.number for day in numbers.values()] == [day.day for day in before]
        is_same = is_same and first.cell.sheet == before[0].cell.sheet
        if not is_same or len(before) > 27 or first.is_counted:
            return {}
        pairs = zip(numbers.items(), before, strict=True)
        return {n: replace(day, cell=own.cell) for (n, own), day in pairs}

    def _remember(self, block: Block, dates: list[date], names: set[str]) -> None:
        self.starts[block.days_row[0].sheet] = min(dates)
        self.following |= dict.fromkeys(names, max(dates) + timedelta(1))

    def _by_month(self, block: Block, numbers: dict[int, Numbered], names: set[str]) -> Days:
        """By the headings over the days, by the block before, or by a title."""
        first, before = next(iter(numbers.values())), [*self.latest.values()]
        days = _by_headings(block, numbers, self.reading)
        is_same_sheet = before and before[0].cell.sheet == first.cell.sheet
        if not days and is_same_sheet and not _has_own_title(block):
            is_again = 2 * len(names & self.following.keys()) > len(names)
            is_next = is_again or first.number != before[0].day
            like = before[-1] if is_next else before[0]
            turns = is_next and first.number <= like.day
            days = _in_months(numbers, like.month + turns, like.year)
        if not days and (days := _by_title(block, numbers)):
            titles = (c for row in _title_rows(block) for c in row if c.at not in self.reading.uses)
            self.reading.use((cell for cell in titles if month_in_title([cell.text])), "heading")
        only_sheet = [*self.reading.tables] * (len(self.reading.tables) == 1)
        if not days and (named := month_in_title(only_sheet)):
            days = _under(named, numbers)
        if not days:
            cause = _("The month of “%(text)s” is not known. Give the roster’s first day.")
            if first.is_counted:
                cause = _("“%(text)s” has no date. Give the roster’s first day.")
            raise first.cell.fault(cause, "start")
        self.following |= dict.fromkeys(names, date.min)
        if self.options.year and not before and (titled := next(iter(days.values()))).year:
            shift = self.options.year - (titled.year or 0)
            days = {n: replace(day, year=day.year and day.year + shift) for n, day in days.items()}
        return days

    def _without_wrong_weekdays(self, days: Days) -> Days:
        """A form is used again without changing its weekdays. Only the user can say that it was."""
        for day in days.values():
            if day.weekdays and (when := day.on(0, True)) and when.weekday() not in day.weekdays:
                text = _(
                    "%(place)s: counting from the first day that you gave, this is %(date)s, "
                    "but the sheet shows a different weekday."
                )
                self.reading.suspect(text % {"place": day.cell.place, "date": when})
                return {n: replace(each, weekdays=frozenset()) for n, each in days.items()}
        return days

    def _compare(self, days: Days, titled: Days) -> None:
        first, other = next(iter(days.values())), next(iter(titled.values()), None)
        if other and not self.starts and (first.day, first.month) != (other.day, other.month):
            text = _(
                "%(place)s: counting from the first day that you gave, this is %(date)s, but "
                "the title says otherwise."
            )
            self.reading.suspect(text % {"place": first.cell.place, "date": first.on(0, True)})

    def _start_by_title(self, block: Block) -> date | None:
        """A title's date counts if it falls on the block's first weekday, or on its last."""
        titles = [row for row in block.above if len({c.raw for c in row if c.raw}) in (1, 2, 3)]
        corner = [c for row in block.head for n, c in enumerate(row) if n not in block.day_columns]
        cells = [
            *corner,
            *(cell for row in titles[::-1][:3] for cell in row),
            name_of_sheet([block.days_row]),
        ]
        weekdays = [day for day in block.axis.values() if isinstance(day, int)]
        for title in dates_in_titles(cells):
            for place in (0, len(weekdays) - 1):
                with suppress(SheetError):
                    written = title.beside(frozenset([weekdays[place]]))
                    when = resolve([written], self.options, Reading(), self.year)[written]
                    self.reading.use([title.cell], "heading")
                    words = {"text": title.cell.text, "date": when - timedelta(place)}
                    self.reading.note(_("By “%(text)s”, these days begin on %(date)s.") % words)
                    return when - timedelta(place)
        return None


def exists(day: Written) -> bool:
    """A form with 31 columns also has a 30 February."""
    return bool(day.on(LEAP_YEAR, day_first=True) or not day.ordered)


def _weekdays_from(start: date | None, block: Block) -> Days:
    weekdays = {n: day for n, day in block.axis.items() if isinstance(day, int)}
    if start is None:
        cause = _("“%(text)s” has no date. Give the roster’s first day.")
        raise block.days_row[min(weekdays)].fault(cause, "start")
    dated, seen = {}, Counter[int]()
    for column, weekday in weekdays.items():
        day = start + timedelta((weekday - start.weekday()) % 7 + 7 * seen[weekday])
        dated[column] = Written(block.days_row[column], day.day, day.month, day.year)
        seen[weekday] += 1
    return dated


def _counted_from(start: date, numbers: dict[int, Numbered], *, is_given: bool) -> Days:
    """They are days of the month, or they count the roster's days, as "Day 1" does."""
    first, last = next(iter(numbers.values())), max(day.number for day in numbers.values())
    rises = [day.number for day in numbers.values()] == sorted(d.number for d in numbers.values())
    if rises and (first.is_counted or last > 31 or (first.number == 1 != start.day and is_given)):
        dates = {n: start + timedelta(day.number - first.number) for n, day in numbers.items()}
        return {
            n: Written(day.cell, dates[n].day, dates[n].month, dates[n].year, True, day.weekdays)
            for n, day in numbers.items()
        }
    if is_given and first.number != start.day:
        raise first.cell.fault(_("“%(text)s” is not the first day that was given."), "start")
    return _in_months(numbers, start.month + (first.number < start.day), start.year)


def _in_months(numbers: dict[int, Numbered], month: int, year: int | None) -> Days:
    """From this month on. It may lie outside 1 to 12, and then in another year."""
    days, previous = {}, 0
    for column, day in numbers.items():
        month, previous = month + (day.number < previous), day.number
        years, within = divmod(month - 1, 12)
        days[column] = Written(
            day.cell, day.number, within + 1, year and year + years, True, day.weekdays
        )
    return days


def _by_headings(block: Block, numbers: dict[int, Numbered], reading: Reading) -> Days:
    """From the names of months that stand over their own days."""
    turns = [b for (_a, x), (b, y) in pairwise(numbers.items()) if y.number < x.number]
    months = [range(a, b) for a, b in pairwise([min(numbers), *turns, max(numbers) + 1])]
    for row in block.above[:-TITLE_WITHIN:-1]:
        over = ([*filter(month_as_heading, row[own.start : own.stop])] for own in months)
        headings = {n: cells[0] for n, cells in enumerate(over) if cells}
        firsts = {((month_as_heading(cell) or 0) - n - 1) % 12 + 1 for n, cell in headings.items()}
        # One name over a part of two months is more likely the title of the longer part.
        if len(firsts) == 1 and (len(headings) > 1 or len(months) == 1):
            reading.use(filter(month_as_heading, row[months[0].start : months[-1].stop]), "date")
            place, cell = next(iter(headings.items()))
            year = (month_near([[cell._replace(sheet="")]]) or (0, None))[1]
            return _in_months(numbers, (month_as_heading(cell) or 0) - place, year)
    return {}


def _title_rows(block: Block) -> list[list[Cell]]:
    return [*block.above[-TITLE_WITHIN:], *block.head]


def _has_own_title(block: Block) -> bool:
    """The rows above a later block are mostly the people of the one before."""
    rows = [row for row in _title_rows(block) if len({c.raw for c in row if c.raw}) < 4]
    rows += [row[: min(block.axis)] for row in block.head if min(block.axis)]
    return any(month_near([[cell._replace(sheet="") for cell in row]]) for row in rows)


def _by_title(block: Block, numbers: dict[int, Numbered]) -> Days:
    rows, each = _title_rows(block), [day.number for day in numbers.values()]
    named, turn = month_near(rows), _turn(numbers)
    for title in dates_in_titles(about_the_period([cell for row in rows[::-1] for cell in row])):
        # As in "Week ending 2 May". The day that it names is mostly the first, or else the last.
        readings = [(title.day, title.month), *[(title.month, title.day)] * (not title.ordered)]
        for place in (0, len(each) - 1, *range(len(each) * title.ordered)):
            for day, month in readings:
                if day == each[place] and month <= 12:
                    year = title.year or (named[1] if named and named[0] == month else None)
                    return _in_months(numbers, month - (place >= turn), year)
    return _under(named, numbers) if named else {}


def _turn(numbers: dict[int, Numbered]) -> int:
    """The place at which the next month begins."""
    each = [day.number for day in numbers.values()]
    return next((n for n in range(1, len(each)) if each[n] < each[n - 1]), len(each))


def _under(named: tuple[int, int | None, bool], numbers: dict[int, Numbered]) -> Days:
    """Under a title's month. A few first days may lie before it."""
    leads_in = not named[2] and 2 * _turn(numbers) <= len(numbers) < 43
    return _in_months(numbers, named[0] - leads_in, named[1])
