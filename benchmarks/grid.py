"""What opening the grid and editing it cost the server. Prints Markdown."""

from collections.abc import Callable
from statistics import median
from time import perf_counter
from typing import Any

from benchmarks.site import add_roster, add_team, start_empty

SIZES, WEEKS, REPEATS = (5, 50, 500), 8, 21
JSON = "application/json"


def main() -> None:
    start_empty()
    print("| Workers | Open, ms | Queries | Edit, ms | Queries | Edit by API, ms | Queries |")
    print("|--:" * 7 + "|")
    for size in SIZES:
        print(f"| {size} | {' | '.join(map(timed, requests_on(size)))} |")


def requests_on(size: int) -> list[Callable[[], Any]]:
    from django.test import Client
    from django_scopes import scopes_disabled

    from rosters.domain.companies import create_company
    from rosters.domain.drafts.rosters import next_start
    from rosters.models import Company, User

    owner, client = User.objects.create_user(f"owner{size}@example.com"), Client()
    with scopes_disabled():
        team = add_team(create_company(company=Company(name="Bench"), owner=owner), "Team", size)
        roster, worker = add_roster(team, next_start(team), WEEKS), team.workers.all()[0].pk
    client.force_login(owner)
    page, state = f"/rosters/{roster.pk}/", {"revision": 0, "digest": ""}

    def switch() -> dict[str, Any]:
        cell = {
            "worker": worker,
            "date": roster.start,
            "off": state["revision"] in range(0, 999, 2),
        }
        return {"revision": state["revision"], "cells": [cell]}

    def edit() -> None:
        body = switch() | {"action": "edit", "digest": state["digest"]}
        state.update(client.post(f"{page}change/", body, JSON).json()["state"])

    def patch() -> None:
        state["revision"] = client.patch(f"/api/v1{page}cells/", switch(), JSON).json()["revision"]

    return [lambda: client.get(page), edit, patch]


def timed(request: Callable[[], Any]) -> str:
    from django.db import connection
    from django.test.utils import CaptureQueriesContext

    seconds = []
    for _ in range(REPEATS):
        began = perf_counter()
        request()
        seconds.append(perf_counter() - began)
    with CaptureQueriesContext(connection) as queries:
        request()
    return f"{1000 * median(seconds):.0f} | {len(queries)}"


if __name__ == "__main__":
    main()
