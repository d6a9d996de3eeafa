"""Exporting and erasing a person's data."""

import json
import re

import pytest
from django.apps import apps

from rosters.domain.leave import requests
from rosters.models import Mail, Request, Swap, Upload, User
from tests.support.world import day, lines


@pytest.mark.parametrize("removed_first", [False, True])
def test_a_person_can_be_exported_and_erased(world, removed_first):
    ana = world.worker("Zenobia", email="zen@example.com", staff_number="Z-77")
    user = world.login_for(ana)
    world.change(world.request(ana, 20), note="Zen retreat")
    roster = world.publish(world.roster(lines={ana: "WWWWWWO"}))
    world.plan(world.roster(7))
    world.api().patch(f"/api/v1/workers/{ana.pk}/", {"name": "Zena Married"})
    data = world.browser(user).get("/account/data/").json()["workers"][0]
    assert (data["requests"][0]["note"], data["rosters"][0]["days"]) == ("Zen retreat", "WWWWWWO")

    if removed_first:
        world.browser(world.owner).post(f"/logins/{user.memberships.get().pk}/remove/")
    world.browser(world.owner).post(f"/workers/{ana.pk}/erase/")
    stored = [[*model.objects.values()] for model in apps.get_app_config("rosters").get_models()]
    text = json.dumps(stored, default=str)
    assert not re.findall(r"(?i)zenobia|zena married|zen@|zen retreat|Z-77", text)
    assert ([*lines(roster).values()], User.objects.get(pk=user.pk).is_active) == (
        ["WWWWWWO"],
        False,
    )


def test_my_data_holds_no_draft_and_nobody_elses_actions(world):
    user = world.login_for(ana := world.worker())
    world.roster(lines={ana: "WWWWWOO"})
    data = world.browser(user).get("/account/data/").json()
    assert (data["workers"][0]["rosters"], data["actions"]) == ([], [])


def test_erasing_reaches_the_login_mail_uploads_swaps_and_open_requests(world, settings):
    settings.SENDS_MAIL = True
    ana, bo = world.worker("Zenobia"), world.worker("Bo")
    user = world.login_for(ana)
    world.publish(world.roster(lines={ana: "WWWWWOO", bo: "OOWWWWW"}))
    requests.ask(request=Request(worker=ana, first_day=day(9), last_day=day(9)), by=user)
    days = {"wanted": day(0), "given": day(5)}
    Swap.objects.create(team=world.team, worker=ana, colleague=bo, answer="Zenobia is ill", **days)
    Upload.objects.create(team=world.team, user=world.owner, content=b"Name\nZenobia")
    assert Mail.objects.filter(to=user.email).exists()
    world.browser(world.owner).post(f"/workers/{ana.pk}/erase/")
    left = [[*model.objects.values()] for model in (User, Mail, Swap)]
    assert "zenobia" not in str(left).lower()
    assert (Request.objects.get().state, Upload.objects.count()) == ("withdrawn", 0)


@pytest.mark.parametrize("name", ["Anabel", "Ana Maria"])
def test_erasing_leaves_other_people_and_other_companies_alone(world, name):
    ana, other = world.worker("Ana"), world.worker(name)
    user = world.login_for(ana)
    world.other_company.memberships.create(user=user, is_manager=True)
    roster = world.publish(world.roster(lines={ana: "WWWWWOO", other: "WWWWWWO"}))
    world.browser(world.owner).post(f"/workers/{ana.pk}/erase/")
    roster.refresh_from_db()
    names = [person["name"] for person in roster.snapshot["people"]]
    assert names == [f"Erased person {ana.pk}", name]
    assert roster.events.get(action="published").details["accepted"][0].startswith(f"{name},")
    assert User.objects.get(pk=user.pk).email == "ana@example.com"
