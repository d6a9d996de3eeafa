"""What the reader is told, and what it reports."""

import unicodedata
from collections import Counter
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from datetime import date
from typing import Any, Literal, NamedTuple, get_args

from django.utils.translation import gettext as _
from xlsxwriter.utility import xl_col_to_name

from rosters.sheets.times import Times

Kind = Literal["roster", "workers", "leave", "demand"]
KINDS: tuple[Kind, ...] = get_args(Kind)
Question = Literal[
    "", "day_first", "year", "start", "marks", "columns", "kind", "encoding", "pointing", "check"
]
Place = tuple[str, int, int]  # The sheet, and the row and column from 1.
Row = dict[str, Any]


class SheetError(Exception):
    """The message names the place and the cause. `asks` is the option that would settle it."""

    def __init__(self, message: str, asks: Question = "") -> None:
        super().__init__(message)
        self.asks = asks


class Pointing(NamedTuple):
    """Where the user says that things are. Each is its first cell, as in "B4", or a range.

    The names or the dates are left out if each sheet is called by one.
    """

    names: str
    dates: str = ""
    marks: str = ""


@dataclass(frozen=True)
class Layout:
    """A pointing that read one of the team's sheets, and the heading to know the next one by."""

    pointing: Pointing
    heading: str
    kind: Kind | None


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
    pointing: Pointing | None = None
    shown_sheet: str = ""  # The one that the pointing is about, if several may be read.
    guess: bool = False  # Even if the sheet is laid out as one that was pointed at before.
    is_person: dict[str, bool] = field(default_factory=dict)  # By folded name.
    times: dict[str, Times] = field(default_factory=dict)  # Of shifts, by their mark in lower case.
    # With `strict`, a doubt is a question, and a suspicion stops the reading unless it is accepted.
    strict: bool = False
    accepted: Collection[str] = ()

    # What the team has already. An import fills these in.
    known_layouts: Collection[Layout] = ()
    known_names: Collection[str] = ()  # Folded.
    known_shifts: Collection[str] = ()  # Codes and names, in lower case.

    # These do not bear on the reading, but on what an import does with it.
    whole_days: bool | None = None  # Whether to leave the shifts out. None is as the last time.
    usual_times: bool = False  # Give a shift such as Early its usual times, if the sheet has none.
    leave_types: dict[str, int] = field(default_factory=dict)  # Ids, by the word in lower case.


@dataclass
class SheetShift:
    """A way to work a day, as far as the sheet describes it."""

    name: str = ""
    times: Times | None = None
    code: str = ""
    written: str = ""  # As a cell has it, where its label is tidied up.
    count: int = 0  # Of the days on which somebody works it.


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
    spellings: dict[str, str] = field(default_factory=dict)  # Of each mark, as it first stands.
    shifts: dict[str, SheetShift] = field(default_factory=dict)  # By the mark, as it is written.
    people: dict[str, bool] = field(default_factory=dict)  # Whether each name is a person's.
    suspicions: list[str] = field(default_factory=list)  # Signs that the reading may be wrong.
    tables: dict[str, "Table"] = field(default_factory=dict)
    # What each cell was read as: "name", "date", "heading", "detail", a mark's meaning, or "asked".
    uses: dict[Place, str] = field(default_factory=dict)
    layout: Layout | None = None  # If it was read by pointing.
    overruled: list[Layout] = field(default_factory=list)  # Known ones that fit, but were not used.
    error: SheetError | None = None  # With one, the rest says how far the reader came.

    def note(self, text: str) -> None:
        if text not in self.notes[-50:]:
            self.notes.append(text)

    def suspect(self, text: str) -> None:
        if text not in self.suspicions:
            self.suspicions.append(text)

    def use(self, cells: Iterable["Cell"], what: str) -> None:
        for cell in cells:
            self.uses[cell.at] = what


class Cell(NamedTuple):
    """A cell's text and its place, so that an error can point to it."""

    raw: str
    sheet: str  # Blank if the file has only one.
    row: int
    column: int
    colour: str = ""  # Of its background, as "#rrggbb".

    @property
    def text(self) -> str:
        return " ".join(self.raw.split())

    @property
    def line(self) -> str:
        place = _("Row %(row)d") % {"row": self.row}
        return f"{self.sheet}: {place}" if self.sheet else place

    @property
    def place(self) -> str:
        if not self.row and self.raw == self.sheet:  # It is the sheet's name.
            return self.sheet
        return _("%(row)s, column %(column)s") % {"row": self.line, "column": self.letters}

    @property
    def letters(self) -> str:
        return str(xl_col_to_name(self.column - 1))

    @property
    def at(self) -> Place:
        return self.sheet, self.row, self.column

    @property
    def blank(self) -> "Cell":
        """An empty one in its column, and in no row of the sheet."""
        return self._replace(raw="", row=0)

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


def transposed(table: Table) -> Table:
    return [list(column) for column in zip(*table, strict=True)]


def name_of_sheet(table: Table) -> Cell:
    """As a cell, for it may be a title."""
    return table[0][0]._replace(raw=table[0][0].sheet, row=0)


def quoted(texts: Iterable[str], most: int = 12) -> str:
    """For a message."""
    texts = [*dict.fromkeys(texts)]
    return ", ".join([*(f"“{text[:30]}”" for text in texts[:most]), *["…"] * bool(texts[most:])])


def size_of(table: Table) -> int:
    return sum(bool(cell.raw) for row in table for cell in row)
