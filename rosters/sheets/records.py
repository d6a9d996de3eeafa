"""Tables with a heading over each column, and one thing on each row."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache

from django.utils.translation import gettext as _

from rosters.sheets.calendar_words import weekdays_of
from rosters.sheets.days import parse_day
from rosters.sheets.headings import field_of, fields_of, fields_over
from rosters.sheets.reading import Cell, Options, Reading, Row, Table, quoted
from rosters.sheets.times import Times, between, with_break
from rosters.sheets.words import FOOTER, FORMER_TITLE, SECTION, fold, is_total

NAMES = {"name", "first_name", "last_name"}
USES = dict.fromkeys(NAMES, "name") | dict.fromkeys(("date", "first", "last", "weekday"), "date")
HEADING_WITHIN = 40
NOTHING = {"", "none", "n a", "na", "nan"}  # What a cell says in place of being empty.


@dataclass(frozen=True)
class Record:
    """One row, with the field that each of its cells holds."""

    fields: list[str]
    cells: list[Cell]

    def all(self, field: str) -> list[Cell]:
        if field not in self.fields:  # Most are missing, and a long list asks for them on each row.
            return []
        return [cell for name, cell in zip(self.fields, self.cells, strict=True) if name == field]

    def get(self, field: str) -> Cell | None:
        """The field's first cell that holds anything."""
        cells = self.all(field)
        return next((cell for cell in cells if cell.raw), None) if cells else None

    def text(self, field: str) -> str:
        return cell.text if (cell := self.get(field)) else ""

    @property
    def name(self) -> str:
        """Beside a first name, a plain "Name" is the surname; beside a surname, the first name."""
        first, plain = self.text("first_name"), self.text("name")
        last = " ".join(cell.text for cell in self.all("last_name") if cell.raw)
        if plain and f" {first or last} " in f" {plain} ":
            return plain
        return " ".join(filter(None, (first, plain, last)))

    def is_next_to(self, following: "Record") -> bool:
        """With no empty row between them, or no empty column if the sheet is turned."""
        first, second = self.cells[0], following.cells[0]
        return second.row + second.column - first.row - first.column == 1

    def skip(self, reading: Reading) -> None:
        for cell in self.cells:
            reading.uses.pop(cell.at, None)

    def person(self) -> Row:
        texts = {field: self.text(field) for field in ("staff_number", "email")}
        known = {field: text for field, text in texts.items() if fold(text) not in NOTHING}
        return {"name": self.name, **known}


@dataclass(frozen=True)
class Records:
    """A table, with the field that each of its columns holds."""

    headings: list[Cell]
    fields: list[str]
    body: Table
    is_pointed: bool = False  # Then its extent is known, and not guessed from the headings.
    guessed: tuple[int, ...] = ()  # The columns whose fields only their cells have suggested.

    def has(self, *fields: str) -> bool:
        return any(field in self.fields for field in fields)

    @property
    def columns(self) -> dict[str, str]:
        """Each heading's field, for the user to correct."""
        pairs = zip(self.headings, self.fields, strict=True)
        return {heading.text: field for heading, field in pairs if heading.raw}

    def read(self, reading: Reading, wanted: set[str], options: Options) -> Iterator[Record]:
        """The rows that hold anything, but for totals and the headings over again."""
        fields = [field if field in wanted else "" for field in self.fields]
        reading.columns |= replace(self, fields=fields).columns
        if guessed := [self.headings[n].text or self.headings[n].letters for n in self.guessed]:
            text = _("These headings are not known, and were guessed from their cells: %s.")
            reading.suspect(text % quoted(guessed))
        headings = zip(self.headings, fields, strict=True)
        reading.use((heading for heading, field in headings if field and heading.raw), "heading")
        titles = [fold(cell.raw) for cell in self.headings]
        end = max((cell.column for cell in self.headings if cell.raw), default=0)
        rows = [cells for cells in self._first_table() if any(cell.raw for cell in cells)]
        for cells in rows:
            filled, record = [cell for cell in cells if cell.raw], Record(fields, cells)
            is_other = [fold(cell.raw) for cell in cells] == titles or self._is_remark(filled, rows)
            is_kept = options.is_person.get(fold(record.name), not is_other)
            if record.name:
                reading.people[record.name] = is_kept
            if not is_kept:
                continue
            # In a CSV file, a comma within a text has pushed the cells along.
            if filled[-1].column > end > 0 and not (self.is_pointed or reading.sheets):
                raise filled[-1].fault(_("“%(text)s” is in a column that has no heading."))
            for field, cell in zip(fields, cells, strict=True):
                if field and cell.raw:
                    reading.uses[cell.at] = USES.get(field, "detail")
            yield record

    def _first_table(self) -> Table:
        """Up to a title such as "Leavers", or to other headings after an empty row."""
        for number, cells in enumerate(self.body):
            gap = [n for n in (number - 2, number - 1) if n >= 0 and not _texts(self.body[n])]
            other = gap and len(_texts(self.body[number - 1])) < 2 and self._heads_another(cells)
            former = len(texts := _texts(cells)) == 1 and FORMER_TITLE.match(fold(texts[0]))
            if other or former:
                return self.body[: gap[0] if other else number]
        return self.body

    def _heads_another(self, cells: list[Cell]) -> bool:
        texts, fields = _texts(cells), [field_of(cell.raw) for cell in cells]
        if len(texts) > 4 and weekdays_of(texts[1:]):
            return True
        own = [field_of(cell.raw) for cell in self.headings]
        return len({*fields} - {""}) > 1 and fields != own and not re.search(r"[\d@]", str(texts))

    def _is_remark(self, filled: list[Cell], rows: Table) -> bool:
        """A total, a footer, or the title of a section."""
        text, alone = filled[0].text, len(filled) == 1
        if (alone and text.startswith("#")) or not any(fold(cell.raw) for cell in filled):
            return True
        if heads_a_total(text):
            are_sums = all(number_in(cell.text) is not None for cell in filled[1:])
            return are_sums or fold(text).startswith("total")
        if not alone:
            return text.endswith(":")
        fuller = [row for row in rows[:50] if sum(bool(cell.raw) for cell in row) > 1]
        others = [row[filled[0].column - 1].raw for row in fuller]
        marks = (str.isupper, lambda each: bool(re.search(r"[\d:=]", each)))
        unlike = bool(others) and any(mark(text) and not any(map(mark, others)) for mark in marks)
        known = FOOTER.fullmatch(fold(text)) or (others and SECTION.search(fold(text)))
        return unlike or text.count(" ") > 5 or bool(known)


