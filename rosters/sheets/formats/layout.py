"""What a workbook says about its sheets beside their values: hidden rows, colours, merges in ODS.

Calamine reports none of them. Like `workbook`, this runs in the process with the memory cap.
"""

import posixpath
from collections import defaultdict
from dataclasses import dataclass, field
from io import BytesIO, StringIO
from itertools import product
from xml.etree.ElementTree import Element, fromstring, iterparse
from zipfile import ZipFile

import xlrd
from xlsxwriter.utility import xl_cell_to_rowcol

from rosters.sheets.formats import fills

TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
Place = tuple[int, int]  # Row and column, from 0.
# Colours are read this far. A longer sheet is a list, whose colours say nothing.
COLOURED_ROWS = 2500


@dataclass
class Layout:
    """The hidden rows, the merged cells and the colours of one sheet."""

    hidden_rows: list[range] = field(default_factory=list)
    merges: list[tuple[Place, Place]] = field(default_factory=list)
    # Rows, columns and their colour. One may reach far beyond the values.
    colours: list[tuple[range, range, str]] = field(default_factory=list)

    def paint(self, rows: range, columns: range, colour: str) -> None:
        if colour and rows.start < COLOURED_ROWS:
            self.colours.append((range(rows.start, min(rows.stop, COLOURED_ROWS)), columns, colour))


def layouts(data: bytes) -> dict[str, Layout]:
    """By the sheet's name."""
    found: dict[str, Layout] = defaultdict(Layout)
    if not data.startswith(b"PK"):
        _read_xls(data, found)
        return found
    with ZipFile(BytesIO(data)) as archive:
        if "content.xml" in archive.namelist():
            _read_ods(archive, found)
        elif "xl/workbook.xml" in archive.namelist():
            _read_xlsx(archive, found)
    return found


def _read_ods(archive: ZipFile, found: dict[str, Layout]) -> None:
    layout, row, styles = Layout(), 0, dict[str, str]()
    for event, element in iterparse(archive.open("content.xml"), ("start", "end")):
        if (event, element.tag) == ("start", f"{TABLE}table"):
            layout, row = found[element.get(f"{TABLE}name", "")], 0
        elif (event, element.tag) == ("end", f"{fills.STYLE}style"):
            styles[element.get(f"{fills.STYLE}name", "")] = fills.of_ods_style(element)
        elif (event, element.tag) == ("end", f"{TABLE}table-row"):
            rows = range(row, row + int(element.get(f"{TABLE}number-rows-repeated", 1)))
            _read_ods_row(element, rows, styles, layout)
            row = rows.stop
            element.clear()


def _read_ods_row(element: Element, rows: range, styles: dict[str, str], layout: Layout) -> None:
    if element.get(f"{TABLE}visibility", "visible") != "visible":
        layout.hidden_rows.append(rows)
    column = 0
    for cell in element:
        down = int(cell.get(f"{TABLE}number-rows-spanned", 1)) - 1
        across = int(cell.get(f"{TABLE}number-columns-spanned", 1)) - 1
        colour = styles.get(cell.get(f"{TABLE}style-name", ""), "")
        if (down or across) and (len(cell) or colour):  # Else it has nothing to spread.
            layout.merges += [((top, column), (top + down, column + across)) for top in rows]
        columns = range(column, column + int(cell.get(f"{TABLE}number-columns-repeated", 1)))
        layout.paint(rows, columns, colour)
        column = columns.stop


def _read_xlsx(archive: ZipFile, found: dict[str, Layout]) -> None:
    links = fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    paths = {link.get("Id"): posixpath.join("/xl", link.get("Target", "")) for link in links}
    styles = dict(enumerate(fills.of_xlsx(archive)))
    for sheet in fromstring(archive.read("xl/workbook.xml")).iterfind("{*}sheets/{*}sheet"):
        link = next(value for name, value in sheet.items() if name.endswith("}id"))
        content, row = archive.read(posixpath.normpath(paths[link])[1:]), 0
        layout, hides = found[sheet.get("name", "")], b"hidden=" in content
        for _event, element in iterparse(BytesIO(content)):
            if element.tag.endswith("}row"):
                row = int(element.get("r", row + 1))
                if element.get("hidden") in ("1", "true"):
                    layout.hidden_rows.append(range(row - 1, row))
                if row <= COLOURED_ROWS and any(styles.values()):
                    _paint_xlsx_row(element, row - 1, styles, layout)
                elif not hides:
                    break
                element.clear()


def _paint_xlsx_row(element: Element, row: int, styles: dict[int, str], layout: Layout) -> None:
    column = -1
    for cell in element:
        column = xl_cell_to_rowcol(place)[1] if (place := cell.get("r")) else column + 1
        colour = styles.get(int(cell.get("s", 0)), "")
        layout.paint(range(row, row + 1), range(column, column + 1), colour)


def _read_xls(data: bytes, found: dict[str, Layout]) -> None:
    book = xlrd.open_workbook(file_contents=data, formatting_info=True, logfile=StringIO())
    styles = fills.of_xls(book)
    for sheet in book.sheets():
        hidden = sorted(row for row, about in sheet.rowinfo_map.items() if about.hidden)
        found[sheet.name].hidden_rows = [range(row, row + 1) for row in hidden]
        for row, column in product(range(min(sheet.nrows, COLOURED_ROWS)), range(sheet.ncols)):
            colour = styles[sheet.cell_xf_index(row, column)]
            found[sheet.name].paint(range(row, row + 1), range(column, column + 1), colour)
