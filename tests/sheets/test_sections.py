"""Rotas with a small table, or a sheet, for each day, each person or each week."""

from datetime import date

import pytest
from openpyxl import Workbook

from rosters.sheets.reading import Pointing
from tests.sheets.reading import dates, days_of, reading_of, rows, saved

TOLD = {"marks": {"": "off"}, "start": date(2027, 3, 1)}
THREE_DAYS = {"Ana Pop": "E L O", "Bo Lind": "L O E"}
DAYS = ["Ana Pop,E\nBo Lind,L", "Ana Pop,L", "Bo Lind,E"]
WEEKDAYS = "Mon,Tue,Wed,Thu,Fri,Sat,Sun"
ANA, BO = "E,E,off,L,L,L,off", "off,L,L,E,off,E,E"
ANAS_WEEK, BOS_WEEK = "E E O L L L O", "O L L E O E E"
TWO_WEEKS = {"Ana Pop": f"{ANAS_WEEK} {BOS_WEEK}", "Bo Lind": f"{BOS_WEEK} {ANAS_WEEK}"}


def sheets(**texts):
    book = Workbook()
    book.remove(book.active)
    for name, text in texts.items():
        sheet = book.create_sheet(name)
        for line in text.splitlines():
            sheet.append(line.split(","))
    return saved(book)


@pytest.mark.parametrize(
    "titles",
    [
        ["1.3.2027", "2.3.2027", "3.3.2027"],
        [f"Duties for {n} March 2027" for n in (1, 2, 3)],
        ["Monday", "Tuesday", "Wednesday"],
        ["1", "2", "3"],
    ],
)
def test_a_table_or_a_sheet_for_each_day(titles):
    tables = {title: f"{title}\nNim,Tur\n{day}" for title, day in zip(titles, DAYS, strict=True)}
    pointing = Pointing("A3", "A1", "B3")
    assert days_of("\n\n".join(tables.values()), pointing=pointing, **TOLD) == THREE_DAYS
    assert days_of(sheets(**tables), pointing=pointing, **TOLD) == THREE_DAYS


def test_sheets_that_are_called_by_their_day():
    book = sheets(
        **{f"{n}.3.2027": f"Nim,Tur\n{day}" for n, day in enumerate(DAYS, 1)},
        Phones="Nim,Tur\nCy,1",
    )
    reading = reading_of(book, pointing=Pointing("A2", "", "B2"), **TOLD)
    assert reading.suspicions == [
        "The sheet Phones was skipped, since it is not laid out like the others."
    ]
    assert days_of(book, pointing=Pointing("A2", "", "B2"), **TOLD) == THREE_DAYS


def test_days_side_by_side_each_have_their_own_shifts():
    text = "1.3.2027,,2.3.2027,\nAna Pop,E,Ana Pop,L\nBo Lind,L,,\n3.3.2027,,,\nBo Lind,E,,"
    assert days_of(text, pointing=Pointing("A2", "A1", "B2"), **TOLD) == THREE_DAYS


def test_a_day_with_its_shifts_as_headings():
    text = "1.3.2027,\nE,L\nAna Pop,Bo Lind / Cy Roe\n2.3.2027,\nL,E\nAna Pop,\nCy Roe,"
    found = days_of(text, pointing=Pointing("A3", "A1", "A2"), **TOLD)
    assert found == {"Ana Pop": "E L", "Bo Lind": "L O", "Cy Roe": "L L"}


def test_a_day_keeps_its_times_and_roles():
    text = "\n".join(
        f"{n}.3.2027\nName,Role,From,To\nAna Pop,Nurse,{n + 6}:00,15:00" for n in (1, 2)
    )
    [(classes, shifts)] = rows(text, "classes", "shifts", pointing=Pointing("A3", "A1", "C3:D3"))
    assert (classes, [*shifts.values()]) == (["Nurse"], ["07:00-15:00", "08:00-15:00"])


def test_a_title_with_a_slip_does_not_leave_its_people_under_the_day_before():
    text = "1.3.2027,\nAna Pop,E\n2.33.2027,\nAna Pop,L"
    error = reading_of(text, pointing=Pointing("A2", "A1", "B2"), **TOLD).error
    assert str(error) == "Row 3, column A: “2.33.2027” is not a date."


