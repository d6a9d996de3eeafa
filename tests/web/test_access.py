"""Every route, as every kind of visitor. A new route fails here until its rule is stated."""

import re

import pytest
from django.db import transaction
from django.test import Client
from django.urls import URLResolver, get_resolver
from django_scopes import ScopeError, scope, scopes_disabled

from rosters.domain.calendars.lines import lines_of
from rosters.domain.organisation.invitations import invite
from rosters.domain.organisation.tokens import issue_token
from rosters.domain.solving import planning
from rosters.domain.solving.import_comparison import start_comparison
from rosters.models import Demand, Event, Invitation, Swap, Team, Upload, Worker
from tests.web.world import World, day

SIGNED_IN = {
    *("owner", "scheduler", "manager", "employee", "colleague", "other_scheduler", "outsider")
}
STAFF, SCHEDULERS, OWNER = {"owner", "scheduler", "manager"}, {"owner", "scheduler"}, {"owner"}
MANAGERS, SELF, COLLEAGUE = {"owner", "manager"}, {"employee"}, {"colleague"}
COMPANY_STAFF = STAFF | {"other_scheduler"}  # That one is also a manager, of another team.

# Route: the object that its id names, who may read it, and who may write to it.
RULES = {
    "company": ("company", SCHEDULERS, None),
    "edit-company": ("company", OWNER, OWNER),
    "add-team": ("company", SCHEDULERS, SCHEDULERS),
    "add-class": ("company", SCHEDULERS, SCHEDULERS),
    "add-rule-set": ("company", SCHEDULERS, SCHEDULERS),
    "class": ("class", SCHEDULERS, SCHEDULERS),
    "delete-class": ("class", None, SCHEDULERS),
    "rule-set": ("rules", SCHEDULERS, SCHEDULERS),
    "delete-rule-set": ("rules", None, SCHEDULERS),
    "team": ("team", STAFF, SCHEDULERS),
    "priorities": ("team", SCHEDULERS, SCHEDULERS),
    "delete-team": ("team", None, OWNER),
    "publish": ("roster", None, set()),  # Each of them here has a second person.
    "people": ("team", STAFF, None),
    "add-workers": ("team", SCHEDULERS, SCHEDULERS),
    "worker": ("worker", SCHEDULERS, SCHEDULERS),
    "archive-worker": ("worker", None, SCHEDULERS),
    "demand": ("team", STAFF, SCHEDULERS),
    "preview-demand": ("team", None, STAFF),
    "add-date-demand": ("team", None, SCHEDULERS),
    "delete-demand": ("demand", None, SCHEDULERS),
    "requests": ("team", STAFF, SCHEDULERS),
    "withdraw-request": ("request", None, SCHEDULERS | SELF),
    "decide-request": ("request", STAFF, STAFF),
    "charged": ("request", STAFF, STAFF),
    "decide-swap": ("swap", MANAGERS, MANAGERS),
    "answer-swap": ("swap", None, COLLEAGUE),
    "me": ("worker", SELF, None),
    "my-team": ("worker", SELF, None),
    "my-requests": ("worker", SELF, SELF),
    "my-swap": ("worker", SELF, SELF),
    "reset-feed": ("worker", None, SELF),
    "account": ("company", SIGNED_IN, SIGNED_IN),
    "tokens": ("company", SIGNED_IN, SIGNED_IN),
    "revoke-token": ("token", None, SELF),
    "notices-seen": ("company", None, SIGNED_IN),
    "members": ("company", OWNER, None),
    "invite": ("company", OWNER, OWNER),
    "invite-team": ("team", None, OWNER),
    "cancel-invitation": ("invitation", None, OWNER),
    "member": ("member", OWNER, OWNER),
    "remove-member": ("member", None, OWNER),
    "password-link": ("member", None, OWNER),
    "company-history": ("company", OWNER, None),
    "add-holiday": ("company", SCHEDULERS, SCHEDULERS),
    "holiday": ("holiday", SCHEDULERS, SCHEDULERS),
    "delete-holiday": ("holiday", None, SCHEDULERS),
    "sheets": ("team", STAFF, SCHEDULERS),
    "export-team": ("team", STAFF, None),
    "template": ("team", STAFF, None),
    "import": ("upload", {"scheduler"}, {"scheduler"}),
    "rematch": ("roster", STAFF, SCHEDULERS),
    "export-roster": ("roster", STAFF, None),
    "api:holiday-detail": ("holiday", COMPANY_STAFF, SCHEDULERS),
    "api:team-import-sheet": ("team", None, SCHEDULERS),
    "api:team-export": ("team", STAFF, None),
    "api:roster-export": ("roster", STAFF, None),
    "my-data": ("company", SIGNED_IN, None),
    "worker-data": ("worker", SCHEDULERS, None),
    "erase-worker": ("worker", None, OWNER),
    "erase-member": ("member", None, OWNER),
    "erase-former": ("company", None, OWNER),
    "history": ("team", STAFF, None),
    "submit": ("roster", None, SCHEDULERS),
    "take-back": ("roster", None, SCHEDULERS),
    "approve": ("roster", None, MANAGERS),
    "reject": ("roster", None, MANAGERS),
    "revise": ("roster", None, SCHEDULERS),
    "restore": ("roster", None, SCHEDULERS),
    "compare": ("roster", STAFF, None),
    "roster": ("roster", STAFF, None),
    "plan": ("roster", None, SCHEDULERS),
    "delete-roster": ("roster", None, SCHEDULERS),
    "print": ("roster", STAFF, None),
    "change-roster": ("roster", None, SCHEDULERS),
    "stand-ins": ("roster", SCHEDULERS, None),
    "absence": ("roster", SCHEDULERS, SCHEDULERS),
    "repair": ("roster", None, SCHEDULERS),
    "accept-repair": ("job", None, SCHEDULERS),
    "dismiss-job": ("job", None, SCHEDULERS),
    "job": ("job", STAFF, None),
    "end-job": ("job", None, SCHEDULERS),
    "api:team-detail": ("team", STAFF, SCHEDULERS),
    "api:worker-detail": ("worker", STAFF, SCHEDULERS),
    "api:skill-class-detail": ("class", COMPANY_STAFF, SCHEDULERS),
    "api:rule-set-detail": ("rules", COMPANY_STAFF, SCHEDULERS),
    "api:demand-detail": ("demand", STAFF, SCHEDULERS),
    "api:request-detail": ("request", STAFF | SELF, SCHEDULERS | SELF),
    "api:request-approve": ("request", None, STAFF),
    "api:request-charge": ("request", None, STAFF),
    "api:request-decline": ("request", None, STAFF),
    "api:swap-detail": ("swap", STAFF | SELF | COLLEAGUE, SELF | COLLEAGUE),
    "api:swap-agree": ("swap", None, COLLEAGUE),
    "api:swap-approve": ("swap", None, MANAGERS),
    "api:swap-decline": ("swap", None, COLLEAGUE),
    "api:me-list": ("company", SIGNED_IN, None),
    "api:me-days-off": ("company", SIGNED_IN, None),
    "api:me-swap-options": ("company", SIGNED_IN, None),
    "api:me-reset-calendar": ("company", None, SIGNED_IN),
    "api:roster-submit": ("roster", None, SCHEDULERS),
    "api:roster-take-back": ("roster", None, SCHEDULERS),
    "api:roster-approve": ("roster", None, MANAGERS),
    "api:roster-reject": ("roster", None, MANAGERS),
    "api:roster-revise": ("roster", None, SCHEDULERS),
    "api:roster-restore": ("roster", None, SCHEDULERS),
    "api:roster-detail": ("roster", STAFF, SCHEDULERS),
    "api:roster-problem": ("roster", STAFF, None),
    "api:roster-plan": ("roster", None, SCHEDULERS),
    "api:roster-cells": ("roster", None, SCHEDULERS),
    "api:roster-undo": ("roster", None, SCHEDULERS),
    "api:roster-redo": ("roster", None, SCHEDULERS),
    "api:roster-repair": ("roster", None, SCHEDULERS),
    "api:roster-absence": ("roster", None, SCHEDULERS),
    "api:job-accept": ("job", None, SCHEDULERS),
    "api:job-discard": ("job", None, SCHEDULERS),
    "api:job-detail": ("job", STAFF, None),
    "api:job-cancel": ("job", None, SCHEDULERS),
    "api:job-stop": ("job", None, SCHEDULERS),
}
LISTS = {
    "api:team-list": ("team", STAFF),
    "api:worker-list": ("worker", STAFF),
    "api:skill-class-list": ("class", COMPANY_STAFF),
    "api:rule-set-list": ("rules", COMPANY_STAFF),
    "api:demand-list": ("demand", STAFF),
    "api:request-list": ("request", STAFF | SELF),
    "api:holiday-list": ("holiday", COMPANY_STAFF),
    "api:job-list": ("job", STAFF),
    "api:event-list": ("event", STAFF),
    "api:swap-list": ("swap", STAFF | SELF | COLLEAGUE),
    "api:roster-list": ("roster", STAFF),
}
TESTED_ELSEWHERE = {
    "home",
    "healthz",
    "setup",
    "join",
    "feed",
    "api:schema",
    "api:docs",
    "api:unknown",
}


