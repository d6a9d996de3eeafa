"""Unpack a workbook from standard input, and print its cells as JSON.

It runs as a process of its own, under a memory cap: a small file can claim billions of cells.
"""

import json
import re
import sys
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from io import BytesIO
from itertools import product
from typing import Any

from python_calamine import CalamineError, CalamineSheet, PasswordError, load_workbook

from rosters.sheets.formats.layout import Layout, Place, layouts

MOST_MEMORY = 1536 * 2**20
MOST_CELLS = 2_000_000


def unpack(data: bytes) -> dict[str, Any]:
    try:
        workbook, sheets, size = load_workbook(BytesIO(data)), [], 0
        known = _layouts(data)
        for about in workbook.sheets_metadata:
            if str(about.typ).endswith("WorkSheet"):
                sheet = workbook.get_sheet_by_name(about.name)
                size += (sheet.end[0] + 1) * (sheet.end[1] + 1) if sheet.end else 0
                if size > MOST_CELLS:
                    return {"fault": "size"}
                hidden = not str(about.visible).endswith(".Visible")
                layout = known.get(about.name, Layout())
                rows = _rows(sheet, layout)
                sheets.append({"name": about.name, "hidden": hidden, "rows": rows})
                sheets[-1]["hidden_rows"] = _filled_hidden_rows(rows, layout)
                sheets[-1]["colours"] = _colours(sheet, layout)
    except PasswordError:
        return {"fault": "password"}
    except CalamineError as error:
        return {"fault": "size" if "limit" in str(error) else "damaged"}
    return {"sheets": sheets}


def _layouts(data: bytes) -> dict[str, Layout]:
    try:
        return layouts(data)
    except MemoryError:
        raise
    except Exception:
        if b"opendocument.spreadsheet" in data[:200]:  # Without its merges it would be misread.
            raise
        return {}  # Calamine forgives more, and only the colours and a note are lost.


def _filled_hidden_rows(rows: list[list[str]], layout: Layout) -> list[int]:
    """Their numbers, from 1."""
    hidden = (row for span in layout.hidden_rows for row in span[: max(len(rows) - span.start, 0)])
    return [row + 1 for row in hidden if any(rows[row])]


def _colours(sheet: CalamineSheet, layout: Layout) -> list[tuple[int, int, str]]:
    """Row and column, from 0, and the colour, as far as the sheet has values."""
    height, width = (end + 1 for end in sheet.end or (-1, -1))
    colours: dict[Place, str] = {}

    def paint(rows: range, columns: range, colour: str) -> None:
        within = rows[: max(height - rows.start, 0)], columns[: max(width - columns.start, 0)]
        colours.update(dict.fromkeys(product(*within), colour))

    for area in layout.colours:
        paint(*area)
    for (top, left), (bottom, right) in sheet.merged_cell_ranges or layout.merges:
        if colour := colours.get((top, left)):
            paint(range(top, bottom + 1), range(left, right + 1), colour)
    return [(*place, colour) for place, colour in colours.items()]


def _rows(sheet: CalamineSheet, layout: Layout) -> list[list[str]]:
    if sheet.start is None:
        return []
    rows = [[_text(value) for value in row] for row in sheet.to_python(skip_empty_area=False)]
    for (top, left), (bottom, right) in sheet.merged_cell_ranges or layout.merges:
        # A merged cell holds for all that it spans, but a title is said once.
        if top < len(rows) and left < len(rows[top]) and not _is_title(rows[top], left, right):
            for row in rows[top : bottom + 1]:
                row[left : right + 1] = [rows[top][left]] * len(row[left : right + 1])
    return rows


def _is_title(row: list[str], left: int, right: int) -> bool:
    """It opens its row, and is not the first of several such as the days of a week."""
    return left < right and not any(row[:left]) and not (left and any(row[right + 1 :]))


def _text(value: object) -> str:
    if isinstance(value, timedelta):
        return "{:02}:{:02}".format(*divmod(round(value.total_seconds() / 60), 60))
    if isinstance(value, str) and (span := re.fullmatch(r"PT(\d+)H(\d\d)M[\d.]+S", value)):
        return f"{span[1]}:{span[2]}"
    if isinstance(value, time):
        return value.isoformat("minutes")
    if isinstance(value, datetime) and value.time() != time.min:
        return value.isoformat(" ", "minutes")
    if isinstance(value, date):
        return (value.date() if isinstance(value, datetime) else value).isoformat()
    return str(int(value) if isinstance(value, float) and value.is_integer() else value)


if __name__ == "__main__":
    with suppress(ImportError, ValueError):  # Not every system has the limit.
        import resource

        resource.setrlimit(resource.RLIMIT_AS, (MOST_MEMORY, MOST_MEMORY))
    json.dump(unpack(sys.stdin.buffer.read()), sys.stdout)
