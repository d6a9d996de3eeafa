from rosters import tasks
from tests.support.effects import changing_nothing
from tests.support.routes import API
from tests.support.world import day


def test_a_rotation_is_designed_put_to_use_and_read(world):
    people, api = world.workers(3), world.api()
    world.demand([2] * 7)
    asked = api.post(f"{API}/rotations/design/", {"team": world.team.pk, "start": day(2)})
    assert (asked.status_code, asked.json()["job"]["state"]) == (202, "queued")
    tasks.run_next_job()
    url = f"{API}/rotations/{asked.json()['id']}/"
    used = api.patch(url, {"first_day": day(0)}).json()
    [cycle] = used["cycles"]
    assert (used["anchor"], used["job"]["status"]) == (str(day(0)), "optimal")
    assert cycle["places"] == [{"worker": w.pk, "crew": n} for n, w in enumerate(people, 1)]
    assert api.get(f"{url}review/").json()["breaches"] == []
    days = api.get(f"{url}days/", {"from": day(7), "to": day(20)}).json()["lines"]
    assert days[0]["days"] == cycle["days"][7:]


def test_a_team_that_is_too_small_says_how_many_more(world):
    ana = world.worker()
    world.demand([2] * 7)
    job = world.api().get(f"{API}/rotations/{world.designed().pk}/").json()["job"]
    assert (job["status"], job["more"]) == ("infeasible", {str(ana.pk): 2})
    assert job["reasons"][0]["rule"] == "min"


def test_a_pattern_is_brought_changed_and_checked(ward):
    ana, api = ward.worker(), ward.api()
    rotation = api.post(f"{API}/rotations/", {"team": ward.team.pk, "anchor": day(0)}).json()
    url = f"{API}/rotations/{rotation['id']}/"
    assert api.get(f"{url}review/").json()["breaches"] == []
    [*_, classic] = api.get(f"{API}/rotations/classics/").json()
    cycle = api.post(
        f"{API}/cycles/", {"rotation": rotation["id"], "classic": classic["key"]}
    ).json()
    assert (cycle["pattern"], cycle["crews"], cycle["step"]) == ("EELLNN----", 5, 2)
    placed = api.post(
        f"{url}places/", {"places": [{"worker": ana.pk, "cycle": cycle["id"], "crew": 2}]}
    )
    assert placed.json()["cycles"][0]["places"] == [{"worker": ana.pk, "crew": 2}]
    changed = api.put(f"{API}/cycles/{cycle['id']}/", {"pattern": "LE--------"}).json()
    assert changed["shifts"][:3] == [ward.late.pk, ward.early.pk, None]
    [breach] = api.get(f"{url}review/").json()["breaches"]
    assert (breach["name"], breach["worker"], breach["days"]) == ("min_rest_hours", 1, [0, 1])


def test_bad_requests_name_their_field_and_change_nothing(world):
    ana, api = world.worker(), world.api()
    rotation, other = world.rotation("WWWWW--"), world.rotation("WWWWW--", first_day=None)
    url, theirs = f"{API}/rotations/{rotation.pk}/", other.cycles.get().pk
    with changing_nothing():
        answers = {
            "places": api.post(f"{url}places/", {"places": [{"worker": ana.pk, "cycle": theirs}]}),
            "to": api.get(f"{url}days/", {"from": day(0), "to": day(1400)}),
            "crews": api.post(f"{API}/rotations/design/", {"team": world.team.pk, "crews": 0}),
            "start": api.post(
                f"{API}/rotations/design/", {"team": world.team.pk, "start": "0001-01-01"}
            ),
            "pattern": api.post(f"{API}/cycles/", {"rotation": rotation.pk, "pattern": "W?"}),
            "anchor": api.patch(url, {"anchor": "9999-12-31"}),
        }
    assert [[*answer.json()["errors"]] for answer in answers.values()] == [[f] for f in answers]
