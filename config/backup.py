"""Backups that any database, and any later release, can take in.

A backup is a zip file: the migrations that had been applied, and each table's rows as JSON lines.
"""

import json
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import islice
from pathlib import Path
from typing import IO, Any
from zipfile import ZIP_DEFLATED, ZipFile

from django.core.management.color import no_style
from django.db import connection, connections, transaction
from django.db.migrations.executor import MigrationExecutor

FORMAT, MANIFEST, SCRATCH = 1, "restday.json", "scratch"
APPS = ("rosters", "account", "mfa", "socialaccount")
PASSING = ("rosters.mail", "rosters.pulse", "rosters.upload")  # Restored, these would be stale.

Model = Any  # As a migration knows it.
Row = dict[str, Any]


class BackupError(Exception):
    """The message is for the operator."""


def write_backup(file: IO[bytes]) -> None:
    """One moment's data, taken without holding up those who write."""
    with _snapshot(), ZipFile(file, "w", ZIP_DEFLATED) as archive:
        loader = MigrationExecutor(connection).loader
        applied = sorted(key for key in loader.applied_migrations if key in loader.graph.nodes)
        if any(app == "rosters" for app, _ in loader.applied_migrations.keys() - set(applied)):
            raise BackupError("the data is from a later release of Restday. Use that one.")
        models = _models("default", applied)
        # Any command makes empty tables, so only rows show that this is the right place.
        if not any(model._base_manager.exists() for model in models):
            raise BackupError("there is no data here. Check RESTDAY_DATA_DIR or DATABASE_URL.")
        archive.writestr(MANIFEST, json.dumps({"format": FORMAT, "migrations": applied}))
        for model in models:
            with archive.open(f"{model._meta.label_lower}.jsonl", "w", force_zip64=True) as table:
                for row in _rows(model, "default"):
                    table.write(json.dumps(row, default=str).encode() + b"\n")


def restore_backup(file: Path | IO[bytes]) -> None:
    """The backup is brought up to date in a scratch database, and copied in one transaction."""
    with ZipFile(file) as archive, _scratch():
        manifest = json.loads(archive.read(MANIFEST))
        applied = [(app, name) for app, name in manifest["migrations"]]
        executor = MigrationExecutor(connections[SCRATCH])
        if manifest["format"] > FORMAT or not set(applied) <= executor.loader.graph.nodes.keys():
            raise BackupError("this backup is from a later release of Restday. Upgrade first.")
        executor.migrate(sorted(dict(applied).items()))
        with transaction.atomic(SCRATCH):
            for model in _models(SCRATCH, applied):
                with archive.open(f"{model._meta.label_lower}.jsonl") as table:
                    _insert(model, SCRATCH, (_parsed(model, line) for line in table))
        latest = executor.loader.graph.leaf_nodes()
        MigrationExecutor(connections[SCRATCH]).migrate(latest)
        _replace_all(_models(SCRATCH, latest))


def _replace_all(models: list[Model]) -> None:
    known = connection.introspection.table_names()
    tables = [name for name in known if name.partition("_")[0] in APPS or name == "django_session"]
    with transaction.atomic(), connection.cursor() as cursor:
        for statement in connection.ops.sql_flush(no_style(), tables):
            cursor.execute(statement)
        for model in models:
            _insert(model, "default", _rows(model, SCRATCH))
        for statement in connection.ops.sequence_reset_sql(no_style(), models):
            cursor.execute(statement)


def _models(database: str, migrations: list[tuple[str, str]]) -> list[Model]:
    state = MigrationExecutor(connections[database]).loader.project_state(migrations)
    models = state.apps.get_models(include_auto_created=True)
    return [m for m in models if m._meta.app_label in APPS and m._meta.label_lower not in PASSING]


def _rows(model: Model, database: str) -> Iterator[Row]:
    yield from model._base_manager.using(database).order_by("pk").values().iterator(200)


def _parsed(model: Model, line: bytes) -> Row:
    row = json.loads(line)
    return {f.attname: f.to_python(row[f.attname]) for f in model._meta.concrete_fields}


def _insert(model: Model, database: str, rows: Iterable[Row]) -> None:
    for field in model._meta.concrete_fields:
        field.auto_now = field.auto_now_add = False  # The model is our own copy.
    objects = (model(**row) for row in rows)
    while batch := list(islice(objects, 200)):
        model._base_manager.using(database).bulk_create(batch)


@contextmanager
def _snapshot() -> Iterator[None]:
    if connection.vendor == "sqlite":
        connection.ensure_connection()
        connection.transaction_mode = "DEFERRED"  # type: ignore[attr-defined]
    with transaction.atomic(), connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")
        yield


@contextmanager
def _scratch() -> Iterator[None]:
    with tempfile.TemporaryDirectory(prefix="restday-restore-") as folder:
        own = {"ENGINE": "django.db.backends.sqlite3", "NAME": Path(folder) / "data", "OPTIONS": {}}
        connections.settings[SCRATCH] = {**connection.settings_dict, **own}
        try:
            yield
        finally:
            connections[SCRATCH].close()
