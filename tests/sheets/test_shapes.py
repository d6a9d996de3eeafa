"""The shapes in which real rotas give their shifts. Each imitates a public spreadsheet."""

from datetime import date

import pytest

from tests.sheets.reading import (
    BLANK_IS_OFF,
    THREE,
    WEEK,
    dates,
    days_of,
    reading_of,
    rows,
    workbook,
)

TIMED = {"Ana Pop": "06:00-14:00 O 14:00-22:00", "Bo Lind": "O 14:00-22:00 06:00-14:00"}
NAMED = {"Ana Pop": "Early O Late", "Bo Lind": "O Late Early"}
SHAPES_WITH_TIMES = {
    "times in the cells": f"Name,{THREE}\nAna Pop,6-2,,2pm-10pm\nBo Lind,,1400-2200,6h-14h",
    "a role too": f'Name,{THREE}\nAna Pop,"6-14\nTills",,"Bar\n14-22"\nBo Lind,,14-22,6-14',
    "start and end columns": (
        "Name,2027-03-01,,2027-03-02,,2027-03-03,\n"
        "Ana Pop,06:00,14:00,,,14:00,22:00\nBo Lind,,,14:00,22:00,06:00,14:00"
    ),
    "those with hours": (
        ",2027-03-01,,,2027-03-02,,,2027-03-03,,\nName,Start,End,Hrs,Start,End,Hrs,Start,End,Hrs\n"
        "Ana Pop,6,14,8,,,0,14,22,8\nBo Lind,,,0,14,22,8,6,14,8"
    ),
    "start and end rows": (
        f"Name,,{THREE}\nAna Pop,In,06:00,,14:00\n,Out,14:00,,22:00\n"
        "Bo Lind,In,,14:00,06:00\n,Out,,22:00,14:00"
    ),
    "days down, two columns each": (
        ",Ana Pop,,Bo Lind,\n2027-03-01,6:00,14:00,,\n2027-03-02,,,14:00,22:00\n"
        "2027-03-03,14:00,22:00,6:00,14:00"
    ),
    "times as headings": f"Time,{THREE}\n6 - 14,Ana Pop,,Bo Lind\n14:00 - 22:00,,Bo Lind,Ana Pop",
    "a row for each shift": (
        "Date,Surname,First name,Start,End\n2027-03-03,Pop,Ana,14:00,22:00\n"
        "2027-03-01,Pop,Ana,06:00,14:00\n2027-03-02,Lind,Bo,14:00,22:00\n2027-03-03,Lind,Bo,30:00,14:00"
    ),
    "moments": (
        "Employee,Start,End\nAna Pop,2027-03-01 06:00,2027-03-01 14:00\n"
        "Ana Pop,2027-03-03 14:00,2027-03-03 22:00\nBo Lind,2027-03-02 14:00,2027-03-02 22:00\n"
        "Bo Lind,2027-03-03 06:00,2027-03-03 14:00"
    ),
}
SHAPES_WITH_NAMES = {
    "shifts down": f",{THREE}\nEarly,Ana Pop,,Bo Lind\nLate,,Bo Lind,Ana Pop",
    "shifts across": (
        "Date,Early,Late\n2027-03-01,Ana Pop,\n2027-03-02,,Bo Lind\n2027-03-03,Bo Lind,Ana Pop"
    ),
    "a row for each place": f"Shift,{THREE}\nEarly,Ana Pop,,TBC\n,,,Bo Lind\nLate,,Bo Lind,Ana Pop",
    "a row for those off": (
        f",{THREE}\nEarly,Ana Pop,,Bo Lind\nLate,,Bo Lind,Ana Pop\nOff,Bo Lind,Ana Pop,"
    ),
    "a column for each shift": (
        ",2027-03-01,,2027-03-02,,2027-03-03,\nName,Early,Late,Early,Late,Early,Late\n"
        "Ana Pop,x,,,,,x\nBo Lind,,,,x,x,"
    ),
    "places across": (
        "Date,Shift,Staff 1,Staff 2\n2027-03-01,Early,Ana Pop,\n2027-03-01,Late,,\n"
        "2027-03-02,Early,,\n2027-03-02,Late,,Bo Lind\n"
        "2027-03-03,Early,Bo Lind,\n2027-03-03,Late,Ana Pop,"
    ),
}


@pytest.mark.parametrize("shape", SHAPES_WITH_TIMES)
def test_shapes_with_times(shape):
    assert days_of(SHAPES_WITH_TIMES[shape], marks={"": "off", "0": "off"}) == TIMED


@pytest.mark.parametrize("shape", SHAPES_WITH_NAMES)
def test_shapes_with_named_shifts(shape):
    assert days_of(SHAPES_WITH_NAMES[shape], **BLANK_IS_OFF) == NAMED


@pytest.mark.parametrize("shape", ["shifts down", "shifts across"])
def test_whoever_is_not_named_is_not_taken_to_be_off_unasked(shape):
    assert "who is off" in str(reading_of(SHAPES_WITH_NAMES[shape]).error)


