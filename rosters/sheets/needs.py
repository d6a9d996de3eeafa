"""Demand: a number for each day and class."""

import re

from django.utils.translation import gettext as _

from rosters.sheets.days import Written, require_day
from rosters.sheets.grids import HOLIDAY, Block
from rosters.sheets.lists import Listed
from rosters.sheets.reading import Cell, Options, Reading, Row
from rosters.sheets.records import Records, skipped, whole_number
from rosters.sheets.words import DAY_CODES, field_of, is_total, means, weekdays_of

DEMAND_FIELDS = {"date", "weekday", "classes", "min", "ideal", "max", "everyone"}
MOST = 10_000


def is_everyone(label: str) -> bool:
    return not label or means(label, "everyone") or field_of(label) == "min"


def listed_demand(records: Records, reading: Reading) -> Listed:
    found = list(records.read(reading, DEMAND_FIELDS))
    cells = [(r.get("date") or r.get("weekday") or r.cells[0]) for r in found]
    words = [c for c in cells if not re.search(r"\d", c.raw) and not means(c.raw, "holiday")]
    named = dict(zip(words, weekdays_of([cell.raw for cell in words]) or (), strict=False))
    rows = []
    for record, cell in zip(found, cells, strict=True):
        day: Written | int | None = HOLIDAY if means(cell.raw, "holiday") else named.get(cell)
        if day is None:
            day = next(iter(weekdays_of([cell.raw]) or ()), None)
        row = _row(
            require_day(cell) if day is None else day, record.text("classes"), record.all("min")[0]
        )
        for field in ("ideal", "max"):
            if number := record.get(field):
                row[field] = whole_number(number, 0, MOST)
        rows.append(row | ({"everyone": True} if means(record.text("everyone"), "yes") else {}))
    return Listed(rows)


def grid_demand(blocks: list[Block], options: Options, reading: Reading) -> Listed:
    rows = []
    for block in blocks:
        records = [r for r in block.records(options) if any(r.cells[n].raw for n in block.axis)]
        for record in records:
            label = record.name
            if is_total(label) and not is_everyone(label):
                if any(is_everyone(other.name) for other in records):
                    skipped(reading, record.get("name") or record.cells[0])
                    continue
                reading.note(_("“%s” was read as the demand for everyone.") % label)
                label = ""
            cells = ((day, record.cells[column]) for column, day in block.axis.items())
            rows += [
                _row(day, label, cell) for day, cell in cells if cell.raw not in ("", "-", "–")
            ]
    return Listed(rows)


def _row(day: Written | int, label: str, cell: Cell) -> Row:
    row: Row = {
        "day": day if isinstance(day, Written) else DAY_CODES[day],
        "class": None if is_everyone(label) else label,
        "place": cell.place,
    }
    if means(cell.raw, "closed"):
        return row | {"min": 0, "max": 0}
    if means(cell.raw, "everyone"):
        return row | {"min": 0, "everyone": True}
    ends = re.split(r"(?<=\d) ?[-–] ?", cell.text, maxsplit=1)
    numbers = (whole_number(cell._replace(raw=end), 0, MOST) for end in ends)
    return row | dict(zip(("min", "max"), numbers, strict=False))
