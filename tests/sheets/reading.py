"""Short ways to make a workbook, and to read a file."""

import io
from datetime import date, timedelta

from openpyxl import Workbook
from openpyxl.styles import PatternFill

from rosters.sheets.reader import read
from rosters.sheets.reading import Options


def rows(text, *fields, **options):
    reading = read(text.encode() if isinstance(text, str) else text, Options(**options))
    assert reading.error is None, str(reading.error)
    return [tuple(row.get(field) for field in fields) for row in reading.rows]


def saved(book):
    book.save(data := io.BytesIO())
    return data.getvalue()


def reading_of(text, **options):
    return read(text.encode() if isinstance(text, str) else text, Options(**options))


def days_of(text, **options):
    """Each person's days in order: the shift, or W, O for off, and A for away on leave."""
    found = {}
    for name, work, off, leave, shifts in rows(
        text, "name", "work", "off", "leave", "shifts", **options
    ):
        days = dict.fromkeys(work, "W") | dict.fromkeys(off, "O") | dict.fromkeys(leave, "A")
        found[name] = " ".join((days | shifts)[day] for day in sorted(days))
    return found


def dates(count=7, first=date(2027, 3, 1), pattern="%Y-%m-%d"):
    """From a Monday, with commas between."""
    return ",".join(f"{first + timedelta(n):{pattern}}" for n in range(count))


def workbook(text, colours=None):
    """`colours` are by cell, such as "B2"."""
    sheet = (book := Workbook()).active
    for line in text.splitlines():
        sheet.append([cell or None for cell in line.split(",")])
    for cell, colour in (colours or {}).items():
        sheet[cell].fill = PatternFill("solid", fgColor=colour)
    return saved(book)


THREE, WEEK = dates(3), dates()
BLANK_IS_OFF = {"marks": {"": "off"}}
