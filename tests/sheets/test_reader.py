"""Shapes and slips that the reference sheets do not have."""

import io
import zipfile
from datetime import date

import pytest
import xlwt
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl import Workbook

from rosters.sheets.reader import read
from rosters.sheets.reading import Options, Pointing
from tests.sheets.reading import rows, saved

OFF = [date(2027, 1, 6), date(2027, 1, 7)]
AMERICAN = ",".join(f"1/{day}/2027" for day in range(4, 11))
MARKS = "E,E,off,off,L,L,L"


@pytest.mark.parametrize(
    "text",
    [
        f"Rota for January 2027\nName,4,5,6,7,8,9,10\n,M,T,W,T,F,S,S\nAna,{MARKS}",
        f"Week commencing 4 Jan 2027\nName,Mon,Tue,Wed,Thu,Fri,Sat,Sun\nAna,{MARKS}",
        f"Name,46391,46392,46393,46394,46395,46396,46397\nAna,{MARKS}",
        f"No,Role,Name,{AMERICAN}\n,Nurses\n1,RN,Ana,{MARKS}",
        "Ianuarie 2027\nNume;Lu 4;Ma 5;Mi 6;Jo 7;Vi 8\nAna;8;8;liber;liber;8\nLegenda\nZ;zi",
        "Name,Date,Shift\nAna,5 Jan 2027,E\nAna,6 Jan 2027,Off (dentist)\nAna,7 Jan 2027,rest",
        "Week ending 8 January 2027\nUpdated 21 Dec 2026\nName,Mon,Tue,Weds,Thu,Fri\nAna,E,E,O,O,E",
        f",{AMERICAN}\nAna,E,E,F,F,E,E,E\nEarlies,1,1,0,0,1,1,1\nF = free",
        "Name,2027-01-05,2027-01-06 (Epiphany),2027-01-07\nAna,9-5,Req off,OFF*\nSigned:,J Smith",
        "Date,Ana\n2027-01-05,9-5\n2027-01-06,RD\n2027-01-07,RD",
    ],
)
def test_shapes_of_rota(text):
    assert rows(text, "name", "off") == [("Ana", OFF)]


@pytest.mark.parametrize(
    ("text", "place", "cause"),
    [
        ("Name,Days off\nAna,2\nBo,2.5", "Row 3, column B", "whole number"),
        ("Name,Days off\nAna,25", "Row 2, column B", "from 0 to 6"),
        (
            "Name,Skills\nAna,senior,keyholder",
            "Row 2, column C",
            "is in a column that has no heading",
        ),
        ("Name,Days off\n,2", "Row 2, column A", "name is missing"),
        ("Name,Days off\nAna,2\nAna,3", "Row 3", "different details"),
        ('Name,Skills\nAna,"senior\nBo,', "Row 2", "never closed"),
        ("Name,From,To\nAna,2027-02-30,2027-03-01", "Row 2, column B", "not a valid date"),
        ("Name,From,To\nAna,25/02/2027,02/26/2027", "Row 2, column C", "the other dates use"),
        ("Name,From,To\nAna,2027-02-03,2027-02-01", "Row 2, column C", "before the first"),
        ("Name,From,To\nAna,25/02,26/02", "Row 2, column B", "no year"),
        ("Date,Needed\n2027-01-04,1.000", "Row 2, column B", "whole number"),
        ("Name,Mon 2027-01-05,Tue 2027-01-06\nAna,off,E", "Row 1, column B", "weekday"),
        ("Name,2027-01-04,2027-01-05\nAna,,E", "Row 2, column B", "an empty cell"),
        ("Name,2027-01-04,2027-01-05\nAna,Z,E", "", "Choose the one that does"),
        (f"Name,Mon,Tue,Wed,Thu,Fri,Sat,Sun\nAna,{MARKS}", "Row 1, column B", "first day"),
        ("Date,Ana,Bo\n2027-01-04,8,0\n2027-01-05,0,8", "", "roster, or demand"),
        ("Name,Role,,Name,Role\nAna,a,,Bo,b", "Row 1, column D", "second table"),
        ("Name,From,Back on\nAna,2027-02-15,2027-02-22", "Row 2, column C", "last day"),
        ("Name,2027-01-06,2026-01-07,2027-01-08\nAna,E,off,E", "Row 1, column C", "far from"),
        ("Name,2027-01-04,2027-01-05,6/012027\nAna,E,off,E", "Row 1, column D", "not a date"),
        ("Name,2027-01-04,2027-01-05\nAna,#REF!,off", "Row 2, column B", "#REF!"),
        ("Foo,Bar\n1,2", "Row 1", "“Foo”"),
        ("", "", "empty"),
        ("%PDF-1.7", "", "not a CSV"),
        ("PK\x03\x04 and no more", "", "damaged"),
    ],
)
def test_what_cannot_be_read_names_the_place_and_the_cause(text, place, cause):
    error = str(read(text.encode()).error)
    assert (error.startswith(place), cause in error) == (True, True), error


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1252", ["Søren Ågård", "José Muñoz", "Zoë"]),
        ("cp1250", ["Lucie Černá", "Jiří Dvořák"]),
        ("cp1250", ["Ştefan Ţurcanu", "Łukasz"]),
        ("mac_roman", ["Jörg Weiß", "Renée Köhler"]),
        ("cp850", ["Jörg Weiß", "Renée Köhler"]),
        ("cp1251", ["Иван Петров", "Мария Иванова", "Ольга Смирнова"]),
    ],
)
def test_old_code_pages(encoding, names):
    data = "\n".join(["Name", *names]).encode(encoding)
    assert rows(data, "name") == [(name,) for name in names]
    assert "does not name its encoding" in read(data).notes[0]


