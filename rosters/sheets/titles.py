"""Dates that a sheet gives in a title, and not over its days."""

import re
from collections.abc import Iterable, Iterator
from itertools import islice

from rosters.sheets.calendar_words import month_named
from rosters.sheets.days import Written, parse_day
from rosters.sheets.reading import Cell, Table
from rosters.sheets.times import spells_in
from rosters.sheets.words import fold

DATE = re.compile(
    r"""(?=(?<![\d/])(?:\b|(?=\d{4}[年년]))(
        \d{4}-\d\d-\d\d | \d{4}[年년]\ ?\d\d?[月월]\ ?\d\d?[日일]
        | \d\d?[./-]\d\d?(?:[./-]\d{2,4})?(?![\d./-]*\ [^\W\d]{3,}\ \d)
        | \d\d?\w{0,2}\.?\ [^\W\d]{3,}\.?(?:\ \d{4})?  # 4th January 2027
        | [^\W\d]{3,}\.?\ \d\d?(?:st|nd|rd|th)?\b(?:,?\ \d{4})?  # January 4, 2027
    ))""",
    re.VERBOSE,
)
FIRST_OF_A_MONTH = re.compile(r"(20\d\d) (0[1-9]|1[0-2]) 01")  # In a cell that shows as a month.
EASTERN_MONTH = re.compile(r"(?:(20\d\d) ?[年년] ?)?(?<!\d)(1[0-2]|0?[1-9]) ?[月월]")  # 2027年3月
WEEK = re.compile(r"week|\bw ?[ce]\b|woche|\bkw|saptaman|semaine|semana")
NOT_THE_PERIOD = re.compile(r"\b(updated|printed|issued|created|revised|version|stand|as of)\b")


def dates_in_titles(cells: Iterable[Cell]) -> Iterator[Written]:
    for cell in cells:
        for text in () if NOT_THE_PERIOD.search(fold(cell.raw)) else DATE.findall(cell.text):
            if written := parse_day(cell._replace(raw=text)):
                yield written
                break


def about_the_period(cells: list[Cell]) -> list[Cell]:
    """Under "Rota April 2027", a date is that of a signature, unless it is a week's."""
    dated = {cell for cell in cells if any(dates_in_titles([cell]))}
    month = month_in_title([cell.text for cell in cells if cell not in dated])
    if month is None or month[1] is None:
        return cells
    return [cell for cell in cells if cell not in dated or WEEK.search(fold(cell.raw))]


def month_in_title(texts: list[str]) -> tuple[int, int | None, bool] | None:
    """The month, its year, and whether a second month is named too. "April Jones" is no month."""
    if eastern := next(filter(None, map(EASTERN_MONTH.search, texts)), None):
        return int(eastern[2]), int(eastern[1]) if eastern[1] else None, False
    texts = [text for text in map(fold, texts) if text and not NOT_THE_PERIOD.search(text)]
    for needs_year in (True, False):
        for text in texts:
            if first := FIRST_OF_A_MONTH.fullmatch(text):
                return int(first[2]), int(first[1]), False
            months = [month for word in text.split() if (month := month_named(word))]
            year = re.search(r"\b(?:(0?[1-9]|1[0-2]) )?(20\d\d)\b", text)
            if year and (months or year[1]):
                several = len(months) > 1 and months[-1] == months[-2] % 12 + 1
                month = (months or [int(year[1])])[-1 - several]
                of_january = several and month == 12 and year.end() == len(text)
                return month, int(year[2]) - of_january, several
            last_word = re.sub(r"^(\w+) \d\d$", r"\1", text).split()[-1]  # Also of "Jan 27".
            last_is_month = month_named(last_word) and text != "mar"
            if not needs_year and last_is_month:
                several = sum(bool(month_named(each)) for each in set(texts)) > 1
                return months[0], None, several or len(months) > 1
    return None


def year_in_titles(tables: dict[str, Table], first: Written | None = None) -> int | None:
    """That of the `first` date. A rota for January 2027 may begin on 28 December."""
    for title in titles_of(tables):
        if year := re.search(r"(?<![\d:-])20\d\d(?![\d:])", title):
            month, titled, _several = month_in_title([title]) or (None, None, False)
            return (titled or int(year[0])) - (month == 1 and _is_in_december(first))
    return None


def names_two_years(tables: dict[str, Table]) -> bool:
    """As in "Leave 2026/27", where only the office knows in which month the year turns."""
    spans = (re.search(r"\b20(\d\d) ?[-–/] ?(?:20)?(\d\d)\b", title) for title in titles_of(tables))
    return any(span and int(span[2]) == int(span[1]) + 1 for span in spans)


def titles_of(tables: dict[str, Table]) -> list[str]:
    tops = (islice((r for r in table if any(c.raw for c in r)), 6) for table in tables.values())
    cells = (cell for rows in tops for row in rows for cell in row)
    return [*(cell.raw for cell in cells if _is_a_title(cell)), *tables]


def _is_a_title(cell: Cell) -> bool:
    """A shift such as 1200-2000 names no year."""
    is_a_shift = spells_in(cell.raw)[0] and not re.search(
        r"20\d\d ?[-–/] ?(20)?[2-9]\d\b", cell.raw
    )
    return not (parse_day(cell) or is_a_shift or NOT_THE_PERIOD.search(fold(cell.raw)))


def _is_in_december(day: Written | None) -> bool:
    if day is None:
        return False
    return day.month == 12 if day.ordered else min(day.day, day.month) == 12


def month_near(rows: Table) -> tuple[int, int | None, bool] | None:
    """As `month_in_title`, from these rows, the last first, and then from the sheet's name."""
    near = about_the_period([cell for row in rows[::-1] for cell in row])
    return month_in_title([*(cell.text for cell in near), rows[0][0].sheet])


def month_as_heading(cell: Cell) -> int | None:
    """If the cell names one month and nothing else, as in "MARCH - 3" or "Mar 2027"."""
    if first := FIRST_OF_A_MONTH.fullmatch(text := fold(cell.raw)):
        return int(first[2])
    if eastern := EASTERN_MONTH.fullmatch(cell.text):
        return int(eastern[2])
    months = {month_named(word) for word in text.split() if not word.isdigit()}
    return months.pop() if len(months) == 1 else None
