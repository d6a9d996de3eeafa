"""Lists of leave."""

import re
from dataclasses import replace
from itertools import pairwise

from django.utils.translation import gettext as _

from rosters.sheets.days import Written, days_in, parse_day, require_day
from rosters.sheets.lists.contents import spans_of_leave
from rosters.sheets.lists.leave_or_staff import speaks_of_leave
from rosters.sheets.lists.staff import PERSON, Listed, is_named
from rosters.sheets.reading import Cell, Options, Reading, Row, SheetError
from rosters.sheets.records import Record, Records, number_in, times_of, whole_number
from rosters.sheets.words import (
    GRANTED,
    LEAVE,
    REFUSED,
    fold,
    half_in,
    is_tick,
    is_unnamed_half,
    kind_of_leave,
    without_half,
)

LEAVE_FIELDS = PERSON | {"first", "last", "date", "days", "type", "half", "note", "mark"}
LEAVE_FIELDS |= {"start_time", "end_time", "hours"}
LONGEST, LONGEST_USUAL = 731, 100  # Days.
NO_DATE = ("", "0", "00 00", "n a", "none", "null")  # An empty formula shows as a zero.
HALF_A_DAY = 270  # Minutes, at most.


def read_leave(records: Records, options: Options, reading: Reading) -> Listed:
    rows = []
    records = _with_clear_ends(records, options, reading)
    found = list(records.read(reading, LEAVE_FIELDS, options))
    ticked = any(is_tick(record.text("mark")) for record in found)
    not_taken = _statuses_of_no_leave(found, options, reading) if options.strict else set()
    for record in found:
        spans, status = _spans(record), record.text("mark").casefold()
        refused = REFUSED.search(fold(status)) or status in not_taken or (ticked and not status)
        has_dates = any(cell and fold(cell.raw) not in NO_DATE for span in spans for cell in span)
        if refused or not has_dates:
            record.skip(reading)
            if refused and record.name:
                reading.note(_("%s is not approved, so it is left out.") % record.cells[0].line)
        elif is_named(record):
            about = {"note": "; ".join(cell.text for cell in record.all("note") if cell.raw)}
            about |= {"type": _type(record), "half": _half(record, reading)}
            for first, last in spans:
                ends = _ends(record, first, last, reading)
                rows.append(record.person() | ends | about | {"place": first.line})
    return Listed(rows)


def check_leave(rows: list[Row], lists: list[Records], options: Options, reading: Reading) -> None:
    """Names with dates may as well say who is on call."""
    if long := [
        row
        for row in rows
        if (row["last"] - row["first"]).days > LONGEST_USUAL
        and kind_of_leave(row["type"]) not in ("sick", "other")
    ]:
        text = _("%(place)s: this leave of %(name)s runs from %(first)s to %(last)s.")
        reading.suspect(text % long[0])
    for records in lists:
        if unread := [n for n in spans_of_leave(records.body) if not records.fields[n]]:
            text = _("“%s” and the next column look like more leave, but were skipped.")
            reading.suspect(text % records.headings[unread[0]].text)
    if _are_mostly_away(rows):
        reading.suspect(
            _(
                "If this sheet is leave, most people are away on most days. Check that it is not "
                "a roster."
            )
        )
    titles = [cell.text for table in reading.tables.values() for row in table[:6] for cell in row]
    is_said = options.kind or speaks_of_leave([*titles, *reading.tables])
    if rows and not is_said and not any(records.has("last", "type", "days") for records in lists):
        days = sorted(row["first"] for row in rows)
        daily = sum((b - a).days == 1 for a, b in pairwise(days))
        if len(days) > 4 and 4 * daily >= 3 * len(days):
            message = _(
                "The sheet has one name for each day, but does not say whether that person is "
                "at work or away. Is this a roster, or leave?"
            )
            raise SheetError(message, "kind")
        reading.suspect(_("These dates were read as leave, though the sheet does not say so."))


def _statuses_of_no_leave(found: list[Record], options: Options, reading: Reading) -> set[str]:
    """The user says what an unknown status means, unless all rows have the same."""
    cells = [cell for record in found if (cell := record.get("mark"))]
    unknown = [cell for cell in cells if not _is_a_known_status(cell.text)]
    for cell in unknown if len({cell.text for cell in cells}) > 1 else ():
        key = cell.text.casefold()
        reading.marks[key] = options.marks.get(key, "")
        reading.spellings[key] = cell.text
        reading.mark_counts[key] += 1
    if asked := next((c for c in unknown if reading.marks.get(c.text.casefold()) == ""), None):
        cause = _(
            "does “%(text)s” mean that this leave is taken? Choose Leave if so, or else Work."
        )
        raise asked.fault(cause, "marks")
    return {key for key, meaning in reading.marks.items() if meaning != LEAVE}