def routes(patterns=None, prefix="/", namespace=""):
    for pattern in get_resolver().url_patterns if patterns is None else patterns:
        path = prefix + str(pattern.pattern)
        if isinstance(pattern, URLResolver):
            if path != "/accounts/":  # django-allauth's own.
                inner = f"{pattern.namespace}:" if pattern.namespace else namespace
                yield from routes(pattern.url_patterns, path, inner)
        elif not path.startswith("/accounts/"):
            yield namespace + pattern.name, path


@pytest.fixture
def scene(world):
    worker, desk = world.worker(), Team.objects.create(company=world.company, name="Desk")
    world.other_scheduler = world.member("other", [desk], is_scheduler=True, is_manager=True)
    roster = world.roster(lines={worker: "WWWWWOO"})
    world.change(worker, user=world.employee)
    world.colleague = world.login_for(colleague := world.worker("Bo"))
    people = {"team": world.team, "worker": worker, "colleague": colleague}
    invite(invitation=Invitation(company=world.company, is_manager=True), by=world.owner)
    issue_token(user=world.employee)
    start_comparison(roster, lines_of(roster), by=world.owner)
    return {
        "swap": Swap.objects.create(**people, wanted=day(0), given=day(5)),
        "holiday": world.company.holidays.create(date=day(0), name="Founding day"),
        "upload": Upload.objects.create(team=world.team, user=world.scheduler, content=b"Name"),
        "event": roster.events.get(),
        "invitation": Invitation.objects.get(),
        "member": world.manager.memberships.get(),
        "token": world.employee.api_tokens.get(),
        "company": world.company,
        "class": world.skill("senior"),
        "rules": world.rules,
        "team": world.team,
        "worker": worker,
        "demand": Demand.objects.create(team=world.team, weekday=0),
        "request": world.request(worker, 20),
        "roster": roster,
        "job": planning.start_plan(roster=roster, by=world.owner),
    }


