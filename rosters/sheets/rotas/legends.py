"""What a sheet itself says that its marks mean."""

import re
from collections.abc import Collection, Iterable, Iterator
from functools import partial
from itertools import pairwise, takewhile
from typing import NamedTuple

from rosters.sheets.reading import Cell, Reading, Table
from rosters.sheets.records import number_in
from rosters.sheets.times import Times, between, is_clock, spells_in, times_in
from rosters.sheets.words import (
    LEAVE,
    MARKS,
    OFF,
    ONLY_ALONE,
    WORK,
    fold,
    is_shift_word,
    is_total,
    key_of,
    without_half,
)

# What begins an entry such as "E = Early". Its words run up to the next one.
HEAD = re.compile(r"(?<![^\s,;(|])([^\s,;=:(|]{1,12}) ?(=|:(?!\d)| [-–—] )")
MARK_LAST = re.compile(r"(.{4,}?) ?(?:[=:] ?(\S{1,4})|\((\S{1,4})\)(.*))")
# As Restday writes it, where the name may hold anything.
EXPORTED = re.compile(r"(\S+) = (.+), (\d\d:\d\d–\d\d:\d\d(?:, break \d+ min)?)")
SOME_WORK = re.compile(r"\bcover|\bwork(ed|ing)$")
NEGATIONS = {"no", "not", "non", "kein", "keine", "nicht", "cancelled", "canceled", "declined"}
MOST_CELLS = 4  # Of one entry, after its mark.
LONGEST_CELL = 400


class Told(NamedTuple):
    """`meaning` is empty where the words are not known."""

    meaning: str
    words: str = ""
    times: Times | None = None


Legend = dict[str, Told]  # By the mark in lower case, or by the colour.


def usual_meaning(text: str) -> str | None:
    """Also among other words, as in "Off (dentist)", "Req off" or "AL 7.5"."""
    if whole := MARKS.get(key_of(text)):
        return whole
    if is_shift_word(text):
        return WORK
    words = [word for word in fold(without_half(text)).split() if word not in ONLY_ALONE]
    if NEGATIONS.intersection(words):
        return None
    if SOME_WORK.search(text.lower()):
        return WORK
    found = {MARKS.get(w) for w in words if len(w) > 2 or (len(w) == 2 and w == words[0])}
    return next((meaning for meaning in (LEAVE, OFF, WORK) if meaning in found), None)


def legend_in(tables: Iterable[Table], marks: Collection[str], reading: Reading) -> Legend:
    """For these marks, from the cells that are not part of the rota."""
    legend: Legend = {}
    for row in (row for table in tables for row in table):
        free = [
            cell
            for n, cell in enumerate(row)
            if cell.at not in reading.uses and not (n and cell.raw and cell.raw == row[n - 1].raw)
        ]
        for mark, told, cells in _entries(free, marks):
            # Numbers beside a number are more likely totals than a shift and its times.
            is_chance = all(number_in(c.text) is not None for c in cells)
            if not is_chance and _worth(told) > _worth(legend.get(mark)):
                legend[mark] = told
                reading.use(cells, "heading")
    return legend


def _worth(told: Told | None) -> tuple[bool, bool, bool]:
    return (bool(told.times), bool(told.meaning), True) if told else (False, False, False)


def _entries(row: list[Cell], marks: Collection[str]) -> Iterator[tuple[str, Told, list[Cell]]]:
    is_a_rota = sum(cell.text.casefold() in marks for cell in row if cell.raw) > 2
    for place, cell in enumerate(row):
        mark = cell.text.casefold()
        if cell.colour in marks and (said := _of_colour(row, place)) and _explains(said, marks):
            yield cell.colour, _told(said.text), [cell, said]
        if mark and mark in marks:
            if cells := _beside(row, place, marks, strictly=is_a_rota):
                yield mark, _told(*(each.text for each in cells)), [cell, *cells]
        elif mark and len(mark) < LONGEST_CELL:
            yield from ((found, told, [cell]) for found, told in _within(cell.raw, marks))


