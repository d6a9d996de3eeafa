"""The shapes in which real rotas give their shifts. Each imitates a public spreadsheet."""

from datetime import date

import pytest

from rosters.sheets.reading import Pointing
from tests.sheets.reading import dates, days_of, reading_of, rows, workbook

THREE, WEEK = dates(3), dates()
BLANK_IS_OFF = {"marks": {"": "off"}}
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


def test_rows_by_week_number_and_weekday():
    text = "Nom,Semaine,Jour,Heure début,Heure fin\nAna,S9,Mardi,,\nAna,S9,Lundi,10:00,19:00"
    assert reading_of(text).error.asks == "year"
    assert rows(text, "work", year=2027, **BLANK_IS_OFF) == [([date(2027, 3, 1)],)]


@pytest.mark.parametrize(
    "head",
    [
        f"2027-03-01,{WEEK}",
        f"2027-02-14,{WEEK}",
        "Marzec 2027\n,pon.,wt.,śr.,czw.,pt.,sob.,niedz.\n,1,2,3,4,5,6,7",
        "2027年3月\n,1,2,3,4,5,6,7\n,月,火,水,木,金,土,日",
        f"2027\n,{dates(pattern='%-m月%-d日')}",
        "w/c 01/03/2027\n,Mon 1st,Tue 2nd,Wed 3rd,Thu 4th,Fri 5th,Sat 6th,Sun 7th",
    ],
)
def test_ways_to_head_the_days(head):
    assert rows(f"{head}\nAna,E,E,off,E,E,E,E", "off") == [([date(2027, 3, 3)],)]


def test_days_with_no_month_need_the_first_day():
    text = "Name,29,30,31,1,2,3,4\nAna,E,E,E,off,E,E,E"
    assert reading_of(text).error.asks == "start"
    assert rows(text, "off", start=date(2027, 3, 29)) == [([date(2027, 4, 1)],)]
    assert "not the first day" in str(reading_of(text, start=date(2027, 3, 1)).error)


def test_roles_and_hours_beside_the_names_are_kept_and_a_sum_is_not():
    text = f"Name,Role,Hours,{THREE},Hours\nAna,Nurse,37.5,E,off,E,15\nBo,Cook,20:30,off,E,E,15"
    assert rows(text, "classes", "hours") == [(["Nurse"], 37.5), (["Cook"], 20.5)]
    assert "Column G was skipped: “Hours”." in reading_of(text).notes


def test_people_with_no_marks_are_told_from_titles():
    text = f"Name,{THREE}\nAna Pop,E,,E\nBo Lind,,,\nCy Okoro,,,\nDi Varga,E,E,"
    assert len(days_of(text, **BLANK_IS_OFF)) == 4
    text = f"Name,{THREE}\nGround Floor,,,\nAna Pop,E,,E\nFirst Floor,,,\nDi Varga,E,E,"
    assert [*days_of(text, **BLANK_IS_OFF)] == ["Ana Pop", "Di Varga"]
    assert len(days_of(text, is_person={"first floor": True}, **BLANK_IS_OFF)) == 3


def test_namesakes_are_told_from_somebody_in_two_sections():
    rota = f"Name,{dates(4)}\nAna,E,E,off,off\nBo,E,off,E,E\n"
    assert days_of(f"{rota}Ana,off,off,E,E")["Ana (2)"] == "O O E E"
    assert days_of(f"{rota}Ana,,,L,", **BLANK_IS_OFF)["Ana"] == "E E L O"


def test_a_table_of_totals_beside_the_rota_is_not_people():
    lines = ["Day,Ana,Bo,,S1,,Name,S1", "2027-03-01,S1,OFF,,1,,Ana,4", "2027-03-02,OFF,S1,,1,,Bo,3"]
    lines += [f"2027-03-0{day},S1,OFF,,1" for day in range(3, 9)]
    assert [*days_of("\n".join(lines))] == ["Ana", "Bo"]


