"""What granting some leave would do to cover."""

from dataclasses import dataclass
from datetime import date

from django.utils.translation import gettext as _

from rosters.domain.calendars.away import leave_between
from rosters.domain.common.dates import day_name, days_text
from rosters.domain.leave.charging import ChargeCalculator
from rosters.domain.leave.clashes import OPEN
from rosters.domain.leave.staffing import Staffing
from rosters.models import Request, Team

MOST_WEEKS_NAMED = 3


@dataclass(frozen=True)
class CoverCount:
    """How many of one class would be left at work, and how many are needed."""

    skill: str | None
    left: int
    least: int
    shift: str = ""  # Its name. Blank for the whole day.

    @property
    def short(self) -> int:
        return max(self.least - self.left, 0)


@dataclass(frozen=True)
class DayEffect:
    """The cover on one day of the leave."""

    day: date
    rostered: bool  # If not, the counts are of those who could be planned in.
    works: bool
    counts: list[CoverCount]

    @property
    def is_short(self) -> bool:
        return self.works and any(count.short for count in self.counts)


def effect_on_cover(leave: Request) -> list[DayEffect]:
    """Each day counts in the team that has them on it, which after a move may be the former."""
    calculator = ChargeCalculator([leave])
    team_on = {day: calculator.team_on(leave, day) for day in leave.dates}
    teams = Team.objects.filter(pk__in={*team_on.values()})
    effects = {team.pk: _effect_in(team, leave) for team in teams}
    return [effects[team_on[day]][number] for number, day in enumerate(leave.dates)]


def warning_of_short_weeks(leave: Request) -> str:
    """Each day may have enough people, and a week still too few once all have their days off."""
    team = leave.worker.team
    if leave.kind != Request.Kind.LEAVE or leave.half or leave.last_day < team.company.today():
        return ""
    more_away = leave.charged_dates if leave.state == Request.State.PENDING else ()
    weeks = Staffing(team, leave.period).weeks_short(leave.worker_id, more_away)
    text = _("With this leave, the week of %(day)s is short of people: %(days)s cannot be covered.")
    return " ".join(
        text % {"day": day_name(start), "days": days_text(lack)}
        for start, lack in [*weeks.items()][:MOST_WEEKS_NAMED]
    )


def others_away(leave: Request) -> list[Request]:
    """The team's other leave on any of its days, granted or asked for."""
    others = leave.worker.team.workers.exclude(pk=leave.worker_id).values_list("pk", flat=True)
    found = leave_between([*others], leave.first_day, leave.last_day, *OPEN)
    return list(found.select_related("worker"))


def _effect_in(team: Team, leave: Request) -> list[DayEffect]:
    staffing, worker, effects = Staffing(team, leave.period), leave.worker_id, []
    for day in leave.dates:
        is_there = staffing.is_there(worker, day)
        goes = is_there and not leave.half  # On a half day they still count as at work.
        counts = [
            CoverCount(skill, staffing.count(skill, day) - goes, staffing.needed(skill, day))
            for skill in staffing.classes_of(worker)
        ]
        # Somebody to spare at night is no help in the morning.
        on_shift = [
            CoverCount(skill, count - goes, least, shift)
            for shift, skill, count, least in staffing.on_shift_with(worker, day)
        ]
        if on_shift:
            is_told = any(each.short for each in on_shift)
            counts = on_shift + [each for each in counts if each.short and not is_told]
        effects.append(DayEffect(day, staffing.is_rostered(day), is_there, counts))
    return effects
