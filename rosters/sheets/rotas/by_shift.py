"""A rota that has shifts or duties as its headings, and the names in the cells."""

import re
from collections import Counter
from collections.abc import Iterator
from difflib import get_close_matches
from itertools import product

from django.utils.translation import gettext as _

from rosters.sheets.days import Written
from rosters.sheets.grids import Block
from rosters.sheets.headings import field_of
from rosters.sheets.names import (
    is_odd,
    may_be_a_name,
    names_in,
    names_with_commas,
    require_within_limit,
)
from rosters.sheets.reading import Cell, Options, Reading
from rosters.sheets.records import NAMES, Record
from rosters.sheets.rotas.entries import AT_WORK, Entry
from rosters.sheets.rotas.legends import usual_meaning
from rosters.sheets.rotas.placing import Placing, exists
from rosters.sheets.times import spells_in
from rosters.sheets.words import LEAVE, MARKS, OFF, fold, is_shift_word, is_total, key_of, means

SAMPLE = 100  # Rows, and days.
A_DATE = re.compile(r"\d[./-]\d\d?[./-]\d")  # As in the title of the next week.
CONTACT = re.compile(r"\+?\d{7,}|(?<!\S)@\w+")  # A phone number, or a name in a chat.
ASIDE = re.compile(r"[(\[（](.*?)[)\]）]")


def has_names_in_cells(block: Block, options: Options) -> bool:
    if block.names_in_cells is not None:
        return block.names_in_cells
    records = block.records(options)[:SAMPLE]
    days = [
        [name for record in records for n in columns for name in names_in(record.cells[n], set())]
        for columns in [*block.columns.values()][:SAMPLE]
    ]
    texts = [text for day in days for text in day]
    names = [text for text in texts if may_be_a_name(_bare(text))]
    labels = {record.name for record in records if record.name}
    if not labels:
        return bool(names)
    if 2 * sum(fold(label) in options.known_names for label in labels) >= len(labels):
        return False
    if 2 * sum(fold(_bare(text)) in options.known_names for text in texts) > len(texts):
        return True
    of_shifts = 2 * sum(map(_names_a_shift, labels)) >= len(labels)
    if of_shifts:  # Then initials will do for names.
        return 2 * sum(_is_a_word(text) for text in texts) > len(texts)
    if all(field_of(label) in NAMES for label in labels):  # They only say that these are names.
        return True
    corner = {field_of(cell.raw) for row in block.head for cell in row[: min(block.axis)]}
    if 4 * len(names) < 3 * len(texts) or not names or corner & NAMES:
        return False
    if 2 * sum(map(is_odd, labels)) > len(labels):
        return True
    # A person is in one place at a time, where a shift or a post has several people.
    repeated = sum(len(day) - len({*day}) for day in days)
    is_varied = len({*names}) > len(labels)
    return "mark" in corner or (
        is_varied and (len(texts) > len(records) * len(days) or 4 * repeated < len(texts))
    )


def entries_by_shift(
    blocks: list[Block], placing: Placing, options: Options, reading: Reading
) -> list[Entry]:
    """Whoever is not named on a day gets an empty mark for it."""
    entries, days = list[Entry](), list[Written]()
    whole = names_with_commas(row[n] for b in blocks for row in b.body for n in b.axis)
    spellings: dict[str, str] = {}
    for block in (block for block in blocks if block.records(options)):
        block.require_every_day_read()
        reading.use((c for c in block.days_row[: min(block.axis)] if field_of(c.raw)), "heading")
        rows = [*_rows_by_label(block, options)]
        for column, day in placing.days_of(block, {""}).items():
            named = _named_under(block, column, rows, whole)
            found = [
                _entry(day, *each) for each in named if _is_somebody(*each[:2], options, reading)
            ]
            days += [day] * bool(found or exists(day))
            entries += found
    for entry in entries:
        name = entry.person["name"]
        entry.person["name"] = spellings.setdefault(fold(name), name)
    if entries:
        reading.note(_("The cells were read as names, and the headings as their shifts."))
    require_within_limit(len(spellings), len(days))
    _check_spellings(Counter(entry.person["name"] for entry in entries), options, reading)
    listed = {(entry.person["name"], entry.day) for entry in entries}
    return entries + [
        Entry({"name": name}, day, day.cell)
        for name in spellings.values()
        for day in days
        if (name, day) not in listed
    ]