def test_the_unfilled_rest_of_a_year_is_not_days_off():
    text = f"Name,{dates(20)}\nAna,E,E,off,E{',-' * 16}"
    assert days_of(text, marks={"-": "off"}) == {"Ana": "E E O E"}


def test_types_and_halves_in_a_rota():
    text = f"Name,{dates(5)}\nAna,E,S,AL pm,X,off\nS = Sick"
    [(leave, absences)] = rows(text, "leave", "absences", marks={"x": "leave"})
    assert [(each["type"], each["half"]) for each in absences] == [
        ("Sick", ""),
        ("AL", "pm"),
        ("", ""),
    ]
    assert leave == [date(2027, 3, 2), date(2027, 3, 4)]


def test_roles_and_hours_in_brackets_or_under_no_heading():
    text = f"Name,{THREE}\nAna (Nurse),E,off,E\nBo (20),off,E,E"
    assert rows(text, "name", "classes", "hours") == [("Ana", ["Nurse"], None), ("Bo", None, 20)]
    text = f",,{THREE}\nRN,Ana Pop,E,off,E\nRN,Bo Lind,off,E,E"
    assert rows(text, "classes", columns={"column a": "classes"}) == [(["RN"],)] * 2


def test_a_row_of_hours_under_each_person_is_nobody():
    text = f"Name,{THREE}\nAna,E,off,E\nNurse,7.5,,7.5\nBo,off,E,E\nCook,,7.5,7.5"
    assert [*days_of(text)] == ["Ana", "Bo"]


def test_digits_as_codes():
    text = f"Name,{dates(5)}\nAna,1,1,2,0,0\nBo,2,0,0,1,1\n\n1,06:00-14:00\n2,14:00-22:00"
    shifts = reading_of(text, marks={"0": "off"}).shifts
    assert [str(shift.times) for shift in shifts.values()] == ["06:00-14:00", "14:00-22:00"]


def test_one_name_for_each_day_is_not_taken_for_leave():
    text = "Date,Name\n" + "\n".join(f"{day},Ana" for day in WEEK.split(",")) + "\n2027-03-08,Bo"
    assert "who is off" in str(reading_of(text).error)
    assert days_of(text, kind="roster", **BLANK_IS_OFF)["Bo"] == "O O O O O O O W"


def test_half_a_shift_and_half_a_day_of_leave():
    text = f"Name,{dates(4)}\nAna,E,E/AL,Sick/E,off"
    [(absences,)] = rows(text, "absences")
    assert [(each["type"], each["half"]) for each in absences] == [("AL", "pm"), ("Sick", "am")]
    assert days_of(text) == {"Ana": "E E E O"}


def test_a_break_beside_the_start_and_the_end():
    head = ",".join(f"{day},," for day in THREE.split(","))
    text = f",{head}\nName{',Start,End,Break' * 3}\nAna,9:00,17:00,30,off,,,9:00,17:00,30"
    assert [shift.times.break_minutes for shift in reading_of(text).shifts.values()] == [30]


def test_a_heading_with_times_keeps_its_name():
    reading = reading_of(f",{THREE}\nOpen 7-1,Ana,Ana,Dov\nClose 1-9,Dov,Dov,", **BLANK_IS_OFF)
    assert ([s.name for s in reading.shifts.values()], reading.suspicions) == (
        ["Open", "Close"],
        [],
    )


def test_hours_and_overtime_after_a_days_dashes_are_no_shift():
    head = ",".join(f"{day},,," for day in THREE.split(","))
    text = f",{head}\nName{',Start,Finish,Length,O/T' * 3}\nAna,900,1730,7.5,,-,-,0,0.5,,,0,"
    text += "\n\n,,,0,82,16.5\n,,,0,900,1700"
    assert reading_of(text, marks={"-": "off"}).marks == {
        "09:00-17:30": "work",
        "-": "off",
        "0": "",
    }