@pytest.mark.parametrize(
    ("shift", "other", "further_row"),
    [
        ("Work", "Bo", "At work: everyone,2,2,0,0,2,2,2"),
        ("Early", "Bo", "Early,2,2,0,0,2,2,2"),
        ("Till", "Bo", "Till staff"),
        ("Day", "Doris Day", ""),
        ("Ward", "Bo Ward", ""),
        ("E", "Bob", "In charge,Ana,Ana,,,Bob,Bob,Ana"),
    ],
)
def test_a_row_of_names_is_skipped_and_a_row_of_shifts_is_not(shift, other, further_row):
    marks = ",".join([shift, shift, "off", "off", shift, shift, shift])
    text = f"Name,{AMERICAN}\nAna,{marks}\n{other},{marks}\n{further_row}"
    assert rows(text, "name", "off") == [("Ana", OFF), (other, OFF)]


def test_columns_can_be_told_what_they_are():
    text = "Bod,Keyholder,Shifts\nWing Sum,x,4\nBo,,5"
    columns = {"bod": "name", "keyholder": "tick", "shifts": "work_days"}
    assert rows(text, "name", "classes", "days_off", columns=columns) == [
        ("Wing Sum", ["Keyholder"], 3),
        ("Bo", [], 2),
    ]


def test_a_staff_list_with_dates_is_not_taken_for_leave_or_a_rota():
    text = "Name,Start date,End date\nAna,2020-01-01,\nBo,2020-01-02,\nCy,2020-01-03,2027-05-01"
    assert read(text.encode()).kind == "workers"


def test_footers_sections_and_refused_leave_are_skipped():
    staff = "Employee,Name,Job Role\n,KITCHEN,\n1001,Ana,cook\n\nPage 1 of 1"
    assert rows(staff, "name", "staff_number", "classes") == [("Ana", "1001", ["cook"])]
    leave = "Leave 2027\nName,Holiday start,Holiday end,Approved?\nAna,20 Dec,2 Jan,Yes"
    assert rows(f"{leave}\nBo,6 Jan,7 Jan,Yes\nCy,6 Jan,7 Jan,No", "last") == [
        (date(2028, 1, 2),),
        (OFF[1],),
    ]


def test_demand_by_date_and_class_with_ranges():
    text = "Day,Needed,senior\nMon,3-4,1\nTue,closed,\nWed,2,all"
    assert rows(text, "day", "class", "min", "max", "everyone", kind="demand") == [
        ("mon", None, 3, 4, None),
        ("tue", None, 0, 0, None),
        ("wed", None, 2, None, None),
        ("mon", "senior", 1, None, None),
        ("wed", "senior", 0, None, True),
    ]


def test_months_on_several_sheets_are_one_roster_and_merged_cells_span():
    book = Workbook()
    for title, first in (("One", 4), ("Two", 7)):
        sheet = book.create_sheet(title)
        sheet.append(["Name", *(date(2027, 1, first + step) for step in range(3))])
        sheet.append(["Ana", "E", "off"])
        sheet.merge_cells("C2:D2")
    assert rows(saved(book), "off") == [([date(2027, 1, day) for day in (5, 6, 8, 9)],)]


