"""The user's own sheet, with what each cell was read as, and the questions about it."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from rosters.domain.exchange.importing.batch import Batch
from rosters.sheets.pointing.choosing import fullest_sheet
from rosters.sheets.reading import Cell, Reading
from rosters.sheets.rotas.colours import is_colour
from rosters.sheets.rotas.marks import REMARK
from rosters.sheets.times import spells_in
from rosters.sheets.words import LEAVE, NOT_ON_TEAM, OFF, WORK, fold

MOST_CELLS, MOST_ROWS, FEWEST_COLUMNS = 12_000, 250, 45
MOST_MARKS, MOST_SHIFTS = 300, 80
USES = {
    "name": gettext_lazy("Name"),
    "date": gettext_lazy("Date"),
    WORK: gettext_lazy("Work"),
    OFF: gettext_lazy("Off"),
    LEAVE: gettext_lazy("Leave"),
    NOT_ON_TEAM: gettext_lazy("Not on the team"),
    "detail": gettext_lazy("Other data"),
    "heading": gettext_lazy("Heading or legend"),
    "asked": gettext_lazy("Needs an answer"),
    "skipped": gettext_lazy("Skipped"),
}


class ShownCell(NamedTuple):
    text: str
    use: str  # Empty for a cell that holds nothing, and was not read.
    label: str  # The use, in words.
    colour: str  # Its own, if that is all that it has.
    is_title: bool = False  # It may run over the cells beside it.


@dataclass(frozen=True)
class ShownSheet:
    """As much of one sheet as a page can hold."""

    name: str
    letters: list[str]
    rows: list[list[ShownCell]]
    is_cut: bool

    @property
    def key(self) -> dict[str, str]:
        found = {cell.use for row in self.rows for cell in row}
        return {use: str(label) for use, label in USES.items() if use in found}


class MarkRow(NamedTuple):
    key: str
    text: str
    colour: str
    is_remark: bool
    meaning: str  # Empty while it needs an answer.
    days: int


class ShiftRow(NamedTuple):
    key: str
    label: str
    days: int
    times: str
    break_minutes: int
    stored: str  # The team's shift that it is, if it is one.


def shown_sheet(reading: Reading) -> ShownSheet | None:
    """The first that was read, or else the one that pointing would read."""
    if not reading.tables:
        return None
    read = {sheet for sheet, _row, _column in reading.uses}
    name = next((name for name in reading.tables if name in read), fullest_sheet(reading.tables))
    if not (table := reading.tables[name]):
        return None
    rows = table[:MOST_ROWS]
    width = max(MOST_CELLS // len(rows), FEWEST_COLUMNS)
    labels = {use: str(label) for use, label in USES.items()}

    def shown(cell: Cell) -> ShownCell:
        # Until the reading is through, a cell that it has not reached is not yet skipped.
        is_through = not reading.error or reading.error.asks in ("marks", "check")
        use = reading.uses.get(cell.at, "skipped" if cell.raw and is_through else "")
        colour = cell.colour if not cell.raw and cell.colour in reading.marks else ""
        return ShownCell(cell.text[:80], use, labels.get(use, ""), colour)

    letters = [cell.letters for cell in table[0][:width]]
    cells = [_as_title([shown(cell) for cell in row[:width]]) for row in rows]
    return ShownSheet(name, letters, cells, len(rows) < len(table) or width < len(table[0]))


def _as_title(row: list[ShownCell]) -> list[ShownCell]:
    """A row with one long text must not widen its columns."""
    texts = {cell.text for cell in row} - {""}
    if (
        len(texts) != 1
        or len(min(texts)) < 16
        or {cell.use for cell in row} - {"", "skipped", "heading"}
    ):
        return row
    first = next(n for n, cell in enumerate(row) if cell.text)
    empty = ShownCell("", "", "", "")
    return [cell._replace(is_title=True) if n == first else empty for n, cell in enumerate(row)]


def mark_rows(reading: Reading) -> list[MarkRow]:
    """Times are work, and need no row. The questions come first, if there are too many marks."""
    rows = []
    for key, meaning in reading.marks.items():
        is_remark = key.startswith(REMARK) and key != REMARK
        text = reading.spellings.get(key, key)
        if meaning != WORK or not spells_in(key)[0]:
            colour = key if is_colour(key) else ""
            text = _("This colour") if colour and text in (key, "") else text or _("An empty cell")
            rows.append(MarkRow(key, text, colour, is_remark, meaning, reading.mark_counts[key]))
    return (
        rows
        if len(rows) <= MOST_MARKS
        else sorted(rows, key=lambda r: bool(r.meaning))[:MOST_MARKS]
    )


def shift_rows(reading: Reading, batch: Batch) -> Iterator[ShiftRow]:
    for label, shift in [*batch.shifts.items()][:MOST_SHIFTS]:
        said = reading.shifts[label]
        is_own = shift is not None and shift.pk is None and label not in batch.merged_shifts
        is_named = fold(said.name) not in ("", fold(label))
        yield ShiftRow(
            key=label.casefold(),
            label=f"{label} ({said.name})" if is_named else said.written or label,
            days=said.count,
            times=f"{shift.start:%H:%M}-{shift.end:%H:%M}" if shift else "",
            break_minutes=shift.break_minutes if shift else 0,
            stored=shift.times.label if shift and not is_own else "",
        )
