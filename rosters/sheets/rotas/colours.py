"""Empty cells whose colour is their mark."""

from collections import defaultdict
from collections.abc import Callable

from rosters.sheets.rotas.entries import Entry


def mark_by_colour(entries: list[Entry]) -> set[str]:
    """Returns the colours that only shade whole days or whole rows, such as the weekends."""
    empty = [entry for entry in entries if not (entry.text or entry.is_implied)]
    if len({entry.cell.colour for entry in empty}) < 2:
        return set()
    has_text = len(empty) < len(entries)
    by_day, by_row = (_shaded(entries, key) for key in (_day, _row))
    loose = {
        entry.cell.colour
        for entry in empty
        if entry.cell.colour not in (by_day.get(_day(entry)), has_text and by_row.get(_row(entry)))
    }
    for entry in empty:
        entry.mark = entry.cell.colour
    return {entry.mark for entry in empty} - loose - {""} if has_text or loose - {""} else set()


def is_colour(mark: str) -> bool:
    return len(mark) == 7 and mark[0] == "#" and not mark[1:].strip("0123456789abcdef")


def _day(entry: Entry) -> object:
    return entry.day


def _row(entry: Entry) -> object:
    return id(entry.person)


def _shaded(entries: list[Entry], key: Callable[[Entry], object]) -> dict[object, str]:
    """The colour of each day or row, if all its empty cells and most of the others have it."""
    groups = defaultdict(list)
    for entry in entries:
        groups[key(entry)].append(entry)
    shaded = {}
    for group, members in groups.items():
        colours = {entry.cell.colour for entry in members if not entry.text}
        alike = sum(entry.cell.colour in colours for entry in members)
        if len(colours) == 1 and alike > 1 and 2 * alike >= len(members):
            shaded[group] = colours.pop()
    return shaded
