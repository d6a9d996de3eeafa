"""A rotation's page: its grid, its breaches, and what each cycle gives those who work it."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Any

from django.template.loader import render_to_string
from django.utils.translation import gettext as _

from rosters.display.breaches import ListedBreach, listed_breaches
from rosters.display.grid import Grid
from rosters.display.names import names_of
from rosters.domain.common.dates import rounded_hours
from rosters.domain.rotations.places import cycle_name
from rosters.domain.rotations.review import Figures, RotationReview
from rosters.models import Cycle, Rotation, Worker
from rosters.models.fields import number_text
from rosters.timetable import HOUR

LIVE_PARTS = {
    "grid": "board/table",
    "legend": "board/legend",
    "summary": "rotations/summary",
    "breaches": "board/breaches",
    "cycles": "rotations/cycles",
}
# A week's average may differ from a contract by so much, and still pass without a word.
NEAR_IN_DAYS, NEAR_IN_MINUTES = 0.25, HOUR


@dataclass(frozen=True)
class ShownCycle:
    cycle: Cycle
    name: str
    people: list[Worker]
    figures: Figures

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
            text = _("The pattern has %(hours)s hours a week, unlike the contract of %(names)s.")
            yield text % {"hours": self.hours, "names": names_of(people)}
        in_days = (w for w in self.people if w not in in_hours)
        if people := [w for w in in_days if abs(w.working_days - days) > NEAR_IN_DAYS]:
            text = _("The pattern has %(days)s days a week, unlike the contract of %(names)s.")
            yield text % {"days": self.days, "names": names_of(people)}


class RotationBoard:
    def __init__(self, rotation: Rotation) -> None:
        self.rotation, self.checked = rotation, RotationReview(rotation)
        self.places = self.checked.places

    @cached_property
    def grid(self) -> Grid:
        return Grid(self.checked.review, today=date.min)

    @cached_property
    def breaches(self) -> list[ListedBreach]:
        return listed_breaches(self.checked.review.inputs, self.checked.breaches)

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
