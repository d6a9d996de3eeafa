"""How the API refuses."""

from unittest.mock import patch

import pytest
from django.test import Client
from rest_framework.throttling import UserRateThrottle

from rosters.models import (
    Job,
    Membership,
    Roster,
    RuleSet,
    SkillClass,
    Team,
)
from tests.support.routes import API
from tests.support.world import day


def test_a_duplicate_that_slips_past_validation_is_a_conflict(world):
    world.skill("Nurse")
    with patch.object(SkillClass, "full_clean"):  # As when the other has not yet committed.
        assert world.api().post("/api/v1/skill-classes/", {"name": "nurse"}).status_code == 409
    assert [skill.name for skill in SkillClass.objects.all()] == ["Nurse"]


def test_an_archive_date_must_be_plausible(world):
    answer = world.api().patch(
        f"/api/v1/workers/{world.worker().pk}/", {"archived_on": "0001-01-01"}
    )
    assert list(answer.json()["errors"]) == ["archived_on"]


@pytest.mark.parametrize(
    ("route", "body", "field", "cause"),
    [
        ("workers", {"name": ""}, "name", "blank"),
        ("workers", {"name": "A", "days_off": 9}, "days_off", "less than or equal to 6"),
        ("workers", {"name": "A", "dayz_off": 1}, "dayz_off", "Unknown field"),
        ("workers", {"name": "A", "always_off": [7]}, "always_off", "0 for Monday"),
        ("workers", {"name": "A", "always_off": [0, 1, 2]}, "always_off", "more days"),
        (
            "workers",
            {"name": "A", "first_day": "0021-01-01"},
            "first_day",
            "looks like a typing mistake",
        ),
        ("demand", {"least": 1}, None, "either a weekday or a date"),
        ("demand", {"weekday": 1, "least": 3, "most": 2}, None, "cannot be more than"),
        ("demand", {"weekday": 0}, None, "already has demand"),
        ("rosters", {"start": day(1), "weeks": 1}, "start", "starts on a Monday"),
        ("rosters", {"start": day(0), "weeks": 54}, "weeks", "less than or equal to 53"),
        ("rosters", {"start": "9999-12-27", "weeks": 9}, "start", "looks like a typing mistake"),
        ("rosters", {"start": day(0), "weeks": 2, "repeating": True}, None, "has 1"),
    ],
)
def test_bad_input_names_the_field_and_the_cause(world, route, body, field, cause):
    world.demand([1])
    response = world.api().post(f"{API}/{route}/", body | {"team": world.team.pk})
    assert response.status_code == 400
    assert cause in (response.json()["errors"][field][0] if field else response.json()["detail"])


@pytest.mark.parametrize("body", [{"time_limit": 0}, {"time_limit": "nan"}, {"method": "x"}, []])
def test_a_bad_plan_starts_no_job(world, body):
    world.worker()
    assert world.api().post(f"{API}/rosters/{world.roster().pk}/plan/", body).status_code == 400
    assert not Job.objects.exists()


def test_a_published_roster_cannot_be_planned_deleted_or_overlapped(world):
    roster = world.publish(world.roster(lines={world.worker(): "WWWWWOO"}))
    api, url = world.api(), f"{API}/rosters/{roster.pk}/"
    assert (api.post(f"{url}plan/").status_code, api.delete(url).status_code) == (409, 409)
    overlap = api.post(f"{API}/rosters/", {"team": world.team.pk, "start": day(-7), "weeks": 2})
    assert "overlap the published roster" in overlap.json()["errors"]["start"][0]
    assert ([*Roster.objects.all()], roster.jobs.count()) == ([roster], 0)


def test_names_are_unique_whatever_their_case(world):
    response = world.api().post(f"{API}/teams/", {"name": "WARD"})
    assert "already a team" in response.json()["detail"]


@pytest.mark.parametrize("member_of_both", [False, True])
@pytest.mark.parametrize("field", ["team", "rule_set", "classes"])
def test_another_companys_ids_are_refused(world, field, member_of_both):
    other, ana = world.other_company, world.worker()
    if member_of_both:
        Membership.objects.create(user=world.scheduler, company=other, is_owner=True)
    foreign = {
        "team": Team.objects.create(company=other, name="Theirs").pk,
        "rule_set": RuleSet.objects.filter(company=other)[0].pk,
        "classes": [SkillClass.objects.create(company=other, name="Theirs").pk],
    }
    response = world.api().patch(f"{API}/workers/{ana.pk}/", {field: foreign[field]})
    assert (response.status_code, [*response.json()["errors"]]) == (400, [field])


def test_every_refusal_has_one_shape(world, monkeypatch):
    roster, api = world.publish(world.roster(lines={world.worker(): "WWWWWOO"})), world.api()
    answers = [
        api.patch(f"/api/v1/rosters/{roster.pk}/cells/", {"revision": 0, "cells": [{"worker": 1}]}),
        Client().get("/api/v1/teams/"),
        api.post(f"/api/v1/rosters/{roster.pk}/approve/"),
        api.get("/api/v1/nothing/"),
        api.delete("/api/v1/me/"),
        api.delete(f"/api/v1/rosters/{roster.pk}/"),
    ]
    monkeypatch.setitem(UserRateThrottle.THROTTLE_RATES, "user", "1/minute")
    answers.append(api.get("/api/v1/teams/"))
    assert [answer.status_code for answer in answers] == [400, 401, 403, 404, 405, 409, 429]
    assert all(set(answer.json()) == {"code", "detail", "errors"} for answer in answers)
    assert answers[0].json()["errors"] == {"cells[0].date": ["This field is required."]}


def test_a_request_cannot_be_moved_to_another_worker(world):
    ana, bo = world.workers(2)
    answer = world.api().patch(f"{API}/requests/{world.request(ana, 0).pk}/", {"worker": bo.pk})
    assert answer.json()["errors"] == {"worker": ["This cannot be changed."]}


@pytest.mark.parametrize("body", [r'{"a\ud800": 1}', r'{"name": "X", "wishes": "\udfff"}'])
def test_half_a_surrogate_pair_is_bad_input(world, body):
    answer = world.api().post("/api/v1/teams/", body, content_type="application/json")
    assert (answer.status_code, answer.json()["code"]) == (400, "invalid")


@pytest.mark.parametrize(("most", "said"), [(5000, "first 20 errors"), (4999, "no more than 4999")])
def test_a_huge_edit_gets_a_short_answer(world, settings, most, said):
    settings.MOST_CELLS, roster = most, world.roster(lines={(ana := world.worker()): "WWWWWOO"})
    answer = world.edit(roster, *[(ana, 0, {"of": True})] * 5000)
    assert (answer.status_code, said in answer.text, len(answer.text) < 3000) == (400, True, True)
