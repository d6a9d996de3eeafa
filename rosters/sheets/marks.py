"""What the marks in a roster's cells mean."""

import re
from collections.abc import Iterable

from django.utils.translation import gettext as _

from rosters.sheets.reading import Cell, Options, Reading, SheetError, Table
from rosters.sheets.words import DOUBTFUL_MARKS, LEAVE, MARKS, OFF, ONLY_ALONE, WORK, fold, key_of

# A mark, a sign, and the words up to the next mark.
ENTRY = re.compile(
    r"(?<![^\s,;(])([^\s,;=:(]{1,4}) ?([=:]| - ) ?([^=:,;|(]+?)(?=[,;|(]| \S{1,4} ?[=:]|$)"
)


def read_marks(
    cells: Iterable[Cell], legend: dict[str, str], options: Options, reading: Reading
) -> None:
    """Give each mark its meaning, or "" if it has to be asked about."""
    examples: dict[str, Cell] = {}
    for cell in cells:
        examples.setdefault(mark := cell.text.casefold(), cell)
        reading.mark_counts[mark] += 1
    for mark in examples:
        reading.marks[mark] = options.marks.get(mark) or _meaning(mark, legend, options)
    for meaning, text in (
        (OFF, _("Read as off: %s.")),
        (LEAVE, _("Read as leave: %s.")),
        (WORK, _("Read as work: %s.")),
    ):
        if found := [_shown(examples[mark]) for mark in examples if reading.marks[mark] == meaning]:
            reading.note(text % ", ".join(found))
    if doubts := [cell for mark, cell in examples.items() if not reading.marks[mark]]:
        message = _("%(place)s: does %(marks)s mean off, or at work? Rotas differ.")
        words = {"place": doubts[0].place, "marks": ", ".join(map(_shown, doubts))}
        only_leave = {reading.marks[mark] for mark in examples if mark} == {LEAVE}
        if only_leave and options.kind is None:
            hint = _("If this is a chart of leave, say that it holds leave.")
            raise SheetError(f"{message % words} {hint}", "kind")
        raise SheetError(message % words, "marks")
    plain = examples.keys() <= {"w", "work", "leave", "n/e"}
    if not (plain or options.marks or OFF in reading.marks.values()):
        message = _("None of the marks is known to mean off: %s. Say which does.")
        raise SheetError(message % ", ".join(map(_shown, examples.values())), "marks")


def _meaning(mark: str, legend: dict[str, str], options: Options) -> str:
    if told := legend.get(mark):
        return told
    known = _known(mark)
    redefined = mark in legend and known in (OFF, LEAVE)  # As by "R = Reception".
    if mark.startswith("#") or (
        (redefined or mark in DOUBTFUL_MARKS) and not options.other_marks_are_work
    ):
        return ""
    return WORK if redefined else known or WORK


def _known(mark: str) -> str | None:
    """Also among other words, as in "Off (dentist)", "Req off" or "AL 7.5"."""
    if whole := MARKS.get(key_of(mark)):
        return whole
    if re.search(r"\d[:.h]?\d* ?[-–] ?\d|half|½|\bcover|\bwork(ed|ing)$", mark):  # Some work.
        return None
    words = [word for word in fold(mark).split() if word not in ONLY_ALONE]
    found = {MARKS.get(w) for w in words if len(w) > 2 or (len(w) == 2 and w == words[0])}
    return next((meaning for meaning in (LEAVE, OFF) if meaning in found), None)


def marks_in_legends(tables: Iterable[Table]) -> dict[str, str]:
    """From "F = free", "F: free", or the two side by side. "" where the words are not known."""
    legend = {}
    for row in (row for table in tables for row in table):
        texts = [cell.text for cell in row if cell.raw]
        if len(texts) in (2, 3) and len(texts[0]) < 4 <= len(texts[1]):
            texts = [": ".join(texts[:2])]
        for mark, sign, words in (entry for text in texts for entry in ENTRY.findall(text)):
            meaning = _known(words.lower()) or ""
            if sign == "=" or (meaning and len(words.split()) < 4):  # More words are a remark.
                legend[mark.casefold()] = meaning
    return legend


def _shown(cell: Cell) -> str:
    return f"“{cell.text[:30]}”" if cell.raw else _("an empty cell")
