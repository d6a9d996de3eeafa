"""Rotas that have shifts or days as their headings, and the names in the cells."""

import pytest

from rosters.sheets.reading import Pointing
from tests.sheets.reading import (
    BLANK_IS_OFF,
    THREE,
    WEEK,
    days_of,
    reading_of,
)


@pytest.mark.parametrize("between", ['"Ana, Cy"', "Ana/Cy", "Ana & Cy", '"Ana\nCy"'])
def test_several_names_in_a_cell(between):
    text = f",{THREE}\nDay,{between},Ana,Dov\nNight,Dov,Cy,Cy"
    assert days_of(text, **BLANK_IS_OFF) == {
        "Ana": "Day Day O",
        "Cy": "Day Night Night",
        "Dov": "Night O Day",
    }


def test_a_surname_first_is_one_name():
    text = f',{THREE}\nDay,"Pop, Ana","Pop, Ana","Lind, Bo"\nNight,"Lind, Bo",,'
    assert [*days_of(text, **BLANK_IS_OFF)] == ["Pop, Ana", "Lind, Bo"]


def test_a_calendar_with_names_under_the_days():
    text = "April 2027\nMon,Tue,Wed,Thu,Fri,Sat,Sun\n,,,1,2,3,4\n,,,Ana,Ana,Dov,Dov\n"
    text += "5,6,7,8,9,10,11\nAna,Ana,Ana,Dov,Dov,Dov,Ana"
    assert days_of(text, **BLANK_IS_OFF)["Ana"] == "W W O O W W W O O O W"


def test_one_name_for_each_day_is_not_taken_for_leave():
    text = "Date,Name\n" + "\n".join(f"{day},Ana" for day in WEEK.split(",")) + "\n2027-03-08,Bo"
    assert "at work or away" in str(reading_of(text).error)
    assert days_of(text, kind="roster", **BLANK_IS_OFF)["Bo"] == "O O O O O O O W"


def test_a_heading_with_times_keeps_its_name():
    reading = reading_of(f",{THREE}\nOpen 7-1,Ana,Ana,Dov\nClose 1-9,Dov,Dov,", **BLANK_IS_OFF)
    assert ([s.name for s in reading.shifts.values()], reading.suspicions) == (
        ["Open", "Close"],
        [],
    )


def test_a_day_on_each_row_with_several_names_and_a_table_of_reserves_below():
    text = "Date,Names\n" + "\n".join(f'{day},"Ana Pop, Bo Lind"' for day in WEEK.split(","))
    text += "\n2027-03-08,Ana Pop\nRESERVES\n2027-03-02,Cy Okoro"
    found = days_of(text, kind="roster", **BLANK_IS_OFF)
    assert found == {"Ana Pop": "W W W W W W W W", "Bo Lind": "W W W W W W W O"}


def test_surnames_first_with_times_under_them():
    text = f'Shift,{THREE}\nEarly,"Pop, Ana\n6-14","Lind, Bo","Pop, Ana\n7-14"\n'
    text += 'Late,"Lind, Bo\n14-22","Van Roe, Cy",-\nFrom 08/03/2027,Week of 08/03/2027'
    assert days_of(text, **BLANK_IS_OFF) == {
        "Pop, Ana": "06:00-14:00 O 07:00-14:00",
        "Lind, Bo": "14:00-22:00 Early O",
        "Van Roe, Cy": "O Late O",
    }


def test_a_tally_beside_the_posts_is_no_post():
    text = "Date,Early,Late,,Name\n2027-03-01,Ana,Bob,,Cyd\n2027-03-02,Bob,Ana,,Ana"
    text += "\n2027-03-03,Bob,,,Bob"
    found = days_of(text, pointing=Pointing("B2", "A2", "B1"), **BLANK_IS_OFF)
    assert found == {"Ana": "Early Late O", "Bob": "Late Early Early"}


def test_a_phone_number_is_no_part_of_a_name():
    text = f"Shift,{THREE}\nEarly,Ana Pop 0712345678,Bo Lind @bo,Ana Pop"
    assert [*days_of(text, **BLANK_IS_OFF)] == ["Ana Pop", "Bo Lind"]


def test_initials_with_spaces_between():
    text = f"Shift,{THREE}\nEarly,AP BL,AP/CR,BL CR Di\nLate,CR,BL,AP"
    found = days_of(text, **BLANK_IS_OFF)
    assert (found["AP"], [*found]) == ("Early Early Late", ["AP", "BL", "CR", "Di"])
