"""What lists of staff, leave and demand say beyond names and days."""

from datetime import date

import pytest

from tests.sheets.reading import reading_of, rows


def test_hours_and_allowances():
    text = "Name,Contracted hours per week,Holiday entitlement\nAna,37:30,28\nBo,22.5 h,16.8\nCy,,"
    assert rows(text, "hours", "allowance") == [(37.5, 28), (22.5, 16.8), (None, None)]


def test_a_months_hours_and_an_allowance_in_hours_are_not_taken_for_a_week_or_days():
    reading = reading_of("Name,Hours,Allowance\nAna,160,210")
    assert (reading.rows[0].keys() & {"hours", "allowance"}, len(reading.suspicions)) == (set(), 1)


@pytest.mark.parametrize(
    ("columns", "cells", "found"),
    [
        ("Leave type,Half day", "Sickness,pm", ("Sickness", "pm")),
        ("Type,Half day", "Annual,Yes", ("Annual", "am")),
        ("Type,Half day", "Annual,No", ("Annual", "")),
        ("Reason,Days", "Sick,0.5", ("Sick", "am")),
        ("Days,Notes", "0.5,PM", ("", "pm")),
        ("Reason,Days", "Wedding in Spain,1", ("", "")),
        ("Type,Start time,End time", "Annual,13:00,17:00", ("Annual", "pm")),
        ("Type,Notes", "Holiday (afternoon),", ("Holiday", "pm")),
    ],
)
def test_types_and_half_days(columns, cells, found):
    text = f"Name,From,To,{columns}\nAna,2027-03-01,2027-03-01,{cells}"
    assert rows(text, "type", "half") == [found]


@pytest.mark.parametrize(
    "text",
    [
        "Day,Shift,Class,Needed\nMon,Early,,3\nMon,Late,,2\nMon,Late,Nurse,1",
        "Shift,Role,Mon,Tue,Wed\nEarly,,3,,\nLate,,2,,\nLate,Nurse,1,,\nTotal,,5,,",
        ",Mon,,Tue,,Wed,\nRole,Early,Late,Early,Late,Early,Late\nEveryone,3,2\nNurse,,1",
    ],
)
def test_demand_by_shift(text):
    assert rows(text, "day", "shift", "class", "min") == [
        ("mon", "Early", None, 3),
        ("mon", "Late", None, 2),
        ("mon", "Late", "Nurse", 1),
    ]


@pytest.mark.parametrize(
    "text",
    [
        "Shift,Mon,Tue,Wed\nEarly 7-15,3,3,3",
        "Day,Early 7-15\nMon,3\nTue,3\nWed,3",
        "Shift,Start,End,Mon,Tue,Wed\nEarly,07:00,15:00,3,3,3",
    ],
)
def test_demand_may_give_its_shifts_times(text):
    reading = reading_of(text)
    assert {label: str(s.times) for label, s in reading.shifts.items()} == {"Early": "07:00-15:00"}
    assert [row["min"] for row in reading.rows] == [3, 3, 3]


def test_the_span_in_which_leave_was_earned_is_not_leave():
    row = "Ana,2026-01-01,2026-12-31,2027-03-01,2027-03-05"
    found = rows(
        f"Nome,Início aquisitivo,Fim aquisitivo,Início das férias,Fim das férias\n{row}", "first"
    )
    assert found == [(date(2027, 3, 1),)]
    unclear = f"Name,Accrual start,Accrual end,Start,End\n{row}"
    assert reading_of(unclear, kind="leave").error.asks == "columns"
    assert rows(unclear, "first", kind="leave", columns={"start": "first", "end": "last"}) == found


def test_a_cell_that_says_there_is_no_email():
    assert rows("Name,Email\nAna,NaN\nBob,-", "email") == [(None,), (None,)]
