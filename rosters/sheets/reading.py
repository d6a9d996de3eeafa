"""What the reader is told, and what it reports."""

import unicodedata
from collections import Counter
from dataclasses import dataclass, field
from datetime import date
from typing import Any, Literal, NamedTuple, get_args

from django.utils.translation import gettext as _

Kind = Literal["roster", "workers", "leave", "demand"]
KINDS: tuple[Kind, ...] = get_args(Kind)
Question = Literal["", "day_first", "year", "start", "marks", "columns", "kind", "encoding"]
Row = dict[str, Any]


class SheetError(Exception):
    """The message names the place and the cause. `asks` is the option that would settle it."""

    def __init__(self, message: str, asks: Question = "") -> None:
        super().__init__(message)
        self.asks = asks


@dataclass
class Options:
    """What the user has said about a file. The reader guesses the rest."""

    kind: Kind | None = None
    sheet: str = ""
    encoding: str = ""
    year: int | None = None  # Of the first date.
    start: date | None = None  # For a roster that has only weekdays.
    day_first: bool | None = None
    usually_day_first: bool | None = None  # Used only where the file does not settle it.
    marks: dict[str, str] = field(default_factory=dict)  # Each one's meaning, in lower case.
    other_marks_are_work: bool = False
    columns: dict[str, str] = field(default_factory=dict)  # Each heading's field, or "" to skip it.


@dataclass
class Reading:
    """What the reader made of a file: its rows, and how it came to them."""

    kind: Kind | None = None
    rows: list[Row] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)  # Every guess, and everything skipped.
    sheets: list[str] = field(default_factory=list)
    other_lists: list[str] = field(default_factory=list)  # Sheets that hold another kind of list.
    columns: dict[str, str] = field(default_factory=dict)
    marks: dict[str, str] = field(default_factory=dict)
    mark_counts: Counter[str] = field(default_factory=Counter)
    error: SheetError | None = None  # With one, the rest says how far the reader came.

    def note(self, text: str) -> None:
        if text not in self.notes[-50:]:
            self.notes.append(text)


class Cell(NamedTuple):
    """A cell's text and its place, so that an error can point to it."""

    raw: str
    sheet: str  # Blank if the file has only one.
    row: int
    column: int

    @property
    def text(self) -> str:
        return " ".join(self.raw.split())

    @property
    def line(self) -> str:
        place = _("Row %(row)d") % {"row": self.row}
        return f"{self.sheet}: {place}" if self.sheet else place

    @property
    def place(self) -> str:
        letters, number = "", self.column
        while number:
            number, last = divmod(number - 1, 26)
            letters = chr(ord("A") + last) + letters
        return _("%(row)s, column %(column)s") % {"row": self.line, "column": letters}

    def fault(self, cause: str, asks: Question = "") -> SheetError:
        """`cause` may name the cell's own `text`."""
        return SheetError(f"{self.place}: {cause.replace('%(text)s', self.text[:80])}", asks)


Table = list[list[Cell]]  # Its rows are equally long.

_UNSEEN = dict.fromkeys([*range(9), *range(14, 32), 0x7F, 0xAD, 0x200B, 0x200E, 0x200F, 0xFEFF])


def table_of(rows: list[list[str]], sheet: str = "") -> Table:
    width = max(map(len, rows), default=0)
    return [
        [
            Cell(
                unicodedata.normalize("NFC", text.translate(_UNSEEN)).strip(), sheet, number, column
            )
            for column, text in enumerate(row + [""] * (width - len(row)), 1)
        ]
        for number, row in enumerate(rows, 1)
    ]
