"""What the page of an absence shows: the days that it leaves short, and what is arranged."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property

from rosters.display.roster.breaches import ListedBreach, listed_breaches
from rosters.domain.calendars.away import leave_days
from rosters.domain.calendars.published_days import published_lines
from rosters.domain.cover.gaps import Gap, days_at_risk, gaps_in, live_rosters
from rosters.domain.cover.open_shifts import could_take, open_shifts_for
from rosters.domain.cover.spare import SpareCover
from rosters.domain.cover.ways import Way, best_ways, ranked_ways
from rosters.domain.evaluation.diff import Change, changes_between
from rosters.domain.evaluation.loading import inputs_of
from rosters.domain.workflow.arranged_cover import CalledIn, called_in_for, outside_cover_for
from rosters.domain.workflow.quick_changes import LiveRoster, may_publish_at_once
from rosters.models import CallIn, OpenShift, OutsideCover, Request, Roster, User
from rosters.models.names import name_key


@dataclass(frozen=True)
class Call:
    called: CalledIn
    change: Change
    is_called_off: bool  # In a version that waits for approval.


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
        return best_ways(self._ranked)

    @property
    def other_ways(self) -> list[Way]:
        """The best for each colleague who is not suggested, since any of them may ring up."""
        best = {way.worker: way for way in reversed(self._ranked)}
        suggested = {way.worker for way in self.ways}
        return sorted((best[pk] for pk in best.keys() - suggested), key=lambda w: name_key(w.name))

    @cached_property
    def _ranked(self) -> list[Way]:
        return ranked_ways(self.gap) if self.gap else []

    @cached_property
    def volunteers(self) -> int:
        """How many an open shift would be offered to."""
        return could_take(self.gap).count() if self.gap else 0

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
        return outside_cover_for(self.leave)

    @cached_property
    def called_in(self) -> list[Call]:
        return [
            Call(each, change, any(not each.is_in(v) for v in self.waiting if _revises(v, each)))
            for each in called_in_for(self.leave)
            for change in _changes(each)
        ]

    @cached_property
    def back_on(self) -> list[date]:
        """The days to come that have cover, though the worker is no longer away on them."""
        today, worker = self.leave.worker.team.company.today(), self.leave.worker_id
        covered = {each.date for each in self.outside}
        covered |= {each.called.call.date for each in self.called_in if not each.is_called_off}
        away = leave_days([worker], today, date.max)[worker]
        return sorted(day for day in covered - away if day >= today)

    @cached_property
    def still_needed(self) -> list[date]:
        """Those of these days on which it now makes up for somebody else."""
        calls, spare = [each.called for each in self.called_in], SpareCover()
        return [
            day
            for day in self.back_on
            if not any(spare.can_spare_outsider(each) for each in self.outside if each.date == day)
            and not any(spare.can_spare_colleague(each) for each in calls if each.call.date == day)
        ]

    @property
    def needless(self) -> list[date]:
        return [day for day in self.back_on if day not in self.still_needed]

    @cached_property
    def waiting(self) -> list[Roster]:
        """The versions that wait for approval, of the rosters that have its days or its cover."""
        calls = CallIn.objects.filter(absence=self.leave)
        days = [self.leave.first_day, self.leave.last_day, *calls.values_list("date", flat=True)]
        lines = published_lines([self.leave.worker_id], min(days), max(days))
        versions = Roster.objects.filter(replaces__in=lines.values("roster"))
        today = self.leave.worker.team.company.today()
        return list(versions.filter(status=Roster.Status.SUBMITTED, end__gte=today))

    @property
    def is_proposed(self) -> bool:
        """Whether a colleague for the gap that is shown already waits for approval."""
        day = self.gap.date if self.gap else None
        return any(each.called.waits and each.called.call.date == day for each in self.called_in)

    @property
    def obstacles(self) -> list[ListedBreach]:
        found = ((live.review.inputs, live.obstacles(self.leave)) for live in self.rosters)
        return [each for inputs, breaches in found for each in listed_breaches(inputs, breaches)]


def _revises(version: Roster, called: CalledIn) -> bool:
    return called.call.date in version.period and not called.waits


def _changes(called: CalledIn) -> list[Change]:
    call, before = called.call, called.before
    after = before.with_cells_of(called.after, call.day_numbers)
    inputs = inputs_of(call.version.replaces or call.version)
    return changes_between(inputs, {call.worker_id: before}, {call.worker_id: after})
