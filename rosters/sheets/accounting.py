"""Every filled cell is either read, or named here as skipped."""

from bisect import bisect
from collections import defaultdict
from collections.abc import Iterator
from itertools import groupby

from django.utils.translation import gettext as _

from rosters.sheets.reading import Cell, Reading, Table, quoted, size_of

MOST_NOTES = 60  # Of each sheet. The preview shows all its skipped cells.
LONGEST_TEXT = 80


def note_the_skipped(reading: Reading) -> None:
    read = {sheet for sheet, _row, _column in reading.uses}
    sizes = {name: size_of(table) for name, table in reading.tables.items()}
    of_read = sum(size for name, size in sizes.items() if name in read)
    for name, table in reading.tables.items():
        is_read = bool(table) and table[0][0].sheet in read
        if len(reading.tables) > 1:
            text = _("The sheet %s was read.") if is_read else _("The sheet %s was skipped.")
            reading.note(text % name)
            if not is_read and sizes[name] > 2 * of_read and name not in reading.other_lists:
                reading.suspect(_("The sheet %s was skipped, though it holds far more.") % name)
        if is_read and _is_mostly_unread(table, reading):
            reading.suspect(_("Only a list of names was read, and most of the sheet was skipped."))
        if is_read:
            notes = [*_notes(table, reading)]
            reading.notes += notes[:MOST_NOTES]
            if rest := len(notes[MOST_NOTES:]):
                reading.note(_("Further rows, columns and cells that were skipped: %d.") % rest)


def _is_mostly_unread(table: Table, reading: Reading) -> bool:
    """Such a list may be a corner of a rota that was not recognised."""
    uses = [reading.uses.get(cell.at) for row in table for cell in row if cell.raw]
    has_only_names = {*uses} <= {"name", "heading", None}
    return has_only_names and 3 * uses.count(None) > 2 * len(uses) and not reading.layout


def _notes(table: Table, reading: Reading) -> Iterator[str]:
    """Whole rows first, then whole columns, then single cells."""
    filled = [cell for row in table for cell in row if cell.raw]
    used = [cell for cell in filled if cell.at in reading.uses]
    rows, columns = {cell.row for cell in used}, {cell.column for cell in used}
    skipped = [cell for cell in filled if cell.at not in reading.uses]
    yield from _rows([cell for cell in skipped if cell.row not in rows], sorted(rows))
    by_column = defaultdict(list)
    for cell in (cell for cell in skipped if cell.row in rows):
        by_column[cell.column].append(cell)
    for column, cells in sorted(by_column.items()):
        first = cells[0]
        if column not in columns:
            words = {"column": first.letters, "text": first.text[:LONGEST_TEXT]}
            text = _("Column %(column)s was skipped: “%(text)s”.") % words
            yield f"{first.sheet}: {text}" if first.sheet else text
        else:
            words = {"place": first.place, "texts": quoted((c.text for c in cells), most=5)}
            if cells[1:]:
                yield _("%(place)s and more cells below it were skipped: %(texts)s.") % words
            else:
                yield _("%(place)s was skipped: %(texts)s.") % words


def _rows(cells: list[Cell], read: list[int]) -> Iterator[str]:
    """Many rows together, as those of a second table, take one note."""
    rows = [[*own] for _row, own in groupby(cells, lambda cell: cell.row)]
    for _between, run in groupby(rows, lambda own: bisect(read, own[0].row)):
        together = [*run]
        for own in together[:1] if together[5:] else together:
            texts = " | ".join(cell.text for cell in own)[:LONGEST_TEXT]
            words = {"place": own[0].line, "texts": f"“{texts}”", "last": together[-1][0].row}
            if together[5:]:
                yield _("%(place)s to row %(last)d were skipped. They begin: %(texts)s.") % words
            else:
                yield _("%(place)s was skipped: %(texts)s.") % words