@pytest.mark.parametrize(
    "legend",
    [
        "E = Early 7-15\nN = Night 21:30-07:30",
        "Key: E = Early (07:00 - 15:00); N = Night (21:30 - 07:30)",
        "E,Early,07:00,15:00\nN,Night,21:30,07:30",
        ",Early,E,0700-1500\n,Night,N,2130-0730",
        "E: Early 7am to 3pm\nN - Night 9.30pm to 7.30am",
        "Early (E) 7-15\nNight (N) 21:30-7:30",
    ],
)
def test_a_legend_gives_names_and_times(legend):
    reading = reading_of(f"Name,{WEEK}\nAna,E,E,N,E+N,off,off,E\nBo,N,N,off,off,E,E,E\n\n{legend}")
    found = {label: (s.name, str(s.times)) for label, s in reading.shifts.items()}
    assert found == {
        "E": ("Early", "07:00-15:00"),
        "N": ("Night", "21:30-07:30"),
        "E+N": ("", "07:00-07:00"),
    }
    assert [row["name"] for row in reading.rows] == ["Ana", "Bo"]


def test_the_heading_of_a_total_is_no_legend():
    text = f"Name,{THREE},,OFF,Working days\nAna,E,OFF,E,,1,2"
    assert days_of(text) == {"Ana": "E O E"}


def test_a_night_cut_at_midnight_is_one_shift():
    text = f"Name,{dates(4)}\nAna,20:00-24:00,0:00-8:00,0:00-8:00,\n,,20:00-24:00,,"
    assert days_of(text, **BLANK_IS_OFF) == {"Ana": "20:00-08:00 20:00-08:00 O O"}


def test_two_spells_are_one_shift_with_a_break():
    reading = reading_of(f"Name,{THREE}\nAna,9-13,off,9-13\nAna,16-20,off,")
    assert [(str(s.times), s.times.break_minutes) for s in reading.shifts.values()] == [
        ("09:00-20:00", 180),
        ("09:00-13:00", 0),
    ]


def test_an_absence_under_a_shift_comes_before_it():
    text = f"Name,{dates(4)}\nAna,E,E,off,E\n,,sick,,v\nBo,E,off,E,E"
    assert days_of(text)["Ana"] == "E A O E"
    assert days_of(text, marks={"+v": "leave"})["Ana"] == "E A O A"


def test_types_and_halves_in_a_rota():
    text = f"Name,{dates(5)}\nAna,E,S,AL pm,X,off\nS = Sick"
    [(leave, absences)] = rows(text, "leave", "absences", marks={"x": "leave"})
    assert [(each["type"], each["half"]) for each in absences] == [
        ("Sick", ""),
        ("AL", "pm"),
        ("", ""),
    ]
    assert leave == [date(2027, 3, 2), date(2027, 3, 4)]


def test_digits_as_codes():
    text = f"Name,{dates(5)}\nAna,1,1,2,0,0\nBo,2,0,0,1,1\n\n1,06:00-14:00\n2,14:00-22:00"
    shifts = reading_of(text, marks={"0": "off"}).shifts
    assert [str(shift.times) for shift in shifts.values()] == ["06:00-14:00", "14:00-22:00"]


def test_half_a_shift_and_half_a_day_of_leave():
    text = f"Name,{dates(4)}\nAna,E,E/AL,Sick/E,off"
    [(absences,)] = rows(text, "absences")
    assert [(each["type"], each["half"]) for each in absences] == [("AL", "pm"), ("Sick", "am")]
    assert days_of(text) == {"Ana": "E E E O"}


def test_a_break_beside_the_start_and_the_end():
    head = ",".join(f"{day},," for day in THREE.split(","))
    text = f",{head}\nName{',Start,End,Break' * 3}\nAna,9:00,17:00,30,off,,,9:00,17:00,30"
    assert [shift.times.break_minutes for shift in reading_of(text).shifts.values()] == [30]


def test_hours_and_overtime_after_a_days_dashes_are_no_shift():
    head = ",".join(f"{day},,," for day in THREE.split(","))
    text = f",{head}\nName{',Start,Finish,Length,O/T' * 3}\nAna,900,1730,7.5,,-,-,0,0.5,,,0,"
    text += "\n\n,,,0,82,16.5\n,,,0,900,1700"
    assert reading_of(text, marks={"-": "off"}).marks == {
        "09:00-17:30": "work",
        "-": "off",
        "0": "",
    }


def test_a_word_that_goes_with_its_times_names_the_shift():
    reading = reading_of(f"Name,{THREE}\nAna,Matt1 (08:00-14:00),off,Pom2 (14:30-21:00)")
    assert ([s.name for s in reading.shifts.values()], reading.suspicions) == (
        ["Matt1", "Pom2"],
        [],
    )


def test_a_shaded_weekend_is_no_shift_where_an_empty_cell_is_work():
    book = workbook(f"Name,{THREE}\nAna,off,,\nBob,,off,", dict.fromkeys(["D2", "D3"], "FFFF00"))
    assert days_of(book, marks={"": "work"}) == {"Ana": "O W W", "Bob": "W O W"}


def test_a_csv_file_with_each_line_in_quotes():
    assert rows('"Name,Role,Hours"\n"Ana,Cook,30"', "name", "hours") == [("Ana", 30)]


def test_pm_holds_on_a_sheet_with_a_twelve_hour_clock():
    text = f"Name,{THREE}\nAna,6:00-8:00pm,9-5,2:00-4:00 PM"
    assert days_of(text) == {"Ana": "18:00-20:00 09:00-17:00 14:00-16:00"}
