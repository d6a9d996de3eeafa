"""Tables with a heading over each column, and one thing on each row."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from django.utils.translation import gettext as _

from rosters.sheets.reading import Cell, Options, Reading, Row, Table
from rosters.sheets.words import field_of, fold, is_total

NAMES = {"name", "first_name", "last_name"}
TICK = "tick"  # The heading is a skill class, and the cells say who holds it.
HEADING_WITHIN = 40


@dataclass(frozen=True)
class Record:
    fields: list[str]
    cells: list[Cell]

    def all(self, field: str) -> list[Cell]:
        return [cell for name, cell in zip(self.fields, self.cells, strict=True) if name == field]

    def get(self, field: str) -> Cell | None:
        """The field's first cell that holds anything."""
        return next((cell for cell in self.all(field) if cell.raw), None)

    def text(self, field: str) -> str:
        return cell.text if (cell := self.get(field)) else ""

    @property
    def name(self) -> str:
        """Beside a first name, a plain "Name" is the surname; beside a surname, the first name."""
        first, plain, last = map(self.text, ("first_name", "name", "last_name"))
        if plain and f" {first or last} " in f" {plain} ":
            return plain
        return " ".join(filter(None, (first, plain, last)))

    def person(self) -> Row:
        known = {field: text for field in ("staff_number", "email") if (text := self.text(field))}
        return {"name": self.name, **known}


@dataclass(frozen=True)
class Records:
    headings: list[Cell]
    fields: list[str]
    body: Table

    def has(self, *fields: str) -> bool:
        return any(field in self.fields for field in fields)

    def read(self, reading: Reading, wanted: set[str]) -> Iterator[Record]:
        """The rows that hold anything, but for totals and the headings over again."""
        fields = [field if field in wanted else "" for field in self.fields]
        for heading, field in zip(self.headings, fields, strict=True):
            if heading.raw:
                reading.columns[heading.text] = field
                if not field:
                    reading.note(_("The column “%s” was skipped.") % heading.text)
        if self.headings[0].row > 1:
            reading.note(
                _("%s holds the headings. All above it was skipped.") % self.headings[0].line
            )
        titles = [fold(cell.raw) for cell in self.headings]
        end = max((cell.column for cell in self.headings if cell.raw), default=0)
        for cells in self.body:
            if not (filled := [cell for cell in cells if cell.raw]):
                continue
            figures = all(number_in(cell.text) is not None for cell in filled[1:])
            total = figures and is_total(filled[0].raw) and not _is_surname(filled[0].raw)
            wordless = not any(fold(cell.raw) for cell in filled)
            if (
                total
                or wordless
                or filled[0].raw.startswith("# ")
                or [fold(c.raw) for c in cells] == titles
            ):
                skipped(reading, filled[0])
            elif filled[-1].column > end > 0:
                raise filled[-1].fault(_("“%(text)s” stands under no heading."))
            else:
                yield Record(fields, cells)


def records_of(table: Table, options: Options) -> Records | None:
    """The headings are the early row that names the most fields."""
    best = None
    for number, row in enumerate([n for n, row in enumerate(table) if any(c.raw for c in row)]):
        if number < HEADING_WITHIN:
            fields = fields_of(table[row], options)
            if len({*fields} - {""}) > len({*best.fields} - {""} if best else ()):
                best = Records(table[row], fields, table[row + 1 :])
    return best


def fields_of(headings: list[Cell], options: Options) -> list[str]:
    return [options.columns.get(fold(cell.raw), field_of(cell.raw)) for cell in headings]


def skipped(reading: Reading, cell: Cell) -> None:
    reading.note(
        _("%(place)s was skipped: “%(text)s”.") % {"place": cell.line, "text": cell.text[:60]}
    )


def number_in(text: str) -> float | None:
    pattern = r"([+-]?\d{1,9}(?:[.,]\d+)?(?:[eE][+-]\d\d?)?) ?(?:[^\W\d]{3,8}|[dh%])?"
    match = re.fullmatch(pattern, text)
    return float(match[1].replace(",", ".")) if match else None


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


def _is_surname(text: str) -> bool:
    """As in "Wing Sum", where "Grand total" and "Sum of days" are totals."""
    first, *others = fold(text).split()
    return bool(others) and not is_total(first) and not re.search("total|count", others[-1])
