import pytest
from django.core.management import call_command
from django.test import Client
from rest_framework.test import APIClient
from rest_framework.throttling import UserRateThrottle

from rosters.domain.organisation.tokens import issue_token
from rosters.models import ApiToken, Job, Membership, RuleSet, SkillClass, Team, Worker
from tests.outside import assert_accepted
from tests.web.world import day

API = "/api/v1"


def created(api, route, **body):
    response = api.post(f"{API}/{route}/", body)
    assert response.status_code == 201, response.json()
    return response.json()


def test_from_nothing_to_a_checked_roster(world):
    api = world.api()
    team, senior = created(api, "teams", name="Shop"), created(api, "skill-classes", name="senior")
    workers = [
        created(api, "workers", team=team["id"], name=name, classes=[senior["id"]])["id"]
        for name in "ABC"
    ]
    for weekday in range(7):
        created(api, "demand", team=team["id"], weekday=weekday, least=1, skill_class=senior["id"])
    start = team["next_start"]
    created(api, "requests", worker=workers[0], kind="leave", first_day=start, last_day=start)
    roster = created(api, "rosters", team=team["id"], start=start, weeks=2)
    assert (roster["status"], roster["lines"], roster["score"]) == ("draft", [], None)

    url = f"{API}/rosters/{roster['id']}/"
    queued = api.post(f"{url}plan/", {"time_limit": 2})
    assert (queued.status_code, queued.json()["state"]) == (202, "queued")
    world.run(Job.objects.get())
    job = api.get(f"{API}/jobs/{queued.json()['id']}/").json()
    assert (job["state"], job["result"]["reasons"]) == ("done", [])

    roster = api.get(url).json()
    letters = {str(line["worker"]): line["days"] for line in roster["lines"]}
    assert (roster["breaches"], roster["revision"], letters[str(workers[0])][0]) == ([], 1, "O")
    assert_accepted(api.get(f"{url}problem/").json(), roster | {"lines": letters})
    assert (roster["score"], roster["bound"]) == (job["result"]["score"], job["result"]["bound"])


def test_a_job_gives_its_reasons(world):
    world.worker()
    world.demand([0, 2, 0, 0, 0, 0, 0])
    job = world.api().get(f"{API}/jobs/{world.plan(world.roster()).pk}/").json()
    assert (job["state"], job["status"]) == ("done", "infeasible")
    assert [(reason["rule"], reason["days"]) for reason in job["reasons"]] == [("min", [1])]


def test_breaches_name_the_worker_the_dates_and_the_rule(world):
    ana = world.worker(days_off=0)
    roster = world.roster(lines={ana: "W" * 7})
    [breach] = world.api().get(f"{API}/rosters/{roster.pk}/").json()["breaches"]
    assert (breach["worker"], breach["dates"][0]) == (ana.pk, str(day(0)))
    assert (breach["rule"], breach["message"]) == ("max_work_run", "7 days running; at most 6")


def test_lists_are_paged_and_filtered(world):
    Worker.objects.bulk_create(
        Worker(team=world.team, name="x", rule_set=world.rules) for _ in range(101)
    )
    api = world.api()
    page = api.get(f"{API}/workers/").json()
    assert (len(page["results"]), len(api.get(page["next"]).json()["results"])) == (100, 1)
    assert api.get(f"{API}/workers/?team=0").json()["results"] == []
    assert api.get(f"{API}/workers/?team=x").status_code == 400


def test_a_change_leaves_other_fields_alone(world):
    ana = world.worker(classes=["senior"], always_off=[2])
    url, api = f"{API}/workers/{ana.pk}/", world.api()
    before = api.get(url).json()
    assert api.patch(url, {"days_off": 3}).json() == before | {"days_off": 3}


