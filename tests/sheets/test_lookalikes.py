"""Things that look like other things, and would be misread without a word."""

from datetime import date

import pytest
from openpyxl import Workbook

from rosters.sheets.reader import read
from tests.sheets.reading import rows, saved

DATES = "Name," + ",".join(f"2027-01-{day:02}" for day in range(4, 11))
WEEKDAYS = "Mon,Tue,Wed,Thu,Fri,Sat,Sun"
WEEK = "E,E,E,E,E,off,off"


def lines(text, **options):
    found = {}
    for name, *days in rows(text, "name", "work", "off", "leave", **options):
        letters = {day: letter for letter, some in zip("WOL", days, strict=True) for day in some}
        found[name] = "".join(letters[day] for day in sorted(letters))
    return found


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("Name,Start date,End date,Type\nAna,2027-01-04,2027-10-08,Maternity", "leave"),
        ("Name,From,To,Days charged\nAna,2027-01-04,2027-10-08,199", "leave"),
        ("Name,From,To,FTE,Working days\nAna,2027-01-04,2027-01-08,1,5", "leave"),
        ("Name,Days per week,First day,Last day\nAna,5,2027-06-01,2027-08-31", "workers"),
        ("Name,Role,Start,End\nAna,a,,\nBo,a,,\nCy,a,2027-06-01,2027-08-31", "workers"),
        ("Name,Date,Shift,In,Out\nAna,2027-01-04,Early,7:00,15:00", "roster"),
        ("Nom;Début de l'absence;Fin de l'absence\nAna;14/01/2027;18/10/2027", "leave"),
        ("Name,From,To,Days per week,Holiday notes\nAna,2020-03-01,,5,", "workers"),
        ("Name,Start,End\nAna,2027-01-04 21:00,2027-01-05 07:00", "roster"),
        ("Name,Date,In,Out\nAna,2027-01-04,7:00,15:00", "roster"),
    ],
)
def test_leave_staff_and_shifts_are_told_apart(text, kind):
    assert read(text.encode()).kind == kind


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("Ana,8,8,8,8,8,,\nBo,AL,AL,AL,AL,AL,,", {"Ana": "WWWWWOO", "Bo": "LLLLLOO"}),
        ("Ana,8,8,8,8,8,,\nBo,Course,Course,,,,,", {"Ana": "WWWWWOO", "Bo": "WWOOOOO"}),
        ("Ana,✓,✓,✓,✓,✓,,\nStaff in,1,1,1,1,1,0,0", {"Ana": "WWWWWOO"}),
        ("Ana,E,E,E,E,E,L,off\nBo,E,,,,,,", {"Ana": "WWWWWWO", "Bo": "WOOOOOO"}),
        ("Ana,N,Annual training,N,H,,,\nN = Night (2 h rest)\nH - Holiday", {"Ana": "WWWLOOO"}),
        ("Key,E,E,,,L,L,L\nBo,,,E,E,L,L,L", {"Key": "WWOOWWW", "Bo": "OOWWWWW"}),
        ("Ana,8-4,9-4,10-4,,,,\nBo,,,7.30-3,7.30-3,7.30-3,,", {"Ana": "WWWOOOO", "Bo": "OOWWWOO"}),
        ("Ana,Sick cover,Off site,Rest day working,Paternity,Not in,,", {"Ana": "WWWLOOO"}),
        ("Ana,E,H,S,E,E,,\nOn call,AP,AP,,,AP,,\nH,Holiday\nS: Sick", {"Ana": "WLLWWOO"}),
        ("Ana,E,H,S,E,E,,\nKey: E = Early H = Holiday S = Sick", {"Ana": "WLLWWOO"}),
    ],
)
def test_people_and_marks(body, expected):
    assert lines(f"{DATES}\n{body}", marks={"": "off"}) == expected


def test_a_usual_mark_that_the_legend_explains_otherwise_is_asked_about():
    error = read(f"{DATES}\nAna,R,R,R,T,T,off,off\nR = Reception".encode()).error
    assert (error.asks, "“R”" in str(error)) == ("marks", True)


@pytest.mark.parametrize(
    ("head", "first"),
    [
        ("Week ending 2 May 2027\nName,26,27,28,29,30,1,2", date(2027, 4, 26)),
        ("Week commencing 29 March 2027\nName,29,30,31,1,2,3,4", date(2027, 3, 29)),
        ("28 December - 3 January 2027\nName,28,29,30,31,1,2,3", date(2026, 12, 28)),
        ("January 2027\nName,28/12,29/12,30/12,31/12,1/1,2/1,3/1", date(2026, 12, 28)),
        ("April 2027\nErstellt am 15.03.2027\nName,5,6,7,8,9,10,11", date(2027, 4, 5)),
        ("Month:,2027-03-01\nName,1,2,3,4,5,6,7", date(2027, 3, 1)),
        ("February 2027\nName,22,23,24,25,26,27,28,29,30,31", date(2027, 2, 22)),
    ],
)
def test_a_week_at_the_turn_of_a_month(head, first):
    assert rows(f"{head}\nAna,{WEEK}", "work")[0][0][0] == first


def test_undated_blocks_are_the_next_week_only_for_the_same_people():
    book = Workbook()
    for title in ("Week 1", "Old Town"):
        sheet = book.create_sheet(title)
        for line in (f"Tills,{WEEKDAYS}", f"Ana,{WEEK}", f"Bakery,{WEEKDAYS}", f"Bo,{WEEK}"):
            sheet.append(line.split(","))
    weekends = [date(2027, 1, day) for day in (9, 10, 16, 17)]
    assert rows(saved(book), "off", start=date(2027, 1, 4)) == [(weekends,), (weekends,)]


def test_other_names_and_dates_are_not_the_persons():
    text = (
        "Nr,Partner name,Employee,Start date,Probation end,Termination date,Working days\n"
        ",,Nurses\n1,Bo,Ana,2020-03-01,2020-09-01,2027-01-31,Mon-Wed & Fri\n,,Leavers\n2,,Cy"
    )
    assert rows(text, "name", "staff_number", "last_day", "days_off", "always_off") == [
        ("Ana", None, date(2027, 1, 31), 3, [3, 5, 6])
    ]


@pytest.mark.parametrize(
    "text",
    [
        "Holidays 2027\nName,Dates\nAna,4-8 Jan\nAna,Mar 1-5",
        "Name,From,To,From,To\nAna,2027-01-04,2027-01-08,2027-03-01,2027-03-05",
        "Name,Hire date,Leave start,Leave end,Leave status\n"
        "Ana,2020-01-01,2027-01-04,2027-01-08,Request approved\n"
        "Ana,2020-01-01,2027-02-01,2027-02-02,Submitted\nAna,2020-01-01,2027-03-01,2027-03-05,",
    ],
)
def test_spans_of_leave(text):
    assert rows(text, "first", "last") == [
        (date(2027, 1, 4), date(2027, 1, 8)),
        (date(2027, 3, 1), date(2027, 3, 5)),
    ]


def test_a_leave_year_that_spans_two_is_not_guessed():
    error = read(b"Holidays 2026/27\nName,From,To\nAna,8 Feb,12 Feb").error
    assert "Row 3, column B: “8 Feb” needs its year" in str(error)


def test_demand_stays_on_its_own_days():
    text = "Role,Mon,Tue,Wed\nSales assistant,3,2,1\nMax,5,,\nSales,900,800,700"
    assert rows(text, "day", "min", "max") == [("mon", 3, 5), ("tue", 2, None), ("wed", 1, None)]
    assert rows("Day,Needed\nFri-Sun,2", "day") == [("fri",), ("sat",), ("sun",)]