def test_an_opendocument_sheet():
    spaces = " ".join(
        f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"'
        for n in ("office", "table", "text")
    )
    cells = "".join(
        f'<table:table-row><table:table-cell office:value-type="string"><text:p>{text}</text:p>'
        "</table:table-cell></table:table-row>"
        for text in ("Name", "Ștefan")
    )
    with zipfile.ZipFile(data := io.BytesIO(), "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f"<office:document-content {spaces}><office:body><office:spreadsheet>"
            f'<table:table table:name="Staff">{cells}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        )
    assert rows(data.getvalue(), "name") == [("Ștefan",)]


def test_an_old_excel_workbook():
    book = xlwt.Workbook()
    sheet = book.add_sheet("Leave")
    for column, (heading, value) in enumerate(
        zip(("Name", "From", "To"), ("Černá", *OFF), strict=True)
    ):
        sheet.write(0, column, heading)
        sheet.write(1, column, value, xlwt.easyxf(num_format_str="DD/MM/YYYY"))
    assert rows(saved(book), "name", "first", "last") == [("Černá", *OFF)]


def test_files_past_the_limits_are_refused():
    sparse = Workbook()
    sparse.active["A1"] = sparse.active["XFD1048576"] = "x"
    with zipfile.ZipFile(bomb := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sharedStrings.xml", bytes(101 * 2**20))
    for data in (b"x" * (10 * 2**20 + 1), b"a\n" * 200_001, saved(sparse), bomb.getvalue()):
        assert "limit" in str(read(data).error)


CELLS = st.sampled_from(
    [
        *("", "", "Name", "From", "To", "Date", "Needed", "Skills", "Days off", "Status", "Total"),
        *("Mon", "Tue", "Wed", "4/1", "5/1", "6/1", "2027-01-04", "2027-01-05", "29 Feb", "Ana"),
        *("off", "X", "3", "²", "-", '"', "%s", "January", "Holiday", "1-2"),
        *("1", "2", "Early", "Shift", "Start", "End", "7:00", "15:00", "E = 7-15", "E/AL", "Bo Li"),
    ]
)
PLACES = st.sampled_from(["", "A1", "A2", "B1", "B2", "C2", "A3", "A2:A4", "B1:D1", "B2:C3"])


@settings(max_examples=600)
@given(
    st.lists(st.lists(CELLS, max_size=5), max_size=5),
    st.sampled_from([None, "leave", "demand", "roster"]),
    st.none() | st.builds(Pointing, PLACES, PLACES, PLACES),
)
def test_any_table_gives_rows_or_an_error(table, kind, pointing):
    options = Options(kind=kind, pointing=pointing, start=date(2027, 1, 1), marks={"": "off"})
    reading = read("\n".join(map(",".join, table)).encode(), options)
    assert bool(reading.rows) != bool(reading.error)


def test_a_share_of_full_time_gives_the_days_off():
    text = "Name;FTE\nAna;1\nBo;0,8\nCy;60%\nDi;.5"
    assert rows(text, "days_off") == [(2,), (3,), (4,), (4,)]
    assert rows("Name,FTE,Days off\nAna,0.8,2", "days_off") == [(2,)]
    assert "Row 2, column B" in str(read(b"Name,FTE\nAna,full").error)


def test_a_yes_under_a_skill_is_a_class_and_under_anything_else_is_not():
    text = "Name,Role,Keyholder?,First aider (Y/N),Active\nAna,Till,Yes,N,Yes\nBo,,-,✓,Yes"
    assert rows(text, "classes") == [(["Till", "Keyholder"],), (["First aider"],)]


@pytest.mark.parametrize(
    ("below", "names"),
    [
        ("\nName,From,To\nAna,2027-01-04,2027-01-05", ["Ana"]),
        ("\nLeave\nName,From,To\nAna,2027-01-04,2027-01-05", ["Ana"]),
        ("\nClass,Mon,Tue,Wed,Thu,Fri\nEveryone,3,3,3,3,3", ["Ana"]),
        ("\nName,Skills,Days off\nBo,,3", ["Ana", "Bo"]),
        ("\nBo,Staff,3", ["Ana", "Bo"]),
    ],
)
def test_another_table_under_a_staff_list_is_not_read_as_people(below, names):
    found = rows(f"Name,Skills,Days off\nAna,senior,2\n{below}", "name")
    assert [name for (name,) in found] == names
