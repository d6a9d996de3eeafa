"""Creates the sample company, for `restday demo`."""

from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError

from rosters.domain.companies import needs_setup
from rosters.domain.sample import create_sample


class Command(BaseCommand):
    help = "Create the sample company. `restday demo` runs this."

    def handle(self, *args: Any, **options: Any) -> None:
        if not (settings.DEMO and needs_setup()):
            raise CommandError("Everyone knows the sample's password. Use `restday demo`.")
        create_sample()
