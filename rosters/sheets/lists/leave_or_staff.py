"""Lists of staff and of leave both have names, first days and last days."""

import re

from rosters.sheets.days import days_between, days_in, parse_day
from rosters.sheets.lists.staff import CONTRACT
from rosters.sheets.reading import Cell, Table
from rosters.sheets.records import Record, Records
from rosters.sheets.words import GRANTED, REFUSED, fold, is_shift_word, kind_of_leave

SAMPLE, SHORTEST_CONTRACT = 30, 120  # Rows, and days.
WEEKLY = re.compile(r"week|woche|saptamana|semaine|semana")
OF_LEAVE = re.compile(
    r"\b(leave\b|holiday|absence|vacation|pto\b|urlaub|abwesen|concediu|conge|vacacion|ferias?\b)"
)
FROM = re.compile(r"\b(from|von|de la|du|desde)\b")
CLOCK = re.compile(r"(?<![\d:])(?!0?0:00)\d\d?:\d\d")


def is_leave(records: Records) -> bool:
    """Words decide, where there are any. Else it is leave if most rows have a short span."""
    start = records.fields.index("first" if records.has("first") else "date")
    heading = fold(records.headings[start].raw)
    rows = _sample(records)
    if OF_LEAVE.search(heading):
        return True
    if _speaks_of_contracts(records):
        return False
    if OF_LEAVE.search(fold(records.headings[0].sheet)) and not records.has("allowance"):
        return True
    if records.has("last", "date", "days") and _is_about_leave(records, rows):
        return True
    dated = (days_in(row[start]) or [*filter(None, map(parse_day, row[start:]))] for row in rows)
    lengths = [days_between(*days[:2]) for days in dated if days[1:]]
    if 2 * len(lengths) > len(rows):
        return 2 * sum(length < SHORTEST_CONTRACT for length in lengths) >= len(rows)
    return bool(FROM.search(heading)) or not records.has("first", *CONTRACT, "email")


def is_log_of_leave(records: Records) -> bool:
    """Its status says whether a day was granted, where a rota's says what is worked."""
    said_in = "mark" if records.has("mark") else "type"
    columns = [n for n, field in enumerate(records.fields) if field == said_in]
    texts = [fold(row[n].raw) for row in _sample(records) for n in columns if row[n].raw]
    decided = sum(bool(GRANTED.search(t) or REFUSED.search(t) or kind_of_leave(t)) for t in texts)
    is_timed = records.has("start_time") and not _is_about_leave(records, _sample(records))
    return bool(texts) and decided == len(texts) and not is_timed


def are_shifts(records: Records) -> bool:
    """Whether its first and last days are the moments at which shifts start and end."""
    rows = _sample(records)
    if not (rows and records.has("first")) or _is_about_leave(records, rows):
        return False
    return all(_is_a_shift(row[records.fields.index("first") :]) for row in rows)


def names_shifts(records: Records) -> bool:
    """Whether each row gives somebody one shift from its first day to its last."""
    rows = [Record(records.fields, row) for row in _sample(records)]
    have_ends = all(row.get("first") and row.get("last") for row in rows)
    return have_ends and 2 * sum(is_shift_word(row.text("mark")) for row in rows) > len(rows)


def speaks_of_leave(texts: list[str]) -> bool:
    return any(OF_LEAVE.search(fold(text)) or (text[3:] and kind_of_leave(text)) for text in texts)


def _sample(records: Records) -> Table:
    return [row for row in records.body[:SAMPLE] if sum(bool(cell.raw) for cell in row) > 1]


def _is_about_leave(records: Records, rows: Table) -> bool:
    for number, field in enumerate(records.fields):
        heading = fold(records.headings[number].raw)
        reasons = sum(bool(kind_of_leave(row[number].raw)) for row in rows)
        if (
            heading == "days charged"
            or (field in ("first", "date", "note", "type") and OF_LEAVE.search(heading))
            or (field in ("note", "type", "mark") and 2 * reasons > len(rows))
        ):
            return True
    return False


def _speaks_of_contracts(records: Records) -> bool:
    """A plain "Working days" may count those of the leave."""
    return records.has("rule_set", "always_off", "always_on") or any(
        field in CONTRACT and WEEKLY.search(fold(heading.raw))
        for field, heading in zip(records.fields, records.headings, strict=True)
    )


def _is_a_shift(row: list[Cell]) -> bool:
    """With a time at each end, and over by the next day."""
    days = [*filter(None, map(parse_day, row))][:2]
    timed = sum(bool(CLOCK.search(cell.raw)) for cell in row) > 1
    return timed and bool(days) and days_between(days[0], days[-1]) <= 1
