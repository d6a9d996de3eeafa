"""Compare: one period planned in each of the three ways, and with each strict rule eased."""

from collections.abc import Callable, Mapping
from copy import copy
from dataclasses import replace
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from rosters.domain.calendars.lines import read_lines
from rosters.domain.common.access import require
from rosters.domain.common.audit import record
from rosters.domain.common.errors import ConflictError
from rosters.domain.common.writing import writes
from rosters.domain.drafts.initial_lines import require_people
from rosters.domain.drafts.rosters import as_planned, lock_roster
from rosters.domain.drafts.undo import Origin, save_plan
from rosters.domain.evaluation.elapsed_days import changes_the_past
from rosters.domain.evaluation.loading import inputs_from, inputs_of
from rosters.domain.evaluation.review import Review
from rosters.domain.evaluation.team_data import TeamData
from rosters.domain.organisation.priorities import (
    BALANCED,
    OWN_WAY,
    WAYS,
    take_way,
    way_of,
    with_way,
)
from rosters.domain.solving import planning
from rosters.domain.solving.problems import data_looking_ahead, days_after, plan_problem, stored
from rosters.domain.solving.results import bound_for, inputs_of_job, planned_lines
from rosters.models import Action, Job, Role, Roster, RuleSet, Team, User
from rosters.models.jobs import ACTIVE

TIME_LIMIT = 30.0  # For all the plans together.
LONGEST_RUN_SUGGESTED = 7

Easing = Callable[[RuleSet], object]

# By the rule set's field: its value if it were one step less strict.
EASINGS: dict[str, Easing] = {
    "averaged": lambda _rules: True,
    "max_work_run": lambda rules: (
        rules.max_work_run and rules.max_work_run + (rules.max_work_run < LONGEST_RUN_SUGGESTED)
    ),
    "min_off_run": lambda rules: max(rules.min_off_run - 1, 1),
    "min_work_run": lambda rules: max(rules.min_work_run - 1, 1),
    "max_weekends": lambda _rules: None,
    "max_weekend_run": lambda rules: rules.max_weekend_run and rules.max_weekend_run + 1,
}


@writes
def start_trade_off(*, roster: Roster, by: User, time_limit: float = TIME_LIMIT) -> Job:
    require(by, roster.team, Role.SCHEDULER)
    roster = lock_roster(roster)
    planning.require_time_limit(time_limit)
    if roster.repeating:
        raise ValidationError(
            _("Compare does not work on a repeating week. Use it on a roster with dates.")
        )
    planning.cancel_jobs(roster.jobs.filter(kind__in=planning.COMPARISONS))
    if roster.jobs.filter(state__in=ACTIVE).exists():
        raise ConflictError(_("This roster is being planned. Compare it once that has ended."))
    roster = as_planned(roster)
    data, lines = TeamData.of(roster), read_lines(roster)
    require_people(inputs := inputs_from(data, roster.team))
    job = Job(roster=roster, started_by=by, kind=Job.Kind.COMPARE, time_limit=time_limit)
    job.past, ahead = planning.days_a_plan_keeps(roster), data_looking_ahead(roster)

    def variant(team: Team, own: TeamData, longer: TeamData) -> dict[str, Any]:
        changed = inputs_from(own, team)
        problem = stored(plan_problem(changed, lines, past=job.past))
        after = days_after(roster, changed, lambda: longer, team, lines, past=job.past)
        return {"problem": problem} | after

    teams = {key: with_way(roster.team, key) for key in WAYS}
    teams.setdefault(base := way_of(roster.team) or OWN_WAY, roster.team)
    variants = {key: variant(team, data, ahead) for key, team in teams.items()}
    for field in EASINGS:
        if eased := _eased(data, field):
            problems = variant(teams[base], eased, _eased(ahead, field) or ahead)
            if problems["problem"] != variants[base]["problem"]:
                variants[f"{base}:{field}"] = problems
    # A list, since PostgreSQL would not keep the order of keys.
    job.variants = [{"name": name, **problems} for name, problems in variants.items()]
    return planning.queue_problem(job, inputs, plan_problem(inputs, lines, past=job.past))


def _eased(data: TeamData, field: str) -> TeamData | None:
    """None if nobody's rules would change."""
    workers, differs = [], False
    for worker in map(copy, data.workers):
        was = getattr(worker.rule_set, field)
        worker.rule_set = copy(worker.rule_set)
        setattr(worker.rule_set, field, value := EASINGS[field](worker.rule_set))
        workers.append(worker)
        differs |= value != was
    return replace(data, workers=workers) if differs else None


def latest_trade_off(roster: Roster) -> Job | None:
    return roster.jobs.filter(kind=Job.Kind.COMPARE).defer(*Job.INPUTS).first()


def results_of(job: Job) -> Mapping[str, Mapping[str, Any]]:
    """Those that have a roster. Each is named for its way, and after a colon for its eased rule."""
    results = (job.result or {}).get("variants", {})
    return {name: result for name, result in results.items() if result["lines"]}


def why_not_to_take(job: Job, roster: Roster) -> str:
    if not roster.is_draft or roster.revision != job.revision:
        return _("The roster has changed since this was compared.")
    if inputs_of(as_planned(roster)).digest != inputs_of_job(job).digest:
        return _("People, leave, demand or priorities have changed since this was compared.")
    return ""


@writes
def accept_trade_off(*, job: Job, way: str = BALANCED, by: User) -> Roster:
    """Put one way's plan into the draft, and keep that way as the team's priorities."""
    require(by, job.roster.team, Role.SCHEDULER)
    roster = lock_roster(job.roster, revision=job.revision)
    if way not in (*WAYS, OWN_WAY) or not (result := results_of(job).get(way)):
        raise ConflictError(_("There is no plan to take yet."))
    if reason := why_not_to_take(job, roster):
        raise ConflictError(reason)
    if way != OWN_WAY:
        roster.team = take_way(team=roster.team, key=way, by=by)
    roster, lines = as_planned(roster), read_lines(roster)
    review = Review.of(inputs_of(roster), lines)
    new = planned_lines(job, review.lines, way)
    if roster.replaces and changes_the_past(roster, review.lines, new):
        raise ConflictError(_("This plan changes days that have since passed. Compare again."))
    bound = bound_for(review.with_lines(new), result)
    origin = Origin(review.inputs.digest, bound, result.get("set_aside", 0))
    save_plan(roster, review.lines if lines else None, new, origin, by=by)
    job.applied = True
    job.save(update_fields=["applied"])
    record(roster, Action.PLANNED, place=roster.team, by=by, job=job.pk)
    return roster
