"""From a file's bytes to tables of text, whatever its format. Its name is not trusted."""

import csv
import json
import os
import re
import subprocess
import sys
from collections import Counter
from io import BytesIO, StringIO
from itertools import islice
from typing import Any
from zipfile import BadZipFile, ZipFile

from django.utils.translation import gettext as _

from rosters.sheets.formats import workbook
from rosters.sheets.formats.encodings import decode
from rosters.sheets.reading import Options, Reading, SheetError, Table, table_of

MOST_BYTES, MOST_UNPACKED, MOST_ROWS = 10 * 2**20, 100 * 2**20, 200_000
UNPACKING_SECONDS = 30
MOST_ROWS_NAMED = 20
ZIP, OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
SEPARATORS = "\t;,|"
# What keeps a spreadsheet from taking text for a formula, or from dropping leading zeros.
GUARDED = re.compile(r"""^'(?='*[=+\-@])|^="(.*)"$""")


def tables_of(data: bytes, options: Options, reading: Reading) -> dict[str, Table]:
    if len(data) > MOST_BYTES:
        raise SheetError(_("The file is larger than the limit of %d MB.") % (MOST_BYTES >> 20))
    if not data.startswith((ZIP, OLD_EXCEL)):
        return {"": table_of(_unwrapped(_split(decode(data, options.encoding, reading))))}
    sheets = [sheet for sheet in _unpacked(data) if any(map(any, sheet["rows"]))]
    if sum(len(sheet["rows"]) for sheet in sheets) > MOST_ROWS:
        raise _too_large()
    reading.sheets = [sheet["name"] for sheet in sheets]
    if options.sheet and options.sheet not in reading.sheets:
        raise SheetError(_("This file has no sheet named %s.") % options.sheet)
    tables = {}
    for sheet in sheets:
        if options.sheet == sheet["name"] or not (options.sheet or sheet["hidden"]):
            table = table_of(sheet["rows"], sheet["name"] if sheets[1:] else "")
            for row, column, colour in sheet["colours"]:
                table[row][column] = table[row][column]._replace(colour=colour)
            tables[sheet["name"]] = table
            _note_hidden_rows(sheet["hidden_rows"], sheet["name"] if sheets[1:] else "", reading)
        elif not options.sheet:
            reading.note(_("The hidden sheet %s was skipped.") % sheet["name"])
    return tables


def _note_hidden_rows(numbers: list[int], sheet: str, reading: Reading) -> None:
    if numbers:
        listed = ", ".join(map(str, numbers[:MOST_ROWS_NAMED]))
        listed += ", …" if numbers[MOST_ROWS_NAMED:] else ""
        text = _("These rows are hidden in the file, but were read like the others: %s.") % listed
        reading.note(f"{sheet}: {text}" if sheet else text)


def _unpacked(data: bytes) -> list[dict[str, Any]]:
    damaged = SheetError(
        _("This file is not a spreadsheet, or it is damaged. Save it again as XLSX.")
    )
    try:
        parts = ZipFile(BytesIO(data)).infolist() if data.startswith(ZIP) else []
    except (BadZipFile, ValueError, NotImplementedError):
        raise damaged from None
    if sum(part.file_size for part in parts) > MOST_UNPACKED:
        raise SheetError(
            _("The file unpacks to more than the limit of %d MB.") % (MOST_UNPACKED >> 20)
        )
    command = [sys.executable, "-P", "-m", workbook.__name__]
    same_code = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
    try:
        done = subprocess.run(
            command, input=data, capture_output=True, env=same_code, timeout=UNPACKING_SECONDS
        )
    except subprocess.TimeoutExpired:
        raise _too_large() from None
    if done.returncode:
        raise _too_large() if re.search(rb"(?i)memory|capacity", done.stderr) else damaged
    answer = json.loads(done.stdout)
    if fault := answer.get("fault"):
        locked = SheetError(_("This workbook has a password. Save a copy without one."))
        raise {"size": _too_large(), "password": locked}.get(fault, damaged)
    return list(answer["sheets"])


def _split(text: str) -> list[list[str]]:
    text = text.removeprefix("\ufeff").rstrip("\x1a\0")
    if "\0" in text or re.match(r"(?i)\s*(%PDF|<\?xml|<!doctype|<html|<table|\{\\rtf)", text):
        raise SheetError(
            _("This is not a CSV, TSV, XLSX, XLS or ODS file. Save it as one of those.")
        )
    if declared := re.match(r'(?i)"?sep=(.)"?(?=[\r\n])', text):
        separator, text = declared[1], text[declared.end() :]
    else:
        separator = max(SEPARATORS, key=lambda candidate: _evenness(text, candidate))
    if max(text.count("\n"), text.count("\r")) > MOST_ROWS:
        raise _too_large()
    rows: list[list[str]] = []
    try:
        # The last row shows whether a quotation mark has swallowed the end of the file.
        rows.extend(_reader(f"{text}\nend", separator))
        if rows.pop() != ["end"]:
            raise csv.Error
    except (csv.Error, ValueError):
        message = _("Row %(row)d: a quotation mark is never closed, or a cell is far too long.")
        raise SheetError(message % {"row": len(rows) + 1}) from None
    if len(rows) * max(map(len, rows), default=0) > workbook.MOST_CELLS:
        raise _too_large()
    return [[GUARDED.sub(lambda match: match[1] or "", cell) for cell in row] for row in rows]


def _unwrapped(rows: list[list[str]]) -> list[list[str]]:
    """A CSV file that was opened as one column, and saved again, has each line in quotes."""
    if any(any(row[1:]) for row in rows):
        return rows
    lines = [row[0] if row else "" for row in rows]
    has_fields = any(all(line.count(sign) > 1 for line in lines if line) for sign in SEPARATORS)
    return _split("\n".join(lines)) if has_fields and any(lines) else rows


def _evenness(text: str, separator: str) -> int:
    """How many of the first rows it splits into the same number of cells."""
    try:
        widths = Counter(map(len, islice(_reader(text[:100_000], separator), 200)))
    except csv.Error:
        return 0
    return max((count for width, count in widths.items() if width > 1), default=0)


def _reader(text: str, separator: str) -> Any:
    return csv.reader(StringIO(text, newline=""), delimiter=separator, skipinitialspace=True)


def _too_large() -> SheetError:
    limits = {"rows": f"{MOST_ROWS:,}", "cells": f"{workbook.MOST_CELLS:,}"}
    return SheetError(_("The file is past the limit of %(rows)s rows or %(cells)s cells.") % limits)
