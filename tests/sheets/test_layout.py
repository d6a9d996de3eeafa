"""Merged cells, hidden rows and colours, in each kind of workbook."""

import io
import zipfile
from datetime import date

import pytest
import xlwt
from openpyxl import Workbook
from openpyxl.styles import Color, PatternFill

from rosters.sheets.formats.fills import FORMAT
from rosters.sheets.reader import read
from tests.sheets.reading import saved

DATES = [date(2027, 1, 4 + offset) for offset in range(7)]
# Ana's leave is merged over five days, and Bo's row is hidden.
ROWS = [
    ["Name", *map(str, DATES)],
    ["Ana", "Leave", "", "", "", "", "Off", "Off"],
    ["Bo", *["Work"] * 5, "Off", "Off"],
]


def xlsx(file):
    sheet = (book := Workbook()).active
    for row in ROWS:
        sheet.append(row)
    sheet.merge_cells("B2:F2")
    sheet.row_dimensions[3].hidden = True
    sheet["B2"].fill = PatternFill("solid", fgColor=Color(indexed=13))
    book.save(file)


def xls(file):
    sheet = (book := xlwt.Workbook()).add_sheet("Rota", cell_overwrite_ok=True)
    for number, row in enumerate(ROWS):
        for column, text in enumerate(row):
            sheet.write(number, column, text)
    sheet.write_merge(
        1, 1, 1, 5, "Leave", xlwt.easyxf("pattern: pattern solid, fore_colour yellow")
    )
    sheet.row(2).hidden = True
    book.save(file)


def ods(file):
    def cell(text, more=""):
        text = f"<text:p>{text}</text:p>"
        return f'<table:table-cell office:value-type="string" {more}>{text}</table:table-cell>'

    merged = cell("Leave", 'table:number-columns-spanned="5" table:style-name="yellow"')
    merged += '<table:covered-table-cell table:number-columns-repeated="4"/>'
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text", "style")
    )
    content = (
        f'<office:document-content {spaces} xmlns:fo="{FORMAT.strip("{}")}">'
        '<office:automatic-styles><style:style style:name="yellow">'
        '<style:table-cell-properties fo:background-color="#ffff00"/></style:style>'
        "</office:automatic-styles><office:body><office:spreadsheet>"
        f'<table:table table:name="Rota"><table:table-row>{"".join(map(cell, ROWS[0]))}'
        f"</table:table-row><table:table-row>{cell('Ana')}{merged}{cell('Off') * 2}"
        '</table:table-row><table:table-row table:visibility="collapse">'
        f"{''.join(map(cell, ROWS[2]))}</table:table-row>"
        '<table:table-row table:visibility="collapse" table:number-rows-repeated="1000000">'
        '<table:table-cell table:style-name="yellow" table:number-columns-repeated="16000"/>'
        "</table:table-row>"
        "</table:table></office:spreadsheet></office:body></office:document-content>"
    )
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr("content.xml", content)


@pytest.mark.parametrize("save", [xlsx, xls, ods])
def test_a_merged_cell_holds_for_all_its_days_and_a_hidden_row_is_noted(save):
    save(file := io.BytesIO())
    reading = read(file.getvalue())
    assert [(row["name"], row["leave"]) for row in reading.rows] == [("Ana", DATES[:5]), ("Bo", [])]
    assert [note[-3:] for note in reading.notes if "hidden" in note] == [" 3."]
    [table] = reading.tables.values()
    assert [cell.colour for cell in table[1]] == ["", *["#ffff00"] * 5, "", ""]


def test_a_colour_of_the_theme_has_its_tint():
    sheet = (book := Workbook()).active
    sheet.append(["Name", "Ana"])
    sheet["A1"].fill = PatternFill("solid", fgColor=Color(theme=0))
    sheet["B1"].fill = PatternFill("solid", fgColor=Color(theme=0, tint=-0.5))
    [table] = read(saved(book)).tables.values()
    assert [cell.colour for cell in table[0]] == ["", "#808080"]
