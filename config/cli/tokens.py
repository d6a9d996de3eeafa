"""`restday token` and `restday password`."""

import argparse
from typing import TYPE_CHECKING, Any

from config.cli.errors import CommandError
from config.cli.startup import start_django, use_last_address
from config.data import data_dir, use_demo_folder

if TYPE_CHECKING:
    from rosters.models import User


def add_commands(commands: Any) -> None:
    token = commands.add_parser("token", help="print a new API token")
    token.set_defaults(run=print_token)
    password = commands.add_parser("password", help="print a link to choose a new password with")
    password.add_argument(
        "--remove-second-factor", action="store_true", help="for a lost phone and recovery codes"
    )
    password.set_defaults(run=print_reset_link)
    for parser in (token, password):
        parser.add_argument("email", metavar="EMAIL")
        parser.add_argument("--demo", action="store_true", help="use the data of `restday demo`")


def print_token(arguments: argparse.Namespace) -> int:
    user = _user(arguments)
    from rosters.domain.organisation.tokens import issue_token

    print(issue_token(user=user, name="restday token"))
    return 0


def print_reset_link(arguments: argparse.Namespace) -> int:
    user = _user(arguments)
    from rosters.domain.organisation.members import remove_second_factor, reset_link

    if arguments.remove_second_factor:
        remove_second_factor(user)
    print(reset_link(user))
    return 0


def _user(arguments: argparse.Namespace) -> "User":
    if arguments.demo:
        use_demo_folder()
    use_last_address()
    start_django()
    from rosters.models import User

    user = User.objects.filter(email=arguments.email.strip().lower(), is_active=True).first()
    if user is None:
        raise CommandError(
            f"nobody signs in as {arguments.email!r} in {data_dir()}. "
            "For the sample company add --demo; for other data set RESTDAY_DATA_DIR."
        )
    return user
