"""The grid's cells as HTML. Built here, since a template loop is too slow for 28,000 cells."""

import json
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from html import escape
from itertools import groupby

from django.utils.formats import date_format
from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import gettext as _

from rosters.display.totals import Total, totals_for
from rosters.domain.calendars.lines import Day, Lines
from rosters.domain.evaluation.breach_text import describe, whom_demand_counts
from rosters.domain.evaluation.contracts import rule_of
from rosters.domain.evaluation.inputs import Mark, RosterInputs
from rosters.domain.evaluation.review import Cover, Review, Row
from rosters.domain.evaluation.shifts.kept_apart import pair_in
from rosters.models.names import name_key
from rosters.timetable import ShiftTimes
from solver.transforms import CONTRACT_HOURS, IN_A_MONTH, IN_ALL

DAYS_BEFORE = 3
Remark = tuple[int, str, str]  # About a cell: its day, a CSS class, and the same in words.
# What the editor's script reads of a cell. Its label is translated, and its classes are for looks.
STATE_ATTRIBUTE = {
    Day.WORK: ' data-state="work"',
    Day.OFF: ' data-state="off"',
    Day.NOT_ON_TEAM: ' data-state="none"',
    None: "",
}


@dataclass(frozen=True)
class Column:
    number: int  # Negative before the roster begins.
    day: date
    classes: str
    holiday: str


