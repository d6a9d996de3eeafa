"""What a sheet says of one person on one day, which may take several cells."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from rosters.sheets.days import Written
from rosters.sheets.reading import Cell, Row
from rosters.sheets.records import number_in
from rosters.sheets.times import Times, between, is_clock, spells_in
from rosters.sheets.words import DOUBTFUL_MARKS, MARKS, OFF, key_of

AT_WORK = "Work"
SHORTEST = 45  # Minutes.
WHOLE_DAY = 23 * 60 + 59  # From 00:00 to 23:59 stands for a day, and not for a shift.


@dataclass
class Entry:
    """The times, if there are any, or else the mark. Whatever stands beside those is a remark."""

    person: Row
    day: Written
    cell: Cell  # The one for a message to name.
    mark: str = ""
    spells: tuple[Times, ...] = ()
    remarks: tuple[str, ...] = ()
    used: list[Cell] = field(default_factory=list)
    is_overruled: bool = False  # They are off in this section, but at work in another.
    # A list may have columns for these.
    until: Written | None = None  # The last of several days that are alike.
    leave_type: str = ""
    half: str = ""

    @property
    def text(self) -> str:
        return "+".join(map(str, self.spells)) or self.mark

    @property
    def is_implied(self) -> bool:
        """The sheet has no cell for it, since it names only those who are at work."""
        return not (self.text or self.used)


def entry_of(person: Row, day: Written, rows: Sequence[Sequence[Cell]]) -> Entry:
    """`rows` are the person's cells under that day."""
    once: dict[str, Cell] = {}  # A merged cell is there several times.
    for cell in (cell for row in rows for cell in row if cell.raw):
        once.setdefault(cell.raw, cell)
    filled = [*once.values()]
    entry = Entry(person, day, filled[0] if filled else rows[0][0])
    spells, entry.used = _paired(rows) if filled[1:] else ([], [])
    words = []
    for cell in filled:
        found, rest = spells_in(cell.raw)
        spells += found
        if found or _is_word(cell.text):
            words += [rest] * bool(rest)
            entry.used.append(cell)
    entry.spells = tuple(sorted({s for s in spells if s.length != WHOLE_DAY or not words}))
    if not entry.spells:
        # Of a morning off and an afternoon at work, the work counts.
        at_work = [c.text for c in rows[0] if c.text in words and not _is_nothing(c.text)]
        entry.mark = next(iter(at_work or words), entry.cell.text)
    entry.remarks = tuple(w for w in dict.fromkeys(words) if w != entry.mark and not _is_filler(w))
    said = {cell.raw for cell in [*entry.used, entry.cell]}
    entry.used = [cell for row in rows for cell in row if cell.raw in said or not cell.raw]
    return entry


def _paired(rows: Sequence[Sequence[Cell]]) -> tuple[list[Times], list[Cell]]:
    """Starts and ends in cells of their own, side by side or one under the other."""
    spells, used = list[Times](), list[Cell]()
    for line in rows if len(rows[0]) > 1 else [[row[0] for row in rows]]:
        clocks, own = [cell for cell in line if is_clock(cell.raw)], list[Times]()
        for start, end in zip(clocks[::2], clocks[1::2], strict=False):
            spell = between(start.raw, end.raw)
            # After the first two, numbers are more often a break and the hours than a second spell.
            if spell is None or (
                own and not own[-1].start < own[-1].end <= spell.start < spell.end
            ):
                break
            if end.raw == "0" and re.fullmatch(r"1?\d([.,]\d+)?", start.raw):
                break  # Hours, and no overtime.
            if spell.length < SHORTEST or any(map(_is_nothing, _before(start, line))):
                break  # After a dash for the start, the numbers are hours.
            own.append(spell)
            used += [start, end]
        spells += own
    return spells, used


def _before(cell: Cell, line: Sequence[Cell]) -> list[str]:
    return [each.text for each in line[: line.index(cell)] if each.raw and not is_clock(each.raw)]


def _is_word(text: str) -> bool:
    return number_in(text) is None and not is_clock(text)


def _is_filler(text: str) -> bool:
    return text.casefold() in DOUBTFUL_MARKS or not key_of(text)


def _is_nothing(text: str) -> bool:
    return _is_filler(text) or MARKS.get(key_of(text)) == OFF
