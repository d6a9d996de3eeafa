"""Having the solver make a rotation: afresh, or from a repeating week."""

from datetime import date
from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext as _

from rosters.domain.common.access import require
from rosters.domain.common.dispatch import RUN_JOB, wake_worker_after_commit
from rosters.domain.common.writing import lock_company, writes
from rosters.domain.drafts.rosters import as_planned, next_start
from rosters.domain.evaluation.loading import current_inputs, with_period
from rosters.domain.evaluation.review import review_of
from rosters.domain.rotations.rotations import save_revision, save_rotation
from rosters.domain.rotations.usual_week import UsualWeek, week_start
from rosters.domain.solving import searches
from rosters.domain.solving.job_queue import claim, update_jobs
from rosters.domain.solving.planning import require_room_in_queue, require_time_limit
from rosters.domain.solving.problems import stored
from rosters.domain.solving.supervision import mark_done, running, search
from rosters.models import Action, Cycle, DesignJob, Placement, Role, Roster, Rotation, Team, User
from rosters.models.fields import validate_day
from rosters.models.jobs import ACTIVE
from rosters.period import Period
from solver.problem import MAX_ROTATION_WEEKS
from solver.rotations.briefs import Brief
from solver.rotations.design import Designed

TIME_LIMIT = 30.0


@writes
def design_rotation(
    *,
    team: Team,
    start: date | None = None,
    crews: int | None = None,
    time_limit: float = TIME_LIMIT,
    name: str = "",
    by: User,
) -> Rotation:
    """A new rotation, which gets its cycles once its job is done. It is not in use yet.

    It is for the people and contracts of the week of `start`, by default the first not rostered.
    """
    rotation = _new_rotation(team, start, name, by)
    design_again(rotation=rotation, crews=crews, time_limit=time_limit, by=by)
    return rotation


@writes
def design_again(
    *, rotation: Rotation, crews: int | None = None, time_limit: float = TIME_LIMIT, by: User
) -> None:
    """For one that has no cycles, since its search found none. One under way goes on."""
    require(by, rotation.team, Role.SCHEDULER)
    require_time_limit(time_limit)
    if crews is not None and not 1 <= crews <= MAX_ROTATION_WEEKS:
        raise ValidationError({"crews": _("Give from 1 to %d crews.") % MAX_ROTATION_WEEKS})
    if rotation.cycles.exists():
        raise ValidationError(_("This rotation has its pattern. Design a new one instead."))
    if not rotation.jobs.filter(state__in=ACTIVE).exists():
        rotation.anchor = week_start(rotation.team, rotation.anchor)
        rotation.save_changes()
        week = UsualWeek.of(rotation.team, rotation.anchor)
        brief = week.to_design(week.regulars).changed(crews=crews)
        _queue(DesignJob(rotation=rotation, started_by=by, time_limit=time_limit), brief)


@writes
def rotate_week(*, roster: Roster, by: User) -> Rotation:
    """A new rotation, in which people work one another's lines of a repeating week in turn."""
    require(by, roster.team, Role.SCHEDULER)
    if not roster.repeating or (review := review_of(roster)) is None:
        raise ValidationError(_("Only a repeating week that is not empty can be rotated."))
    rotation = _new_rotation(roster.team, None, "", by)
    week = UsualWeek.of(roster.team, rotation.anchor)
    rows, first = review.rows_by_worker, roster.period.number_of(rotation.anchor) % 7
    people = [each for each in week.regulars if each.pk in rows and rows[each.pk].stored]
    weeks = {
        str(each.pk): week.data.people[each.pk].letters((2 * rows[each.pk].letters)[first:][:7])
        for each in people
    }
    job = DesignJob(rotation=rotation, started_by=by, time_limit=TIME_LIMIT, weeks=weeks)
    _queue(job, week.to_design(people))
    return rotation


@writes
def stop_design(*, rotation: Rotation, keep: bool, by: User) -> None:
    """End the search. With `keep`, the best that it has found is used."""
    require(by, rotation.team, Role.SCHEDULER)
    own, states = Q(rotation=rotation.pk), DesignJob.State
    if keep:
        update_jobs(own & Q(state=states.RUNNING), DesignJob, stop_asked=True)
    else:
        ending = {"state": states.CANCELLED, "finished": timezone.now()}
        update_jobs(own & Q(state__in=ACTIVE), DesignJob, **ending)


def run_design(job_id: int) -> bool:
    """In a Celery worker. Returns whether the job was still there to be run."""
    if (job := claim(job_id, DesignJob)) is None:
        return False
    with running(job):
        order = searches.SearchOrder(
            searches.design,
            job.problem,
            "tight",
            job.time_limit,
            seed=job.pk,
            weeks=job.weeks,
            first_week=None if job.weeks else _first_week(job),
        )
        if isinstance(result := search(job, order), Designed):
            with lock_company(job.rotation.team.company_id):
                if mark_done(job, result) and result.lines:
                    _add_cycles(job, result.lines, result.crews)
    return True


def stored_brief(brief: Brief) -> dict[str, object]:
    return brief.model_dump(mode="json", exclude_defaults=True)


def _new_rotation(team: Team, start: date | None, name: str, by: User) -> Rotation:
    require(by, team, Role.SCHEDULER)
    try:
        validate_day(start := start or next_start(team))
    except ValidationError as refusal:
        raise ValidationError({"start": refusal}) from None
    rotation = Rotation(team=team, name=name, anchor=week_start(team, start))
    return save_rotation(rotation=rotation, by=by)


def _queue(job: DesignJob, brief: Brief) -> None:
    if not brief.week.workers:
        raise ValidationError(_("Nobody is on this team on these days. Add people first."))
    require_room_in_queue(job.rotation.team.company_id)
    job.problem = stored_brief(brief)
    job.save()
    wake_worker_after_commit(RUN_JOB)


def _first_week(job: DesignJob) -> dict[str, Any] | None:
    """None if the team's shifts have changed while the job waited."""
    week = with_period(Roster(team=job.rotation.team), Period.of_weeks(job.rotation.anchor, 1))
    problem, brief = current_inputs(as_planned(week)).problem, Brief.model_validate(job.problem)
    return stored(problem) if problem.letters == brief.week.letters else None


def _add_cycles(job: DesignJob, lines: dict[str, str], crews: dict[str, list[list[str]]]) -> None:
    rotation = Rotation.objects.get(pk=job.rotation_id)
    cycles = Cycle.objects.bulk_create(
        Cycle(rotation=rotation, days=lines[key], crews=len(crews[key]), step=7) for key in crews
    )
    still_here = {*map(str, rotation.team.workers.values_list("pk", flat=True))}
    Placement.objects.bulk_create(
        Placement(cycle=cycle, crew=number, worker_id=int(worker))
        for cycle, own in zip(cycles, crews.values(), strict=True)
        for number, crew in enumerate(own)
        for worker in crew
        if worker in still_here
    )
    save_revision(rotation, job.started_by, Action.PLANNED)