def records_of(table: Table, options: Options) -> Records | None:
    """The headings are the early row that names the most fields."""
    early = [n for n, row in enumerate(table) if any(cell.raw for cell in row)][:HEADING_WITHIN]
    named = {n: len({*fields_of(table[n], options)} - {""}) for n in early}
    if not any(named.values()):
        return None
    # Of equals, a title has the fewest cells.
    best = max(early, key=lambda n: (named[n], named[n] and sum(bool(c.raw) for c in table[n]) > 1))
    headings, body = table[best], table[best + 1 :]
    fields = fields_over(headings, body, options)
    names = [cell for cell, field in zip(headings, fields, strict=True) if field == "name"]
    # A grid may have the names again before each week.
    is_a_grid = any(map(parse_day, headings)) or weekdays_of([cell.raw for cell in headings[1:4]])
    is_repeated = names[1:] and names[0].text == names[1].text
    if is_repeated and names[1].column > names[0].column + 1 and not is_a_grid:
        raise names[1].fault(
            _("“%(text)s” begins a second table. Put it below the first."), "pointing"
        )
    return Records(headings, fields, body)


@lru_cache(maxsize=4096)
def number_in(text: str) -> float | None:
    pattern = r"([+-]?\d{1,9}(?:[.,]\d+)?(?:[eE][+-]\d\d?)?) ?(?:[^\W\d]{3,8}|[dh%])?"
    match = re.fullmatch(pattern, text)
    return float(match[1].replace(",", ".")) if match else None


def times_of(record: Record) -> Times | None:
    """Those of a shift, from its start, its end and its break."""
    start = record.get("start_time") or record.get("first")
    end = record.get("end_time") or record.get("last")
    if not (start and end and (times := between(start.raw, end.raw))):
        return None
    return with_break(times, record.text("break_minutes"))


def whole_number(cell: Cell, least: int, most: int) -> int:
    number = number_in(cell.text)
    # "1.000" is a thousand to some, and one to others.
    if (
        number is None
        or number % 1
        or re.search(r"[.,]\d{3}\b|%", cell.text)
        or not least <= number <= most
    ):
        cause = _("“%(text)s” should be a whole number from %(least)d to %(most)d.")
        raise cell.fault(cause % {"text": "%(text)s", "least": least, "most": most})
    return int(number)


def heads_a_total(text: str) -> bool:
    return is_total(text) and not _is_surname(text)


def _is_surname(text: str) -> bool:
    """As in "Wing Sum", where "Grand total" and "Sum of days" are totals."""
    first, *others = fold(text).split()
    if first == "sum" and len(others) == 1:
        return not (is_total(others[0]) or field_of(others[0]))
    return bool(others) and not is_total(first) and not re.search("total|count", others[-1])


def _texts(cells: list[Cell]) -> list[str]:
    return [cell.text for cell in cells if cell.raw]
