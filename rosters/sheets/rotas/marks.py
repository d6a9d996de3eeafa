"""What the marks in a roster's cells mean. What is not known is asked about."""

import re
from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass

from django.utils.translation import gettext as _

from rosters.sheets.reading import Options, Reading, SheetError, quoted
from rosters.sheets.records import number_in
from rosters.sheets.rotas.colours import is_colour
from rosters.sheets.rotas.entries import AT_WORK, Entry
from rosters.sheets.rotas.legends import Legend, usual_meaning
from rosters.sheets.times import is_clock, spells_in
from rosters.sheets.words import DOUBTFUL_MARKS, LEAVE, OFF, WORK, is_shift_word, is_tick

CODE = re.compile(r"[A-Z]{1,3} ?\d{0,4}|[A-Za-z]{1,2} ?\d{0,4}|\d{1,2}[A-Za-z]{1,2}")
REMARK = "+"  # Begins the key of a remark, so that it can mean something else than the mark.
# The codes that go with each of these. L is Late beside E, but may be leave beside A.
USUAL_CODES = ("e l m n d ld", "d n ld", "t m n", "a m n", "p m n", "f s n")
NUMBERED_CODE = re.compile(r"[a-z]+ ?\d")
RARE = 0.15  # Another code with a smaller share of the days may be an absence and not a shift.


