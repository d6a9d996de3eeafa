"""The grid's rows as HTML. Built here, since a template loop is too slow for 28,000 cells."""

import json
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from html import escape
from itertools import count, groupby

from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import gettext as _

from rosters.display.roster.cells import Cell, DayCells
from rosters.display.roster.totals import Total, totals_for
from rosters.domain.calendars.lines import Lines
from rosters.domain.evaluation.breach_text import describe, whom_demand_counts
from rosters.domain.evaluation.contracts import rule_of
from rosters.domain.evaluation.review import Cover, Review, Row
from rosters.models.names import name_key
from rosters.timetable import ShiftTimes

DAYS_BEFORE = 3
MOST_CELLS, FIRST_CELLS = 5000, 1800  # A grid with more is folded, after so many.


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
        """Days that differ from `earlier` are marked.

        `days` picks those of a page for the wall, which shows nobody's wishes or contract.
        """
        self.review, self.inputs, self.earlier = review, review.inputs, earlier or {}
        self.dated = not self.inputs.problem.cyclic
        # All of a week that it shares with the roster before, since its days off count together.
        lead = max(DAYS_BEFORE, -self.inputs.period.calendar_week(0).start)
        before = lead if any(row.worker.history for row in review.rows) else 0
        is_whole = days is None or len(days) == self.inputs.problem.days
        self.totals = totals_for(self.inputs, for_the_wall=bool(days)) if is_whole else []
        numbers = days or range(-before, self.inputs.problem.days)
        self.columns = [self._column(number, today) for number in numbers]
        self._days = DayCells(review, numbers, self.earlier, is_public=bool(days))

    @cached_property
    def shifts(self) -> list[ShiftTimes]:
        """The team's, and any removed one that is still in the grid."""
        every = self.inputs.timetable.shifts if self.inputs.timetable else ()
        rows = self.review.rows
        return [s for s in every if not s.is_removed or any(s.letter in r.letters for r in rows)]

    @property
    def width(self) -> int:
        return 1 + len(self.columns) + len(self.totals)

    @property
    def height(self) -> int:
        return len(self.review.rows) + len(self.review.shown_covers)

    def months(self) -> Iterator[tuple[date, int]]:
        for first, columns in groupby(self.columns, lambda column: column.day.replace(day=1)):
            yield first, len(list(columns))

    def classes(self) -> list[str]:
        return sorted({name for row in self.review.rows for name in row.classes}, key=name_key)

    def in_use(self) -> set[str]:
        return self._days.styles_in_use()

    def rows(self) -> SafeString:
        return mark_safe("".join(map(self.row, self.review.rows)))

    def is_large(self, rows: int | None = None) -> bool:
        """Whether a browser would be slow to draw so many rows, or by default all of them."""
        return (len(self.review.rows) if rows is None else rows) * self.width > MOST_CELLS

    def folded_rows(self) -> SafeString:
        """Past the first screen of a large grid, a row has only a number for each of its cells.

        The number picks a cell from the template at the end, when `rows.js` draws the row.
        """
        if not self.is_large():
            return self.rows()
        drawn, kinds = FIRST_CELLS // self.width, defaultdict[Cell, str](map(str, count()).__next__)
        rows = [*map(self.row, self.review.rows[:drawn])]
        for row in self.review.rows[drawn:]:
            numbers = " ".join(map(kinds.__getitem__, self._cells(row)))
            rows.append(self._row(row, f' data-cells="{numbers}" data-folded', ""))
        return mark_safe(f"{''.join(rows)}<template>{''.join(map(Cell.html, kinds))}</template>")

    def row(self, row: Row) -> str:
        classes = [column.classes for column in self.columns] + [""] * len(self.totals)
        return self._row(row, "", "".join(map(Cell.html, self._cells(row), classes)))

    def _row(self, row: Row, attributes: str, cells: str) -> str:
        name, listed = escape(row.person.name), escape(json.dumps(row.classes))
        classes = escape(", ".join(sorted(row.classes, key=name_key)))
        attributes += self.row_attributes(row)
        return (
            f'<tr data-worker="{row.person.id}" data-classes="{listed}"{attributes}>'
            f'<th scope="row" title="{name}"><span>{name}</span> <small>{classes}</small></th>'
            f"{cells}</tr>"
        )

    def _cells(self, row: Row) -> list[Cell]:
        return self._days.of(row) + [self._total(total, row) for total in self.totals]

    def row_attributes(self, row: Row) -> str:
        """A rotation's grid has some."""
        return ""

    def _total(self, total: Total, row: Row) -> Cell:
        for breach in row.breaches if total.rule else ():
            if rule_of(breach) == total.rule:
                title = f' title="{escape(describe(breach))}"'
                return Cell("total breach", attributes=title, inside=str(total.of(row)))
        return Cell("total", inside=str(total.of(row)))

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
        text = _("%(count)d at work; needs at least %(least)d")
        text += _(", ideally %(ideal)d") if ideal != least else ""
        return text % {"count": cover.counts[day], "least": least, "ideal": ideal}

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
