"""Dates that a sheet gives in a title, and not over its days."""

import re
from collections.abc import Iterable, Iterator

from rosters.sheets.days import Written, parse_day
from rosters.sheets.reading import Cell
from rosters.sheets.words import fold, month_named

DATE = re.compile(
    r"""(?=(?<![\d/])\b(
        \d{4}-\d\d-\d\d | \d\d?[./-]\d\d?(?:[./-]\d{2,4})?(?![\d./-]*\ [^\W\d]{3,}\ \d)
        | \d\d?\w{0,2}\.?\ [^\W\d]{3,}\.?(?:\ \d{4})?  # 4th January 2027
        | [^\W\d]{3,}\.?\ \d\d?(?:st|nd|rd|th)?\b(?:,?\ \d{4})?  # January 4, 2027
    ))""",
    re.VERBOSE,
)
NOT_THE_PERIOD = re.compile(r"\b(updated|printed|issued|created|revised|version|stand|as of)\b")


def dates_in_titles(cells: Iterable[Cell]) -> Iterator[Written]:
    for cell in cells:
        for text in () if NOT_THE_PERIOD.search(fold(cell.raw)) else DATE.findall(cell.text):
            if written := parse_day(cell._replace(raw=text)):
                yield written
                break


def month_in_title(texts: list[str]) -> tuple[int, int | None, bool] | None:
    """The month, its year, and whether a second month is named too. "April Jones" is no month."""
    texts = [text for text in map(fold, texts) if text and not NOT_THE_PERIOD.search(text)]
    for needs_year in (True, False):
        for text in texts:
            months = [month for word in text.split() if (month := month_named(word))]
            year = re.search(r"\b(?:(0?[1-9]|1[0-2]) )?(20\d\d)\b", text)
            if year and (months or year[1]):
                several = len(months) > 1 and months[-1] == months[-2] % 12 + 1
                return (months or [int(year[1])])[-1 - several], int(year[2]), several
            last_is_month = month_named(text.split()[-1]) and text != "mar"
            if not needs_year and last_is_month:
                several = sum(bool(month_named(each)) for each in set(texts)) > 1
                return months[0], None, several or len(months) > 1
    return None
