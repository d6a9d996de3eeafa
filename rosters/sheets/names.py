"""Whether what was read as names could be the names of people."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable

from django.utils.translation import gettext as _

from rosters.sheets.calendar_words import weekdays_named
from rosters.sheets.days import parse_day
from rosters.sheets.formats.workbook import MOST_CELLS
from rosters.sheets.headings import field_of
from rosters.sheets.reading import Cell, Options, Reading, SheetError, quoted
from rosters.sheets.times import is_clock, spells_in
from rosters.sheets.words import MARKS, fold, is_shift_word, key_of, means

OF_TIMES = ("start", "end", "from", "to", "in", "out", "date")
MOST_PEOPLE = 2000
MOST_WORDS = 9
BETWEEN_NAMES = re.compile(
    r"[\n;&+、，|]|/(?!\d)| and | und | et | y |(?<=[\u3400-\u9fff]) (?=[\u3400-\u9fff]{2})"
)
OF_WORK = re.compile(
    r"\b(totals?|shifts?|hours|staff|team|cover|week|costs?|notes?|department|schicht|turno|summe)\b"
)


def may_be_a_name(text: str) -> bool:
    """A code such as "E1" is none, where two signs may well be a Chinese name."""
    is_long = len(re.sub(r"[\W\d]", "", text)) > (2 if text.isascii() else 1)
    return is_long and not is_odd(text)


def names_in(cell: Cell, whole: set[str]) -> list[str]:
    """A cell may have several. Those in `whole` are one name, though they have a comma."""
    parts = _lines_of(cell)
    split = ([part] if spells_in(part)[1] in whole else part.split(",") for part in parts)
    found = [name.strip() for names in split for name in names if name.strip()]
    return [each for name in found for each in (_initials_in(name) or [name])]


def names_with_commas(cells: Iterable[Cell]) -> set[str]:
    """In "Renn, Tobias" the two never stand without each other, unlike colleagues."""
    texts = {spells_in(part)[1] for cell in cells for part in _lines_of(cell)}
    found = defaultdict(set)
    for text in texts:
        for name in text.split(","):
            found[name.strip()].add(text)
    two = {text for text in texts if text.count(",") == 1}
    pairs = {text for text in two if " " not in text.partition(",")[0]}
    apart = {text for text in pairs if any(len(found[n.strip()]) > 1 for n in text.split(","))}
    return two if 2 * len(apart) < len(pairs) and 2 * len(pairs) >= len(texts) else set()


def _initials_in(text: str) -> list[str]:
    """Where people go by their initials, a space is enough between them."""
    words = re.findall(r"[^\s()]+", text)
    are_short = all(word.isalpha() and len(word) == 2 for word in words)
    return words if are_short and 2 * sum(map(str.isupper, words)) > len(words) else []


def _lines_of(cell: Cell) -> list[str]:
    """Times on a line of their own belong to the name above them."""
    lines: list[str] = []
    for part in (" ".join(part.split()) for part in BETWEEN_NAMES.split(cell.raw)):
        spells, rest = spells_in(part)
        if lines and spells and not rest:
            lines[-1] += f" {part}"
        elif fold(part):
            lines.append(part)
    return lines


def is_something_else(text: str) -> bool:
    """A time, a date, a shift or a mark."""
    words = fold(text)
    return bool(
        spells_in(text)[0]
        or (is_clock(text) and not text.isdigit())
        or (not text.isdigit() and parse_day(Cell(text, "", 0, 0)))
        or is_shift_word(text)
        or (len(words) > 5 and weekdays_named(words))
        or (len(words) > 2 and key_of(text) in MARKS)
    )


def check_names(names: Iterable[str], options: Options, reading: Reading) -> None:
    """Those whom the team has, or whom the user calls people, are beyond doubt."""
    names = [*dict.fromkeys(names)]
    require_within_limit(len(names))
    new = [
        n for n in names if not (fold(n) in options.known_names or options.is_person.get(fold(n)))
    ]
    wrong = [name for name in new if is_something_else(name) or fold(name) in OF_TIMES]
    if 2 * len(wrong) > len(names) and not options.pointing:
        message = _("These are where the names should be, but they are not people’s names: %s.")
        raise SheetError(message % quoted(wrong), "pointing")
    unlike = odd_ones_out(names) if reading.kind == "roster" or options.strict else set()
    unlike |= _enumerated(names) if options.strict else set()
    if odd := [name for name in new if is_odd(name) or name in unlike]:
        reading.suspect(
            _("These were read as people, but do not look like names: %s.") % quoted(odd)
        )


def require_within_limit(people: int, days: int = 1) -> None:
    """A sheet that names only who is at work stands for a cell of each person on each day."""
    if people > MOST_PEOPLE:
        raise SheetError(_("The file names more people than the limit of %d.") % MOST_PEOPLE)
    if people * days > MOST_CELLS:
        raise SheetError(_("The file has too many people and days for one roster."))


def odd_ones_out(names: Collection[str]) -> set[str]:
    """Among full names, a single word, a phrase in small letters, or one that ends in a number."""
    unlike = {
        name
        for name in names
        if " " not in name or (name[0].isupper() and name[1:].islower()) or name[-1].isdigit()
    }
    return unlike if 3 * len(unlike) <= len(names) - len(unlike) else set()


def _enumerated(names: list[str]) -> set[str]:
    """Those of crews or lines, such as "Group A" and "Group B"."""
    stems = {name[:-1] for name in names}
    return {*names} if names[1:] and len(stems) == 1 and stems.pop().endswith(" ") else set()


def is_odd(text: str) -> bool:
    words = fold(text)
    is_a_heading = field_of(text) and len(words.split()) == 1 and len(words) > 3
    return bool(
        is_something_else(text)
        or not re.search(r"[^\W\d]{2}|[\u3400-\u9fff]", words)
        or len(words.split()) > MOST_WORDS
        or re.search(r"[:：=@_]|,.*,", text)
        or OF_WORK.search(words)
        or is_a_heading
        or means(text, "nobody")
    )
