"""What differs between two sets of lines, person by person."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date

from django.utils.translation import gettext as _

from rosters.domain.calendars.lines import Day, Lines, LineText
from rosters.domain.common.dates import days_name
from rosters.domain.evaluation.inputs import RosterInputs


@dataclass(frozen=True)
class Change:
    """The days on which one worker's line has changed, by what they have become."""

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
    nobody, changes = LineText.not_on_team(inputs.period), []
    for worker, name in names.items():
        line = new.get(worker, nobody)
        dates: dict[Day, list[date]] = {day: [] for day in Day}
        extra: list[date] = []
        for day in line.days_differing_from(old.get(worker, nobody)):
            (extra if line.is_extra(day) else dates[line.day(day)]).append(inputs.dates[day])
        kinds = dates[Day.OFF], dates[Day.WORK], extra, dates[Day.NOT_ON_TEAM]
        if any(kinds):
            changes.append(Change(worker, name, *kinds, dated=not inputs.problem.cyclic))
    return changes