@dataclass
class Marks:
    """Settles the meaning of each mark, which then stands in `reading.marks`."""

    entries: list[Entry]
    legend: Legend
    shading: set[str]
    options: Options
    reading: Reading
    has_clash: bool = False  # Whether the user has been told of a day that is both off and work.

    def __post_init__(self) -> None:
        self.first: dict[str, Entry] = {}
        self.together: dict[frozenset[str], str] = {}
        for entry in self.entries:
            self.first.setdefault(mark := entry.text.casefold(), entry)
            self.reading.mark_counts[mark] += 1
            self.reading.spellings.setdefault(mark, entry.text)
        for colour in filter(is_colour, self.first.keys() & self.legend.keys()):
            self.reading.spellings[colour] = self.legend[colour].words
        if (blank := self.first.get("")) and blank.is_implied:
            self.reading.spellings[""] = _("Not named on a day")
        self.is_chart = self.options.kind == "leave"

    def settle(self) -> None:
        meanings = {mark: self._known(entry.text) for mark, entry in self.first.items()}
        self._guess([mark for mark in meanings if meanings[mark] is None], meanings)
        for colour in self.shading - self.options.marks.keys():
            meanings[colour] = meanings[colour] or meanings.get("", self._known(""))
        self.reading.marks |= {mark: meaning or "" for mark, meaning in meanings.items()}
        self._settle_remarks()
        for entry in self.entries:
            self.reading.use(entry.used, self.meaning_of(entry) or "asked")
        self._note()
        self._ask()

    def meaning_of(self, entry: Entry) -> str:
        """Such as "sick" under a shift, a remark that means an absence comes before the mark."""
        own = self.reading.marks[entry.text.casefold()]
        return self.reading.marks[REMARK + found.casefold()] if (found := self.over(entry)) else own

    def over(self, entry: Entry) -> str:
        away = (r for r in entry.remarks if self.reading.marks[REMARK + r.casefold()] != WORK)
        return next(away, "")

    def joined(self, duties: Collection[str]) -> str:
        """In the order in which they first stood together, so that they are one shift."""
        return self.together.setdefault(frozenset(map(str.casefold, duties)), "+".join(duties))

    def _known(self, text: str) -> str | None:
        """Empty if it must be asked about, and None if nothing is known of it."""
        mark, options = text.casefold(), self.options
        if answer := options.marks.get(mark):
            return answer
        if mark in options.known_shifts:  # The team's own L is its Late, and no leave.
            return WORK
        if self.halves(text):
            return LEAVE
        told, usual = self.legend.get(mark), usual_meaning(text)
        is_a_shift = told and told.times and told.words
        if usual and len(mark) > 2 and not (is_a_shift or mark in DOUBTFUL_MARKS):
            return usual  # What merely stands beside a whole word is no legend.
        if told and told.meaning and (told.words or mark not in DOUBTFUL_MARKS):
            return told.meaning
        if mark.startswith("#"):  # A colour, or an error such as #REF!.
            return ""
        if mark in DOUBTFUL_MARKS or (told and usual in (OFF, LEAVE)):  # As by "R = Reception".
            return WORK if options.other_marks_are_work else ""
        if spells_in(text)[0] or is_clock(text) or number_in(text) is not None or is_tick(text):
            return usual or ("" if self.is_chart else WORK)
        if len(parts := parts_of(text)) > 1 and all(map(self._is_work, parts)):
            return WORK
        return usual

    def halves(self, text: str) -> tuple[str, str, str] | None:
        """The shift, the leave and its half, of a mark such as "E/AL"."""
        if "/" not in text:
            return None
        (first, _slash, after), (before, _slash, last) = text.partition("/"), text.rpartition("/")
        for work, away, half in ((first, after, "pm"), (last, before, "am")):
            work, away = work.strip(), away.strip()
            is_used = work == AT_WORK or work.casefold() in self.first.keys() | self.legend.keys()
            is_used = is_used or work.casefold() in self.options.known_shifts
            if work and away[1:] and is_used and self._known(away) == LEAVE and self._is_work(work):
                return work, away, half
        return None

    def _is_work(self, text: str) -> bool:
        is_usual_code = text.casefold() in self.first and bool(CODE.fullmatch(text))
        return (known := self._known(text)) == WORK or (known is None and is_usual_code)

    def _guess(self, unknown: list[str], meanings: dict[str, str | None]) -> None:
        """Codes among codes are shifts, and so are words where work has no other form."""
        counts = self.reading.mark_counts
        work = [mark for mark in meanings if meanings[mark] == WORK and mark]
        codes = [m for m in unknown if CODE.fullmatch(self.first[m].text) and m not in self.legend]
        in_numbers = sum(counts[mark] for mark in work if re.match(r"\d", mark))
        explained = sum(counts[m] for m in {*self.legend, *self.options.known_shifts} & {*work})
        in_codes = sum(counts[mark] for mark in codes)
        in_words = sum(counts[mark] for mark in work if is_shift_word(mark))
        shifts = codes if in_codes > in_numbers + explained + in_words else []
        guesses = self._doubtful_codes(shifts)
        if not (work or codes):
            is_the_only_duty = len(unknown) == 1 and "" in self.first and self.first[""].is_implied
            shifts, guesses = unknown, [] if is_the_only_duty else unknown
        if self.is_chart:
            return
        for mark in shifts:
            meanings[mark] = None if self.options.strict and mark in guesses else WORK
        if guesses and len(shifts) > 1 and not self.options.strict:
            text = _(
                "Restday does not recognise these, and read them as shifts rather than "
                "absences: %s."
            )
            self.reading.suspect(text % quoted(self.first[mark].text for mark in guesses))

    def _doubtful_codes(self, codes: list[str]) -> list[str]:
        """The page asks about all but the usual ones. A program is warned of the rare ones."""
        counts = self.reading.mark_counts
        sets = [own for own in map(str.split, USUAL_CODES) if own[0] in codes]
        sets = [own for own in sets if len(codes) == 1 or {*own[1:]} & {*codes}]
        usual = max(sets, key=lambda own: sum(counts[code] for code in own), default=[])
        others = [code for code in codes if code not in usual and not NUMBERED_CODE.fullmatch(code)]
        least = RARE * sum(counts[code] for code in codes)
        return others if self.options.strict else [c for c in others if counts[c] < least]

    def _settle_remarks(self) -> None:
        counts = Counter(remark for entry in self.entries for remark in entry.remarks)
        unknown, away = [], []
        for remark, count in counts.items():
            key, usual = REMARK + remark.casefold(), self._known(remark)
            answer = self.options.marks.get(key)
            self.reading.marks[key] = answer or (LEAVE if usual == LEAVE else WORK)
            self.reading.mark_counts[key] += count
            self.reading.spellings[key] = remark
            is_a_shift = usual == WORK or self.reading.marks.get(remark.casefold()) == WORK
            unknown += [remark] * (usual != LEAVE and not (answer or is_a_shift))
            away += [remark] * (usual == LEAVE and not answer)
        if unknown:
            text = _("These appear next to another mark, and were not read as absences: %s.")
            self.reading.suspect(text % quoted(unknown))
        if away:
            self.reading.note(_("Read as leave, though beside another mark: %s.") % quoted(away))

    def _note(self) -> None:
        for meaning, text in (
            (OFF, _("Read as off: %s.")),
            (LEAVE, _("Read as leave: %s.")),
            (WORK, _("Read as work: %s.")),
        ):
            if found := [m for m in self.first if self.reading.marks[m] == meaning]:
                self.reading.note(text % self._shown(found, most=40))

    def _ask(self) -> None:
        meanings = self.reading.marks
        if doubts := [mark for mark in self.first if not meanings[mark]]:
            raise self._question([mark for mark in doubts if mark not in self.shading] or doubts)
        if self.first.keys() <= {"w", "work", "leave", "n/e"} or OFF in meanings.values():
            return
        if self.options.marks:  # The user has looked at them.
            return
        marks = self._shown([*self.first])
        if self.options.strict or all(entry.spells for entry in self.entries):
            self.reading.suspect(_("Nobody has a day off. The marks are: %s.") % marks)
        else:
            message = _(
                "Restday cannot tell which of these marks means a day off: %s. Choose the one "
                "that does."
            )
            raise SheetError(message % marks, "marks")

    def _question(self, doubts: list[str]) -> SheetError:
        first, blank = self.first[doubts[0]], self.first.get("")
        if doubts == [""] and first.is_implied:
            message = _(
                "This sheet names who is at work, and does not say who is off. "
                "Is somebody off on a day for which they are not named?"
            )
            return SheetError(message, "marks")
        message = _("%(place)s: does %(marks)s mean off, or at work? Rotas differ.")
        if doubts[0] not in DOUBTFUL_MARKS:
            message = _(
                "%(place)s: Restday does not recognise %(marks)s. Does it mean off, leave or work?"
            )
        message %= {"place": first.cell.place, "marks": self._shown(doubts[:1])}
        if doubts[1:]:
            message += " " + _("These need an answer too: %s.") % self._shown(doubts[1:])
        if blank and "" in doubts and not blank.is_implied and self._may_be_a_chart():
            hint = _("If this is a leave chart, choose Leave under “The sheet contains”.")
            return SheetError(f"{message} {hint}", "kind")
        return SheetError(message, "marks")

    def _may_be_a_chart(self) -> bool:
        only_leave = {self.reading.marks[mark] for mark in self.first if mark} - {""} == {LEAVE}
        is_sparse = len(self.entries) > 100 and self.reading.mark_counts[""] > 0.8 * len(
            self.entries
        )
        return self.options.kind is None and (only_leave or is_sparse)

    def _shown(self, marks: list[str], most: int = 12) -> str:
        texts = [_name_of(self.first[mark]) for mark in marks[:most]]
        return ", ".join(texts + ["…"] * bool(marks[most:]))


def parts_of(mark: str) -> list[str]:
    """The duties of a day that has two, as in "E+N"."""
    return [part.strip() for part in re.split(r"[+/&]", mark) if part.strip()]


def _name_of(entry: Entry) -> str:
    if entry.is_implied:
        return _("a day for which somebody is not named")
    if is_colour(mark := entry.text):
        return _("an empty cell coloured %s") % mark
    return f"“{mark[:30]}”" if mark else _("an empty cell")
