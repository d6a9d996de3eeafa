"""Times of day, in the spellings that rotas use."""

import pytest

from rosters.sheets.times import between, times_in


@pytest.mark.parametrize(
    ("text", "times"),
    [
        *((text, "07:00-15:00") for text in ("07:00 - 15:00", "0700-1500", "700–1500", "7-15")),
        *((text, "07:00-15:00") for text in ("7-3", "7am-3pm", "7a-3p", "7 to 3", "7-3 P.M.")),
        *((text, "07:00-15:00") for text in ("7h à 15h", "7-15 Uhr", "07:00\n15:00", "7:00~15:00")),
        *((text, "07:30-15:00") for text in ("7.30-3", "7h30-15h00", "07:30:00/15:00:00")),
        *((text, "22:00-06:00") for text in ("22-6", "10pm-6am", "10-6am", "10pm-6", "2200-0600")),
        *((text, "14:00-22:00") for text in ("2-10", "2-10pm", "2pm-10")),
        ("９：００～１８：００", "09:00-18:00"),
        ("12-8", "12:00-20:00"),
        ("16-24", "16:00-00:00"),
        ("0-8", "00:00-08:00"),
        ("08:00-08:00", "08:00-08:00"),
        ("8-12", "08:00-12:00"),
    ],
)
def test_spellings(text, times):
    found, rest = times_in(text)
    assert (str(found), rest) == (times, "")


@pytest.mark.parametrize(
    "text", ["8", "7.5", "1/2", "2027-03-01", "25-30", "9:75-17", "0-0", "8 4"]
)
def test_what_is_no_span_of_time(text):
    assert times_in(text)[0] is None


@pytest.mark.parametrize(
    ("text", "times", "pause", "rest"),
    [
        ("9-1, 5-9", "09:00-21:00", 240, ""),
        ("07:00-19:30 (1 hr unpaid break)", "07:00-19:30", 60, ""),
        ("9-13 / 16-20", "09:00-20:00", 180, ""),
        ("Early 07:00–15:00, break 30 min", "07:00-15:00", 30, "Early"),
        ("9:00 - 17:00\nTills", "09:00-17:00", 0, "Tills"),
    ],
)
def test_breaks_and_remarks(text, times, pause, rest):
    found, words = times_in(text)
    assert (str(found), found.break_minutes, words) == (times, pause, rest)


def test_a_start_and_an_end_in_cells_of_their_own():
    pairs = ("800", "1630"), ("8", "16.5"), ("2027-01-04 08:00", "2027-01-04 16:30")
    assert {str(between(*pair)) for pair in pairs} == {"08:00-16:30"}
