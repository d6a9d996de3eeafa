"""Dates, day numbers and weeks."""

from datetime import date

import pytest

from rosters.period import Period

MARCH = Period(date(2027, 3, 1), date(2027, 3, 31))  # It starts on a Monday.


def test_dates_and_day_numbers_convert_both_ways():
    assert [*map(MARCH.number_of, MARCH.dates)] == [*range(31)]
    assert (MARCH.date_of(-1), MARCH.number_of(date(2027, 4, 1))) == (date(2027, 2, 28), 31)
    assert [day in MARCH for day in map(MARCH.date_of, (-1, 0, 30, 31))] == [0, 1, 1, 0]


@pytest.mark.parametrize(
    ("first", "last", "shared"),
    [(-5, -2, []), (-5, 1, [0, 1]), (3, 3, [3]), (29, 40, [29, 30]), (35, 40, [])],
)
def test_another_periods_days_are_cut_to_this_one(first, last, shared):
    assert [*MARCH.numbers_of(Period(MARCH.date_of(first), MARCH.date_of(last)))] == shared


def test_the_days_before_a_date_are_counted_within_it():
    days = (date.min, MARCH.start, date(2027, 3, 10), date.max)
    assert [*map(MARCH.days_before, days)] == [0, 0, 9, 31]


def test_its_neighbours_touch_it():
    assert MARCH.preceding(28) == Period(date(2027, 2, 1), date(2027, 2, 28))
    assert MARCH.following(30) == Period(date(2027, 4, 1), date(2027, 4, 30))


def test_only_the_last_week_can_be_short():
    assert [len(week) for week in MARCH.week_windows] == [7, 7, 7, 7, 3]
    assert (MARCH.weeks, MARCH.week_window(9)) == (5, range(7, 14))
    assert [*filter(MARCH.starts_week, range(-3, 31))] == [0, 7, 14, 21, 28]
    assert MARCH.in_whole_weeks() == Period.of_weeks(MARCH.start, 5)


@pytest.mark.parametrize(
    ("weeks", "cyclic", "weekends"),
    [(2, False, [[0], [6, 7], [13]]), (1, True, [[6, 0]]), (2, True, [[6, 7], [13, 0]])],
)
def test_a_weekend_may_lie_in_two_weeks(weeks, cyclic, weekends):
    from_sunday = Period.of_weeks(date(2027, 3, 7), weeks)
    assert from_sunday.weekends([5, 6], cyclic=cyclic) == weekends


def test_weeks_and_months_reach_past_its_ends():
    period = Period(date(2027, 3, 31), date(2027, 4, 6)).with_weeks_from(0)  # From a Wednesday.
    assert period.calendar_weeks == [range(-2, 5), range(5, 12)]
    assert period.week_windows == [range(5), range(5, 7)]
    assert period.calendar_months == [range(-30, 1), range(1, 31)]
    assert (period.weeks, period.is_whole_weeks, period.is_month) == (1, False, False)
    assert period.following(9).calendar_weeks[0] == range(-2, 5)
    assert period.in_whole_weeks() == Period.of_weeks(date(2027, 3, 29), 2)
    assert MARCH.is_month
