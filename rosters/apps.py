from importlib import import_module

from django.apps import AppConfig


class RostersConfig(AppConfig):
    name = "rosters"

    def ready(self) -> None:
        # So that every process that queues a task uses the configured broker.
        import_module("config.celery")
        import_module("rosters.views.signing_in")  # It listens to allauth's signals.
