"""Reading and writing through the API."""

from rosters.models import Job, Worker
from tests.support.outside import assert_accepted
from tests.support.routes import API
from tests.support.world import day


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
    assert (breach["rule"], breach["message"]) == (
        "max_work_run",
        "7 days worked in a row; at most 6 allowed",
    )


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


def test_a_rosters_problem_holds_its_pins(world):
    ana = world.worker()
    roster = world.roster(lines={ana: "WWWWWOO"}, pins={ana: [0, 6]})
    [worker] = world.api().get(f"{API}/rosters/{roster.pk}/problem/").json()["workers"]
    assert (worker["must_work"], worker["must_off"]) == ([0], [6])
