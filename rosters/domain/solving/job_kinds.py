"""What differs between the kinds of job, once they are queued.

A new kind needs a member of `Job.Kind`, a function that queues it, a search, and a row here.
If its result waits to be accepted, `Job.is_offer` must say so too.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from django.db.models import Exists, OuterRef, QuerySet
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django_stubs_ext import StrOrPromise

from rosters.domain.common.access import require
from rosters.domain.common.errors import ConflictError
from rosters.domain.solving import searches
from rosters.domain.solving.import_comparison import accept_comparison
from rosters.domain.solving.repairs import accept_repair
from rosters.domain.solving.trade_offs import accept_trade_off
from rosters.models import Job, Role, Roster, User


@dataclass(frozen=True)
class JobKind:
    """How one kind of job is solved, and what becomes of its result."""

    search: searches.Search
    # How a scheduler takes its result. With none, the result goes straight into the draft.
    accept: Callable[..., Roster] | None = None
    # Whether its bound also holds for the roster's own score.
    bounds_the_roster: bool = False
    # What the page says while it runs, in place of the solver's stage.
    progress_text: StrOrPromise = ""


KINDS: dict[str, JobKind] = {
    Job.Kind.PLAN: JobKind(searches.plan, bounds_the_roster=True),
    Job.Kind.CLOSEST: JobKind(searches.closest),
    Job.Kind.REPAIR: JobKind(
        searches.repair,
        accept=accept_repair,
        progress_text=gettext_lazy("Looking for the fewest changes"),
    ),
    Job.Kind.REMATCH: JobKind(searches.comparison, accept=accept_comparison),
    Job.Kind.COMPARE: JobKind(
        searches.compare,
        accept=accept_trade_off,
        progress_text=gettext_lazy("Planning these days in several ways"),
    ),
}


def kind_of(job: Job) -> JobKind:
    return KINDS[job.kind]


def accept_job(*, job: Job, by: User, **choice: str) -> Roster:
    """A kind that offers several plans takes a `choice` among them."""
    if accept := kind_of(job).accept:
        return accept(job=job, by=by, **choice)
    require(by, job.roster.team, Role.SCHEDULER)
    raise ConflictError(_("A plan goes into its draft by itself, so there is nothing to accept."))


def with_unanswered_jobs(drafts: QuerySet[Roster]) -> QuerySet[Any]:
    """Each draft says whether it `has_repair` to look at, and whether it `is_infeasible`."""
    unanswered = Job.objects.filter(
        roster=OuterRef("pk"), revision=OuterRef("revision"), applied=False, dismissed=False
    ).exclude(state=Job.State.CANCELLED)
    return drafts.annotate(
        has_repair=Exists(unanswered.filter(kind=Job.Kind.REPAIR)),
        is_infeasible=Exists(unanswered.filter(kind=Job.Kind.PLAN, result__status="infeasible")),
    )
