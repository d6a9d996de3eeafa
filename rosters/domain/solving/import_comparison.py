"""An imported roster beside what Restday would plan: same people, cover and hours."""

from django.utils.translation import gettext as _

from rosters.domain.calendars.lines import Lines, read_lines
from rosters.domain.common.access import require
from rosters.domain.common.audit import record
from rosters.domain.common.errors import ConflictError
from rosters.domain.common.writing import writes
from rosters.domain.drafts.rosters import lock_roster
from rosters.domain.drafts.undo import save_undoable
from rosters.domain.evaluation.loading import current_inputs
from rosters.domain.evaluation.review import Review
from rosters.domain.solving.planning import cancel_jobs, queue_problem
from rosters.domain.solving.problems import comparison_problem
from rosters.domain.solving.results import inputs_of_job
from rosters.models import Action, Job, Role, Roster, Step, User


@writes
def start_comparison(roster: Roster, sheet: Lines, *, by: User) -> Job:
    inputs = current_inputs(roster, within=sheet)
    problem = comparison_problem(inputs, sheet)
    cancel_jobs(roster.jobs.all())
    return queue_problem(Job(roster=roster, started_by=by, kind=Job.Kind.REMATCH), inputs, problem)


def latest_comparison(roster: Roster) -> Job | None:
    return roster.jobs.filter(kind=Job.Kind.REMATCH).defer(*Job.INPUTS).first()


def both_reviews(job: Job) -> tuple[Review, Review] | None:
    """The sheet's and Restday's, once there is one."""
    if not (job.result and job.result["lines"]):
        return None
    inputs = inputs_of_job(job)
    sheet = {worker["id"]: worker["current"] for worker in job.problem["workers"]}
    before, after = (Review.of(inputs, inputs.lines(each)) for each in (sheet, job.result["lines"]))
    return before, after


def is_outdated(roster: Roster, sheet: Review) -> bool:
    """Whether people, leave or demand have changed since the sheet was compared."""
    return roster.is_draft and current_inputs(roster, sheet.lines).digest != sheet.inputs.digest


@writes
def accept_comparison(*, job: Job, by: User) -> Roster:
    require(by, job.roster.team, Role.SCHEDULER)
    roster = lock_roster(job.roster, revision=job.revision)
    if job.kind != Job.Kind.REMATCH or not (reviews := both_reviews(job)):
        raise ConflictError(_("There is no plan to take yet."))
    old, planned = read_lines(roster), reviews[1].lines
    new = {
        pk: old[pk].with_days_of(planned[pk], planned[pk].days_on_team)
        for pk in old.keys() & planned.keys()
    }
    save_undoable(
        roster, Step.Kind.PLAN, old, new, planned_from=roster.planned_from, bound=None, by=by
    )
    record(roster, Action.PLANNED, place=roster.team, by=by, job=job.pk)
    return roster
