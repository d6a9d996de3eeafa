from django.core.management import BaseCommand, CommandError

from rosters.domain.companies import needs_setup
from rosters.domain.sample import create_sample


class Command(BaseCommand):
    help = "Fill an empty installation with the sample company, whose passwords are public."

    def handle(self, *args: object, **options: object) -> None:
        if not needs_setup():
            raise CommandError("This installation already has a company.")
        create_sample()
