"""A reading has to earn trust: what is unknown is asked about, and what is unlikely is said."""

import pytest

from tests.sheets.reading import dates, days_of, reading_of, rows, workbook

WEEK = f"Name,{dates()}"
LINE = "E,E,E,E,E,off,off"
SPANS = ("2027-03-01,2027-03-07", "2027-03-08,2027-03-14")
WEEKS_OF_DUTY = "".join(f"\n{name},{span}" for name in ("Ana", "Bob", "Cyd") for span in SPANS)


@pytest.mark.parametrize("work", ["7-15", "E", "Early", "8", "E1"])
@pytest.mark.parametrize("word", ["Zwolnienie", "Mat", "休", "Work accident", "No work", "RETIRO"])
def test_an_unknown_word_is_asked_about(work, word):
    text = f"{WEEK}\nAna,{work},{work},{word},{work},{work},off,off"
    error = reading_of(text, other_marks_are_work=True).error
    assert (error.asks, f"Row 2, column D: Restday does not recognise “{word}”" in str(error)) == (
        "marks",
        True,
    )
    assert days_of(text, marks={word.casefold(): "leave"})["Ana"].split()[2] == "A"


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (f"{WEEK}\nAna,7-15,7-15,V,7-15,7-15,off,off", {}),
        (f"{WEEK}\nAna,E,E,V,E,E,off,off\nE = Early", {}),
        (f"{WEEK}\nAna,E,E,V,E,E,off,off", {"known_shifts": {"e"}}),
    ],
)
def test_so_is_a_code_among_times_or_explained_codes(text, options):
    assert "“V”" in str(reading_of(text, **options).error)


@pytest.mark.parametrize(
    ("line", "asked"),
    [("M,M,A,A,N,L,off", {"l"}), ("M,T,N,D,D,M,off", {"d"}), ("E,E,L,L,N,N,off", set())],
)
def test_the_page_asks_about_a_code_that_does_not_go_with_the_others(line, asked):
    marks = reading_of(f"{WEEK}\nAna,{line}", strict=True).marks
    assert {mark for mark, meaning in marks.items() if not meaning} == asked


@pytest.mark.parametrize(
    ("text", "options", "words"),
    [
        (
            f"Name,{dates(30)}\nAna{',E,L' * 15}\nBo{',E,off' * 15}",
            {},
            "Ana works 30 days in a row",
        ),
        (f"{WEEK}\nAna,{LINE}", {"year": 2026}, "year given is 2026"),
        (f"Rota for May 2027\n{WEEK}\nAna,{LINE}", {}, "“Rota for May 2027” does not fit"),
        (f"{WEEK}\nAna,{LINE}\nAgency cover 2,{LINE}", {}, "do not look like names: “Agency"),
        (f"{WEEK}\nAna,{LINE}\n\n,{LINE}", {}, "Row 4, column B: “E” and more look like"),
        (f"{WEEK}\nAna,{LINE}\nBo Lind\nCy,{LINE}", {}, "left out: “Bo Lind”"),
        (
            f"{WEEK}\nAna,Ranna,Ranna,Urlop,Ranna,Ranna,off,off",
            {},
            "than absences: “Ranna”, “Urlop”",
        ),
        (f"{WEEK}\nAna,{LINE}\nBo,E,E,K,E,E,off,off", {}, "than absences: “K”"),
        (f"{WEEK}\nAl Po,{LINE}\nBo Li,{LINE}\nCy Do,{LINE}\nFloat,{LINE}", {}, "names: “Float”"),
        (f"{WEEK}\nAna,8-16 UW,8-16,8-16,8-16,8-16,off,off", {}, "not read as absences: “UW”"),
        (f"{WEEK}\nAna,09:00-05:00,E,E,E,E,off,off\nE = Early", {}, "a shift of 20 hours"),
        (
            f"{WEEK}\nAna,{LINE}\nName,{dates().replace('-03-', '-05-')}\nAna,{LINE}",
            {},
            "no days between",
        ),
        (f"{WEEK}\nAna,9-5,9-5,5-9,9-5,9-5,off,off", {}, "“5-9” was read as 17:00-21:00"),
        (f"{WEEK}\nAna,E,E,½ AL,E,E,off,off", {}, "read as the morning"),
        (
            f"{WEEK}\nCook,7-15,7-15,7-15,7-15\nCook,15-23,15-23,15-23,15-23",
            {"marks": {"": "off"}},
            "appear twice",
        ),
        (f"{WEEK}\nEarly,Di,Di,Di,Dii,Di,Di,Di", {"marks": {"": "off"}}, "“Dii” appears only once"),
        ("Name,From,To,Days\nAna,2027-03-01,2027-03-03,2.5", {}, "Row 2 has 2.5 days"),
        ("Line,Early,Late,Night,Name\nA,Ana,Bo,Cy,Di\nB,Ed,Flo,Gus,Hal", {}, "most of the sheet"),
        ("Name,From,To\nAna,2027-08-01,2027-09-01\nBob,16/1/2027,16/1/2027", {}, "have swapped"),
        (
            "Name,From,To,Xa,Xo\nAna,1.3.2027,2.3.2027,5.4.2027,9.4.2027",
            {},
            "“Xa” and the next column look like",
        ),
        (f"Name,2027-03-01,{dates()}\nAna,AL,,{LINE[2:]}", {}, "more columns than the others"),
        (
            "Name,Date,Shift,Notes\nAna,2027-03-01,E,Went off sick\nAna,2027-03-02,off,",
            {},
            "and not read as leave",
        ),
        ("Name,From,To" + WEEKS_OF_DUTY, {}, "most people are away on most days"),
        ("Date,Name\n2027-03-01,Ana\n2027-03-02,Bo", {}, "does not say so"),
        ("Name,From,Days\nAna,2027-03-01,10\nLeave", {"kind": "leave"}, "counting weekends"),
    ],
)
def test_an_unlikely_reading_is_pointed_out(text, options, words):
    [suspicion] = reading_of(text, **options).suspicions
    assert words in suspicion
    assert reading_of(text, strict=True, **options).rows == []
    if not words.startswith("than absences"):  # Those are asked about instead.
        assert reading_of(text, strict=True, accepted=[suspicion], **options).rows


