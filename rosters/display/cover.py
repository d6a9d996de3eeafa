"""What the page of an absence shows: the days that it leaves short, and what is arranged."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property

from django.db.models import Q

from rosters.display.breaches import ListedBreach, listed_breaches
from rosters.domain.calendars.away import leave_days
from rosters.domain.cover.arranging import lines_round
from rosters.domain.cover.gaps import Gap, days_at_risk, gaps_in, live_rosters
from rosters.domain.cover.open_shifts import open_shifts_for
from rosters.domain.cover.ways import Way, best_ways, ways_of_volunteers
from rosters.domain.evaluation.diff import Change, changes_between
from rosters.domain.evaluation.loading import inputs_of
from rosters.domain.workflow.quick_changes import LiveRoster, may_publish_at_once
from rosters.models import CallIn, OpenShift, OutsideCover, Request, Roster, User, Worker


@dataclass(frozen=True)
class CoverPlan:
    """`day` picks the gap whose ways are shown. By default it is the first that is not on offer."""

    leave: Request
    user: User
    day: date | None = None

    @cached_property
    def publishes(self) -> bool:
        return may_publish_at_once(self.user, self.leave.worker.team, self.leave.worker.user_id)

    @cached_property
    def rosters(self) -> list[LiveRoster]:
        return live_rosters(self.leave, with_waiting=not self.publishes)

    @cached_property
    def gaps(self) -> list[Gap]:
        return [gap for live in self.rosters for gap in gaps_in(live, self.leave)]

    @cached_property
    def gap(self) -> Gap | None:
        asked_for = (gap for gap in self.gaps if gap.date == self.day)
        not_offered = (gap for gap in self.gaps if gap.date not in self.offers)
        return next(iter([*asked_for, *not_offered, *self.gaps]), None)

    @cached_property
    def ways(self) -> list[Way]:
        return best_ways(self.gap) if self.gap else []

    @cached_property
    def volunteers(self) -> int:
        """How many an open shift would be offered to."""
        able = [way.worker for way in ways_of_volunteers(self.gap)] if self.gap else []
        return Worker.objects.filter(pk__in=able).exclude(user=None).count()

    @cached_property
    def offers(self) -> dict[date, OpenShift]:
        offers = open_shifts_for(self.leave).prefetch_related("offered_to")
        return {offer.date: offer for offer in offers}

    @property
    def offer(self) -> OpenShift | None:
        return self.offers.get(self.gap.date) if self.gap else None

    @cached_property
    def at_risk(self) -> list[date]:
        return days_at_risk(self.leave) if self.leave.open_ended else []

    @cached_property
    def outside(self) -> list[OutsideCover]:
        return list(OutsideCover.objects.filter(self._arranged_for_it).select_related("shift"))

    @cached_property
    def called_in(self) -> list[tuple[CallIn, Change]]:
        """In a version that was published, or that waits for approval."""
        calls = CallIn.objects.filter(self._arranged_for_it).select_related("version__replaces")
        calls = calls.exclude(version__status=Roster.Status.DRAFT)
        return [(call, change) for call in calls for change in _changes(call)]

    @cached_property
    def needless(self) -> list[date]:
        """The days to come that have cover, though the worker is no longer away on them."""
        today, worker = self.leave.worker.team.company.today(), self.leave.worker_id
        covered = {each.date for each in self.outside} | {each.date for each, _ in self.called_in}
        away = leave_days([worker], today, date.max)[worker]
        return sorted(day for day in covered - away if day >= today)

    @cached_property
    def waiting(self) -> list[Roster]:
        published = [live.published for live in self.rosters]
        versions = Roster.objects.filter(replaces__in=published, status=Roster.Status.SUBMITTED)
        return list(versions.defer("snapshot"))

    @property
    def obstacles(self) -> list[ListedBreach]:
        found = ((live.review.inputs, live.obstacles(self.leave)) for live in self.rosters)
        return [each for inputs, breaches in found for each in listed_breaches(inputs, breaches)]

    @property
    def _arranged_for_it(self) -> Q:
        """It may be a part of the leave that the cover was arranged for."""
        days = self.leave.first_day, self.leave.last_day
        return Q(absence=self.leave) | Q(absence__worker=self.leave.worker_id, date__range=days)


def _changes(call: CallIn) -> list[Change]:
    (before, after), worker = lines_round(call), call.worker_id
    if not (before and after and call.version.replaces):
        return []
    after = before.with_cells_of(after, call.day_numbers)
    return changes_between(inputs_of(call.version.replaces), {worker: before}, {worker: after})
