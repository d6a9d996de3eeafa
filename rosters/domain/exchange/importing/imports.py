"""An import is read, matched and planned with no lock, and then written in bulk under it.

The preview is that same plan, left unwritten. So the two cannot disagree.
"""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from datetime import timedelta
from functools import partial

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext as _
from django_scopes import scopes_disabled

from rosters.domain.common.access import require
from rosters.domain.common.audit import record
from rosters.domain.common.errors import ConflictError
from rosters.domain.common.preconditions import check_preconditions
from rosters.domain.common.writing import lock_companies_of, read_again, writes
from rosters.domain.exchange.importing.answers import remember, with_what_is_known
from rosters.domain.exchange.importing.batch import Batch
from rosters.domain.exchange.importing.demand import import_demand
from rosters.domain.exchange.importing.leave import import_leave
from rosters.domain.exchange.importing.lists import import_workers
from rosters.domain.exchange.importing.matching import Candidates, candidates, identities
from rosters.domain.exchange.importing.rosters import import_roster
from rosters.models import Action, Role, Team, Upload, User
from rosters.sheets.formats.files import MOST_BYTES
from rosters.sheets.reader import read
from rosters.sheets.reading import Options, Reading, Row

KEPT_FOR = timedelta(days=1)
MOST_TRIES = 3


@writes
def keep_upload(*, team: Team, name: str, content: bytes, by: User) -> Upload:
    require(by, team, Role.SCHEDULER)
    if len(content) > MOST_BYTES:
        raise ValidationError(_("The file is larger than the limit of %d MB.") % (MOST_BYTES >> 20))
    return Upload.objects.create(team=team, user=by, name=name[:200], content=content)


def forget_old_uploads() -> None:
    with scopes_disabled():
        old = Upload.objects.filter(created__lt=timezone.now() - KEPT_FOR)
    if old.exists():
        old.delete()


def import_sheet(
    *,
    team: Team,
    content: bytes,
    options: Options,
    people: Mapping[str, int] | None = None,
    as_history: bool = False,
    preview: bool,
    previewed: str = "",
    by: User,
) -> tuple[Reading, Batch]:
    """`people` answers doubts about who is who. Nothing is stored unless the batch is ready.

    `previewed` is the `Batch.token` of the preview. The import must then do what that showed.
    """
    require(by, team, Role.SCHEDULER)
    read_again(team)
    options = with_what_is_known(options, team)
    reading = read(content, options)
    if reading.error:
        return reading, Batch(team, by, options, error=str(reading.error))
    answers = {**team.import_answers.get("people", {}), **(people or {})}
    for _try in range(MOST_TRIES):
        version, everyone = _latest_event(team), identities(team)
        found = {} if reading.kind == "demand" else candidates(team, reading.rows, reading.kind)
        plan = partial(_plan, team, by, options, reading, found, answers, as_history)
        batch = plan(version)
        if preview or not batch.is_ready:
            return reading, batch
        with lock_companies_of(by):
            check_preconditions()
            read_again(team)
            require(by, team, Role.SCHEDULER)
            if (now := _latest_event(team)) != version:
                if reading.kind != "demand" and identities(team) != everyone:
                    continue  # Matching is slow, so it is done again outside the lock.
                batch = plan(now)
            if previewed and batch.differs_from(previewed):
                batch.is_outdated = True
            if batch.is_ready and not batch.is_outdated:
                _write(batch, reading)
            return reading, batch
    raise ConflictError(_("People kept changing during this import. Try again."))


def _latest_event(team: Team) -> int:
    """Every change records an event, so this moves whenever a plan may be out of date."""
    bears_on_it = Q(team=team) | Q(team=None) | Q(subject_type="worker")  # People change teams.
    return team.company.events.filter(bears_on_it).values_list("pk", flat=True).first() or 0


def _plan(
    team: Team,
    by: User,
    options: Options,
    reading: Reading,
    found: Candidates,
    answers: dict[str, int],
    as_history: bool,
    version: int,
) -> Batch:
    batch = Batch(team, by, options, version=version)
    batch.warnings += (each for each in reading.suspicions if each not in options.accepted)
    batch.match(reading.rows if found else [], found, answers)
    planners: dict[str | None, Callable[[Batch, list[Row]], None]] = {
        "roster": partial(import_roster, shifts=reading.shifts, as_history=as_history),
        "workers": import_workers,
        "leave": import_leave,
        "demand": partial(import_demand, shifts=reading.shifts),
    }
    if batch.is_ready:
        with _noting_refusal(batch):
            planners[reading.kind](batch, reading.rows)
    return batch


def _write(batch: Batch, reading: Reading) -> None:
    with _noting_refusal(batch), transaction.atomic():
        batch.write()
        remember(batch, reading)
        if batch.added or batch.changed:
            counts = {"added": len(batch.added), "changed": len(batch.changed)}
            record(batch.team, Action.IMPORTED, place=batch.team, by=batch.by, **counts)


@contextmanager
def _noting_refusal(batch: Batch) -> Iterator[None]:
    try:
        yield
    except ValidationError as refusal:
        batch.error = " ".join(refusal.messages)
    except ConflictError as conflict:
        batch.error = str(conflict)
