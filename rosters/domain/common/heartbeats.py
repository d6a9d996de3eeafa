"""Whether the background processes are running."""

from datetime import timedelta

from django.utils import timezone

from rosters.models import Pulse

SECONDS_BETWEEN = 3
SILENT_AFTER = timedelta(seconds=15)


def show_alive(name: str) -> None:
    pulse = Pulse(name, timezone.now())
    Pulse.objects.bulk_create(
        [pulse], update_conflicts=True, unique_fields=["name"], update_fields=["seen"]
    )


def is_alive(name: str) -> bool:
    return Pulse.objects.filter(name=name, seen__gt=timezone.now() - SILENT_AFTER).exists()
