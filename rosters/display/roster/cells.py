"""What each day of a grid's row looks like, and says to a screen reader."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cache, cached_property
from html import escape
from typing import NamedTuple

from django.utils.translation import gettext as _

from rosters.domain.calendars.lines import Day, Lines, whole_days
from rosters.domain.evaluation.breach_text import describe
from rosters.domain.evaluation.contracts import rule_of
from rosters.domain.evaluation.inputs import Mark, RosterInputs
from rosters.domain.evaluation.review import Review, Row
from rosters.domain.evaluation.shifts.kept_apart import pair_in
from solver.transforms import CONTRACT_HOURS, IN_A_MONTH, IN_ALL

UNKNOWN = " "  # In place of the letter of a day before or after the roster.
Remark = tuple[int, str, str]  # About a cell: its day, a CSS class, and the same in words.
# What the editor's script reads of a cell. Its label is translated, and its classes are for looks.
STATE_ATTRIBUTE = {
    Day.WORK: ' data-state="work"',
    Day.OFF: ' data-state="off"',
    Day.NOT_ON_TEAM: ' data-state="none"',
    None: "",
}


class Cell(NamedTuple):
    """A table cell, without the classes that its column gives it. Each part is HTML."""

    classes: str
    label: str = ""
    attributes: str = ""
    inside: str = ""

    def html(self, column_classes: str = "") -> str:
        label = self.label and f' aria-label="{self.label}"'
        return (
            f'<td class="{column_classes}{self.classes}"{label}{self.attributes}>{self.inside}</td>'
        )


class DayCells:
    """For these day numbers of a review. Those before the roster are negative.

    A grid that `is_public` shows no wishes, and no breaches of anybody's own rules.
    """

    def __init__(self, review: Review, numbers: range, earlier: Lines, *, is_public: bool) -> None:
        self.review, self.inputs, self.numbers = review, review.inputs, numbers
        self.earlier, self.is_public = earlier, is_public
        self._plain = cache(self._plain_cell)  # A column has only a few kinds of cell.
        self._words = {
            Day.WORK: _("Work"),
            Day.OFF: _("Off"),
            Day.NOT_ON_TEAM: _("Not on the team"),
            None: "",
        }
        self._marks: dict[str, tuple[str, str]] = {
            Mark.LEAVE: ("leave", _("Leave")),
            Mark.OFF_DURING_LEAVE: ("away", _("Away")),
            Mark.MORNING_OFF: ("half-am", _("Morning off")),
            Mark.AFTERNOON_OFF: ("half-pm", _("Afternoon off")),
            Mark.CLOSED: ("closed", _("Closed")),
            Mark.ALWAYS_OFF: ("fixed", _("Always off")),
            Mark.MUST_OFF: ("fixed", _("Must be off")),
            Mark.ALWAYS_ON: ("fixed", _("Always works")),
            Mark.MUST_WORK: ("fixed", _("Must work")),
            Mark.CLASS_MUST_WORK: ("fixed", _("Everyone in this skill class must work")),
        }

    def of(self, row: Row) -> list[Cell]:
        letters = self._with_neighbours(row)
        cells = [*map(self._plain, self.numbers, letters, letters[1:], letters[2:])]
        remarks = defaultdict(list)
        for number, name, note in self._remarks(row):
            if number in self.numbers:
                remarks[number - self.numbers.start].append((name, note))
        for place, own in remarks.items():
            cells[place] = _with_remarks(cells[place], own)
        return cells

    def styles_in_use(self) -> set[str]:
        """Those that the legend needs to explain."""
        rows = self.review.rows
        marks = set().union(*(row.person.marks for row in rows))
        private = [] if self.is_public else rows
        found = {
            "before": self.numbers.start < 0,
            "absent": Mark.NOT_ON_TEAM in marks,
            "met": any(row.wishes_met for row in private),
            "unmet": any(row.wishes_met < len(row.person.wishes) for row in private),
            "extra": any(row.line.extra_days for row in rows),
            "pinned": any(row.line.pinned_days for row in rows),
            "moved": self.earlier,
            "off-pattern": any(row.person.days_off_pattern(row.line) for row in rows),
            "breach": any(row.breaches for row in private) or (private and self._kept_apart),
            "holiday": self.inputs.holidays,
        }
        marked = {style for mark, (style, _words) in self._marks.items() if mark in marks}
        return marked | {style for style, is_there in found.items() if is_there}

    def _with_neighbours(self, row: Row) -> str:
        """With one more day at each end, so that days off which go on are drawn open."""
        own, lead = row.line.days, max(-self.numbers.start, 0) + 1
        if self.inputs.problem.cyclic:
            before, after = own[-lead:], own[0]
        else:
            before, after = row.worker.history[-lead:], row.person.future[:1]
            if not any(day < 0 for day in row.person.other_shifts):
                before = whole_days(before)  # That roster had no shifts: these only stand in.
        letters = before.rjust(lead, UNKNOWN) + own + (after or UNKNOWN)
        return letters[self.numbers.start + lead - 1 :]

    def _plain_cell(self, number: int, *letters: str) -> Cell:
        before, day, after = (None if each == UNKNOWN else Day.of(each) for each in letters)
        label, data, timetable = self._words[day], STATE_ATTRIBUTE[day], self.inputs.timetable
        if day is Day.OFF:
            ends = " first" * (before is not day) + " last" * (after is not day)
            return Cell(f" off{ends}", label, data)
        if day is Day.NOT_ON_TEAM:
            return Cell(" absent", label, data)
        if shift := timetable and timetable.shift_on(
            self.inputs.period.date_of(number), letters[1]
        ):
            data, code = f'{data} data-shift="{shift.id}"', f"<b>{escape(shift.code)}</b>"
            return Cell(f" {shift.colour}", escape(shift.label), data, code)
        return Cell("", label, data)

    def _remarks(self, row: Row) -> Iterator[Remark]:
        if not self.is_public:
            yield from _breach_remarks(row)
            yield from self._kept_apart.get(row.worker.id, ())
        for day, mark in enumerate(row.person.marks.rstrip(Mark.NONE)):
            if mark in self._marks:
                yield day, *self._marks[mark]
        if not self.is_public:
            yield from _wish_remarks(row, self.inputs)
        yield from _pin_remarks(row)
        for day in row.person.days_off_pattern(row.line):
            letter = row.person.pattern[day]
            usual = (
                shift.name if (shift := self.inputs.shift(letter)) else self._words[Day.of(letter)]
            )
            yield day, "off-pattern", _("In the pattern: %s") % usual
        if earlier := self.earlier.get(row.person.id):
            for day in row.line.days_differing_from(earlier):
                yield day, "moved", _("Changed")

    @cached_property
    def _kept_apart(self) -> dict[str, list[Remark]]:
        remarks = defaultdict(list)
        for breach in self.review.cover_breaches if self.inputs.timetable else ():
            for worker in pair_in(breach.skill):
                remarks[worker].append((breach.days[0], "breach", describe(breach)))
        return remarks


def _with_remarks(cell: Cell, remarks: list[tuple[str, str]]) -> Cell:
    names, notes = zip(*remarks, strict=True)
    label = ". ".join([cell.label, *map(escape, notes)])
    data, inside = f' title="{label}"{cell.attributes}', cell.inside
    if "pinned" in names:
        data, inside = f"{data} data-pinned", f"{inside}<i></i>"
    return Cell(" ".join(dict.fromkeys([cell.classes, *names])), label, data, inside)


def _breach_remarks(row: Row) -> Iterator[Remark]:
    for breach in row.breaches:
        fault, days = describe(breach), breach.days
        if rule_of(breach) == CONTRACT_HOURS:  # It is marked in the row's totals.
            continue
        if rule_of(breach) in (IN_ALL, IN_A_MONTH):  # A red row would hide other breaches.
            days = tuple(day for day in days if not row.line.works(day)) or days
        yield from ((day, "breach", fault) for day in days)


def _wish_remarks(row: Row, inputs: RosterInputs) -> Iterator[Remark]:
    for day, off in row.person.wishes.items():
        if row.person.gets_wish(row.line, day):
            yield day, "met", _("As wished")
        elif shift := inputs.shift(row.person.wished_shifts.get(day)):
            yield (
                day,
                "unmet",
                (_("Wished to avoid %s") if off else _("Wished for %s")) % shift.name,
            )
        else:
            yield day, "unmet", _("Wished to be off") if off else _("Wished to work")


def _pin_remarks(row: Row) -> Iterator[Remark]:
    for day in row.line.pinned_days:
        if row.line.is_extra(day):
            yield day, "extra", _("An extra day")
        yield day, "pinned", _("Pinned")
