"""Small changes to a published roster, which are published with no draft in between."""

from collections.abc import Collection
from copy import copy
from functools import cached_property, partial

from rosters.domain.calendars.away import leave_between
from rosters.domain.calendars.lines import Lines, LineText, read_line, read_lines
from rosters.domain.calendars.published_days import published_lines
from rosters.domain.common.access import MANAGERS, is_own_case, may
from rosters.domain.drafts.versions import next_version
from rosters.domain.evaluation.breach_text import for_the_history
from rosters.domain.evaluation.contracts import DAYS_OFF_RULES, rule_of
from rosters.domain.evaluation.inputs import AWAY_MARKS, RosterInputs
from rosters.domain.evaluation.joins import have_same_shifts
from rosters.domain.evaluation.loading import current_inputs, inputs_of
from rosters.domain.evaluation.review import Review, Row
from rosters.domain.evaluation.shifts.shift_rules import BEFORE_LEAVE
from rosters.domain.evaluation.what_if import in_any_position, is_worse
from rosters.domain.workflow.publishing import publish
from rosters.models import Request, Role, Roster, Team, User
from solver import Breach
from solver.transforms import CONTRACT_HOURS

# A sick day can make a run of work or a break too short, which nobody would want mended. It never
# excuses a breach of these.
NEVER_EXCUSED = (*DAYS_OFF_RULES, CONTRACT_HOURS, BEFORE_LEAVE, "must_off", "must_work")


class LiveRoster:
    """A published roster as people will work it, judged by today's data.

    With a `waiting` version of it, it has that one's lines.
    """

    def __init__(self, published: Roster, waiting: Roster | None = None) -> None:
        self.published, self.waiting = published, waiting
        self.lines: Lines = read_lines(waiting or published)
        next_one = copy(published)
        next_one.replaces = published
        inputs = current_inputs(waiting or next_one)
        self.review = Review.of(inputs, _lines_less_leave(inputs, self.lines))
        self.today = published.period.days_before(published.team.company.today())

    def publish(self, changed: Lines, leave: Request, *, by: User) -> Roster | None:
        """A new version with these lines, and with the leave if that needs no more cover.

        Until then the stored line keeps its working days. So the roster shows as out of date, and
        no short day passes for one that a manager has accepted. None if nothing would change.
        """
        return self._publish_with(changed, [leave, *self._other_absences(leave)], leave, by)

    def publish_return(self, leave: Request, *, by: User) -> None:
        """Give the worker back the days that the leave no longer takes, if no rule minds."""
        line = self._as_before_leave(leave.worker_id)
        if leave.worker_id not in self._freed_days:  # What is left of it may need no cover.
            self.publish({}, leave, by=by)
        elif line and self._can_return(leave, line):
            self.publish({leave.worker_id: line}, leave, by=by)
        else:
            self._publish_with({}, self._other_absences(leave), leave, by)

    def can_store(self, worker: int, line: LineText) -> bool:
        """A new line must not lean on a change to their own leave that is still unpublished."""
        is_behind = self.review.rows_by_worker[worker].stored != self.lines[worker]
        if not (is_behind or worker in self._freed_days):
            return True
        if (row := self._stored.rows_by_worker.get(worker)) is None:
            return True
        with_line = partial(Row.of, self._stored.inputs, row.person, row.worker)
        return not is_worse(with_line(self.lines[worker]).breaches, with_line(line).breaches)

    def obstacles(self, leave: Request) -> list[Breach]:
        """The worker's own rules that the leave breaks. Only a repair can mend those."""
        row = self.review.rows_by_worker.get(leave.worker_id)
        return self._obstacles(leave, row) if row and row.person.id in self.lines else []

    def _obstacles(self, leave: Request, row: Row) -> list[Breach]:
        away = row.person.days_marked(AWAY_MARKS) if leave.is_absence else ()
        beside = {day + step for day in away for step in (-1, 0, 1)}
        return [
            breach
            for breach in self._new_breaches(row)
            if rule_of(breach) in NEVER_EXCUSED or beside.isdisjoint(breach.days)
        ]

    def _publish_with(
        self, changed: Lines, away: list[Request], cause: Request, by: User
    ) -> Roster | None:
        lines, now = {**self.lines, **changed}, self.review.inputs
        inputs = self._stored.inputs.with_outsiders(now.outsiders)
        after = self._review_of(lines)
        rows = (self._with_leave(leave, lines, after, can_retime=bool(changed)) for leave in away)
        if covered := {row.person.id: row for row in rows if row}:
            inputs = inputs.with_people_of(now, covered)
            lines |= {worker: row.line for worker, row in covered.items()}
        elif changed and not have_same_shifts(inputs, now):
            inputs = inputs.with_people_of(now, changed)
        if lines == self.lines:
            return None
        excused = (each for row in covered.values() for each in self._new_breaches(row))
        accepted = for_the_history(inputs, excused)
        return self._publish(inputs, lines, by=by, leave=cause.pk, accepted=accepted)

    def _other_absences(self, leave: Request) -> list[Request]:
        """Those that are not in the lines yet. One person's cover or return may settle them too."""
        rows = (row for row in self.review.rows if row.person.id != leave.worker_id)
        behind = [row.person.id for row in rows if row.stored != self.lines.get(row.person.id)]
        found = leave_between(behind, leave.first_day, self.published.end, Request.State.APPROVED)
        return list(found.filter(is_absence=True))

    def _can_return(self, leave: Request, line: LineText) -> bool:
        lines = {**self.lines, leave.worker_id: line}
        after = self._review_of(lines)
        if is_worse(self.review.cover_breaches, after.cover_breaches):
            return False  # They would be one too many.
        return self._with_leave(leave, lines, after, can_retime=False) is not None

    def _review_of(self, lines: Lines) -> Review:
        return self.review.with_lines(_lines_less_leave(self.review.inputs, lines))

    @cached_property
    def _freed_days(self) -> dict[int, set[int]]:
        """Those that were published as away and no longer are, for each worker who has any."""
        now, found = self.review.rows_by_worker, {}
        for then in (each for each in self._stored_inputs.people if each.id in now):
            away = now[then.id].person.days_marked(AWAY_MARKS)
            if freed := set(then.days_marked(AWAY_MARKS)).difference(away):
                found[then.id] = freed
        return found

    def _as_before_leave(self, worker: int) -> LineText | None:
        """Each day that is free again is as the last version without that leave had it."""
        if not (freed := self._freed_days.get(worker)):
            return None
        line, version = self.lines[worker], self.published.replaces
        while freed and version and (earlier := read_line(version, worker)):
            marks = inputs_of(version).person(str(worker)).marks
            known = {day for day in freed if marks[day] not in AWAY_MARKS}
            line, freed, version = (
                line.with_cells_of(earlier, known),
                freed - known,
                version.replaces,
            )
        return None if freed or line == self.lines[worker] else line

    @cached_property
    def _stored_inputs(self) -> RosterInputs:
        return inputs_of(self.published)

    @cached_property
    def _stored(self) -> Review:
        return Review.of(self._stored_inputs, read_lines(self.published))

    def _with_leave(
        self, leave: Request, lines: Lines, after: Review, *, can_retime: bool
    ) -> Row | None:
        """The worker's row with their days away, unless cover or their rules stand in the way."""
        row = after.rows_by_worker.get(leave.worker_id)
        if row is None or row.person.id not in lines or self._obstacles(leave, row):
            return None
        if not (can_retime or have_same_shifts(self._stored.inputs, after.inputs)):
            return None  # A new version would give everybody the shifts' new times.
        days = row.line.days_differing_from(lines[row.person.id])
        if any(row.person.marks[day] not in AWAY_MARKS for day in days):
            return None  # More has changed for them than their leave.
        short = [
            breach
            for breach in after.cover_breaches
            if breach.days[0] in days
            and breach.days[0] >= self.today
            and breach.skill in (None, *row.classes)
        ]
        return None if is_worse(self._stored.cover_breaches, short) else row

    def _new_breaches(self, row: Row) -> list[Breach]:
        stored = self._stored.rows_by_worker.get(row.person.id)
        before = [in_any_position(each) for each in (stored.breaches if stored else ())]
        return [each for each in map(in_any_position, row.breaches) if is_worse(before, [each])]

    def _publish(
        self, inputs: RosterInputs, lines: Lines, *, by: User, **details: object
    ) -> Roster:
        waiting = self.published.revisions.filter(status=Roster.Status.SUBMITTED)
        still_waiting = Roster.objects.filter(pk__in=[*waiting.values_list("pk", flat=True)])
        version = next_version(self.published, by=by)
        publish(version, inputs, lines, by=by, **details)
        # They have taken the change on, as a new revision, so no approver decides on old days.
        still_waiting.update(status=Roster.Status.SUBMITTED)
        return version


