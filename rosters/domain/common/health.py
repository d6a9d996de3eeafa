"""Whether the database can be read and written."""

import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from django.db import DatabaseError, connection

from rosters.domain.common.heartbeats import record_heartbeat
from rosters.models import Company

LEAST_FREE_BYTES = 2**20


def database_fault() -> str:
    """What is wrong, for the operator. Empty if nothing is."""
    try:
        Company.objects.exists()
    except DatabaseError:
        return "the database does not answer"
    # SQLite can often still rewrite one row on a full disk.
    folder = Path(connection.settings_dict["NAME"]).parent
    if connection.vendor == "sqlite" and shutil.disk_usage(folder).free < LEAST_FREE_BYTES:
        return "the database's disk is full"
    try:
        with _without_waiting():
            record_heartbeat("web")
    except DatabaseError as error:
        if "locked" not in str(error):  # Somebody else is writing, so writes work.
            return "the database cannot be written to; its disk may be full"
    return ""


@contextmanager
def _without_waiting() -> Iterator[None]:
    if connection.vendor != "sqlite":
        yield
        return
    with connection.cursor() as cursor:
        [usual] = cursor.execute("PRAGMA busy_timeout").fetchone()
        cursor.execute("PRAGMA busy_timeout = 0")
        try:
            yield
        finally:
            cursor.execute(f"PRAGMA busy_timeout = {int(usual)}")
