"""Fill an installation with teams of 50 and a year of published rosters. Prints its handles."""

import json
import sys
from datetime import timedelta

from benchmarks.site import add_roster, add_team, session_of
from config.cli.startup import start_django

SIZE, PERIODS = 50, 13


def fill(teams: int, readers: int) -> dict[str, object]:
    from rosters.domain.companies import create_company
    from rosters.domain.evaluation.loading import inputs_of
    from rosters.domain.evaluation.snapshots import to_snapshot
    from rosters.domain.organisation.tokens import issue_token
    from rosters.models import Company, Membership, Roster, User, Worker

    owner = User.objects.create_user("owner@example.com")
    company = create_company(company=Company(name="Bench"), owner=owner)
    end = company.start_of_week(company.today()) + timedelta(weeks=8)
    for number in range(teams):
        team = add_team(company, f"Team {number}", SIZE)
        for period in range(PERIODS, 0, -1):
            roster = add_roster(team, end - timedelta(weeks=4 * period), 4)
            roster.snapshot = to_snapshot(inputs_of(roster))
            roster.status = Roster.Status.PUBLISHED
            roster.save()
    handles = []
    for worker in Worker.objects.order_by("pk")[:: teams * SIZE // readers]:
        worker.user = user = User.objects.create_user(f"worker{worker.pk}@example.com")
        worker.save()
        Membership.objects.create(user=user, company=company, is_employee=True)
        paths = {"page": f"/me/{worker.pk}/", "feed": f"/calendar/{user.feed_key}.ics"}
        handles.append(paths | {"cookie": session_of(user)})
    ids = list(company.teams.values_list("pk", flat=True))
    return {"token": issue_token(user=owner), "teams": ids, "next": str(end), "readers": handles}


if __name__ == "__main__":
    start_django()
    from django.db import connection, transaction
    from django_scopes import scopes_disabled

    with scopes_disabled(), transaction.atomic():
        print(json.dumps(fill(*map(int, sys.argv[1:]))))
    if connection.vendor == "postgresql":  # As autovacuum would have, in a year.
        connection.cursor().execute("ANALYZE")