def across(first, second):
    return f"{dates()}\n{first}\n{dates(first=date(2027, 3, 8))}\n{second}"


def down(first, second):
    days = zip(dates(14).split(","), f"{first},{second}".split(","), strict=True)
    return "Dag,Tur\n" + "\n".join(map(",".join, days))


def by_week(first, second):
    return f"Week,{WEEKDAYS}\n1.3.2027,{first}\n8.3.2027,{second}"


@pytest.mark.parametrize(
    ("table", "day", "mark"),
    [(across, ("A", 1), ("A", 2)), (down, ("A", 2), ("B", 2)), (by_week, ("A", 2), ("B", 2))],
)
def test_a_table_or_a_sheet_for_each_person(table, day, mark):
    tables = {"Ana Pop": table(ANA, BO), "Bo Lind": table(BO, ANA)}
    text = "\n\n".join(f"Nim: {name}\n{own}" for name, own in tables.items())
    under_title = (f"{column}{row + 1}" for column, row in (day, mark))
    assert days_of(text, pointing=Pointing("A1", *under_title)) == TWO_WEEKS
    at_top = (f"{column}{row}" for column, row in (day, mark))
    assert days_of(sheets(**tables), pointing=Pointing("", *at_top)) == TWO_WEEKS


def test_a_timesheet_has_a_start_and_an_end():
    text = "\n".join(
        f"Name,{name}\nDate,In,Out,Hours\n1.3.2027,{start},15:00,8\n2.3.2027,,,\n3.3.2027,9:00,15:00,6"
        for name, start in (("Ana Pop", "7:00"), ("Bo Lind", "8:00"))
    )
    assert days_of(text, pointing=Pointing("B1", "A3", "B3:C3"), **TOLD) == {
        "Ana Pop": "07:00-15:00 O 09:00-15:00",
        "Bo Lind": "08:00-15:00 O 09:00-15:00",
    }


@pytest.mark.parametrize(
    "weeks",
    [("1.3.2027", "8.3.2027"), ("46447", "46454"), ("w/e 7 March 2027", "w/e 14 March 2027")],
)
@pytest.mark.parametrize("pointing", [None, Pointing("B2", "A2", "C2"), Pointing("B2", "C1", "C2")])
def test_each_weeks_date_beside_its_rows(weeks, pointing):
    text = (
        f"Week,Name,{WEEKDAYS}\n{weeks[0]},Ana Pop,{ANA}\n,Bo Lind,{BO}\n"
        f"{weeks[1]},Bo Lind,{ANA}\n,Ana Pop,{BO}"
    )
    assert days_of(text, pointing=pointing) == TWO_WEEKS
    assert rows(text, "off", pointing=pointing)[0][0][0] == date(2027, 3, 3)


def test_a_row_for_each_week_with_names_in_its_cells():
    text = f"Week,{WEEKDAYS}\n1.3.2027{',Ana Pop' * 5},Bo Lind,Bo Lind\n8.3.2027{',Bo Lind' * 7}"
    assert days_of(text, marks={"": "off"})["Ana Pop"] == " ".join("WWWWW" + "O" * 9)


def test_the_days_on_which_people_joined_are_not_weeks():
    text = f"Since,Name,{WEEKDAYS}\n4.1.2021,Ana Pop,{ANA}\n9.5.2022,Bo Lind,{BO}"
    found = rows(text, "off", pointing=Pointing("B2", "C1", "C2"), **TOLD)
    assert [off[0] for (off,) in found] == [date(2027, 3, 3), date(2027, 3, 1)]


@pytest.mark.parametrize("pointing", [None, Pointing("A2", "B1", "B2")])
def test_weeks_side_by_side_with_the_names_in_another_order(pointing):
    text = f"Name,{dates()},,Name,{dates(first=date(2027, 3, 8))}\n"
    text += f"Ana Pop,{ANA},,Bo Lind,{ANA}\nBo Lind,{BO},,Ana Pop,{BO}"
    assert days_of(text, pointing=pointing) == TWO_WEEKS


