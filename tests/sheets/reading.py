"""Short ways to make a workbook, and to read a file."""

import io

from rosters.sheets.reader import read
from rosters.sheets.reading import Options


def rows(text, *fields, **options):
    reading = read(text.encode() if isinstance(text, str) else text, Options(**options))
    assert reading.error is None
    return [tuple(row.get(field) for field in fields) for row in reading.rows]


def saved(book):
    book.save(data := io.BytesIO())
    return data.getvalue()
