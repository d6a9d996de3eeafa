"""What a request has stored. A status code alone does not show that."""

from contextlib import contextmanager

from django.apps import apps
from django.db import connection


def stored():
    """Every row of the application."""
    rows = {}
    with connection.cursor() as cursor:
        for model in apps.get_app_config("rosters").get_models(include_auto_created=True):
            cursor.execute(f"SELECT * FROM {model._meta.db_table} ORDER BY {model._meta.pk.column}")
            rows[model] = cursor.fetchall()
    return rows


@contextmanager
def changing_nothing():
    """Make the API client first: it stores a token."""
    before = stored()
    yield
    assert stored() == before
