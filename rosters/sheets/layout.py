"""What a workbook says about its sheets beside their values: hidden rows, and merges in ODS.

Calamine reports neither. Like `workbook`, this runs in the process with the memory cap.
"""

import posixpath
from collections import defaultdict
from dataclasses import dataclass, field
from io import BytesIO, StringIO
from xml.etree.ElementTree import fromstring, iterparse
from zipfile import ZipFile

TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
Place = tuple[int, int]  # Row and column, from 0.


@dataclass
class Layout:
    """The hidden rows and the merged cells of one sheet."""

    hidden_rows: list[range] = field(default_factory=list)
    merges: list[tuple[Place, Place]] = field(default_factory=list)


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
    layout, row = Layout(), 0
    for event, element in iterparse(archive.open("content.xml"), ("start", "end")):
        if (event, element.tag) == ("start", f"{TABLE}table"):
            layout, row = found[element.get(f"{TABLE}name", "")], 0
        elif (event, element.tag) == ("end", f"{TABLE}table-row"):
            rows, column = range(row, row + int(element.get(f"{TABLE}number-rows-repeated", 1))), 0
            if element.get(f"{TABLE}visibility", "visible") != "visible":
                layout.hidden_rows.append(rows)
            for cell in element:
                down = int(cell.get(f"{TABLE}number-rows-spanned", 1)) - 1
                across = int(cell.get(f"{TABLE}number-columns-spanned", 1)) - 1
                if (down or across) and len(cell):  # An empty merge has nothing to spread.
                    layout.merges += [
                        ((top, column), (top + down, column + across)) for top in rows
                    ]
                column += int(cell.get(f"{TABLE}number-columns-repeated", 1))
            row = rows.stop
            element.clear()


def _read_xlsx(archive: ZipFile, found: dict[str, Layout]) -> None:
    links = fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    paths = {link.get("Id"): posixpath.join("/xl", link.get("Target", "")) for link in links}
    for sheet in fromstring(archive.read("xl/workbook.xml")).iterfind("{*}sheets/{*}sheet"):
        link = next(value for name, value in sheet.items() if name.endswith("}id"))
        content, row = archive.read(posixpath.normpath(paths[link])[1:]), 0
        for _event, element in iterparse(BytesIO(content)) if b"hidden=" in content else ():
            if element.tag.endswith("}row"):
                row = int(element.get("r", row + 1))
                if element.get("hidden") in ("1", "true"):
                    found[sheet.get("name", "")].hidden_rows.append(range(row - 1, row))
                element.clear()


def _read_xls(data: bytes, found: dict[str, Layout]) -> None:
    import xlrd  # Few files need it.

    book = xlrd.open_workbook(file_contents=data, formatting_info=True, logfile=StringIO())
    for sheet in book.sheets():
        hidden = sorted(row for row, about in sheet.rowinfo_map.items() if about.hidden)
        found[sheet.name].hidden_rows = [range(row, row + 1) for row in hidden]
