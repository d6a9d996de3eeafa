"""Each background process records a heartbeat, so that others can tell that it is running."""

from datetime import timedelta

from django.utils import timezone

from rosters.models import Pulse

HEARTBEAT_INTERVAL = 3  # Seconds.
SILENT_AFTER = timedelta(seconds=15)


def record_heartbeat(name: str) -> None:
    heartbeat = Pulse(name, timezone.now())
    Pulse.objects.bulk_create(
        [heartbeat], update_conflicts=True, unique_fields=["name"], update_fields=["seen"]
    )


def is_alive(name: str) -> bool:
    return Pulse.objects.filter(name=name, seen__gt=timezone.now() - SILENT_AFTER).exists()
