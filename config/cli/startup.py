"""Start Django for the commands that need the database."""

import os
import sys
from contextlib import suppress
from pathlib import Path

from config.cli.errors import CommandError
from config.data import LAST_ADDRESS, data_dir


def start_django(*, migrate: bool = True) -> None:
    import django
    from django.core.exceptions import ImproperlyConfigured
    from django.core.management import call_command
    from django.db import DatabaseError

    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
    try:
        django.setup()
        if migrate:
            call_command("migrate", verbosity=0, interactive=False)
    except ImproperlyConfigured as error:
        raise CommandError(str(error)) from None
    except (DatabaseError, OSError) as error:
        raise CommandError(f"cannot open the stored data: {error}", status=1) from None


def use_last_address() -> None:
    """So that a link which a command prints leads to the server as it last ran."""
    with suppress(OSError):
        os.environ.setdefault("RESTDAY_URL", (data_dir() / LAST_ADDRESS).read_text())


def own_python() -> list[str]:
    """How to start Python so that it finds this Restday, and no `config` of the current folder."""
    root = str(Path(__file__).parents[2])
    if root not in (paths := os.environ.get("PYTHONPATH", "")).split(os.pathsep):
        os.environ["PYTHONPATH"] = os.pathsep.join(filter(None, [root, paths]))
    return [sys.executable, "-P"]
