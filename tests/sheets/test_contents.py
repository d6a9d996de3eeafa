"""Lists whose headings are of no known language. The page guesses from their cells, and says so."""

from datetime import date

import pytest

from rosters.sheets.reading import Pointing
from tests.sheets.reading import reading_of, rows

PEOPLE = ("Ana Pop", "Bo Lind", "Cy Roe", "Di Marsh")


def listed(headings, row):
    return "\n".join([headings, *(row.format(n=n, name=name) for n, name in enumerate(PEOPLE, 1))])


def confirmed(text, **options):
    options |= {"strict": True}
    first = reading_of(text, **options)
    assert (first.rows, first.error.asks) == ([], "check")
    assert "guessed from their cells" in first.suspicions[0]
    return reading_of(text, accepted=first.suspicions, **options)


@pytest.mark.parametrize("headings", ["Ul,Pos,Nim,Dob", "Spis\nUl,Pos,Nim,Dob", ""])
def test_staff(headings):
    reading = confirmed(listed(headings, "{n},Head Cook,{name},{n}.3.1980"))
    assert (reading.kind, *(row["name"] for row in reading.rows)) == ("workers", *PEOPLE)


def test_leave_with_two_spans_and_the_year_that_earned_it():
    row = "{name},1.1.2026,31.12.2026,2.{n}.2027,9.{n}.2027,2.{n}.2028,20.{n}.2028"
    reading = confirmed(listed("Nim,Ga,Go,Xa,Xo,Ya,Yo", row))
    assert [(row["first"], row["last"]) for row in reading.rows if row["name"] == "Bo Lind"] == [
        (date(2027, 2, 2), date(2027, 2, 9)),
        (date(2028, 2, 2), date(2028, 2, 20)),
    ]


@pytest.mark.parametrize(("cells", "shift"), [("7:00,15:00", "07:00-15:00"), ("Early,", "Early")])
def test_shifts(cells, shift):
    text = listed("Dat,Nim,Xa,Xo", "1.3.2027,{name}," + cells)
    text += listed("", "2.3.2027,{name}," + cells)
    reading = confirmed(text, marks={"": "off"})
    assert [[*row["shifts"].values()] for row in reading.rows] == [[shift, shift]] * 4


def test_shifts_in_unknown_words_are_asked_about():
    text = listed("Dat,Tur,Nim", "1.3.2027,Ka,{name}") + listed("", "2.3.2027,Zuv,{name}")
    assert confirmed(text, marks={"": "off", "ka": "work", "zuv": "off"}).shifts.keys() == {"Ka"}


def test_a_program_gets_no_such_guess():
    assert reading_of(listed("Ul,Nim", "{n},{name}")).error.asks == "pointing"


def test_the_users_answer_comes_before_the_guess():
    text = listed("Chef,Nim", "{name}son,{name}")
    assert confirmed(text).rows[0]["name"] == "Ana Popson"
    assert rows(text, "name", strict=True, columns={"nim": "name"}) == [(n,) for n in PEOPLE]


def test_pointing_at_two_dates_beside_a_name_is_leave():
    text, pointing = "Nim,Ab,Ob\nAna,1.3.2027,5.3.2027", Pointing("A2", "B2", "C2")
    assert rows(text, "last", pointing=pointing) == [(date(2027, 3, 5),)]