def filled(path, pk):
    what = "grid" if path.startswith("/rosters") else "staff"
    path = path.replace("<slug:what>.<ending:ending>", f"{what}.csv")
    return re.sub("<[^>]+>", "1", re.sub("<int:(pk|other)>", str(pk), path))


def write(client, name, url):
    if name == "api:roster-cells":
        return client.patch(url, {"revision": 0, "cells": []}, content_type="application/json")
    if not name.startswith("api:") or not name.endswith("-detail"):
        return client.post(url)
    if name in ("api:roster-detail", "api:swap-detail"):
        return client.delete(url)
    return client.patch(url, {}, content_type="application/json")


def test_every_route_has_a_rule():
    assert {name for name, _ in routes()} == {*RULES, *LISTS, *TESTED_ELSEWHERE}


@pytest.mark.parametrize("visitor", sorted(SIGNED_IN))
def test_each_visitor_gets_only_what_the_rule_says(world, scene, visitor):
    client, paths = world.browser(getattr(world, visitor)), dict(routes())
    refused = {404} if visitor == "outsider" else {403, 404}
    for name, (kind, readers, writers) in RULES.items():
        url = filled(paths[name], scene[kind].pk)
        if readers:
            status = client.get(url, {"wanted": day(0)}).status_code
            assert status in ({200} if visitor in readers else refused), name
        if writers is not None:
            with transaction.atomic():
                events, status = Event.objects.count(), write(client, name, url).status_code
                if visitor in writers:
                    assert status < 403 or status == 409, name
                else:
                    assert (status in refused, Event.objects.count()) == (True, events), name
                transaction.set_rollback(True)
    for name, (kind, readers) in LISTS.items():
        ids = [row["id"] for row in client.get(paths[name]).json()["results"]]
        assert (scene[kind].pk in ids) == (visitor in readers), name


def test_a_visitor_who_is_not_signed_in_gets_nothing(scene):
    for name, path in routes():
        if name not in TESTED_ELSEWHERE:
            for method in (Client().get, Client().post):
                response = method(filled(path, 1))
                to_login = response.get("Location", "").startswith("/accounts/login/")
                assert response.status_code == 401 if name.startswith("api:") else to_login, name


@pytest.mark.parametrize("visitor", ["manager", "employee", "other_scheduler"])
def test_only_the_teams_schedulers_create_through_the_api(world, scene, visitor):
    team, first = world.team.pk, scene["roster"].start
    bodies = {
        "teams": {"name": "New"},
        "skill-classes": {"name": "New", "company": world.company.pk},
        "workers": {"team": team, "name": "New"},
        "demand": {"team": team, "weekday": 3},
        "requests": {"worker": scene["swap"].colleague_id, "first_day": first, "last_day": first},
        "rosters": {"team": team, "start": first, "weeks": 1},
    }
    api = world.api(getattr(world, visitor))
    statuses = {
        route: api.post(f"/api/v1/{route}/", body).status_code for route, body in bodies.items()
    }
    assert statuses == dict.fromkeys(bodies, 403)


def test_a_query_outside_any_scope_is_an_error(db):
    with scopes_disabled():
        World().worker()
    with pytest.raises(ScopeError):
        Worker.objects.count()
    with scope(company=[]):
        assert Worker.objects.count() == 0


def test_a_role_in_another_company_is_none_here(world):
    """Its owner is no second person, and hears of nothing."""
    world.other_company.memberships.create(user=world.owner, is_employee=True)
    world.manager.memberships.all().delete()
    roster = world.roster(lines={world.worker(): "WWWWWOO"})
    world.act(roster, "submit", world.owner)
    assert not world.outsider.notices.exists()
    assert world.act(roster, "approve", world.owner).status_code == 200


def test_an_employee_who_owns_another_company_is_only_an_employee_here(world):
    world.company.memberships.create(user=world.outsider, is_employee=True)
    url = f"/api/v1/workers/{world.worker().pk}/"
    api = world.api(world.outsider)
    assert (api.get(url).status_code, api.patch(url, {"name": "X"}).status_code) == (404, 404)