def test_weekdays_over_again_head_another_section_of_the_same_week():
    again = "Registrar,Monday,Tuesday,Wednesday Teaching 10-12,Thursday,Friday,Saturday,Sunday"
    text = f"Name,{WEEK}\nAna,E,E,E,E,E,off,off\n{again}\nBo,off,off,E,E,E,E,E"
    assert rows(text, "off")[1] == ([date(2027, 3, 1), date(2027, 3, 2)],)


def test_the_numbers_of_the_weeks_are_not_the_days():
    weeks = "".join(f",{9 + n // 7}" for n in range(35))
    text = (
        f"2027,March{',' * 31}April\nWeek{weeks}\nName,{dates(35, pattern='%-d')}\nAna{',' * 33}AL"
    )
    assert rows(text, "first", kind="leave") == [(date(2027, 4, 2),)]


def test_a_word_that_goes_with_its_times_names_the_shift():
    reading = reading_of(f"Name,{THREE}\nAna,Matt1 (08:00-14:00),off,Pom2 (14:30-21:00)")
    assert ([s.name for s in reading.shifts.values()], reading.suspicions) == (
        ["Matt1", "Pom2"],
        [],
    )


def test_a_misspelt_weekday_beside_its_date():
    text = f",{WEEK}\nName,Mon,Tue,Wed,Thu,Fry,Sat,Sun\nAna,E,E,E,E,off,E,E"
    assert days_of(text) == {"Ana": "E E E E O E E"}


def test_a_day_on_each_row_with_several_names_and_a_table_of_reserves_below():
    text = "Date,Names\n" + "\n".join(f'{day},"Ana Pop, Bo Lind"' for day in WEEK.split(","))
    text += "\n2027-03-08,Ana Pop\nRESERVES\n2027-03-02,Cy Okoro"
    found = days_of(text, kind="roster", **BLANK_IS_OFF)
    assert found == {"Ana Pop": "W W W W W W W W", "Bo Lind": "W W W W W W W O"}


def test_somebody_with_a_number_and_no_marks_is_a_person():
    text = f",,{THREE}\nT1,Ana,,,\nT2,Bob,off,,\n,Temps,,,\nT3,Cyd,,off,"
    assert [*days_of(text, marks={"": "work"})] == ["Ana", "Bob", "Cyd"]


def test_a_week_of_days_off_is_not_a_row_of_thursdays():
    assert days_of(f"Name,{WEEK}\nAna{',DO' * 7}\nBo{',E' * 7}")["Ana"] == "O O O O O O O"


def test_a_shift_for_a_span_of_days_is_not_leave():
    text = "Name,Start date,End date,Shift\nAna,2027-03-01,2027-03-03,Night\n"
    text += "Bo,2027-03-03,2027-03-04,Late"
    assert days_of(text, **BLANK_IS_OFF) == {"Ana": "Night Night Night O", "Bo": "O O Late Late"}


def test_weekdays_that_were_left_from_another_month_can_be_overruled():
    text, told = (
        "Name,1,2,3,4,5\n,Tue,Wed,Thu,Fri,Sat\nAna,E,E,off,E,E",
        {"start": date(2027, 3, 1)},
    )
    assert "does not fall on the weekday" in str(reading_of(text, **told).error)
    doubts = reading_of(text, strict=True, **told).suspicions
    assert rows(text, "off", strict=True, accepted=doubts, **told) == [([date(2027, 3, 3)],)]


def test_surnames_first_with_times_under_them():
    text = f'Shift,{THREE}\nEarly,"Pop, Ana\n6-14","Lind, Bo","Pop, Ana\n7-14"\n'
    text += 'Late,"Lind, Bo\n14-22","Van Roe, Cy",-\nFrom 08/03/2027,Week of 08/03/2027'
    assert days_of(text, **BLANK_IS_OFF) == {
        "Pop, Ana": "06:00-14:00 O 07:00-14:00",
        "Lind, Bo": "14:00-22:00 Early O",
        "Van Roe, Cy": "O Late O",
    }


