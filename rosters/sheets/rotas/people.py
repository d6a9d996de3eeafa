"""Finding the people of a rota, and the rows that are each one's."""

import re
from dataclasses import dataclass

from django.utils.translation import gettext as _

from rosters.sheets.grids import Block
from rosters.sheets.names import is_odd, is_something_else, may_be_a_name
from rosters.sheets.reading import Options, Reading, quoted
from rosters.sheets.records import NAMES, Record, number_in
from rosters.sheets.rotas.remarks import Remarks, are_numbers, has_days_off, is_shift, is_word
from rosters.sheets.times import is_clock
from rosters.sheets.titles import month_as_heading
from rosters.sheets.words import (
    MARKS,
    SECTION,
    fold,
    key_of,
)

MOST_ROWS = 4  # Of one person, where only the first has the name.
DETAILS = ("classes", "staff_number", "email")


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
    if block.is_one_persons and records:
        name = records[0].name
        reading.people[name] = options.is_person.get(fold(name), True)
        return [Person(records)] if reading.people[name] else []
    marks = [_marks(block, record) for record in records]
    remarks, people = Remarks([record.name for record in records], marks), list[Person]()
    is_open = in_legend = False
    said: set[str] = set()  # The marks of the people so far.
    for above, record, texts in zip([None, *records], records, marks, strict=False):
        is_open = is_open and above is not None and above.is_next_to(record)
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
    own = [record for record in records if fold(record.name) in marked]
    sides = range(min(min(block.axis) for block in blocks))
    details = [n for n in sides if own and all(_has_detail(record, n) for record in own)]
    last = records.index(own[-1]) if own else 0
    found = {
        n: record
        for n, record in enumerate(records)
        if fold(record.name) not in marked and fold(record.name) not in options.is_person
        if may_be_a_name(record.name) and not SECTION.search(fold(record.name))
    }
    pairs = ((found[n], found[n + 1]) for n in found if n < last and n + 1 in found)
    are_listed = any(one.name != other.name for one, other in pairs)
    idle, doubtful = set(), []
    for n, record in found.items():
        is_like_a_name = 0 < record.name.count(" ") < 3 and record.name.istitle()
        has_details = any(_has_detail(record, column) for column in details)
        if (
            has_details
            or any(map(record.get, DETAILS))
            or (are_listed and (n < last or is_like_a_name))
        ):
            idle.add(fold(record.name))
        elif is_like_a_name:
            doubtful.append(record.name)
    if doubtful and options.kind != "leave":
        text = _("These have no marks, so they were taken for titles and left out: %s.")
        reading.suspect(text % quoted(doubtful))
    return idle


def _has_detail(record: Record, column: int) -> bool:
    return record.fields[column] not in NAMES and record.cells[column].text not in ("", record.name)


def _marks(block: Block, record: Record) -> list[str]:
    """One for each day: a word if there is any, and else a number."""
    marks = []
    for columns in block.columns.values():
        texts = [text for n in columns if (text := record.cells[n].text)]
        is_span = len(texts) > 1 and all(map(is_clock, texts[:2]))
        words = ["-".join(texts[:2])] if is_span else [*filter(is_word, texts)]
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


def _continues(person: Person, record: Record, texts: list[str], block: Block) -> bool:
    """A row with days off of its own is somebody else's, and one of numbers may be a total."""
    first = person.rows[0]
    own = _marks(block, first)
    # A namesake's marks are like the first row's, where remarks on those are not.
    are_alike = 2 * sum(text in own for text in texts if text) > len(texts)
    if (
        has_days_off(texts)
        and has_days_off(own)
        and own != texts
        and (are_alike or not record.name)
    ):
        return False
    if record.name:
        forms = {_form(text) for text in own if is_shift(text)}
        twice = sum(is_shift(a) and _form(b) in forms for a, b in zip(own, texts, strict=True))
        return record.person() == first.person() and 2 * twice <= len(texts)
    if any(month_as_heading(record.cells[n]) for n in block.day_columns):  # Of the next block.
        return False
    ends = [b for a, b in zip(own, texts, strict=True) if a and b]
    are_ends = bool(ends) and all(is_clock(t) and re.search(r"[:.h]|\d{3}", t) for t in ends)
    return len(person.rows) < MOST_ROWS and (are_ends or not are_numbers(texts))


def _are_their_hours(texts: list[str], marks: list[str]) -> bool:
    """Numbers under just those days on which somebody works, perhaps with their role as a label."""
    has_hours = [bool(number_in(text)) for text in texts]
    return are_numbers(texts) and not all(has_hours) and has_hours == [*map(is_shift, marks)]
