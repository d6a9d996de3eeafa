"""The search for a rotation: how far it is, and how it ended."""

from collections.abc import Iterator, Mapping
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from rosters.display.names import names_of
from rosters.display.planning.jobs import JobProgress, Outcome, progress_at
from rosters.display.planning.reasons import Explanation, Sentence
from rosters.display.planning.shift_reasons import Reason
from rosters.domain.common.dates import listed
from rosters.domain.rotations.designing import stored_brief
from rosters.domain.rotations.usual_week import WEEKENDS_IN_FOUR, UsualWeek
from rosters.models import DesignJob, Worker
from rosters.models.fields import number_text
from solver.transforms import CONTRACT_HOURS, IN_ALL


class _Explanation(Explanation):
    def _contract(self, reason: Reason) -> Sentence:
        """The solver's numbers for these are sums over a whole cycle, which nobody would know."""
        averaged = {
            CONTRACT_HOURS: _("%(names)s must work the hours in their contract, on average."),
            IN_ALL: _("%(names)s must have the days off in their contract, on average."),
            WEEKENDS_IN_FOUR: _(
                "%(names)s must not work more weekends out of four than their rest rules allow."
            ),
        }
        if reason["rule"] not in averaged:
            return super()._contract(reason)
        people = [*map(self.inputs.person, reason["workers"])]
        text = averaged[reason["rule"]] % {"names": names_of(people)}
        is_rest = reason["rule"] == WEEKENDS_IN_FOUR
        remedy = _("Change their rest rules") if is_rest else _("Change the contract")
        return Sentence(text, self._contract_url(people), remedy)


def progress_of_design(job: DesignJob) -> JobProgress:
    stages = {
        "exact": _("Looking for the best rotation"),
        "improve": _("Looking for the best rotation"),
        "explain": _("Finding out why there is no rotation"),
    }
    stage = stages.get(job.progress.get("stage"), _("Working out what is possible"))
    has_one = job.progress.get("score") is not None
    return progress_at(job, stage, _("It has found one that keeps every rule.") * has_one)


def failure_of(job: DesignJob) -> Outcome:
    """For a job that has left its rotation with no cycles."""
    if job.state == DesignJob.State.CANCELLED:
        return Outcome(_("The search was cancelled"), "")
    if job.result is None:
        return Outcome(_("Planning failed"), job.error)
    if job.result["status"] != "infeasible":
        return Outcome(_("No rotation was found in time"), _("Try again with a longer search."))
    title = _("No rotation can keep every rule")
    week = UsualWeek.of(job.rotation.team, job.rotation.anchor)
    now = week.to_design(week.regulars).changed(crews=job.problem.get("crews"))
    if stored_brief(now) != job.problem:
        return Outcome(title, _("The team’s data has changed since, so design it again."))
    reasons = [_for_the_week(reason, job.result["crews"]) for reason in job.result["reasons"]]
    conflicts = _Explanation(week.data.roster, week.inputs).conflicts(reasons)
    if crews := job.problem.get("crews"):
        text = _(
            "The number of crews is set to %d. It may work with more crews, or if you leave "
            "that box empty."
        )
        conflicts[-1].append(Sentence(text % crews))
    if not (more := job.result["more"]):
        conflicts[-1].extend(_alone(week, job.result))
        return Outcome(title, _("These rules cannot all be met at once."), conflicts)
    return Outcome(_("The team is too small"), _people_needed(week, more), conflicts)


def verdict_on(job: DesignJob) -> str:
    """For a job that has given its rotation the cycles."""
    assert job.result is not None
    if job.weeks and (changes := job.result["changes"]):
        text = ngettext(
            "%d day of the repeating week was changed, so that people can work its rows one "
            "after another.",
            "%d days of the repeating week were changed, so that people can work its rows one "
            "after another.",
            changes,
        )
        return text % int(changes)
    if job.weeks:
        return _("These are the rows of the repeating week, worked one after another.")
    if job.result["status"] == "optimal":
        return _("This is the best possible rotation for your priorities.")
    return _(
        "You may get a better rotation if you design it again with a longer search, under Options."
    )


def _for_the_week(reason: Reason, crews: Mapping[str, list[list[str]]]) -> dict[str, Any]:
    """With weekdays for the days of a cycle, and all of its people for the first."""
    people = [each for first in reason["workers"] for crew in crews[first] for each in crew]
    days = reason["days"] if not people else sorted({day % 7 for day in reason["days"]})
    return {**reason, "workers": people, "days": days}


def _alone(week: UsualWeek, result: Mapping[str, Any]) -> Iterator[Sentence]:
    """Rules that a roster could keep may be too much for a cycle of one week."""
    blamed = {each for reason in result["reasons"] for each in reason["workers"]}
    alone = (each for each, crews in result["crews"].items() if crews == [[each]])
    if people := [week.inputs.person(each) for each in alone if each in blamed]:
        text = _(
            "%(names)s must work the same days every week, because nobody else has the same "
            "contract and skill classes to rotate with."
        )
        yield Sentence(text % {"names": names_of(people)})


def _people_needed(week: UsualWeek, more: Mapping[str, int]) -> str:
    size = len(week.regulars)
    text = _("You need %(needed)d people, and the team has %(size)d.")
    text %= {"needed": size + sum(more.values()), "size": size}
    kinds = [_more_like(week.workers[int(like)], count) for like, count in more.items()]
    return f"{text} " + _("Add %s, or change one of these:") % listed(kinds)


def _more_like(worker: Worker, count: int) -> str:
    def parts() -> Iterator[str]:
        yield from (skill.name for skill in worker.classes.all())
        if worker.hours_per_week and worker.usual_shift_minutes:
            yield _("%s h a week") % number_text(worker.hours_per_week)
        else:
            days = worker.working_days
            yield ngettext("%d day a week", "%d days a week", days) % days

    text = ngettext(
        "%(count)d person like %(name)s (%(contract)s)",
        "%(count)d people like %(name)s (%(contract)s)",
        count,
    )
    return text % {"count": count, "name": worker.name, "contract": ", ".join(parts())}