def test_staff_numbers_in_place_of_names():
    assert days_of(f"ID,{THREE}\n5774,E,WO,L\n4325,L,L,E") == {"5774": "E O L", "4325": "L L E"}


def test_a_list_with_each_date_once_and_a_count_under_each_day():
    text = "Date,Name,Shift\n2027-03-01,Ana,E\n,Bob,L\n,2,\n2027-03-02,Bob,E\n,1,"
    assert days_of(text, **BLANK_IS_OFF) == {"Ana": "E O", "Bob": "L E"}
    assert "the day above" in reading_of(text, **BLANK_IS_OFF).suspicions[0]


def test_a_tally_beside_the_posts_is_no_post():
    text = "Date,Early,Late,,Name\n2027-03-01,Ana,Bob,,Cyd\n2027-03-02,Bob,Ana,,Ana"
    text += "\n2027-03-03,Bob,,,Bob"
    found = days_of(text, pointing=Pointing("B2", "A2", "B1"), **BLANK_IS_OFF)
    assert found == {"Ana": "Early Late O", "Bob": "Late Early Early"}


def test_rows_that_are_numbered_past_a_month_are_not_its_days():
    text = "Spis, 20 March 2027\n" + "\n".join(f"{n},Kuk,Ana Pop{'a' * n}" for n in range(1, 40))
    assert reading_of(text).error.asks == "pointing"


def test_a_row_of_staff_numbers_is_nobodys():
    text = f"Name,{THREE}\nAna Pop,1,2,off\nBo Lind,off,1,2\nJefe Tarde Sur,32016,32013,32016"
    assert [*days_of(text)] == ["Ana Pop", "Bo Lind"]


def test_a_phone_number_is_no_part_of_a_name():
    text = f"Shift,{THREE}\nEarly,Ana Pop 0712345678,Bo Lind @bo,Ana Pop"
    assert [*days_of(text, **BLANK_IS_OFF)] == ["Ana Pop", "Bo Lind"]


def test_two_duties_are_one_shift_in_either_order():
    text = "Name,Date,Shift\nAna,2027-03-01,E\nAna,2027-03-01,N\nAna,2027-03-02,N\nAna,2027-03-02,E"
    assert days_of(text, **BLANK_IS_OFF) == {"Ana": "E+N E+N"}


def test_a_shaded_weekend_is_no_shift_where_an_empty_cell_is_work():
    book = workbook(f"Name,{THREE}\nAna,off,,\nBob,,off,", dict.fromkeys(["D2", "D3"], "FFFF00"))
    assert days_of(book, marks={"": "work"}) == {"Ana": "O W W", "Bob": "W O W"}


def test_a_title_in_eastern_dates_gives_the_first_day():
    text = "排班2027年3月29日-4月2日\nName,29,30,31,1,2\nAna,E,E,off,E,E"
    assert rows(text, "off") == [([date(2027, 3, 31)],)]


def test_initials_with_spaces_between():
    text = f"Shift,{THREE}\nEarly,AP BL,AP/CR,BL CR Di\nLate,CR,BL,AP"
    found = days_of(text, **BLANK_IS_OFF)
    assert (found["AP"], [*found]) == ("Early Early Late", ["AP", "BL", "CR", "Di"])


def test_a_csv_file_with_each_line_in_quotes():
    assert rows('"Name,Role,Hours"\n"Ana,Cook,30"', "name", "hours") == [("Ana", 30)]


def test_two_days_in_one_cell_are_not_one_date():
    text, pointing = "Dag,Nim,Tur\n04 e 05/07,Ana,E", Pointing("B2", "A2", "C2")
    assert "“04 e 05/07” is not a date" in str(reading_of(text, pointing=pointing).error)


def test_pm_holds_on_a_sheet_with_a_twelve_hour_clock():
    text = f"Name,{THREE}\nAna,6:00-8:00pm,9-5,2:00-4:00 PM"
    assert days_of(text) == {"Ana": "18:00-20:00 09:00-17:00 14:00-16:00"}
