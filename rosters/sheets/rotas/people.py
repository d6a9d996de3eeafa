"""Telling a rota's people from its totals, legends and signatures."""

import re
from collections import Counter
from dataclasses import dataclass

from django.utils.translation import gettext as _

from rosters.sheets.calendar_words import weekdays_named
from rosters.sheets.grids import Block
from rosters.sheets.headings import field_of
from rosters.sheets.names import is_odd, is_something_else, may_be_a_name
from rosters.sheets.reading import Options, Reading, quoted
from rosters.sheets.records import NAMES, Record, number_in
from rosters.sheets.times import is_clock
from rosters.sheets.titles import month_as_heading
from rosters.sheets.words import (
    DOUBTFUL_MARKS,
    MARKS,
    OFF,
    SECTION,
    SHIFT,
    WORK,
    fold,
    is_total,
    key_of,
    means,
)

HOURS_IN_A_DAY = 24
MOST_ROWS = 4  # Of one person, where only the first has the name.
DETAILS = ("classes", "staff_number", "email")
MONEY = re.compile(r"-?[£$€¥₹] ?[\d.,]+|-?[\d.,]+ ?[£$€¥₹%]")


@dataclass
class Person:
    """Somebody's row in a block, with the rows under it that are theirs too."""

    rows: list[Record]

    @property
    def name(self) -> str:
        return self.rows[0].name


def people_among(
    block: Block, marked: set[str], options: Options, reading: Reading
) -> list[Person]:
    """`marked` are the names that have a mark anywhere in the file."""
    records = block.records(options)
    marks = [_marks(block, record) for record in records]
    remarks, people = _Remarks([record.name for record in records], marks), list[Person]()
    is_open = in_legend = False
    said: set[str] = set()  # The marks of the people so far.
    for above, record, texts in zip([None, *records], records, marks, strict=False):
        is_open = is_open and above is not None and _are_neighbours(above, record)
        if is_open and _continues(people[-1], record, texts, block):
            people[-1].rows.append(record)
            continue
        name = fold(record.name)
        in_legend = in_legend or remarks.begins_legend(record.name, texts)
        is_open = not (in_legend or name not in marked or remarks.holds(record.name, texts))
        is_open = is_open and not _is_foreign(record.name, texts, said, people)
        if is_open and above and people and people[-1].rows[-1] is above:
            is_open = not _are_their_hours(texts, _marks(block, above))
        is_open = bool(name) and options.is_person.get(name, is_open)
        if name:
            reading.people[record.name] = reading.people.get(record.name) or is_open
        if is_open:
            people.append(Person([record]))
            said.update(map(_form, texts))
    return people


def idle_people(
    blocks: list[Block], marked: set[str], options: Options, reading: Reading
) -> set[str]:
    """Of the names with no mark at all, those that are people and not the titles of sections.

    Titles do not stand two together, and have no role or staff number beside them.
    """
    records = [record for block in blocks for record in block.records(options) if record.name]
    sides = range(min(min(block.axis) for block in blocks))
    own = [record for record in records if fold(record.name) in marked]
    details = [
        n for n in sides if all(r.cells[n].raw and r.cells[n].text != r.name for r in own[:20])
    ]
    last = max((n for n, record in enumerate(records) if fold(record.name) in marked), default=0)
    found = {
        n: record
        for n, record in enumerate(records)
        if fold(record.name) not in marked and fold(record.name) not in options.is_person
        if may_be_a_name(record.name) and not SECTION.search(fold(record.name))
    }
    are_listed = any(
        n + 1 in found and found[n + 1].name != found[n].name for n in found if n < last
    )
    idle, doubtful = set(), []
    for n, record in found.items():
        is_like_a_name = 0 < record.name.count(" ") < 3 and record.name.istitle()
        has_details = own and any(
            record.cells[c].text not in ("", record.name)
            for c in details
            if record.fields[c] not in NAMES
        )
        if (
            (are_listed and (n < last or is_like_a_name))
            or has_details
            or any(map(record.get, DETAILS))
        ):
            idle.add(fold(record.name))
        elif is_like_a_name:
            doubtful.append(record.name)
    if doubtful and options.kind != "leave":
        text = _("These have no marks, so they were taken for titles and left out: %s.")
        reading.suspect(text % quoted(doubtful))
    return idle


def _marks(block: Block, record: Record) -> list[str]:
    """One for each day: a word if there is any, and else a number."""
    marks = []
    for columns in block.columns.values():
        texts = [text for n in columns if (text := record.cells[n].text)]
        is_span = len(texts) > 1 and all(map(is_clock, texts[:2]))
        words = ["-".join(texts[:2])] if is_span else [*filter(_is_word, texts)]
        marks.append(next(iter(words or texts), ""))
    return marks


def _is_foreign(name: str, texts: list[str], said: set[str], people: list[Person]) -> bool:
    """Neither its name nor its marks are like the people's. It belongs to another table."""
    if not people or is_odd(people[0].name) or not is_odd(name):
        return False
    if number_in(name) is not None:
        return True
    filled = [text for text in texts if text]
    usual = sum(_form(text) in said or key_of(text) in MARKS for text in filled)
    return 2 * usual < len(filled) or (is_something_else(name) and len(filled) < len(texts))


def _form(text: str) -> str:
    return re.sub(r"\d+", "0", text.casefold())


