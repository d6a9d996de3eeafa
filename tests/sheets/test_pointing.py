"""Reading a sheet by where the user says that things are. Its words are those of no language."""

from datetime import date

import pytest

from rosters.sheets.reading import Pointing
from tests.sheets.reading import days_of, reading_of, rows

MARKS = {"zu": "off", "ka": "work", "": "off"}
TOLD = {"start": date(2027, 3, 1), "marks": MARKS}
WEEKDAYS = "Vok,Tiz,Wum,Pex,Gol,Ryn,Zab"
ANA, BO = "ka,ka,zu,ka,ka,ka,zu", "zu,ka,ka,ka,zu,ka,ka"
BOTH = {"Ana Pop": "ka ka O ka ka ka O", "Bo Lind": "O ka ka ka O ka ka"}


def turned(text):
    lines = [line.split(",") for line in text.splitlines()]
    return "\n".join(map(",".join, zip(*lines, strict=True)))


@pytest.mark.parametrize(
    "days",
    [
        WEEKDAYS,
        ",".join(f"{n} Blorn" for n in range(1, 8)),
        ",".join(f"{name} {n}.3." for n, name in enumerate(WEEKDAYS.split(","), 1)),
        ",".join(f"{n} Blorn 2027 g." for n in range(1, 8)),
    ],
)
def test_a_grid_either_way_round(days):
    text = f"Ul,Nim,{days},Sut\n1,Ana Pop,{ANA},5\n2,Bo Lind,{BO},5"
    told = TOLD | {"year": 2027}
    assert days_of(text, pointing=Pointing("B2", "C1", "C2"), **told) == BOTH
    assert days_of(turned(text), pointing=Pointing("B2", "A3", "B3"), **told) == BOTH


def test_weeks_under_each_other_follow_on():
    week = f"Nim,{WEEKDAYS}\nAna Pop,{ANA}\nBo Lind,{BO}\n"
    found = days_of(f"{week}\n{week}", pointing=Pointing("A2", "B1", "B2"), **TOLD)
    assert found == {name: f"{days} {days}" for name, days in BOTH.items()}


def test_weeks_of_five_days_side_by_side_leave_out_the_weekend():
    text = "Nim," + ",".join(WEEKDAYS.split(",")[:5] * 2) + "\nAna" + ",ka" * 9 + ",zu"
    assert rows(text, "off", pointing=Pointing("A2", "B1", "B2"), **TOLD) == [
        ([date(2027, 3, 12)],)
    ]


def test_a_range_says_where_a_part_ends():
    text = f"Nim,Fam,{WEEKDAYS}\nAna,Pop,{ANA}\nBo,Lind,{BO}\nBlip,Blop,{BO}"
    found = days_of(text, pointing=Pointing("A2:B3", "C1:E1", "C2"), **TOLD)
    assert found == {"Ana Pop": "ka ka O", "Bo Lind": "O ka ka"}


def test_names_in_the_cells():
    text = "Tur,Vok,Tiz,Wum\nka,Ana Pop,Bo Lind,Ana Pop\nzu,Bo Lind,,"
    found = days_of(text, pointing=Pointing("B2", "B1", "A2"), **TOLD)
    assert found == {"Ana Pop": "ka O ka", "Bo Lind": "O ka O"}


def test_a_list_of_shifts():
    text = "Dag,Nim,Ab,Ob\nVok 1.3.2027,Ana,7:00,15:00\nWum 3.3.2027,Ana,7:00,15:00"
    found = days_of(text, pointing=Pointing("B2", "A2", "C2:D2"), **TOLD)
    assert found == {"Ana": "07:00-15:00 O 07:00-15:00"}


def test_lists_of_staff_and_of_leave_with_no_headings():
    staff = {"pointing": Pointing("B1"), "columns": {"c": "hours"}}
    assert rows("7,Ana,30\n8,Bo,20", "name", "hours", **staff) == [("Ana", 30), ("Bo", 20)]
    leave = {"pointing": Pointing("A1", "B1", "C1"), "kind": "leave"}
    assert rows("Ana,1.3.2027,5.3.2027", "last", **leave) == [(date(2027, 3, 5),)]


@pytest.mark.parametrize(
    ("pointing", "cause"),
    [
        (("A2", "B1", "C3"), "do not belong together"),
        (("A2", "B1"), "all three"),
        (("Ana", "B1", "B2"), "“Ana” is not a cell"),
        (("A2", "Z1", "Z2"), "Z1 lies outside"),
        (("A2", "I1", "I2"), "Row 1, column I: This should be the first date"),
    ],
)
def test_a_slip_in_pointing_names_its_cause(pointing, cause):
    text = f"Nim,{WEEKDAYS},\nAna Pop,{ANA}\nBo Lind,{BO}"
    error = reading_of(text, pointing=Pointing(*pointing), **TOLD).error
    assert (error.asks, cause in str(error)) == ("pointing", True)


def test_leave_that_is_pointed_at_with_no_dates_asks_for_their_column():
    reading = reading_of("Nim,Wek\nAna,1.3.2027", pointing=Pointing("A2"), kind="leave")
    assert (reading.error.asks, reading.columns) == ("columns", {"Nim": "name", "Wek": ""})


def test_leave_whose_first_person_has_none():
    told = {"pointing": Pointing("A1", "B1", "C1"), "kind": "leave"}
    assert rows("Ana,,\nBob,1.3.2027,5.3.2027", "name", "last", **told) == [
        ("Bob", date(2027, 3, 5))
    ]


def test_a_list_of_leave_is_remembered_as_leave():
    text = "Nim,Xa,Xo\nAna,1.3.2027,5.3.2027"
    layout = reading_of(text, pointing=Pointing("A2", "B2", "C2")).layout
    assert rows(text, "last", known_layouts=[layout]) == [(date(2027, 3, 5),)]


def test_a_start_and_an_end_with_their_dates_are_no_leave():
    text = "Nim,Dag,Xa,Xo\nAna,1.3.2027,1.3.2027 07:00,1.3.2027 15:00"
    assert days_of(text, pointing=Pointing("A2", "B2", "C2:D2"), **TOLD) == {"Ana": "07:00-15:00"}
