"""What a request has stored. A status code alone does not show that."""

from contextlib import contextmanager

from django.apps import apps


def stored():
    """Every row of the application."""
    models = apps.get_app_config("rosters").get_models()
    return {model: [*model.objects.order_by("pk").values()] for model in models}


@contextmanager
def changing_nothing():
    """Make the API client first: it stores a token."""
    before = stored()
    yield
    assert stored() == before