def _check_spellings(names: Counter[str], options: Options, reading: Reading) -> None:
    """Each name is typed many times over, so a slip would make a new person."""
    common = [name for name, count in names.items() if count > 2][:200]
    for name in [n for n in names if names[n] == 1 and fold(n) not in options.known_names][:50]:
        begun = (other for other in common if other.startswith(name) and name[2:])
        close = get_close_matches(name, common, 1, 0.8)
        slips = (
            other for other in close if _initials(other) == _initials(name) or not _initials(name)
        )
        if like := next(begun, "") or next(slips, ""):
            text = _(
                "“%(name)s” appears only once, and looks like “%(like)s”. They were read as "
                "two different people."
            )
            reading.suspect(text % {"name": name, "like": like})


def _initials(name: str) -> list[str]:
    return [word for word in fold(name).split() if len(word) == 1 and word.isascii()]


def _rows_by_label(block: Block, options: Options) -> Iterator[tuple[str, Record]]:
    label, records = "", block.records(options)
    for above, record in zip([None, *records], records, strict=False):
        is_apart = above and not above.is_next_to(record)
        if is_apart and field_of(record.name) in NAMES and label and field_of(label) not in NAMES:
            return  # A list of the staff, with their totals.
        label = record.name or label  # A shift may have a row for each of its people.
        if not _is_a_remark(label) and options.is_person.get(fold(label), True):
            yield AT_WORK if field_of(label) in NAMES else label, record


def _named_under(
    block: Block, column: int, rows: list[tuple[str, Record]], whole: set[str]
) -> Iterator[tuple[str, Cell, str, Record]]:
    """Each name as it is written, with its cell, its shift and its row."""
    for (label, record), n in product(rows, block.columns[column]):
        over = block.subheadings[n].text if block.subheadings else ""
        is_over = over and (_names_a_shift(over) or not _names_a_shift(label))
        for text in names_in(record.cells[n], whole):
            yield text, record.cells[n], over if is_over else label, record


def _entry(day: Written, text: str, cell: Cell, shift: str, record: Record) -> Entry:
    """Times beside the name hold before those of the heading."""
    spells, rest = spells_in(shift)
    own, asides = spells_in(text)[0], [spells_in(aside)[1] for aside in ASIDE.findall(text)]
    is_away = usual_meaning(rest) in (OFF, LEAVE)
    remarks = tuple(filter(None, [*asides, *[rest] * bool(is_away and (own or spells))]))
    labels = [label for field in NAMES for label in record.all(field) if label.raw]
    return Entry(
        {"name": _bare(text)},
        day,
        cell,
        "" if own else rest or AT_WORK,
        own or spells,
        remarks,
        labels,
    )


def _is_somebody(text: str, cell: Cell, options: Options, reading: Reading) -> bool:
    if not fold(name := _bare(text)):
        return False
    is_usual = _is_a_word(name) and not (means(name, "nobody") or A_DATE.search(name))
    if is_somebody := reading.people.setdefault(name, options.is_person.get(fold(name), is_usual)):
        reading.use([cell], "name")
    return is_somebody


def _bare(text: str) -> str:
    return " ".join(ASIDE.sub(" ", spells_in(CONTACT.sub(" ", text))[1]).split()).strip("*?: ")


def _is_a_word(text: str) -> bool:
    is_a_mark = key_of(text) in MARKS or is_shift_word(text)
    return len(key_of(text)) > 1 and not key_of(text).isdigit() and not is_a_mark


def _names_a_shift(label: str) -> bool:
    is_away = MARKS.get(key_of(label)) in (OFF, LEAVE) and len(label) > 2
    words = fold(label).split()
    is_a_name = len(words) > 1 and label.istitle() and not is_shift_word(words[0])  # Doris Day
    has_word = any(map(is_shift_word, words)) and not is_a_name
    return is_away or has_word or is_shift_word(label) or bool(spells_in(label)[0])


def _is_a_remark(label: str) -> bool:
    is_a_total = is_total(label) and not re.search(r"duty|cover|shift|hours", fold(label))
    return field_of(label) == "note" or is_a_total
