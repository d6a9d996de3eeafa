"""The preview is the import itself, rolled back. So the two cannot disagree."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import timedelta

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _
from django_scopes import scopes_disabled

from rosters.domain.access import require
from rosters.domain.errors import ConflictError
from rosters.domain.events import record
from rosters.domain.importing.batch import Batch
from rosters.domain.importing.lists import import_demand, import_leave, import_workers
from rosters.domain.importing.rosters import import_roster
from rosters.models import Action, Role, Team, Upload, User
from rosters.sheets.files import MOST_BYTES
from rosters.sheets.reader import read
from rosters.sheets.reading import Options, Reading

KEPT_FOR = timedelta(days=1)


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
    by: User,
) -> tuple[Reading, Batch]:
    """`people` answers doubts about who is who. Nothing is stored unless the batch is ready."""
    require(by, team, Role.SCHEDULER)
    known, batch = team.import_answers, Batch(team, by)
    options = replace(
        options,
        # An X in a chart of leave says nothing about an X in a rota.
        marks=({} if options.kind == "leave" else known.get("marks", {})) | options.marks,
        columns=known.get("columns", {}) | options.columns,
        usually_day_first=known.get("day_first"),
    )
    reading = read(content, options)
    if reading.error:
        batch.error = str(reading.error)
        return reading, batch
    with transaction.atomic():
        # Holding the team keeps a second click on Import from adding everyone again.
        Team.objects.select_for_update(of=["self"], no_key=True).get(pk=team.pk)
        try:
            _carry_out(batch, reading, {**known.get("people", {}), **(people or {})}, as_history)
        except ValidationError as refusal:
            batch.error = " ".join(refusal.messages)
        except ConflictError as conflict:
            batch.error = str(conflict)
        if preview or not batch.is_ready:
            transaction.set_rollback(True)
        else:
            _remember(batch, options)
    return reading, batch


def _carry_out(batch: Batch, reading: Reading, answers: dict[str, int], as_history: bool) -> None:
    if reading.kind != "demand":
        batch.match(reading.rows, answers, reading.kind)
    if not batch.is_ready:
        return
    if reading.kind == "roster":
        import_roster(batch, reading.rows, as_history=as_history)
    else:
        lists = {"workers": import_workers, "leave": import_leave, "demand": import_demand}
        lists[reading.kind or ""](batch, reading.rows)


def _remember(batch: Batch, options: Options) -> None:
    team, order = batch.team, options.day_first
    matched = {doubt.key: doubt.answer for doubt in batch.doubts if doubt.answer}
    team.import_answers = {
        "marks": team.import_answers.get("marks", {}) if options.kind == "leave" else options.marks,
        "columns": options.columns,
        "day_first": options.usually_day_first if order is None else order,
        "people": team.import_answers.get("people", {}) | matched,
    }
    team.save(update_fields=["import_answers"])
    if batch.added or batch.changed:
        counts = {"added": len(batch.added), "changed": len(batch.changed)}
        record(team, Action.IMPORTED, place=team, by=batch.by, **counts)
