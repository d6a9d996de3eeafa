"""Cells and ranges as a spreadsheet names them: B4, or B4:H20."""

import re
from typing import NamedTuple

from django.utils.translation import gettext as _
from xlsxwriter.utility import xl_cell_to_rowcol, xl_range

from rosters.sheets.reading import Cell, SheetError, Table

RANGE = re.compile(r"([A-Z]{1,3}[1-9]\d{0,6})(?::([A-Z]{1,3}[1-9]\d{0,6}))?")


class Area(NamedTuple):
    """Rows and columns, from 0."""

    rows: range
    columns: range

    def __str__(self) -> str:
        return str(xl_range(self.rows[0], self.columns[0], self.rows[-1], self.columns[-1]))

    @property
    def turned(self) -> "Area":
        return Area(self.columns, self.rows)

    @property
    def first_row(self) -> "Area":
        return Area(self.rows[:1], self.columns)

    @property
    def first_cell(self) -> "Area":
        return Area(self.rows[:1], self.columns[:1])

    def moved(self, down: int, right: int) -> "Area":
        rows = range(self.rows.start + down, self.rows.stop + down)
        return Area(rows, range(self.columns.start + right, self.columns.stop + right))

    def first_in(self, table: Table) -> Cell:
        return table[self.rows.start][self.columns.start]

    def is_beside(self, other: "Area") -> bool:
        return _overlap(self.rows, other.rows) and not _overlap(self.columns, other.columns)

    def is_over(self, other: "Area") -> bool:
        return self.turned.is_beside(other.turned) and self.rows.start < other.rows.start


def area_in(table: Table, text: str) -> Area:
    """As far as the table reaches."""
    if (match := RANGE.fullmatch(re.sub(r"[\s$]", "", text.upper()))) is None:
        raise SheetError(_("“%s” is not a cell. Write it like B4.") % text[:20], "pointing")
    corners = [xl_cell_to_rowcol(corner) for corner in match.groups() if corner]
    sizes = len(table), len(table[0]) if table else 0
    rows, columns = (
        range(min(ends), min(max(ends) + 1, size))
        for ends, size in zip(zip(*corners, strict=True), sizes, strict=True)
    )
    if not (rows and columns):
        raise SheetError(_("%s lies outside this sheet.") % text[:20], "pointing")
    return Area(rows, columns)


def _overlap(one: range, other: range) -> bool:
    return one.start < other.stop and other.start < one.stop
