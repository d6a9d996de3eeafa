import sqlite3
from importlib import import_module
from typing import Any

from django.apps import AppConfig
from django.db.backends.signals import connection_created


class RostersConfig(AppConfig):
    name = "rosters"

    def ready(self) -> None:
        # So that every process that queues a task uses the configured broker.
        import_module("config.celery")
        import_module("rosters.views.signing_in")  # It listens to allauth's signals.
        connection_created.connect(_allow_large_batches)


def _allow_large_batches(connection: Any, **_details: Any) -> None:
    """Django 5.2 assumes SQLite's old limit of 999 values, and splits each bulk write by it."""
    if connection.vendor == "sqlite":
        limit = connection.connection.getlimit(sqlite3.SQLITE_LIMIT_VARIABLE_NUMBER)
        connection.features.max_query_params = limit
