"""What the page of an absence shows: each of its working days, and how that is covered."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from functools import cached_property

from rosters.display.breaches import ListedBreach, listed_breaches
from rosters.domain.calendars.lines import read_lines
from rosters.domain.cover.gaps import Gap, gaps_in, live_rosters
from rosters.domain.cover.open_shifts import open_shifts_for
from rosters.domain.cover.ways import Way, best_ways, ways_of_volunteers
from rosters.domain.evaluation.diff import Change, changes_between
from rosters.domain.workflow.quick_changes import LiveRoster, may_publish_at_once
from rosters.models import Action, Event, OpenShift, OutsideCover, Request, Roster, User, Worker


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
    def outside(self) -> list[OutsideCover]:
        teams = {live.published.team_id for live in self.rosters}
        days = self.leave.first_day, self.leave.last_day
        noted = OutsideCover.objects.filter(team__in=teams, date__range=days)
        return list(noted.select_related("shift"))

    @cached_property
    def called_in(self) -> list[Change]:
        """What the versions that were published for this leave changed for colleagues."""
        published = Event.objects.filter(action=Action.PUBLISHED, details__leave=self.leave.pk)
        versions = Roster.objects.filter(pk__in=published.values("roster")).defer("snapshot")
        return [change for version in versions.order_by("pk") for change in self._changes(version)]

    @cached_property
    def waiting(self) -> list[Roster]:
        published = [live.published for live in self.rosters]
        versions = Roster.objects.filter(replaces__in=published, status=Roster.Status.SUBMITTED)
        return list(versions.defer("snapshot"))

    @property
    def obstacles(self) -> list[ListedBreach]:
        found = ((live.review.inputs, live.obstacles(self.leave)) for live in self.rosters)
        return [each for inputs, breaches in found for each in listed_breaches(inputs, breaches)]

    def _changes(self, version: Roster) -> Iterator[Change]:
        for live in self.rosters:
            if version.replaces and version.period == live.published.period:
                lines = read_lines(version.replaces), read_lines(version)
                changes = changes_between(live.review.inputs, *lines)
                yield from (each for each in changes if each.worker != self.leave.worker_id)