class Grid:
    """The rows of a roster's table: one for each worker, and one for each row of demand."""

    def __init__(
        self, review: Review, today: date, earlier: Lines | None = None, days: range | None = None
    ) -> None:
        """Days that differ from `earlier` are marked. `days` picks those of a printed page."""
        self.review, self.inputs, self.earlier = review, review.inputs, earlier or {}
        self.dated = not self.inputs.problem.cyclic
        # All of a week that it shares with the roster before, since its days off count together.
        self._lead = max(DAYS_BEFORE, -self.inputs.period.calendar_week(0).start)
        before = self._lead if any(row.worker.history for row in review.rows) else 0
        is_whole = days is None or len(days) == self.inputs.problem.days
        self.totals = totals_for(self.inputs, for_the_wall=bool(days)) if is_whole else []
        self.columns = [
            self._column(number, today)
            for number in days or range(-before, self.inputs.problem.days)
        ]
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
            Mark.CLASS_MUST_WORK: ("fixed", _("The whole class must work")),
        }

    @cached_property
    def shifts(self) -> list[ShiftTimes]:
        """The team's, and any removed one that is still in the grid."""
        every = self.inputs.timetable.shifts if self.inputs.timetable else ()
        rows = self.review.rows
        return [s for s in every if not s.is_removed or any(s.letter in r.letters for r in rows)]

    @cached_property
    def _kept_apart(self) -> dict[str, list[Remark]]:
        remarks = defaultdict(list)
        for breach in self.review.cover_breaches if self.inputs.timetable else ():
            for worker in pair_in(breach.skill):
                remarks[worker].append((breach.days[0], "breach", describe(breach)))
        return remarks

    @property
    def width(self) -> int:
        return 1 + len(self.columns) + len(self.totals)

    def months(self) -> Iterator[tuple[str, int]]:
        for name, columns in groupby(self.columns, lambda column: date_format(column.day, "M Y")):
            yield name, len(list(columns))

    def classes(self) -> list[str]:
        return sorted({name for row in self.review.rows for name in row.classes}, key=name_key)

    def in_use(self) -> set[str]:
        """The styles that the legend needs to explain."""
        rows = self.review.rows
        marks = set().union(*(row.person.marks for row in rows))
        found = {
            "before": self.columns[0].number < 0,
            "absent": Mark.NOT_ON_TEAM in marks,
            "met": any(row.wishes_met for row in rows),
            "unmet": any(row.wishes_met < len(row.person.wishes) for row in rows),
            "extra": any(row.line.extra_days for row in rows),
            "pinned": any(row.line.pinned_days for row in rows),
            "moved": self.earlier,
            "off-pattern": any(row.person.days_off_pattern(row.line) for row in rows),
            "breach": any(row.breaches for row in rows) or self._kept_apart,
            "holiday": self.inputs.holidays,
        }
        marked = {style for mark, (style, _words) in self._marks.items() if mark in marks}
        return marked | {style for style, is_there in found.items() if is_there}

    def rows(self) -> SafeString:
        return mark_safe("".join(map(self.row, self.review.rows)))

    def row(self, row: Row) -> str:
        person = row.person
        classes = escape(", ".join(sorted(row.classes, key=name_key)))
        name, listed = escape(person.name), escape(json.dumps(row.classes))
        totals = "".join(self._total(total, row) for total in self.totals)
        return (
            f'<tr data-worker="{person.id}" data-classes="{listed}"{self.row_attributes(row)}>'
            f'<th scope="row" title="{name}"><span>{name}</span> <small>{classes}</small></th>'
            f"{''.join(self._cells(row))}{totals}</tr>"
        )

    def row_attributes(self, row: Row) -> str:
        """A rotation's grid has some."""
        return ""

    def _total(self, total: Total, row: Row) -> str:
        for breach in row.breaches if total.rule else ():
            if rule_of(breach) == total.rule:
                title = escape(describe(breach))
                return f'<td class="total breach" title="{title}">{total.of(row)}</td>'
        return f'<td class="total">{total.of(row)}</td>'

    def cover_rows(self) -> SafeString:
        breaches = {(b.skill, b.shifts, b.days[0]): b for b in self.review.cover_breaches}
        rows = []
        for cover in self.review.shown_covers:
            cells = []
            for column in self.columns:
                if (day := column.number) < 0:
                    cells.append(f'<td class="{column.classes}"></td>')
                    continue
                breach = breaches.get((cover.demand.skill, cover.demand.shifts, day))
                kind = "" if breach is None else " short" if breach.rule == "min" else " crowded"
                title = escape(describe(breach) if breach else self._cover_title(cover, day))
                least = cover.demand.min[day] if cover.demand.min else 0
                cells.append(
                    f'<td class="{column.classes}{kind}" title="{title}">'
                    f"<b>{cover.counts[day]}</b><small>/{least}</small></td>"
                )
            if self.totals:
                cells.append(f'<td class="total" colspan="{len(self.totals)}"></td>')
            rows.append(f"{self._cover_heading(cover)}{''.join(cells)}</tr>")
        return mark_safe("".join([*rows, *self._outside_row()]))

    def outsiders(self) -> list[tuple[date, str]]:
        """Their row has no room for names, so the legend gives those."""
        shown = {column.number: column.day for column in self.columns}
        return [(shown[each.day], each.name) for each in self.inputs.outsiders if each.day in shown]

    def _outside_row(self) -> Iterator[str]:
        """Those who come from outside. The rows above it count them too."""
        if not self.inputs.outsiders:
            return
        heading = escape(_("From outside"))
        yield f'<tr class="outside"><th scope="row">{heading}</th>'
        for column in self.columns:
            people = [each for each in self.inputs.outsiders if each.day == column.number]
            shifts = [self.inputs.shift(each.shift) for each in people]
            text = " ".join(shift.code for shift in shifts if shift) or len(people) or ""
            title = escape(", ".join(each.name for each in people))
            yield f'<td class="{column.classes}" title="{title}"><b>{escape(str(text))}</b></td>'
        yield (
            f'<td class="total" colspan="{len(self.totals)}"></td></tr>' if self.totals else "</tr>"
        )

    def _cover_heading(self, cover: Cover) -> str:
        skill, shift = cover.demand.skill, cover.shift
        name = escape(whom_demand_counts(self.inputs, skill, cover.demand.shifts))
        data = f'data-class="{escape(skill or "")}"'
        if shift is None:
            return f'<tr {data}><th scope="row" title="{name}">{name}</th>'
        chip = f'<span class="chip {shift.colour}" aria-hidden="true">{escape(shift.code)}</span>'
        return (
            f'<tr {data} data-shift="{shift.letter}"><th scope="row" title="{name}" '
            f'aria-label="{name}">{chip} {escape(skill or shift.name)}</th>'
        )

    def _cover_title(self, cover: Cover, day: int) -> str:
        least = cover.demand.min[day] if cover.demand.min else 0
        ideal = cover.demand.target[day] if cover.demand.target else least
        text = _("%(count)d at work; at least %(least)d")
        text += _(", ideally %(ideal)d") if ideal != least else ""
        return text % {"count": cover.counts[day], "least": least, "ideal": ideal}

    def _cells(self, row: Row) -> Iterator[str]:
        days, remarks = self._days_with_neighbours(row), defaultdict(list)
        for number, name, note in self._remarks(row):
            remarks[number].append((name, note))
        shifts = self._shifts_of(row)
        off, not_on_team = Day.OFF, Day.NOT_ON_TEAM  # An enum's members are slow to look up.
        for column in self.columns:
            place, classes = column.number + self._lead + 1, column.classes
            if (day := days[place]) is off:
                classes += " off" + " first" * (days[place - 1] is not off)
                classes += " last" * (days[place + 1] is not off)
            elif day is not_on_team:
                classes += " absent"
            label, data, inside = self._words[day], STATE_ATTRIBUTE[day], ""
            if shift := shifts.get(column.number):
                label, inside = escape(shift.label), f"<b>{escape(shift.code)}</b>"
                classes, data = f"{classes} {shift.colour}", f'{data} data-shift="{shift.id}"'
            if column.number in remarks:
                names, notes = zip(*remarks[column.number], strict=True)
                label = ". ".join([label, *map(escape, notes)])
                if "pinned" in names:
                    data, inside = f"{data} data-pinned", f"{inside}<i></i>"
                classes, data = (
                    " ".join(dict.fromkeys([classes, *names])),
                    f' title="{label}"{data}',
                )
            yield f'<td class="{classes}" aria-label="{label}"{data}>{inside}</td>'

    def _shifts_of(self, row: Row) -> dict[int, ShiftTimes | None]:
        if (timetable := self.inputs.timetable) is None:
            return {}
        # After a roster of whole days, the history's shifts are only stand-ins.
        had_shifts = any(day < 0 for day in row.person.other_shifts)
        before = row.worker.history[-self._lead :] if had_shifts else ""
        days = enumerate(before + row.letters, -len(before))
        return {n: timetable.shift_on(self.inputs.period.date_of(n), each) for n, each in days}

    def _days_with_neighbours(self, row: Row) -> list[Day | None]:
        """So that a break that goes on is drawn open. A neighbour that is not known is None."""
        own, lead = row.line.each_day(), self._lead + 1
        if not self.dated:
            return [*own[-lead:], *own, own[0]]
        before = [*[None] * lead, *map(Day.of, row.worker.history[-lead:])][-lead:]
        return [*before, *own, *map(Day.of, row.person.future[:1]), None]

    def _remarks(self, row: Row) -> Iterator[Remark]:
        yield from _breach_remarks(row)
        yield from self._kept_apart.get(row.worker.id, ())
        for day, mark in enumerate(row.person.marks):
            if mark in self._marks:
                yield day, *self._marks[mark]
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

    def _column(self, number: int, today: date) -> Column:
        period = self.inputs.period
        day, holiday = period.date_of(number), self.inputs.holidays.get(number, "")
        flags = {
            "before": number < 0,
            "week": period.starts_week(number),
            "weekend": day.weekday() in self.inputs.weekend_days,
            "holiday": holiday,
            "today": self.dated and day == today,
        }
        return Column(number, day, " ".join(name for name in flags if flags[name]), holiday)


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
