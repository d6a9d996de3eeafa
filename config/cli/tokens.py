"""`restday token`."""

import argparse
import os
from typing import Any

from config.cli.errors import CommandError
from config.cli.serve import DEMO_FOLDER
from config.cli.startup import start_django
from config.data import data_dir


def add_commands(commands: Any) -> None:
    token = commands.add_parser("token", help="print a new API token")
    token.add_argument("email", metavar="EMAIL")
    token.add_argument("--demo", action="store_true", help="use the data of `restday demo`")
    token.set_defaults(run=print_token)


def print_token(arguments: argparse.Namespace) -> int:
    if arguments.demo:
        os.environ["RESTDAY_DATA_DIR"] = str(data_dir(DEMO_FOLDER))
    start_django()
    from rosters.domain.tokens import issue_token
    from rosters.models import User

    user = User.objects.filter(email=arguments.email.strip().lower(), is_active=True).first()
    if user is None:
        raise CommandError(
            f"nobody signs in as {arguments.email!r} in {data_dir()}. "
            "For the sample company add --demo; for other data set RESTDAY_DATA_DIR."
        )
    print(issue_token(user=user))
    return 0