def test_one_pointing_reads_each_weeks_sheet():
    first = f"Nim,{dates()}\nAna Pop,{ANA}\nBo Lind,{BO}\nBlip Blop,{BO}"
    second = f"Nim,{dates(first=date(2027, 3, 8))}\nAna Pop,{BO}\nBo Lind,{ANA}\nBlip Blop,{BO}"
    assert days_of(sheets(A=first, B=second), pointing=Pointing("A2:A3", "B1", "B2")) == TWO_WEEKS


def test_two_sheets_that_give_a_day_different_shifts_are_pointed_out():
    draft, final = (f"Name,{dates()}\nAna Pop,{line}" for line in (ANA, "L" + ANA[1:]))
    [doubt] = reading_of(sheets(First=draft, Second=final)).suspicions
    assert "the sheet Second gives Ana Pop another shift" in doubt


def test_weekdays_from_right_to_left_with_a_total_under_the_weeks():
    lines = [f"Week,Name,{WEEKDAYS}", f"1.3.2027,Ana Pop,{ANA}", f"8.3.2027,Ana Pop,{BO}"]
    text = "\n".join(",".join(line.split(",")[::-1]) for line in [*lines, "Total," + ",1" * 7])
    assert days_of(text) == {"Ana Pop": TWO_WEEKS["Ana Pop"]}


def test_a_week_that_is_named_by_the_sunday_before_it():
    text = f"Week,Name,{WEEKDAYS}\n28.2.2027,Ana Pop,{ANA}\nw/c 7th March (fair),Ana Pop,{BO}"
    assert "was read as the week from 2027-02-22" in reading_of(text).suspicions[0]
    [(off,)] = rows(text, "off", start=date(2027, 3, 1), strict=True)
    assert (off[0], off[-1]) == (date(2027, 3, 3), date(2027, 3, 12))


def test_tables_side_by_side_need_not_be_level_and_may_have_totals():
    text = "1.3.2027,,2.3.2027,\nAna Pop,E,Ana Pop,L\nBo Lind,L,Total,1\n"
    text += "Total,2,3.3.2027,\n,,Bo Lind,E"
    assert days_of(text, pointing=Pointing("A2", "A1", "B2"), **TOLD) == THREE_DAYS


def test_a_person_may_have_a_further_row_under_their_name():
    text = f"Nim,Ana Pop\n{down(ANA, BO)}\nNim,Bo Lind\n\n{down(BO, ANA)}"
    reading = reading_of(text, pointing=Pointing("B1", "A3", "B3"))
    assert (reading.columns, days_of(text, pointing=Pointing("B1", "A3", "B3"))) == ({}, TWO_WEEKS)


def test_a_remembered_sheet_for_each_weekday_asks_for_its_first_day():
    book = sheets(Monday=f"Nim,Tur\n{DAYS[0]}", Tuesday=f"Nim,Tur\n{DAYS[1]}")
    layout = reading_of(book, pointing=Pointing("A2", "", "B2"), **TOLD).layout
    error = reading_of(book, known_layouts=[layout], known_names={"ana pop"}).error
    assert str(error) == "Monday: “Monday” has no date. Give the roster’s first day."


def test_a_timesheets_notes_count_if_they_are_pointed_at():
    text = "Ana Pop\nDate,In,Out,In,Out,Hours,Notes\n1.3.2027,9:00,13:00,14:00,17:00,7,\n"
    text += "2.3.2027,,,,,,Annual leave\n3.3.2027,9:00,13:00,14:00,17:00,7,Sick\n4.3.2027,off"
    found = days_of(text, pointing=Pointing("A1", "A3", "B3:G3"))
    assert found == {"Ana Pop": "09:00-13:00+14:00-17:00 A A O"}


def test_a_surname_in_a_days_table_is_not_taken_for_its_total():
    text = "1.3.2027,\nWing Sum,E\nTotal,1\n2.3.2027,\nAna Cover,L"
    found = days_of(text, pointing=Pointing("A2", "A1", "B2"), **TOLD)
    assert found == {"Wing Sum": "E O", "Ana Cover": "O L"}