def _is_a_known_status(text: str) -> bool:
    words = fold(text)
    return bool(
        GRANTED.search(words) or REFUSED.search(words) or is_tick(text) or kind_of_leave(text)
    )


def _are_mostly_away(rows: list[Row]) -> bool:
    people = len({row["name"] for row in rows})
    if people < 3 or len(rows) < 2 * people:
        return False
    days = (max(row["last"] for row in rows) - min(row["first"] for row in rows)).days + 1
    away = sum((row["last"] - row["first"]).days + 1 for row in rows)
    return bool(2 * away > people * days)


def _with_clear_ends(records: Records, options: Options, reading: Reading) -> Records:
    """A row may have several spans of leave. It may also have one in which the leave was earned."""
    headings = Record(records.fields, records.headings)
    firsts = headings.all("first")
    if (
        records.guessed
        or len({re.sub(r"\d\w*", "", fold(cell.raw)).strip() for cell in firsts}) < 2
    ):
        return records
    if len(lasts := headings.all("last")) == 1:  # It goes with the nearest first day.
        return records
    told = [c for c in firsts + lasts if fold(c.raw) in options.columns or speaks_of_leave([c.raw])]
    if lasts and told:
        others = {*firsts, *lasts} - {*told}
        pairs = zip(records.headings, records.fields, strict=True)
        return replace(records, fields=["" if cell in others else field for cell, field in pairs])
    reading.columns |= records.columns
    cause = _(
        "“%(text)s” is one of several columns that could be the first day. Choose which "
        "columns have the first and last day of the leave."
    )
    raise firsts[0].fault(cause, "columns")


def _type(record: Record) -> str:
    """Without a column for it, a note such as "Sick" is the type."""
    if record.all("type"):
        return without_half(record.text("type"))
    said = (record.text(field) for field in ("note", "mark"))
    return next((text for text in said if len(text.split()) < 3 and kind_of_leave(text)), "")


def _half(record: Record, reading: Reading) -> str:
    """A half may be named in its own column, beside the type or in the note."""
    if (times := times_of(record)) and times.length <= HALF_A_DAY:
        return "pm" if times.start.hour >= 12 else "am"
    said, days = record.text("half"), number_in(record.text("days")) or 0
    is_short = days == 0.5 or 0 < 60 * (number_in(record.text("hours")) or 0) <= HALF_A_DAY
    words = " ".join([said, record.text("type")])
    if is_short or is_tick(said) or half_in(words) or fold(record.text("note")) in ("am", "pm"):
        words = f"{words} {record.text('note')} ½"
        if is_unnamed_half(words):
            reading.suspect(_("Half days that do not say which half were read as the morning."))
        return half_in(words)
    if days % 1:
        text = _(
            "%(place)s has %(days)s days, but does not say which one is the half day. All "
            "were read as full days."
        )
        reading.suspect(text % {"place": record.cells[0].line, "days": record.text("days")})
    return ""


def _spans(record: Record) -> list[tuple[Cell, Cell | None]]:
    """Each last day goes with the nearest first day before it. A row may hold several."""
    firsts = record.all("first") or record.all("date")
    spans: dict[Cell, Cell | None] = {}
    for last in record.all("last"):
        before = [first for first in firsts if first.column < last.column]
        spans.setdefault(before[-1] if before else firsts[0], last)
    given = [(first, last) for first, last in spans.items() if first.raw or (last and last.raw)]
    return given or [*spans.items()][:1] or [(firsts[0], None)]


def _ends(record: Record, first: Cell, last: Cell | None, reading: Reading) -> Row:
    ends: list[Written] = days_in(first)
    if last and last.raw:
        ends = [require_day(first), require_day(last)]
    elif not ends and (days := record.get("days")) and (number_in(days.text) or 0) > 1:
        text = _(
            "Where leave has no last day, it was worked out from the number of days, counting "
            "weekends."
        )
        reading.suspect(text)
        return {"first": require_day(first), "length": whole_number(days, 1, LONGEST)}
    elif not ends:
        _require_no_other_end(record, last)
        ends = [require_day(first)] * 2
        if record.all("first"):
            reading.note(_("%s has no last day, and was read as one day.") % first.line)
    return {"first": ends[0], "last": ends[1]}


def _require_no_other_end(record: Record, last: Cell | None) -> None:
    others = [cell for name, cell in zip(record.fields, record.cells, strict=True) if not name]
    for cell in others if record.all("first") and not last else ():
        if parse_day(cell) or (number_in(cell.text) or 0) > 1:
            cause = _(
                "“%(text)s” may say when this leave ends. A column with its last day is needed."
            )
            raise cell.fault(cause, "columns")