def test_an_ordinary_rota_raises_no_suspicion():
    text = f"Ward 7, March 2027\n{WEEK},Total\nAna Pop,{LINE},5\nBo,{LINE},5\nTotal,2,2,2,2,2,0,0"
    reading = reading_of(f"{text}\n\nE = Early 7-15\nPrinted 12 Feb 2027", strict=True)
    assert (reading.error, len(reading.rows)) == (None, 2)


def test_names_that_are_no_people_are_refused():
    error = reading_of(f"Name,{dates(3)}\n7-15,A,B,off\n15-23,B,off,A", kind="roster").error
    assert (error.asks, "not people’s names: “7-15”, “15-23”" in str(error)) == ("pointing", True)


@pytest.mark.parametrize(
    "text",
    [
        f"Title\n{WEEK},Phone\nAna,{LINE},555\n,,keys\nCost,£1,£2\n\nsigned by me",
        "Staff\nName,,Shoe size\nAna,left,38\nTotal,,38",
        "Name,From,To,Status\nAna,2027-03-01,2027-03-02,Approved\nBo,2027-03-01,2027-03-02,Declined",
        "Class,Mon,Tue,Wed,Week\nEveryone,1,2,3,6\nSales,900,800,700",
    ],
)
def test_every_filled_cell_is_used_or_listed_as_skipped(text):
    reading = reading_of(text)
    skipped = [note for note in reading.notes if "skipped" in note]
    unused = [c for row in reading.tables[""] for c in row if c.raw and c.at not in reading.uses]
    assert (reading.error, bool(unused)) == (None, True)
    for cell in unused:
        places = (f"{cell.line} was", f"Column {cell.letters} was", cell.place)
        assert any(note.startswith(places) for note in skipped), cell


YELLOW, GREY = "FFFF00", "DDDDDD"
WEEKEND = {f"{column}{row}": GREY for column in "GH" for row in (2, 3)}


def test_a_colour_that_is_all_a_cell_has_is_asked_about():
    book = workbook(f"{WEEK}\nAna,E,,,E,E\nBo,E,E,E,E,E", {"C2": YELLOW} | WEEKEND)
    error = reading_of(book, marks={"": "off"}).error
    assert "column C: Restday does not recognise an empty cell coloured #ffff00" in str(error)
    assert days_of(book, marks={"": "off", "#ffff00": "leave"})["Ana"] == "E A O E E O O"


def test_a_chart_of_colours_with_its_key():
    colours = {"B2": YELLOW, "C2": YELLOW, "E3": "FF0000", "A5": YELLOW, "A6": "FF0000"}
    book = workbook(f"{WEEK}\nAna\nBo\n\n,Holiday\nSick", colours | WEEKEND)
    found = rows(book, "name", "first", "last", "type", kind="leave")
    assert [(name, a.day, b.day, kind) for name, a, b, kind in found] == [
        ("Ana", 1, 2, "Holiday"),
        ("Bo", 4, 4, "Sick"),
    ]


def test_a_rota_of_colours_alone():
    book = workbook(f"{WEEK}\nAna\nBo", dict.fromkeys(["B2", "C2", "C3", "D3"], YELLOW))
    assert reading_of(book).marks == {"#ffff00": "", "": ""}
    assert days_of(book, marks={"": "off", "#ffff00": "work"})["Bo"].count("O") == 5


def test_off_by_day_and_on_at_night_is_work_once_the_user_has_confirmed_it():
    text, told = f"Shift,{dates(3)}\nNight,Ana,Bob,Ana\nOff,Ana,Ana,Bob", {"marks": {"": "off"}}
    assert "both off and at work" in str(reading_of(text, **told).error)
    [doubt] = reading_of(text, strict=True, **told).suspicions
    assert days_of(text, strict=True, accepted=[doubt], **told)["Ana"] == "Night O Night"


def test_crews_are_not_taken_for_people_unasked():
    reading = reading_of(f"{WEEK}\nGrup A,{LINE}\nGrup B,{LINE}", strict=True)
    assert "do not look like names: “Grup A”, “Grup B”" in str(reading.error)


def test_the_page_asks_about_an_unknown_status_of_leave():
    text = "Name,From,To,Status\nAna,1.3.2027,2.3.2027,Hyvä\nBob,1.3.2027,2.3.2027,Hylätty"
    assert reading_of(text, strict=True).marks == {"hyvä": "", "hylätty": ""}
    assert rows(text, "name", strict=True, marks={"hyvä": "leave", "hylätty": "work"}) == [("Ana",)]
