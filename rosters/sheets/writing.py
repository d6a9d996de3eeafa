"""Tables as CSV and XLSX, written row by row. Whatever a user typed stays text."""

import csv
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from functools import cache
from io import BytesIO, TextIOWrapper
from itertools import islice
from typing import Any

from django.utils.formats import get_format
from xlsxwriter import Workbook

Value = str | int | float | date | None
FORMULA = re.compile(r"\s*'*[=+\-@]|[\t\r]")
NOT_IN_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
COLOURS = {"off": "#8FD3C5", "leave": "#F6D690", "weekend": "#E9ECE8", "short": "#F4B4AE"}
# Those of shifts, all pale enough for black text.
COLOURS |= {"blue": "#CFE3FF", "orange": "#FFD9BD", "navy": "#A9B3DE", "pink": "#FBD0E4"}
COLOURS |= {"lime": "#DDEFA8", "violet": "#E0D2FA", "brown": "#DDC9B6", "grey": "#D9DDDC"}
MOST_XLSX_ROWS = 2**20
LONGEST_TITLE = 120  # A page header holds 255 characters, and each & takes two.
CONTENT_TYPES = {
    "csv": "text/csv; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}


@dataclass(frozen=True)
class Sheet:
    """A table to export, in no particular file format."""

    title: str
    rows: Sequence[Sequence[Value]]  # The first holds the headings.
    labels: int = 1  # Columns that stay in view, and are printed on each page.
    colours: Mapping[tuple[int, int], str] = field(default_factory=dict)  # By row and column.
    legend: Sequence[str] = ()  # Lines under the table.


def to_csv(sheet: Sheet) -> bytes:
    # Without the byte order mark, Excel garbles accents.
    with TextIOWrapper(data := BytesIO(), "utf-8-sig", newline="") as text:
        csv.writer(text).writerows(map(guarded, row) for row in sheet.rows)
        padding = [""] * (len(sheet.rows[0]) - 1)
        csv.writer(text).writerows([guarded(line), *padding] for line in sheet.legend)
        text.flush()
        return data.getvalue()


def to_xlsx(sheet: Sheet) -> bytes:
    if len(sheet.rows) > MOST_XLSX_ROWS:
        raise OverflowError("more rows than a worksheet holds")
    with Workbook(data := BytesIO(), {"constant_memory": True}) as book:
        page = book.add_worksheet("Restday")
        _lay_out(page, sheet)

        @cache
        def style(*looks: Any) -> Any:
            return book.add_format(_style(*looks))

        for row, values in enumerate(sheet.rows):
            for column, value in enumerate(values):
                looks = row == 0, column < sheet.labels, sheet.colours.get((row, column), "")
                if value is None or value == "":
                    page.write_blank(row, column, None, style(*looks, "plain"))
                elif isinstance(value, str):  # Never `write`, which takes = for a formula.
                    kind = "guarded" if FORMULA.match(value) else "plain"
                    page.write_string(row, column, _in_xml(value), style(*looks, kind))
                elif isinstance(value, date):
                    page.write_datetime(row, column, value, style(*looks, "date"))
                else:
                    page.write_number(row, column, value, style(*looks, "plain"))
        for row, line in enumerate(sheet.legend, len(sheet.rows) + 1):
            page.write_string(row, 0, _in_xml(line))
    return data.getvalue()


WRITERS = {"csv": to_csv, "xlsx": to_xlsx}


def as_number(number: Decimal | float | None) -> int | float | None:
    """A whole one has no decimal point."""
    if number is None:
        return None
    return int(number) if number == int(number) else float(number)


def guarded(value: Value) -> Value:
    """So that no spreadsheet takes it for a formula."""
    return f"'{value}" if isinstance(value, str) and FORMULA.match(value) else value


def _in_xml(text: str) -> str:
    text = NOT_IN_XML.sub(" ", text)
    # XlsxWriter copies a string in these tags into the file as markup.
    return f"{text} " if text.startswith("<r>") and text.endswith("</r>") else text


def _style(heading: bool, label: bool, colour: str, kind: str) -> dict[str, object]:
    style: dict[str, object] = {"border": 1, "border_color": "#C8CEC9", "bold": heading}
    if not label:
        style |= {"align": "center", "valign": "vcenter", "text_wrap": heading}
    if colour in COLOURS:
        style |= {"pattern": 1, "fg_color": COLOURS[colour]}
    if kind == "date":
        style["num_format"] = get_format("SPREADSHEET_DAY_FORMAT") if heading else "yyyy-mm-dd"
    return style | {"quote_prefix": kind == "guarded"}


def _lay_out(page: Any, sheet: Sheet) -> None:
    first_rows = list(islice(sheet.rows, 500))
    for column, heading in enumerate(first_rows[0]):
        longest = max(len(str(row[column] or "")) for row in first_rows)
        page.set_column(column, column, 7 if isinstance(heading, date) else min(longest + 3, 40))
    if days := sum(isinstance(heading, date) for heading in first_rows[0]):
        page.set_row(0, 46)
    page.freeze_panes(1, sheet.labels)
    page.repeat_rows(0)
    page.repeat_columns(0, sheet.labels - 1)
    page.set_landscape()
    page.fit_to_pages(max(1, -(-days // 35)), 0)
    page.set_margins(left=0.4, right=0.4)
    title, half = NOT_IN_XML.sub(" ", sheet.title), LONGEST_TITLE // 2
    if len(title) > LONGEST_TITLE:  # It ends with the period, which must stay.
        title = f"{title[:half]}…{title[-half:]}"
    page.set_header("&L")
    page.header += title.replace("&", "&&")  # `set_header` would take "Bar&&Grill" for a picture.
