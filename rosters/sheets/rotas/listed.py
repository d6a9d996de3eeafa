"""A rota with a row for each person and day, as other programs export it."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from datetime import date, timedelta

from django.utils.translation import gettext as _

from rosters.sheets.axes import numbered
from rosters.sheets.calendar_words import weekdays_named, weekdays_of
from rosters.sheets.days import Written, parse_day, require_day
from rosters.sheets.lists.staff import PERSON, classes_in
from rosters.sheets.names import may_be_a_name
from rosters.sheets.reading import Cell, Options, Reading
from rosters.sheets.records import Record, Records, times_of
from rosters.sheets.rotas.entries import AT_WORK, Entry, entry_of
from rosters.sheets.rotas.legends import Legend, Told
from rosters.sheets.times import Times
from rosters.sheets.words import (
    GRANTED,
    MARKS,
    PLAIN_WORK,
    WORK,
    fold,
    key_of,
    kind_of_leave,
    means,
)

DAY_FIELDS = {"date", "first", "weekday", "week"}
TIME_FIELDS = {"last", "start_time", "end_time", "break_minutes"}
ROSTER_FIELDS = PERSON | DAY_FIELDS | TIME_FIELDS | {"mark", "classes", "type", "half"}


def listed_entries(
    records: Records, legend: Legend, options: Options, reading: Reading
) -> list[Entry]:
    """What the rows say of a shift's times goes into the `legend`."""
    entries, named = [], defaultdict[str, set[Times]](set)
    if (starts := Record(records.fields, records.headings).all("start_time"))[1:]:
        text = _("Several columns hold a start. The shifts were read from the first, “%s”.")
        reading.suspect(text % starts[0].text)
    for record in _with_days(records.read(reading, ROSTER_FIELDS, options), reading):
        if not record.name or means(record.name, "nobody"):
            record.skip(reading)
            reading.suspect(_("Rows that name nobody were skipped, as shifts that are not filled."))
            continue
        entry, times = _entry(record, options), times_of(record)
        if times and MARKS.get(key_of(entry.mark), WORK) == WORK and not entry.spells:
            entry.spells = (times,)
            named[entry.mark].add(times)
        entries.append(entry)
    for entry in (
        entry for entry in entries if entry.spells and fold(entry.mark) not in PLAIN_WORK
    ):
        if len(named[entry.mark]) == 1:  # A name that always has the same times is the shift's.
            legend[entry.mark.casefold()] = Told(WORK, "", entry.spells[0])
            entry.spells = ()
        else:
            entry.remarks, entry.mark = (*entry.remarks, entry.mark), ""
    return entries


def _with_days(records: Iterable[Record], reading: Reading) -> Iterator[Record]:
    """A date may stand on its first row alone. A row that has only a count is skipped."""
    dated: Record | None = None
    for record in records:
        if any(map(record.get, DAY_FIELDS - {"week"})):
            yield (dated := record)
        elif not (any(map(record.get, {"mark", *TIME_FIELDS})) or may_be_a_name(record.name)):
            record.skip(reading)
            reading.people.pop(record.name, None)
        elif dated:
            reading.suspect(_("Rows with no date were read as the day above them."))
            cells = zip(record.fields, record.cells, dated.cells, strict=True)
            yield replace(record, cells=[day if f in DAY_FIELDS else own for f, own, day in cells])
        else:
            yield record


def _entry(record: Record, options: Options) -> Entry:
    person = record.person()
    if cell := record.get("classes"):
        person["classes"] = classes_in(cell)
    # Beside a shift's name, "Work" or "Confirmed" adds nothing.
    marks = [cell for cell in record.all("mark") if cell.raw and not GRANTED.search(fold(cell.raw))]
    marks = [cell for cell in marks if fold(cell.raw) != "work"] or marks
    blank = next(
        cell for field in ("mark", "start_time", *DAY_FIELDS) for cell in record.all(field)
    )
    said = record.get("start_time")
    if not record.all("mark") and not record.all("start_time") and not record.all("last"):
        marks = [blank._replace(raw=AT_WORK)]  # The row itself says so.
    cells = marks or [said if said and not times_of(record) else blank._replace(raw="")]
    entry = entry_of(person, _day(record, options), [[cell] for cell in cells])
    entry.used = [
        *(cell for cell in cells if cell in record.cells or not cell.raw),
        *filter(None, map(record.get, TIME_FIELDS)),
    ]
    if kind_of_leave(record.text("type")) and not (record.get("half") or entry.mark == "Leave"):
        entry.remarks += (record.text("type"),)
    if (last := record.get("last")) and record.get("first") and not times_of(record):
        entry.until = require_day(last)
    return replace(entry, leave_type=record.text("type"), half=record.text("half"))


def _day(record: Record, options: Options) -> Written:
    weekday = record.get("weekday")
    firsts, dates = record.all("first"), record.all("date")
    if cells := (firsts if record.all("last") else []) or dates or firsts:
        written = parse_day(cells[0])
        if not (written or options.start) and numbered(cells[0]):
            raise cells[0].fault(_("“%(text)s” has no date. Give the roster’s first day."), "start")
        named = weekdays_named(fold(weekday.raw)) if weekday else frozenset()
        return (written or require_day(cells[0])).beside(named)
    cell = weekday or record.all("weekday")[0]
    if (days := weekdays_of([cell.raw])) is None:
        return require_day(cell)
    when = _in_week(cell, days[0], record.get("week"), options)
    return Written(cell, when.day, when.month, when.year)


def _in_week(cell: Cell, weekday: int, week: Cell | None, options: Options) -> date:
    """With the first day given, the weeks count from it. Else they are the year's."""
    number = int(found[0]) if week and (found := re.findall(r"\d{1,2}", week.raw)) else 1
    if start := options.start:
        first = start.isocalendar().week if week and number >= start.isocalendar().week else 1
        return start + timedelta((weekday - start.weekday()) % 7 + 7 * (number - first))
    if week is None:
        raise cell.fault(_("“%(text)s” has no date. Give the roster’s first day."), "start")
    if options.year:
        with suppress(ValueError):
            return date.fromisocalendar(options.year, number, weekday + 1)
    raise week.fault(_("“%(text)s” has no year. Give the year of the first date."), "year")