def rosters_with(leave: Request) -> list[Roster]:
    """The published ones that have the worker on any of its days, in order."""
    lines = published_lines([leave.worker_id], leave.first_day, leave.last_day)
    rosters = Roster.objects.filter(pk__in=lines.values("roster")).select_related("team__company")
    return list(rosters.order_by("start"))


def publish_leave(leave: Request, rosters: Collection[Roster], *, by: User) -> None:
    """In each of these where it changes nobody else's days. That needs no second approval."""
    for roster in rosters:
        LiveRoster(roster).publish({}, leave, by=by)


def publish_return(leave: Request, was: Request, *, by: User) -> None:
    """Likewise for leave that has lost some of the days that it `was` for."""
    for roster in rosters_with(was):
        LiveRoster(roster).publish_return(leave, by=by)


def may_publish_at_once(user: User, team: Team, *concerned: int | None) -> bool:
    """For a change that keeps every rule. `concerned` are the ids of the users whom it touches."""
    is_alone_enough = may(user, team, Role.MANAGER) and not team.company.second_person
    return is_alone_enough and not is_own_case(user, team, MANAGERS, *concerned)


def _lines_less_leave(inputs: RosterInputs, lines: Lines) -> Lines:
    """Somebody who has joined since has no line, and so works no day."""
    nobody = LineText.not_on_team(inputs.period)
    return {
        person.id: lines.get(person.id, nobody).with_days_off(person.days_marked(AWAY_MARKS))
        for person in inputs.people
    }