@pytest.mark.parametrize(
    ("route", "body", "field", "cause"),
    [
        ("workers", {"name": ""}, "name", "blank"),
        ("workers", {"name": "A", "days_off": 9}, "days_off", "less than or equal to 6"),
        ("workers", {"name": "A", "dayz_off": 1}, "dayz_off", "Unknown field"),
        ("workers", {"name": "A", "always_off": [7]}, "always_off", "0 for Monday"),
        ("workers", {"name": "A", "always_off": [0, 1, 2]}, "always_off", "more weekdays"),
        ("workers", {"name": "A", "first_day": "0021-01-01"}, "first_day", "looks like a slip"),
        ("demand", {"least": 1}, None, "either a weekday or a date"),
        ("demand", {"weekday": 1, "least": 3, "most": 2}, None, "must rise"),
        ("demand", {"weekday": 0}, None, "already has demand"),
        ("rosters", {"start": day(1), "weeks": 1}, "start", "starts on a Monday"),
        ("rosters", {"start": day(0), "weeks": 54}, "weeks", "less than or equal to 53"),
        ("rosters", {"start": "9999-12-27", "weeks": 9}, "start", "looks like a slip"),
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


def test_tokens_and_logins(world):
    token = issue_token(user=world.scheduler)
    assert token not in str(ApiToken.objects.values())

    def status(header):
        return APIClient(headers={"Authorization": header}).get(f"{API}/teams/").status_code

    assert [status(each) for each in (f"Token {token}", "Token wrong", "")] == [200, 401, 401]
    assert world.browser().get(f"{API}/teams/").status_code == 200
    world.change(world.scheduler, is_active=False)
    assert status(f"Token {token}") == 401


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


def test_a_user_creates_and_revokes_a_token_that_is_not_stored(world):
    browser = world.browser()
    token = browser.post("/account/tokens/", {"name": "Payroll"}).context["new"]
    program, stored = Client(headers={"Authorization": f"Token {token}"}), ApiToken.objects.get()
    assert (program.get("/api/v1/me/").status_code, token in str(vars(stored))) == (200, False)
    browser.post(f"/account/tokens/{stored.pk}/revoke/")
    assert program.get("/api/v1/me/").status_code == 401


def test_the_schema_is_valid_and_has_no_gaps(db, tmp_path):
    call_command("spectacular", "--validate", "--fail-on-warn", "--file", tmp_path / "schema")
    assert "/api/v1/rosters/{id}/cells/" in (tmp_path / "schema").read_text()


def test_a_request_cannot_be_moved_to_another_worker(world):
    ana, bo = world.workers(2)
    answer = world.api().patch(f"{API}/requests/{world.request(ana, 0).pk}/", {"worker": bo.pk})
    assert answer.json()["errors"] == {"worker": ["This cannot be changed."]}


def test_a_rosters_problem_holds_its_pins(world):
    ana = world.worker()
    roster = world.roster(lines={ana: "WWWWWOO"}, pins={ana: [0, 6]})
    [worker] = world.api().get(f"{API}/rosters/{roster.pk}/problem/").json()["workers"]
    assert (worker["must_work"], worker["must_off"]) == ([0], [6])


@pytest.mark.parametrize("body", [r'{"a\ud800": 1}', r'{"name": "X", "wishes": "\udfff"}'])
def test_half_a_surrogate_pair_is_bad_input(world, body):
    answer = world.api().post("/api/v1/teams/", body, content_type="application/json")
    assert (answer.status_code, answer.json()["code"]) == (400, "invalid")


@pytest.mark.parametrize(("most", "said"), [(5000, "first 20 errors"), (4999, "no more than 4999")])
def test_a_huge_edit_gets_a_short_answer(world, settings, most, said):
    settings.MOST_CELLS, roster = most, world.roster(lines={(ana := world.worker()): "WWWWWOO"})
    answer = world.edit(roster, *[(ana, 0, {"of": True})] * 5000)
    assert (answer.status_code, said in answer.text, len(answer.text) < 3000) == (400, True, True)
