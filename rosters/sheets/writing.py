"""Tables as CSV and XLSX. Whatever a user typed stays text."""

import csv
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from io import BytesIO, StringIO

from openpyxl import Workbook
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE, Cell
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.properties import PageSetupProperties
from openpyxl.worksheet.worksheet import Worksheet

Value = str | int | date | None
FORMULA = re.compile(r"\s*'*[=+\-@]|[\t\r]")
COLOURS = {"off": "8FD3C5", "leave": "F6D690", "weekend": "E9ECE8", "short": "F4B4AE"}
THIN = Side("thin", color="C8CEC9")
CONTENT_TYPES = {
    "csv": "text/csv; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}


@dataclass(frozen=True)
class Sheet:
    title: str
    rows: list[Sequence[Value]]  # The first holds the headings.
    labels: int = 1  # Columns that stay in view, and are printed on each page.
    colours: Mapping[tuple[int, int], str] = field(default_factory=dict)  # By row and column.


def to_csv(sheet: Sheet) -> bytes:
    text = StringIO()
    csv.writer(text).writerows([*map(guarded, row)] for row in sheet.rows)
    return text.getvalue().encode("utf-8-sig")  # Without the mark, Excel garbles accents.


def to_xlsx(sheet: Sheet) -> bytes:
    book = Workbook()
    page = book.worksheets[0]
    for row, values in enumerate(sheet.rows):
        for column, value in enumerate(values):
            cell = page.cell(row + 1, column + 1)
            assert isinstance(cell, Cell)
            _write(cell, value, heading=row == 0, label=column < sheet.labels)
            if colour := COLOURS.get(sheet.colours.get((row, column), "")):
                cell.fill = PatternFill("solid", fgColor=colour)
    _lay_out(page, sheet)
    book.save(data := BytesIO())
    return data.getvalue()


WRITERS = {"csv": to_csv, "xlsx": to_xlsx}


def guarded(value: Value) -> Value:
    """So that no spreadsheet takes it for a formula."""
    return f"'{value}" if isinstance(value, str) and FORMULA.match(value) else value


def _write(cell: Cell, value: Value, *, heading: bool, label: bool) -> None:
    if isinstance(value, str) and value:
        cell.value = ILLEGAL_CHARACTERS_RE.sub(" ", value)
        cell.data_type = "s"  # openpyxl takes a leading = for a formula, and #N/A for an error.
        cell.quotePrefix = bool(FORMULA.match(value))
    elif value != "":
        cell.value = value
    if isinstance(value, date):
        cell.number_format = "ddd d mmm" if heading else "yyyy-mm-dd"
    cell.border = Border(THIN, THIN, THIN, THIN)
    if heading:
        cell.font = Font(bold=True)
    if not label:
        cell.alignment = Alignment("center", "center", wrap_text=heading)


def _lay_out(page: Worksheet, sheet: Sheet) -> None:
    for column, heading in enumerate(sheet.rows[0]):
        longest = max(len(str(row[column] or "")) for row in sheet.rows[:500])
        width = 7 if isinstance(heading, date) else min(longest + 3, 40)
        page.column_dimensions[get_column_letter(column + 1)].width = width
    if days := sum(isinstance(heading, date) for heading in sheet.rows[0]):
        page.row_dimensions[1].height = 46
    page.title = "Restday"
    page.freeze_panes = f"{get_column_letter(sheet.labels + 1)}2"
    page.print_title_rows, page.print_title_cols = "1:1", f"A:{get_column_letter(sheet.labels)}"
    page.page_setup.orientation = "landscape"
    page.page_setup.fitToWidth, page.page_setup.fitToHeight = max(1, -(-days // 35)), 0
    page.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
    page.page_margins.left = page.page_margins.right = 0.4
    if page.oddHeader:
        title = ILLEGAL_CHARACTERS_RE.sub(" ", sheet.title)[:100]
        page.oddHeader.left.text = title.replace("&", "&&")
