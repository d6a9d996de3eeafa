"""`restday add-company`."""

import argparse
from typing import Any

from config.cli.errors import CommandError
from config.cli.startup import start_django, use_last_address


def add_commands(commands: Any) -> None:
    parser = commands.add_parser("add-company", help="add a company, with its first owner")
    parser.add_argument("name", metavar="NAME")
    parser.add_argument("email", metavar="EMAIL", help="the owner's; it may have a login already")
    parser.add_argument("--time-zone", default="UTC", metavar="ZONE", help="such as Europe/London")
    parser.set_defaults(run=add_company)


def add_company(arguments: argparse.Namespace) -> int:
    use_last_address()
    start_django()
    from django.core.exceptions import ValidationError

    from rosters.domain import companies
    from rosters.domain.organisation.members import reset_link
    from rosters.models import Company

    company = Company(name=arguments.name.strip(), time_zone=arguments.time_zone)
    try:
        owner, is_new = companies.add_company(company=company, email=arguments.email.strip())
    except ValidationError as refusal:
        causes = (
            f"{field.replace('_', ' ')}: {' '.join(texts)}"
            for field, texts in refusal.message_dict.items()
        )
        raise CommandError(" ".join(causes)) from None
    print(f"Added {company}, with {owner.email} as its owner.")
    if is_new:
        print(f"They choose a password with this link:\n  {reset_link(owner)}")
    return 0