def _of_colour(row: list[Cell], place: int) -> Cell | None:
    """The words in a coloured cell, or the plain ones after it. A band of colour is no key."""
    if row[place].raw:
        return row[place] if fold(row[place].raw)[1:] and not is_clock(row[place].raw) else None
    is_a_band = place > 1 and row[place - 2].colour == row[place - 1].colour == row[place].colour
    after = [cell for cell in row[place + 1 : place + 2] if cell.raw and not cell.colour]
    return after[0] if after and not is_a_band else None


def _explains(cell: Cell, marks: Collection[str]) -> bool:
    is_words = cell.text.casefold() not in marks and number_in(cell.text) is None
    is_words = is_words and not (is_total(cell.text) and not spells_in(cell.text)[0])
    return bool(cell.raw) and (is_words or is_clock(cell.raw))


def _beside(row: list[Cell], place: int, marks: Collection[str], *, strictly: bool) -> list[Cell]:
    """The cells after a mark that explain it, and one before it that is a usual name."""
    after = [*takewhile(partial(_explains, marks=marks), row[place + 1 :][:MOST_CELLS])]
    texts = [cell.text for cell in after]
    if not _told(*texts).times:  # Then numbers are counts, and short words are other codes.
        after = [cell for cell in after[:1] if len(cell.raw) > 3 and not is_clock(cell.raw)]
        after = [] if strictly and not (after and usual_meaning(after[0].raw)) else after
    before = [
        c for c in row[max(place - 1, 0) : place] if _explains(c, marks) and usual_meaning(c.raw)
    ]
    is_first = place < 2 or row[place - 2].text.casefold() not in marks
    return [*before, *after] if is_first and not strictly else after


def _within(text: str, marks: Collection[str]) -> Iterator[tuple[str, Told]]:
    """From "E = Early", "E: 7-15", "E 07:00-15:00", "Early (E)" or "Holiday = H"."""
    if (own := EXPORTED.fullmatch(text)) and (times := times_in(own[3])[0]):
        yield own[1].casefold(), Told(WORK, own[2], times)
        return
    for line in re.split(r"[\n;|]", text):
        heads = [head for head in HEAD.finditer(line) if _is_a_head(head, marks)]
        for head, following in pairwise([*heads, None]):
            if head and (mark := head[1].casefold()) in marks:
                told = _told(line[head.end() : following.start() if following else None])
                # After another sign than "=", many words are a remark.
                if head[2] == "=" or told.times or len(told.words.split()) < 4:
                    yield mark, told
        last = MARK_LAST.fullmatch(line.strip())
        if last and (mark := (last[2] or last[3]).casefold()) in marks:
            yield mark, _told(f"{last[1]} {last[4] or ''}")
        times, rest = times_in(line)
        for mark in {rest.casefold(), rest.casefold().partition(" ")[0]} if times else ():
            if mark and mark in marks and not heads:
                yield mark, Told(WORK, rest[len(mark) :].strip(), times)


def _is_a_head(head: re.Match[str], marks: Collection[str]) -> bool:
    if is_clock(head[1]) and head[2] != "=" and head.string[: head.start()].strip():
        return False
    return head[1].casefold() in marks or head[2] == "=" or (head[2] == ":" and len(head[1]) < 4)


def _told(*texts: str) -> Told:
    clocks = [text for text in texts if is_clock(text)][:2]
    times, words = times_in(" ".join(text for text in texts if not is_clock(text)))
    if len(clocks) == 2 and not times:
        times = between(*clocks)
        # Two small numbers are more likely counts.
        times = times if times and any(re.search(r"\D|\d{3}", text) for text in clocks) else None
    words = re.split(r"[,(]", words)[0].strip(" =:-–")
    meaning = usual_meaning(words)
    return Told(
        meaning or (WORK if times else ""), words, times if meaning in (None, WORK) else None
    )
