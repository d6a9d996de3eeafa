"""The grid's cells as HTML. Built here, since a template loop is too slow for 28,000 cells."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from html import escape
from itertools import groupby

from django.utils.formats import date_format
from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import gettext as _

from rosters.domain.breaches import describe
from rosters.domain.brief import Mark
from rosters.domain.dates import DAY
from rosters.domain.review import Cover, Review, Row
from rosters.models import Line
from solver.problem import OFF, WORK

DAYS_BEFORE = 3


@dataclass(frozen=True)
class Column:
    day: date
    classes: str


class Grid:
    def __init__(self, review: Review, today: date) -> None:
        self.review, self.brief = review, review.brief
        self.dated = not self.brief.problem.cyclic
        self.before = DAYS_BEFORE if any(row.worker.history for row in review.rows) else 0
        days = [self.brief.start + offset * DAY for offset in range(-self.before, 0)]
        self.columns = [
            Column(day, self._column_classes(day, today)) for day in days + self.brief.dates
        ]
        self._words = {OFF: _("Off"), WORK: _("Work"), Line.ABSENT: _("Not on the team")}
        self._marks: dict[str, tuple[str, str]] = {
            Mark.LEAVE: ("leave", _("Leave")),
            Mark.AWAY: ("away", _("Away")),
            Mark.ALWAYS_OFF: ("fixed", _("always off")),
            Mark.MUST_OFF: ("fixed", _("must be off")),
            Mark.ALWAYS_ON: ("fixed", _("always works")),
            Mark.MUST_WORK: ("fixed", _("must work")),
            Mark.CALLED_IN: ("fixed", _("the whole class must work")),
        }

    def months(self) -> Iterator[tuple[str, int]]:
        for name, columns in groupby(self.columns, lambda column: date_format(column.day, "M Y")):
            yield name, len(list(columns))

    def rows(self) -> SafeString:
        return mark_safe("".join(map(self.row, self.review.rows)))

    def row(self, row: Row) -> str:
        person = row.person
        classes = escape(", ".join(row.worker.classes))
        name = escape(person.name)
        return (
            f'<tr data-worker="{person.id}"><th scope="row" title="{name}">'
            f"<span>{name}</span> <small>{classes}</small></th>{''.join(self._cells(row))}</tr>"
        )

    def cover_rows(self) -> SafeString:
        breaches = {(b.skill, b.days[0]): b for b in self.review.cover_breaches}
        rows = []
        for cover in self.review.covers:
            cells = [
                f'<td class="{column.classes}"></td>' for column in self.columns[: self.before]
            ]
            for day, column in enumerate(self.columns[self.before :]):
                breach = breaches.get((cover.demand.skill, day))
                kind = "" if breach is None else " short" if breach.rule == "min" else " crowded"
                title = escape(describe(breach) if breach else self._cover_title(cover, day))
                least = cover.demand.min[day] if cover.demand.min else 0
                cells.append(
                    f'<td class="{column.classes}{kind}" title="{title}">'
                    f"<b>{cover.counts[day]}</b><small>/{least}</small></td>"
                )
            name = escape(cover.demand.skill or _("Everyone"))
            rows.append(f'<tr><th scope="row" title="{name}">{name}</th>{"".join(cells)}</tr>')
        return mark_safe("".join(rows))

    def _cover_title(self, cover: Cover, day: int) -> str:
        least = cover.demand.min[day] if cover.demand.min else 0
        ideal = cover.demand.target[day] if cover.demand.target else least
        text = _("%(count)d at work; at least %(least)d")
        text += _(", ideally %(ideal)d") if ideal != least else ""
        return text % {"count": cover.counts[day], "least": least, "ideal": ideal}

    def _cells(self, row: Row) -> Iterator[str]:
        person = row.person
        own = person.stored(row.letters)
        history = row.worker.history.rjust(self.before + 1, " ")[-self.before - 1 :]
        # With a neighbour at each end, so that a break that goes on is drawn open.
        letters = (
            own[-1] + own + own[0] if not self.dated else history + own + person.future[:1] + " "
        )
        faults = defaultdict(list)
        for breach in row.breaches:
            for day in breach.days:
                faults[day].append(describe(breach))
        for place, column in enumerate(self.columns):
            letter, day = letters[place + 1], place - self.before
            classes, notes = column.classes, []
            if letter == OFF:
                classes += " off" + " first" * (letters[place] != OFF)
                classes += " last" * (letters[place + 2] != OFF)
            elif letter == Line.ABSENT:
                classes += " absent"
            if day >= 0:
                for name, note in self._remarks(row, day, faults.get(day)):
                    classes += f" {name}"
                    notes.append(note)
            label = self._words.get(letter, "")
            if notes:
                label = escape("; ".join([label, *notes]))
                yield f'<td class="{classes}" aria-label="{label}" title="{label}"></td>'
            else:
                yield f'<td class="{classes}" aria-label="{label}"></td>'

    def _remarks(self, row: Row, day: int, faults: list[str] | None) -> Iterator[tuple[str, str]]:
        if mark := self._marks.get(row.person.marks[day]):
            yield mark
        if (off := row.person.wishes.get(day)) is not None:
            wish = _("wished to be off") if off else _("wished to work")
            yield ("met" if (row.letters[day] == OFF) == off else "unmet"), wish
        if row.pins[day] == Line.PINNED:
            yield "pinned", _("pinned")
        if faults:
            yield "breach", "; ".join(faults)

    def _column_classes(self, day: date, today: date) -> str:
        offset = (day - self.brief.start).days
        flags = {
            "before": offset < 0,
            "week": offset % 7 == 0,
            "weekend": day.weekday() in self.brief.weekend_days,
            "today": self.dated and day == today,
        }
        return " ".join(name for name, holds in flags.items() if holds)
