"""Whether a roster, as it was read, is one that a team could work."""

import re
from collections import Counter
from datetime import date, timedelta
from functools import cache
from itertools import groupby, pairwise
from operator import attrgetter

from django.utils.translation import gettext as _

from rosters.sheets.reading import Options, Reading, Row, Table
from rosters.sheets.records import number_in
from rosters.sheets.rotas.entries import Entry
from rosters.sheets.rotas.legends import usual_meaning
from rosters.sheets.rotas.lines import Lines
from rosters.sheets.times import is_clock
from rosters.sheets.titles import month_in_title, titles_of
from rosters.sheets.words import LEAVE, OFF, WORK, fold

LONGEST_RUN = 14  # Days. Few laws allow more than 12.
LONGEST_GAP = 4  # Days that a sheet leaves out, such as a long weekend.
LONGEST_SHIFT = 17 * 60  # Minutes. Only duties of 24 hours are longer.


def check_roster(rows: list[Row], entries: list[Entry], options: Options, reading: Reading) -> None:
    dates = sorted({day for row in rows for kind in (WORK, OFF, LEAVE) for day in row[kind]})
    _check_runs(rows, reading)
    _check_gaps(dates, rows, reading)
    _check_shifts(reading)
    _check_unread_rows(entries, options, reading)
    _check_unread_leave(entries, reading)


def check_sheets_agree(lines: Lines, reading: Reading) -> None:
    """A draft beside the final rota would give each day both shifts."""
    for entries in (entries for days in lines.values() for entries in days.values()):
        working = [e for e in entries if e.text and reading.marks[e.text.casefold()] == WORK]
        for one, other in pairwise(working):
            if one.cell.sheet != other.cell.sheet and one.text.casefold() != other.text.casefold():
                text = _(
                    "%(place)s: the sheet %(sheet)s gives %(name)s another shift on this day. "
                    "Both were read. You can choose one sheet."
                )
                words = {"place": one.cell.place, "sheet": other.cell.sheet}
                reading.suspect(text % (one.person | words))
                return


def check_dates(dates: list[date], options: Options, reading: Reading) -> None:
    """Against the year that was given, and against the titles."""
    if not dates:
        return
    span = {"first": min(dates), "last": max(dates)}
    if options.year and min(dates).year != options.year and dates[0].year != options.year:
        text = _("The year given is %(year)d, but the days run from %(first)s to %(last)s.")
        reading.suspect(text % (span | {"year": options.year}))
    read = {sheet for sheet, _row, _column in reading.uses}
    for name, table in reading.tables.items():
        if table and table[0][0].sheet in read and (title := _title_against(name, table, dates)):
            text = _("“%(title)s” does not fit the days, which run from %(first)s to %(last)s.")
            reading.suspect(text % (span | {"title": title[:60]}))


def _title_against(name: str, table: Table, dates: list[date]) -> str:
    """The first title that names a month or a year, if none of them fits."""
    months, years = {day.month for day in dates}, {day.year for day in dates}
    against = []
    for title in titles_of({name: table}):
        named = {int(year) for year in re.findall(r"(?<![\d:-])20\d\d(?![\d:-])", title)}
        plain = re.sub(r"\b\d\d? (?=20\d\d)", "", title)  # "Term 2 2026" is not February.
        month = month_in_title([plain]) if named or title == name else None
        if named or month:
            if (not named or named & years) and (not month or month[0] in months or month[2]):
                return ""
            against.append(" ".join(title.split()))
    return against[0] if against else ""


def _check_runs(rows: list[Row], reading: Reading) -> None:
    runs = [(len(run), run[0], row["name"]) for row in rows for run in _runs(row[WORK])]
    if too_long := {name for length, _first, name in runs if length > LONGEST_RUN}:
        length, first, name = max(runs)
        text = _(
            "%(name)s works %(days)d days in a row from %(first)s, so a day off may have been "
            "read as work. People with more than %(most)d days in a row: %(count)d."
        )
        words = {"name": name, "days": length, "first": first}
        reading.suspect(text % (words | {"most": LONGEST_RUN, "count": len(too_long)}))


def _check_gaps(dates: list[date], rows: list[Row], reading: Reading) -> None:
    for before, after in pairwise(dates):
        if (after - before).days > LONGEST_GAP + 1:
            text = _("The sheet has no days between %(first)s and %(last)s.")
            reading.suspect(text % {"first": before, "last": after})
            break
    idle = sorted({*dates} - {day for row in rows for day in row[WORK]})
    longest = max(_runs(idle), key=len, default=[])
    if len(longest) > LONGEST_GAP or (idle and len(idle) == len(dates)):
        text = _("Nobody works from %(first)s to %(last)s.")
        reading.suspect(text % {"first": longest[0], "last": longest[-1]})


def _check_shifts(reading: Reading) -> None:
    for label, shift in reading.shifts.items():
        paid = shift.times.length - shift.times.break_minutes if shift.times else 0
        if LONGEST_SHIFT < paid < 24 * 60:
            text = _("“%(shift)s” was read as a shift of %(hours)d hours.")
            reading.suspect(text % {"shift": label, "hours": paid // 60})
            return


def _check_unread_rows(entries: list[Entry], options: Options, reading: Reading) -> None:
    """A row or a column that was skipped, but has the same marks as the rota."""
    marks = {cell.raw for entry in entries for cell in entry.used if not is_clock(cell.raw)}
    marks = {mark for mark in marks if fold(mark) and number_in(mark) is None}
    sheets = {entry.cell.sheet for entry in entries}
    for table in (table for table in reading.tables.values() if table[0][0].sheet in sheets):
        cells = [c for row in table for c in row if c.raw in marks and c.at not in reading.uses]
        left_out = [c for row in table for c in row if options.is_person.get(fold(c.raw)) is False]
        rows, columns = {cell.row for cell in left_out}, {cell.column for cell in left_out}
        cells = [cell for cell in cells if cell.row not in rows and cell.column not in columns]
        for line_of in (attrgetter("row"), attrgetter("column")):
            counts = Counter((line_of(cell), cell.raw) for cell in cells)
            # A legend has each mark once, where a person has some again and again.
            if first := next((c for c in cells if counts[line_of(c), c.raw] > 1), None):
                text = _(
                    "%(place)s: “%(text)s” and more look like part of the rota, but were skipped."
                )
                reading.suspect(text % {"place": first.place, "text": first.text[:30]})
                return


def _check_unread_leave(entries: list[Entry], reading: Reading) -> None:
    """Where each day has a row, a note on that row may say that somebody was away."""
    meaning_of = cache(usual_meaning)  # A long sheet has the same few texts on every row.
    rows = {e.cell.at[:2] for e in entries if e.cell.row == e.day.cell.row}
    rows -= {e.cell.at[:2] for e in entries if rows and meaning_of(e.text) == LEAVE}
    for row in (row for table in reading.tables.values() for row in table if row[0].at[:2] in rows):
        for cell in (cell for cell in row if cell.raw[3:] and cell.at not in reading.uses):
            if meaning_of(cell.text) == LEAVE:
                text = _("%(place)s: “%(text)s” was skipped, and not read as leave.")
                reading.suspect(text % {"place": cell.place, "text": cell.text[:30]})
                return


def _runs(days: list[date]) -> list[list[date]]:
    runs = groupby(enumerate(days), lambda at: at[1] - timedelta(at[0]))
    return [[day for _place, day in run] for _start, run in runs]
