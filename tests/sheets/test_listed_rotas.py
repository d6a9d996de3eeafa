"""Rotas that have a row for each shift."""

from datetime import date

from rosters.sheets.reading import Pointing
from tests.sheets.reading import (
    BLANK_IS_OFF,
    days_of,
    reading_of,
    rows,
)


def test_rows_by_week_number_and_weekday():
    text = "Nom,Semaine,Jour,Heure début,Heure fin\nAna,S9,Mardi,,\nAna,S9,Lundi,10:00,19:00"
    assert reading_of(text).error.asks == "year"
    assert rows(text, "work", year=2027, **BLANK_IS_OFF) == [([date(2027, 3, 1)],)]


def test_a_shift_for_a_span_of_days_is_not_leave():
    text = "Name,Start date,End date,Shift\nAna,2027-03-01,2027-03-03,Night\n"
    text += "Bo,2027-03-03,2027-03-04,Late"
    assert days_of(text, **BLANK_IS_OFF) == {"Ana": "Night Night Night O", "Bo": "O O Late Late"}


def test_a_list_with_each_date_once_and_a_count_under_each_day():
    text = "Date,Name,Shift\n2027-03-01,Ana,E\n,Bob,L\n,2,\n2027-03-02,Bob,E\n,1,"
    assert days_of(text, **BLANK_IS_OFF) == {"Ana": "E O", "Bob": "L E"}
    assert "the day above" in reading_of(text, **BLANK_IS_OFF).suspicions[0]


def test_two_duties_are_one_shift_in_either_order():
    text = "Name,Date,Shift\nAna,2027-03-01,E\nAna,2027-03-01,N\nAna,2027-03-02,N\nAna,2027-03-02,E"
    assert days_of(text, **BLANK_IS_OFF) == {"Ana": "E+N E+N"}


def test_two_days_in_one_cell_are_not_one_date():
    text, pointing = "Dag,Nim,Tur\n04 e 05/07,Ana,E", Pointing("B2", "A2", "C2")
    assert "“04 e 05/07” is not a date" in str(reading_of(text, pointing=pointing).error)
