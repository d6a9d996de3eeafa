"""Which shift an entry is, and what the sheet says of that shift."""

from dataclasses import replace

from rosters.sheets.reading import SheetShift
from rosters.sheets.rotas.entries import Entry
from rosters.sheets.rotas.legends import usual_meaning
from rosters.sheets.rotas.marks import Marks, parts_of
from rosters.sheets.times import Times, joined, spells_in
from rosters.sheets.words import (
    PLAIN_WORK,
    WORK,
    fold,
    is_shift_word,
)


def name_shifts(entries: list[Entry]) -> None:
    """Where each of the times has a word of its own, the words are the shifts' names."""
    timed = [entry for entry in entries if entry.spells and not entry.mark]
    pairs = {(entry.text, entry.remarks) for entry in timed}
    times, words = {text for text, _words in pairs}, {words for _text, words in pairs}
    are_plain = all(len(each) == 1 and usual_meaning(each[0]) in (None, WORK) for each in words)
    if are_plain and len(pairs) == len(times) == len(words):
        for entry in timed:
            entry.mark, entry.remarks = entry.remarks[0], ()


def shift_of(entries: list[Entry], marks: Marks) -> str:
    """The label of the day's shift, which is then counted in `reading.shifts`."""
    if not entries:
        return ""
    first = entries[0]
    if all(entry.spells for entry in entries):
        spells = tuple(sorted({spell for entry in entries for spell in entry.spells}))
        entry = first if spells == first.spells else replace(first, spells=spells, mark="")
    else:
        further = [r for r in first.remarks if marks.reading.marks.get(r.casefold()) == WORK]
        texts = {text.casefold(): text for text in [*(e.text for e in entries), *further]}
        entry = replace(first, spells=(), mark=marks.joined(texts.values()))
    if entry.text in marks.shading:
        return ""
    if fold(entry.text) in PLAIN_WORK and entry.text.casefold() not in marks.options.known_shifts:
        return ""
    label = marks.reading.spellings.setdefault(entry.text.casefold(), entry.text)
    if label not in marks.reading.shifts:
        marks.reading.shifts[label] = _described(entry, marks)
    marks.reading.shifts[label].count += 1
    return label


def _described(entry: Entry, marks: Marks) -> SheetShift:
    def times_of(mark: str) -> Times | None:
        told = marks.legend.get(mark.casefold())
        return marks.options.times.get(mark.casefold()) or (told.times if told else None)

    if entry.spells:
        name = entry.mark if fold(entry.mark) not in PLAIN_WORK else ""
        name = name or next(filter(is_shift_word, entry.remarks), "")
        times = times_of(entry.text) or joined(entry.spells)
        written = entry.cell.text if spells_in(entry.cell.raw)[0] else ""
        return SheetShift(name, times, written=written)
    parts = [*map(times_of, parts_of(entry.text))]
    both = joined(filter(None, parts)) if parts and all(parts) else None
    told = marks.legend.get(entry.text.casefold())
    return SheetShift(told.words if told else "", times_of(entry.text) or both)
