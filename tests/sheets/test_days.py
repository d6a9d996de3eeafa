"""How a rota's days are headed, and what only looks like days."""

from datetime import date

import pytest

from tests.sheets.reading import (
    WEEK,
    dates,
    days_of,
    reading_of,
    rows,
)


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


def test_the_unfilled_rest_of_a_year_is_not_days_off():
    text = f"Name,{dates(20)}\nAna,E,E,off,E{',-' * 16}"
    assert days_of(text, marks={"-": "off"}) == {"Ana": "E E O E"}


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


def test_a_misspelt_weekday_beside_its_date():
    text = f",{WEEK}\nName,Mon,Tue,Wed,Thu,Fry,Sat,Sun\nAna,E,E,E,E,off,E,E"
    assert days_of(text) == {"Ana": "E E E E O E E"}


def test_a_week_of_days_off_is_not_a_row_of_thursdays():
    assert days_of(f"Name,{WEEK}\nAna{',DO' * 7}\nBo{',E' * 7}")["Ana"] == "O O O O O O O"


def test_weekdays_that_were_left_from_another_month_can_be_overruled():
    text, told = (
        "Name,1,2,3,4,5\n,Tue,Wed,Thu,Fri,Sat\nAna,E,E,off,E,E",
        {"start": date(2027, 3, 1)},
    )
    assert "does not fall on the weekday" in str(reading_of(text, **told).error)
    doubts = reading_of(text, strict=True, **told).suspicions
    assert rows(text, "off", strict=True, accepted=doubts, **told) == [([date(2027, 3, 3)],)]


def test_rows_that_are_numbered_past_a_month_are_not_its_days():
    text = "Spis, 20 March 2027\n" + "\n".join(f"{n},Kuk,Ana Pop{'a' * n}" for n in range(1, 40))
    assert reading_of(text).error.asks == "pointing"


def test_a_title_in_eastern_dates_gives_the_first_day():
    text = "排班2027年3月29日-4月2日\nName,29,30,31,1,2\nAna,E,E,off,E,E"
    assert rows(text, "off") == [([date(2027, 3, 31)],)]
