"""A team's day in words: who is in, who is away, and what is short."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache

from django.urls import reverse
from django.utils.translation import gettext as _

from rosters.domain.attendance.days import Attendance, Shortage
from rosters.domain.common.dates import DAY, day_name
from rosters.models import Request, Worker
from rosters.timetable import ShiftTimes


@dataclass(frozen=True)
class ShownShortage:
    text: str
    url: str
    verb: str


@dataclass(frozen=True)
class ShownDay:
    attendance: Attendance
    names: Mapping[int, str]  # In alphabetical order. Empty where the page only counts people.

    @property
    def name(self) -> str:
        today, day = self.attendance.team.company.today(), self.attendance.date
        return {today: _("Today"), today + DAY: _("Tomorrow")}.get(day) or day_name(day)

    @property
    def url(self) -> str:
        return f"{team_url('team-day', self.attendance.team.pk)}?on={self.attendance.date}"

    @property
    def in_brief(self) -> str:
        day = self.attendance
        parts = [_("%d at work") % day.count if day.roster else _("No roster")]
        parts += [_("%d away") % len(day.away)] if day.away else []
        return ", ".join([*parts, *(each.text for each in self.shortages[:1])])

    def at_work(self) -> list[tuple[ShiftTimes | None, list[str]]]:
        """By shift, the earliest first."""
        found = {
            shift: [self._with_classes(worker) for worker in self.names if worker in theirs]
            for shift, workers in self.attendance.at_work.items()
            for theirs in [set(workers)]
        }
        for shift, outsider in self.attendance.outsiders:
            found.setdefault(shift, []).append(_("%s (from outside)") % outsider.name)
        return sorted(found.items(), key=lambda each: each[0].span.start if each[0] else -1)

    def _with_classes(self, worker: int) -> str:
        classes = self.attendance.needed_as.get(worker)
        return f"{self.names[worker]} ({', '.join(classes)})" if classes else self.names[worker]

    def away(self) -> Iterator[str]:
        """Never why: this page stands open on a desk all day."""
        halves: dict[str, str] = {
            Request.Half.MORNING: _("%s (morning)"),
            Request.Half.AFTERNOON: _("%s (afternoon)"),
        }
        for worker, half in self.attendance.away.items():
            yield halves.get(half, "%s") % worker.name

    @cached_property
    def shortages(self) -> list[ShownShortage]:
        """A missing nurse is also a missing person, which is not said a second time."""
        every = self.attendance.shortages
        told = {(each.shift, each.missing) for each in every if each.skill}
        return [self._shown(s) for s in every if s.skill or (s.shift, s.missing) not in told]

    def _shown(self, shortage: Shortage) -> ShownShortage:
        shift = shortage.shift.name if shortage.shift else ""
        whom = ", ".join(filter(None, [shift, shortage.skill]))
        text = _("%(whom)s: %(count)d short") if whom else _("%(count)d short")
        text %= {"whom": whom, "count": shortage.missing}
        if shortage.leave and self.attendance.date >= self.attendance.team.company.today():
            url = f"{reverse('cover', args=[shortage.leave.pk])}?day={self.attendance.date}"
            return ShownShortage(text, url, _("Find cover"))
        assert self.attendance.roster  # Only a roster has a demand to fall short of.
        url = reverse("roster", args=[self.attendance.roster.pk])
        return ShownShortage(text, url, _("Open the roster"))


@lru_cache(maxsize=4096)  # A table of a hundred teams has five hundred links.
def team_url(route: str, team: int) -> str:
    return reverse(route, args=[team])


def names_in(days: Collection[Attendance]) -> dict[int, str]:
    at_work = {worker for day in days for workers in day.at_work.values() for worker in workers}
    return dict(Worker.objects.filter(pk__in=at_work).values_list("pk", "name"))
