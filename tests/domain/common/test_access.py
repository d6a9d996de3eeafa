"""Every route, as every kind of visitor. A new route fails here until its rule is stated."""

import pytest
from django.db import transaction
from django.test import Client
from django.urls import resolve
from django_scopes import ScopeError, scope, scopes_disabled

from rosters.domain.calendars.lines import lines_of
from rosters.domain.organisation.invitations import invite
from rosters.domain.organisation.tokens import issue_token
from rosters.domain.solving import planning
from rosters.domain.solving.import_comparison import start_comparison
from rosters.models import (
    CallIn,
    Demand,
    Event,
    Invitation,
    OpenShift,
    OutsideCover,
    Roster,
    Swap,
    Team,
    Upload,
    Worker,
)
from tests.support.effects import changing_nothing
from tests.support.routes import LISTS, RULES, SIGNED_IN, TESTED_ELSEWHERE, filled, routes
from tests.support.world import World, day

QUERY = dict.fromkeys(("wanted", "from", "to", "on", "week"), day(0))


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
    published = world.publish(world.roster(-7, lines={worker: "WWWWWOO"}))
    world.change(worker, allowance=91.25)
    leave, today = world.request(worker, 20), {"team": world.team, "date": day(20)}
    (open_shift := OpenShift.objects.create(absence=leave, **today)).offered_to.add(colleague)
    rotation = world.rotation("WWWWW--", first_day=None)
    return {
        "rotation": rotation,
        "cycle": rotation.cycles.get(),
        "open_shift": open_shift,
        "call": CallIn.objects.create(
            absence=leave, version=published, worker=worker, date=day(-7)
        ),
        "outside": OutsideCover.objects.create(name="Agency", **today),
        "adjustment": worker.adjustments.create(date=day(0), days=1, reason="Long service"),
        "leave_type": world.leave_type("Unpaid leave"),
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
        "request": leave,
        "roster": roster,
        "job": planning.start_plan(roster=roster, by=world.owner),
        "shift": world.shift("Early", "07:00", "15:00"),
    }


def write(client, name, url):
    if name == "api:roster-cells":
        return client.patch(url, {"revision": 0, "cells": []}, content_type="application/json")
    if not name.startswith("api:") or not name.endswith("-detail"):
        return client.post(url)
    if "patch" not in resolve(url).func.actions:
        return client.delete(url)
    return client.patch(url, {}, content_type="application/json")


def test_head_shows_no_more_than_get(world, published):
    url = f"/api/v1/rosters/{Roster.objects.get().pk}/export/"
    answers = [world.api(user).head(url) for user in (world.employee, world.owner)]
    assert [answer.status_code for answer in answers] == [404, 200]
    assert ["Content-Disposition" in answer for answer in answers] == [False, True]


def test_every_route_has_a_rule():
    assert {name for name, _ in routes()} == {*RULES, *LISTS, *TESTED_ELSEWHERE}


@pytest.mark.parametrize("visitor", sorted(SIGNED_IN))
def test_each_visitor_gets_only_what_the_rule_says(world, scene, visitor):
    client, paths = world.browser(getattr(world, visitor)), dict(routes())
    refused = {404} if visitor == "outsider" else {403, 404}
    for name, (kind, readers, writers) in RULES.items():
        url = filled(paths[name], scene[kind].pk)
        if readers:
            status = client.get(url, QUERY, follow=name == "current-roster").status_code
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
    guarded = [(name, path) for name, path in routes() if name not in TESTED_ELSEWHERE]
    with changing_nothing():
        for name, path in guarded:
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
        "rotations": {"team": team, "anchor": first},
        "rotations/design": {"team": team},
        "cycles": {"rotation": scene["rotation"].pk, "pattern": "WWWWW--"},
    }
    api = world.api(getattr(world, visitor))
    with changing_nothing():
        statuses = {to: api.post(f"/api/v1/{to}/", body).status_code for to, body in bodies.items()}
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
    assert Worker.objects.get().name == "Ana"