def _are_neighbours(one: Record, other: Record) -> bool:
    first, second = one.cells[0], other.cells[0]
    return second.row + second.column - first.row - first.column == 1


def _continues(person: Person, record: Record, texts: list[str], block: Block) -> bool:
    """A row with days off of its own is somebody else's, and one of numbers may be a total."""
    first = person.rows[0]
    own = _marks(block, first)
    # A namesake's marks are like the first row's, where remarks on those are not.
    are_alike = 2 * sum(text in own for text in texts if text) > len(texts)
    if _days_off(texts) and _days_off(own) and own != texts and (are_alike or not record.name):
        return False
    if record.name:
        forms = {_form(text) for text in own if _is_shift(text)}
        twice = sum(_is_shift(a) and _form(b) in forms for a, b in zip(own, texts, strict=True))
        return record.person() == first.person() and 2 * twice <= len(texts)
    if any(month_as_heading(record.cells[n]) for n in block.day_columns):  # Of the next block.
        return False
    ends = [b for a, b in zip(own, texts, strict=True) if a and b]
    are_ends = bool(ends) and all(is_clock(t) and re.search(r"[:.h]|\d{3}", t) for t in ends)
    return len(person.rows) < MOST_ROWS and (are_ends or not _is_numbers(texts))


def _are_their_hours(texts: list[str], marks: list[str]) -> bool:
    """Numbers under just those days on which somebody works, perhaps with their role as a label."""
    has_hours = [bool(number_in(text)) for text in texts]
    return _is_numbers(texts) and not all(has_hours) and has_hours == [*map(_is_shift, marks)]


def _days_off(texts: list[str]) -> bool:
    return any(MARKS.get(key_of(text)) == OFF for text in texts)


class _Remarks:
    def __init__(self, names: list[str], marks: list[list[str]]) -> None:
        worded = [
            (name, texts)
            for name, texts in zip(names, marks, strict=True)
            if any(map(_is_word, texts)) and (not name.isdigit() or any(texts[2:]))  # Not a legend.
        ]
        self.rows_with = Counter(word for _name, texts in worded for word in {*map(_word, texts)})
        # Neither a total called "Early" nor a worker called Day makes that shift somebody's name.
        self.names = {
            word
            for name, _texts in worded
            for word in fold(name).split()
            if word[2:] and 2 * self.rows_with[word] <= len(worded)
            if word not in MARKS and not SHIFT.fullmatch(word)
        }
        said = {text for _name, texts in worded for text in texts}
        numbered = [name for name, texts in zip(names, marks, strict=True) if _is_numbers(texts)]
        self.in_hours = (  # Whether work is written as numbers.
            sum(not _names_a_total(name) for name in numbered) > len(worded)
            or any(map(number_in, said))
            or not any(map(_is_shift, said))
        )
        self.rows, self.worded = len(marks), len(worded)
        self.no_blanks = any(map(all, marks)) and all(all(row) or not any(row[1:]) for row in marks)

    def begins_legend(self, name: str, texts: list[str]) -> bool:
        """Somebody called Key has the marks that the others have."""
        shared = [self.rows_with[_word(text)] > 1 for text in texts if text]
        return means(name, "legend") and not (all(texts) or (shared and all(shared)))

    def holds(self, name: str, texts: list[str]) -> bool:
        if not name or field_of(name) == "note" or means(name, "remark") or name.endswith(":"):
            return True
        if len(texts) > 4 and all(map(weekdays_named, map(_word, texts))) and len({*texts}) > 4:
            return True  # The heading over again.
        if means(name, "nobody") or any(map(MONEY.fullmatch, texts)):
            return True
        if not any(texts):  # They have only colours, or their marks are in another block.
            return False
        if _is_numbers(texts):
            is_a_mark = self.rows_with[fold(name)] > 1
            return is_a_mark or _names_a_total(name) or not self._are_hours(texts)
        if len(texts) > 3 and not any(texts[1:]):  # A title, a signature, or "E, Early".
            is_a_mark = bool(texts[0]) and self.rows_with[_word(texts[0])] > 1
            return (self.no_blanks and not is_a_mark) or self.rows_with[fold(name)] > 0
        named = sum(_word(text) in self.names for text in texts)
        return not _days_off(texts) and named > 1 and 2 * named > sum(map(bool, texts))

    def _are_hours(self, texts: list[str]) -> bool:
        """A person has days off. A count of people is no more than there are."""
        numbers = [number_in(text.partition("/")[0]) or 0 for text in texts]
        if all(numbers):
            return self.in_hours and (len(numbers) < 7 or max(numbers) > self.worded)
        return self.in_hours or self.rows < max(numbers) <= HOURS_IN_A_DAY


def _names_a_total(name: str) -> bool:
    return is_total(name) or bool(SHIFT.fullmatch(fold(name)))


def _is_numbers(texts: list[str]) -> bool:
    return any(texts) and not any(map(_is_word, texts))


def _word(text: str) -> str:
    return fold(text).partition(" ")[0]


def _is_word(text: str) -> bool:
    return bool(text) and number_in(text.partition("/")[0]) is None


def _is_shift(text: str) -> bool:
    return _is_word(text) and text not in DOUBTFUL_MARKS and MARKS.get(key_of(text), WORK) == WORK
