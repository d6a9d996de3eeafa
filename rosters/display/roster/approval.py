"""Where a roster stands on its way to being published."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property

from rosters.display.site.waiting import scheduler_tasks
from rosters.domain.calendars.lines import read_lines
from rosters.domain.calendars.timetables import from_stored
from rosters.domain.common.access import MANAGERS, is_own_case, may
from rosters.domain.drafts.versions import versions_of
from rosters.domain.evaluation.diff import Change, changes_between
from rosters.domain.evaluation.review import Review
from rosters.domain.solving.outdated_rosters import closed_but_rostered, out_of_date
from rosters.domain.workflow.approval import unaccepted
from rosters.models import Action, Event, Role, Roster, User, Worker

MOVES = (Action.SUBMITTED, Action.TAKEN_BACK, Action.SENT_BACK, Action.PUBLISHED)


@dataclass(frozen=True)
class ApprovalStatus:
    roster: Roster
    review: Review
    user: User

    @cached_property
    def last_move(self) -> Event | None:
        return self.roster.events.filter(action__in=MOVES).select_related("user").first()

    @cached_property
    def acceptance(self) -> Event | None:
        """The latest reason given for its breaches, which may be an earlier version's."""
        if self.roster.is_draft or not self.review.breaches:
            return None
        so_far = [each for each in self.versions if each.version <= self.roster.version]
        events = Event.objects.filter(roster__in=so_far, action=Action.PUBLISHED)
        return next((event for event in events if event.details.get("accepted")), None)

    @cached_property
    def is_manager(self) -> bool:
        return may(self.user, self.roster.team, Role.MANAGER)

    @property
    def is_own(self) -> bool:
        return is_own_case(self.user, self.roster.team, MANAGERS, self.roster.submitted_by_id)

    @property
    def may_publish_alone(self) -> bool:
        return self.is_manager and not is_own_case(
            self.user, self.roster.team, MANAGERS, self.user.pk
        )

    @cached_property
    def breaches_to_accept(self) -> int:
        return len(unaccepted(self.roster, self.review))

    @cached_property
    def changes(self) -> list[Change]:
        return changes_since(self.roster.replaces, self.review) if self.roster.replaces else []

    @cached_property
    def out_of_date_for(self) -> list[str]:
        if self.roster.status != Roster.Status.PUBLISHED or self.newer:
            return []
        return out_of_date(Roster.objects.filter(pk=self.roster.pk)).get(self.roster, [])

    @cached_property
    def newly_closed(self) -> list[date]:
        published = self.roster.status == Roster.Status.PUBLISHED
        return closed_but_rostered(self.roster, self.review) if published else []

    @cached_property
    def versions(self) -> list[Roster]:
        return list(versions_of(self.roster).defer("snapshot"))

    @property
    def newer(self) -> Roster | None:
        return next((each for each in self.versions if each.version > self.roster.version), None)

    @property
    def newer_is_a_task(self) -> bool:
        """Then the page says so already."""
        if self.newer is None or not may(self.user, self.roster.team, Role.SCHEDULER):
            return False
        return any(scheduler_tasks(Roster.objects.filter(pk=self.newer.pk)))


def changes_since(earlier: Roster, review: Review) -> list[Change]:
    names = dict(Worker.objects.filter(lines__roster=earlier).values_list("pk", "name"))
    old, old_times = read_lines(earlier), from_stored(earlier.timetable)
    return changes_between(review.inputs, old, review.lines, names, old_times)
