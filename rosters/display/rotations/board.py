"""A rotation's page: its grid, its breaches, and what each cycle gives those who work it."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Any

from django.template.loader import render_to_string
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from rosters.display.names import names_of
from rosters.display.roster.breaches import ListedBreach, listed_breaches
from rosters.display.roster.grid import Grid
from rosters.domain.calendars.lines import with_known_shifts
from rosters.domain.common.dates import day_name, days_name, rounded_hours
from rosters.domain.evaluation.review import Review, Row
from rosters.domain.rotations.places import Crew, cycle_name
from rosters.domain.rotations.review import Figures, RotationReview
from rosters.models import Cycle, Rotation, Worker
from rosters.models.fields import number_text
from rosters.timetable import HOUR, ShiftTimes

LIVE_PARTS = {
    "grid": "board/table",
    "legend": "board/legend",
    "summary": "rotations/summary",
    "breaches": "board/breaches",
    "cycles": "rotations/cycles",
}
RUNS = ("max_work_run", "runs")
# A week's average may differ from a contract by so much, and still pass without a word.
NEAR_IN_DAYS, NEAR_IN_MINUTES = 0.25, HOUR


@dataclass(frozen=True)
class ShownCycle:
    cycle: Cycle
    name: str
    people: list[Worker]
    figures: Figures

    def __str__(self) -> str:
        weeks, days = divmod(len(self.cycle.days), 7)
        length = ngettext("%d week", "%d weeks", weeks) % weeks
        if days:
            length = ngettext("%d day", "%d days", days := len(self.cycle.days)) % days
        return f"{self.name}: {length}" if self.name else length

    @property
    def names(self) -> str:
        return names_of(self.people, 3) if self.people else "–"

    @property
    def hours(self) -> str:
        return rounded_hours(round(self.figures.minutes))

    @property
    def days(self) -> str:
        return number_text(round(self.figures.days_worked, 1))

    def unlike_contracts(self) -> Iterator[str]:
        """That is no breach, since rosters follow the pattern. But a scheduler should know."""
        in_hours = [w for w in self.people if w.weekly_minutes and w.usual_shift_minutes]
        minutes, days = self.figures.minutes, self.figures.days_worked
        if people := [w for w in in_hours if abs(w.weekly_minutes - minutes) > NEAR_IN_MINUTES]:
            text = _(
                "The pattern averages %(hours)s hours a week. The contract differs for %(names)s."
            )
            yield text % {"hours": self.hours, "names": names_of(people)}
        in_days = (w for w in self.people if w not in in_hours)
        if people := [w for w in in_days if abs(w.working_days - days) > NEAR_IN_DAYS]:
            text = _(
                "The pattern averages %(days)s days a week. The contract differs for %(names)s."
            )
            yield text % {"days": self.days, "names": names_of(people)}


@dataclass(frozen=True)
class _CycleBreach(ListedBreach):
    crew: str
    people: list[Worker]  # Those whose rule it is, if it is not everybody's.

    @property
    def place(self) -> str:
        days = days_name([self.inputs.dates[day] for day in self.breach.days])
        if self.breach.rule in RUNS and self.breach.days[-1] == len(self.inputs.dates) - 1:
            days = _("from %s") % day_name(self.inputs.dates[self.breach.days[0]])  # It goes on.
        place = _("Crew %(crew)s, %(days)s") % {"crew": self.crew, "days": days}
        words = {"place": place, "names": names_of(self.people)}
        return _("%(place)s, when worked by %(names)s") % words if self.people else place


class _CrewsGrid(Grid):
    """A line divides one cycle from the next."""

    def __init__(self, review: Review, crews: list[Crew]) -> None:
        super().__init__(review, today=date.min)
        self._firsts = {row for row, crew in enumerate(crews, 1) if row > 1 and not crew.number}

    def row_attributes(self, row: Row) -> str:
        return ' class="new-cycle"' if row.person.id in self._firsts else ""


class RotationBoard:
    def __init__(self, rotation: Rotation) -> None:
        self.rotation, self.checked = rotation, RotationReview(rotation)
        self.places = self.checked.places

    @cached_property
    def grid(self) -> Grid:
        return _CrewsGrid(self.checked.review, self.places.crews)

    @cached_property
    def breaches(self) -> list[ListedBreach]:
        inputs, crews = self.checked.review.inputs, self.places.crews
        own = (
            _CycleBreach(inputs, breach, crews[int(breach.worker or 0) - 1].label, people)
            for breach, people in self.checked.concerned.items()
        )
        return [*listed_breaches(inputs, self.checked.review.cover_breaches), *own]

    @property
    def never_rotating(self) -> str:
        """Those whom a design has left alone in a cycle of one week."""
        alone = [w for shown in self.cycles if len(shown.cycle.days) == 7 for w in shown.people]
        return names_of(alone) if alone and self.cycles[1:] else ""

    @cached_property
    def cycles(self) -> list[ShownCycle]:
        cycles, crews = self.places.cycles, self.places.crews
        return [
            ShownCycle(
                cycle,
                cycle_name(cycles, cycle),
                [worker for crew in crews if crew.cycle == cycle for worker in crew.people],
                self.checked.figures(cycle),
            )
            for cycle in cycles
        ]

    @property
    def stand_in(self) -> ShiftTimes | None:
        """The shift that the grid shows for work which is on none of the team's, if it has any."""
        timetable = self.checked.week.inputs.timetable
        days = "".join(cycle.days for cycle in self.places.cycles)
        is_known = not timetable or with_known_shifts(days, timetable.letters) == days
        return None if is_known or not timetable else timetable.most_like(None)

    @property
    def moves_weekly(self) -> bool:
        """Whether each row is a week, which its crew hands on to the crew above."""
        return all((c.step, len(c.days)) == (7, 7 * c.crews) for c in self.places.cycles)

    @property
    def state(self) -> dict[str, Any]:
        """As the editor keeps it. Each answer redraws the whole grid, so it needs no digest."""
        steps = {"undo": bool(self.rotation.undo), "redo": bool(self.rotation.redo)}
        return {"revision": self.rotation.revision, "digest": ""} | steps

    def update(self) -> dict[str, Any]:
        """One day of a pattern may show in many rows, so the editor is sent all of them."""
        context = {"board": self, "grid": self.grid, "roster": None, "editable": True}
        parts = {n: render_to_string(f"rosters/{t}.html", context) for n, t in LIVE_PARTS.items()}
        return {"state": self.state, "parts": parts, "rows": {}}
