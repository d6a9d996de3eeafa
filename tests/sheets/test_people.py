"""Which of a rota's rows are people, and what stands beside their names."""

from tests.sheets.reading import (
    BLANK_IS_OFF,
    THREE,
    dates,
    days_of,
    reading_of,
    rows,
)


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


def test_roles_and_hours_in_brackets_or_under_no_heading():
    text = f"Name,{THREE}\nAna (Nurse),E,off,E\nBo (20),off,E,E"
    assert rows(text, "name", "classes", "hours") == [("Ana", ["Nurse"], None), ("Bo", None, 20)]
    text = f",,{THREE}\nRN,Ana Pop,E,off,E\nRN,Bo Lind,off,E,E"
    assert rows(text, "classes", columns={"column a": "classes"}) == [(["RN"],)] * 2


def test_a_row_of_hours_under_each_person_is_nobody():
    text = f"Name,{THREE}\nAna,E,off,E\nNurse,7.5,,7.5\nBo,off,E,E\nCook,,7.5,7.5"
    assert [*days_of(text)] == ["Ana", "Bo"]


def test_somebody_with_a_number_and_no_marks_is_a_person():
    text = f",,{THREE}\nT1,Ana,,,\nT2,Bob,off,,\n,Temps,,,\nT3,Cyd,,off,"
    assert [*days_of(text, marks={"": "work"})] == ["Ana", "Bob", "Cyd"]


def test_staff_numbers_in_place_of_names():
    assert days_of(f"ID,{THREE}\n5774,E,WO,L\n4325,L,L,E") == {"5774": "E O L", "4325": "L L E"}


def test_a_row_of_staff_numbers_is_nobodys():
    text = f"Name,{THREE}\nAna Pop,1,2,off\nBo Lind,off,1,2\nJefe Tarde Sur,32016,32013,32016"
    assert [*days_of(text)] == ["Ana Pop", "Bo Lind"]
