"""What differs between two sets of lines, person by person."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date

from django.utils.translation import gettext as _

from rosters.domain.calendars.lines import Lines
from rosters.domain.common.dates import days_name
from rosters.domain.evaluation.inputs import RosterInputs
from rosters.models import Line
from solver.problem import OFF, WORK


@dataclass(frozen=True)
class Change:
    worker: int
    name: str
    off: list[date]
    work: list[date]
    extra: list[date]
    gone: list[date]  # No longer on the team.
    dated: bool = True

    @property
    def size(self) -> int:
        return len(self.off) + len(self.work) + len(self.extra) + len(self.gone)

    def __str__(self) -> str:
        parts = (
            (self.work, _("now works %(days)s")),
            (self.extra, _("works %(days)s as an extra day")),
            (self.off, _("now off %(days)s")),
            (self.gone, _("no longer on this roster %(days)s")),
        )
        return "; ".join(
            text % {"days": days_name(days, dated=self.dated)} for days, text in parts if days
        )


def changes_between(
    inputs: RosterInputs, old: Lines, new: Lines, former: Mapping[int, str] | None = None
) -> list[Change]:
    """`former` names those who had a line in `old` and may have none now."""
    names = {**(former or {}), **{person.id: person.name for person in inputs.people}}
    nobody, changes = (Line.NOT_ON_TEAM * len(inputs.dates),) * 2, []
    for worker, name in names.items():
        was, (days, pins) = old.get(worker, nobody)[0], new.get(worker, nobody)
        if was == days:
            continue
        found: dict[str, list[date]] = {OFF: [], WORK: [], Line.EXTRA: [], Line.NOT_ON_TEAM: []}
        for day, before, now, pin in zip(inputs.dates, was, days, pins, strict=True):
            if before != now:
                found[Line.EXTRA if pin == Line.EXTRA else now].append(day)
        kinds = found[OFF], found[WORK], found[Line.EXTRA], found[Line.NOT_ON_TEAM]
        changes.append(Change(worker, name, *kinds, dated=not inputs.problem.cyclic))
    return changes
