"""Asking for a plan, and calling it off."""

from functools import partial

from django.core.exceptions import ValidationError
from django.db.models import Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

import solver
from rosters.domain.calendars.lines import Lines, read_lines
from rosters.domain.calendars.published_days import swapped_days
from rosters.domain.common.access import require
from rosters.domain.common.dispatch import RUN_JOB, wake_worker_after_commit
from rosters.domain.common.writing import writes
from rosters.domain.drafts.initial_lines import require_people
from rosters.domain.drafts.lent_days import possible_loans
from rosters.domain.drafts.rosters import as_planned, lock_roster
from rosters.domain.evaluation.elapsed_days import days_past
from rosters.domain.evaluation.inputs import RosterInputs
from rosters.domain.evaluation.loading import inputs_of
from rosters.domain.evaluation.review import review_of
from rosters.domain.evaluation.snapshots import to_snapshot
from rosters.domain.solving.job_queue import TABLES, update_jobs
from rosters.domain.solving.problems import (
    data_looking_ahead,
    days_after,
    plan_problem,
    repair_problem,
    stored,
)
from rosters.models import Job, Role, Roster, User
from rosters.models.jobs import ACTIVE, DEFAULT_TIME_LIMIT

SHORTEST_TIME_LIMIT, LONGEST_TIME_LIMIT = 0.1, 600.0
MOST_WAITING = 100
PLAN_KINDS = (Job.Kind.PLAN, Job.Kind.CLOSEST)  # What `start_plan` can be asked for.
COMPARISONS = (Job.Kind.REMATCH, Job.Kind.COMPARE)  # Each has a page of its own.


@writes
def start_plan(
    *,
    roster: Roster,
    by: User,
    time_limit: float = DEFAULT_TIME_LIMIT,
    method: solver.Method = "tight",
    kind: Job.Kind = Job.Kind.PLAN,
) -> Job:
    """Queue a job. If the roster already has one under way, that is the answer."""
    require(by, roster.team, Role.SCHEDULER)
    roster = lock_roster(roster)
    cancel_jobs(roster.jobs.filter(kind__in=COMPARISONS))
    if active := roster.jobs.filter(state__in=ACTIVE).first():
        return active
    require_time_limit(time_limit)
    if method == "paper" and not roster.repeating:
        raise ValidationError(
            {
                "method": _(
                    "The research paper’s method can only plan a repeating week. Choose Standard."
                )
            }
        )
    roster = as_planned(roster)
    if method == "paper" and roster.has_shifts:
        raise ValidationError(
            {"method": _("The research paper’s method cannot plan shifts. Choose Standard.")}
        )
    return queue_job(
        Job(roster=roster, started_by=by, kind=kind, method=method, time_limit=time_limit)
    )


def require_time_limit(seconds: float) -> None:
    if not SHORTEST_TIME_LIMIT <= seconds <= LONGEST_TIME_LIMIT:
        message = _("Give from %(least)g to %(most)g seconds.")
        limits = {"least": SHORTEST_TIME_LIMIT, "most": LONGEST_TIME_LIMIT}
        raise ValidationError({"time_limit": message % limits})


def queue_job(job: Job) -> Job:
    """Give a new plan or repair its problem, and queue it. The caller has locked its roster."""
    inputs, lines = inputs_of(job.roster), read_lines(job.roster)
    require_people(inputs)
    prepare = _prepare_repair if job.kind == Job.Kind.REPAIR else _prepare_plan
    return queue_problem(job, inputs, prepare(job, inputs, lines))


def latest_job(roster: Roster | int) -> Job | None:
    """The one that the roster's page tells of."""
    return (
        Job.objects.filter(roster=roster).exclude(kind__in=COMPARISONS).defer(*Job.INPUTS).first()
    )


def queue_problem(job: Job, inputs: RosterInputs, problem: solver.Problem) -> Job:
    """Save a new job of any kind, and wake a Celery worker for it."""
    require_room_in_queue(job.roster.team.company_id)
    job.revision, job.brief = job.roster.revision, to_snapshot(inputs)
    job.problem = stored(problem)
    job.save()
    wake_worker_after_commit(RUN_JOB)
    return job


def require_room_in_queue(company: int) -> None:
    own = (table.objects.filter(**{f"{table.TEAM}__company": company}) for table in TABLES)
    if sum(jobs.filter(state__in=ACTIVE).count() for jobs in own) >= MOST_WAITING:
        raise ValidationError(
            _("Your company already has %d plans waiting. Try again when some have finished.")
            % MOST_WAITING
        )


@writes
def cancel_job(*, job: Job, by: User) -> None:
    """End the job and keep nothing of it."""
    require(by, job.roster.team, Role.SCHEDULER)
    cancel_jobs(Job.objects.filter(pk=job.pk))


def cancel_jobs(jobs: QuerySet[Job]) -> None:
    ids = list(jobs.filter(state__in=ACTIVE).values_list("pk", flat=True))
    update_jobs(Q(pk__in=ids, state__in=ACTIVE), state=Job.State.CANCELLED, finished=timezone.now())


@writes
def stop_job(*, job: Job, by: User) -> None:
    """End the search, and keep the best roster so far."""
    require(by, job.roster.team, Role.SCHEDULER)
    update_jobs(Q(pk=job.pk, state=Job.State.RUNNING), stop_asked=True)


def _prepare_plan(job: Job, inputs: RosterInputs, lines: Lines) -> solver.Problem:
    roster = job.roster
    job.past = days_a_plan_keeps(roster)
    if job.kind == Job.Kind.PLAN:
        load_ahead = partial(data_looking_ahead, roster)
        after = days_after(roster, inputs, load_ahead, roster.team, lines, past=job.past)
        job.week_after, job.longer = after.get("week_after"), after.get("longer")
    return plan_problem(inputs, lines, past=job.past)


def days_a_plan_keeps(roster: Roster) -> int:
    """The first days of a roster that was never published bind nobody, past or not."""
    return _days_to_keep(roster) if roster.replaces else 0


def _prepare_repair(job: Job, inputs: RosterInputs, lines: Lines) -> solver.Problem:
    roster = job.roster
    if not lines:
        raise ValidationError(_("This roster is empty, so there is nothing to repair."))
    job.past = _days_to_keep(roster)
    published = roster.replaces and review_of(roster.replaces)
    problem = partial(
        repair_problem,
        inputs,
        lines,
        past=job.past,
        accepted=published.breaches if published else [],
        swapped=swapped_days(roster),
        extra_day=job.extra_day,
    )
    if not job.extra_day and (loans := possible_loans(roster, lines)):
        job.variants = [{"name": "with loans", "problem": stored(problem(loans=loans))}]
    return problem()


def _days_to_keep(roster: Roster) -> int:
    """Those that have passed. A job needs at least one that has not."""
    past = days_past(roster, roster.team.company.today())
    if past == roster.days:
        raise ValidationError(_("All of this roster is in the past."))
    return past
