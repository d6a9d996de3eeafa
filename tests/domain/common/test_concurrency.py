"""Two writes at one moment, on real connections. A new route fails here until it has a case."""

import re

import pytest
from django.db import OperationalError, connection
from django.test import Client
from django.urls import resolve, reverse
from django_scopes import scope

from rosters.domain import companies
from rosters.domain.common.errors import ConflictError
from rosters.domain.leave import requests
from rosters.domain.organisation import staff
from rosters.domain.solving import job_queue, planning, runner
from rosters.models import Company, Holiday, Job, OpenShift, Request, Roster, User, Worker
from tests.support.effects import stored
from tests.support.forms import form_in
from tests.support.interleaving import elsewhere, is_write, overtaken, paused, takes_the_lock
from tests.support.routes import RULES, filled, routes
from tests.support.world import day
from tests.support.write_routes import CASES, LOGIN, address
from tests.support.write_scene import Scene

WRITE_NOTHING = {"preview-demand"}


# They parse or check much input first. What they call reads its rows again under the lock.
LOCK_LATE = {
    "join",
    "import",
    "change-roster",
    "change-rotation",
    "api:roster-cells",
    "api:team-import-sheet",
}
SIGNING_IN = {"django_session", "rosters_user", "rosters_membership", "rosters_apitoken"}


# What somebody else changes in each kind of row. No case's body names these.
OTHER_CHANGE = {
    "adjustment": {"reason": "Theirs"},
    "outsidecover": {"name": "Theirs"},
    "company": {"holiday_region": "FR"},
    "demand": {"ideal": 5},
    "holiday": {"name": "Theirs"},
    "job": {"time_limit": 7},
    "leavetype": {"name": "Theirs"},
    "membership": {"is_scheduler": True},
    "request": {"note": "Theirs"},
    "roster": {"bound": 7},
    "rotation": {"last_day": day(900)},
    "cycle": {"step": 3},
    "ruleset": {"max_weekends": 3},
    "shift": {"colour": "grey"},
    "skillclass": {"name": "Theirs"},
    "swap": {"answer": "Theirs"},
    "team": {"wishes": 3},
    "user": {"language": "ro"},
    "worker": {"staff_number": "Theirs"},
}


each_case = pytest.mark.parametrize(("method", "route"), CASES)


def change_as_another(row, **fields):
    if isinstance(row, OpenShift):  # Any change to a column would end the offer.
        row.offered_to.add(row.absence.worker)
        return
    type(row).objects.filter(pk=row.pk).update(**fields or OTHER_CHANGE[row._meta.model_name])


def another_write(world):
    holiday = Holiday(company=world.company, name="Somebody else's", date=day(200))
    staff.save_shared(shared=holiday, by=world.scheduler)


def test_every_route_that_writes_has_a_case():
    writing = {("POST", "join")}
    for name, path in routes():
        if name.startswith("api:") and name != "api:unknown":
            methods = getattr(resolve(filled(path, 1)).func, "actions", {}).keys()
            writing |= {(method.upper(), name) for method in methods - {"get", "head"}}
        elif name in RULES and RULES[name][2] is not None and name not in WRITE_NOTHING:
            writing.add(("POST", name))
    assert writing == set(CASES)


def test_the_other_pages_write_nothing(world):
    scene, paths = Scene(world), dict(routes())
    rows = {"worker": scene.ana, "roster": scene.draft, "job": scene.queued, "team": scene.team}
    browsers, before = [world.browser(u) for u in (world.owner, world.employee)], stored()
    for name, (kind, _readers, writers) in RULES.items():
        if not name.startswith("api:") and (writers is None or name in WRITE_NOTHING):
            for browser in browsers:
                browser.post(filled(paths[name], rows.get(kind, world.company).pk))
            assert stored() == before, name


@each_case
def test_a_write_waits_for_another_and_loses_none_of_it(committed, sent_tasks, method, route):
    scene, case = Scene(committed), CASES[method, route]
    send, row, states = case.prepared(scene, method, route), getattr(scene, case.row), []
    theirs = OTHER_CHANGE.get(row._meta.model_name, {})

    def rival():
        another_write(committed)
        if theirs:
            change_as_another(row)
        states.append(stored())

    answer, statements = overtaken(send, by=rival)
    assert answer.status_code < 400, answer.content
    assert stored() != states[0]
    before = statements[: [*map(takes_the_lock, statements)].index(True)]
    assert not any(map(is_write, before))
    if route not in LOCK_LATE:
        assert {t for sql in before for t in re.findall(r'FROM "(\w+)"', sql)} <= SIGNING_IN
    # A row that is read again under the lock is written by the columns that changed.
    whole = [field.column for field in row._meta.concrete_fields if not field.primary_key]
    updates = [sql for sql in statements if sql.startswith(f'UPDATE "{row._meta.db_table}"')]
    assert len(whole) < 6 or not any(all(f'"{c}" =' in sql for c in whole) for sql in updates)
    if theirs and not sets_it_too(scene, case, method, route, theirs):
        now = type(row).objects.filter(pk=row.pk).values(*theirs).first()
        assert now in (theirs, None)


def sets_it_too(scene, case, method, route, theirs):
    """A whole form sets every field, and some actions set the one that the other changed."""
    body = case.body(scene) if callable(case.body) and "file" not in route else case.body
    by_design = {"erase-worker", "decide-swap", "api:swap-approve", "api:swap-decline"}
    resets_bound = {"rematch", "change-roster", "api:roster-undo", "api:roster-redo"}
    return case.page == route or route in by_design | resets_bound or theirs.keys() & body.keys()


@pytest.mark.parametrize("route", [route for (_, route), case in CASES.items() if case.page])
def test_a_page_that_has_gone_stale_changes_nothing(world, route):
    scene, case = Scene(world), CASES["POST", route]
    row, shown = getattr(scene, case.row), getattr(scene, case.rests_on or case.row)
    send = case.prepared(scene, "POST", route)
    page, _, of = case.page.partition(":")
    browser = world.browser(getattr(scene, case.user))
    opened = browser.get(address(scene, page, getattr(scene, of) if of else row))
    fields = form_in(opened, address(scene, route, row))
    change_as_another(shown, **{"revision": 99} if isinstance(shown, Roster) else case.shows)
    before = stored()
    assert send(**fields).status_code == 409
    assert stored() == before


@pytest.mark.parametrize(
    ("method", "route"),
    [key for key in CASES if re.match(r"api:(?!me-|.*-list|rotation-design$)", key[1])],
)
def test_a_program_that_names_a_stale_row_changes_nothing(world, method, route):
    scene, case = Scene(world), CASES[method, route]
    row, send = getattr(scene, case.row), case.prepared(scene, method, route)
    url, api = re.match(r".*/\d+/", address(scene, route, row))[0], world.api(world.owner)
    stale = api.get(url)["ETag"]
    change_as_another(row)
    before = stored()
    refusal = send(If_Match=stale)
    assert (refusal.status_code, refusal.json()["code"], stored()) == (409, "conflict", before)
    fresh = case.prepared(scene, method, route)(If_Match=api.get(url)["ETag"])
    assert fresh.status_code < 300
    if fresh.status_code == 200 and "ETag" in fresh:
        assert fresh["ETag"] == api.get(url)["ETag"]


def test_a_note_does_not_undo_an_approval(committed, sent_tasks):
    leave, api = Scene(committed).asked, committed.api()
    answer, _ = overtaken(
        lambda: api.patch(f"/api/v1/requests/{leave.pk}/", {"note": "By train"}),
        by=lambda: requests.decide(request=leave, approved=True, by=committed.manager),
    )
    leave.refresh_from_db()
    assert (answer.status_code, leave.state, leave.note) == (200, "approved", "By train")


def test_leave_is_not_charged_for_a_day_that_closes_at_that_moment(committed, sent_tasks):
    ana, api = committed.worker(), committed.api()
    closing = {"team": committed.team.pk, "date": day(1), "most": 0}
    body = {"worker": ana.pk, "first_day": day(0), "last_day": day(1)}
    answer, _ = overtaken(
        lambda: api.post("/api/v1/requests/", body),
        by=lambda: committed.api().post("/api/v1/demand/", closing),
    )
    assert answer.json()["charged"] == [str(day(0))]


def test_a_role_that_is_taken_away_at_that_moment_no_longer_counts(committed, sent_tasks):
    ana, api, owner = committed.worker(), committed.api(), committed.browser(committed.owner)
    demote = f"/logins/{committed.scheduler.memberships.get().pk}/", {"is_manager": "on"}
    answer, _ = overtaken(
        lambda: api.patch(f"/api/v1/workers/{ana.pk}/", {"name": "X"}),
        by=lambda: owner.post(*demote),
    )
    assert (answer.status_code, Worker.objects.get().name) == (403, "Ana")


def claim_as_a_worker(world, job):
    with scope(company=world.company.pk):
        return job_queue.claim(job.pk, type(job))


def test_a_job_that_is_cancelled_at_that_moment_is_not_claimed(committed, sent_tasks):
    job = Scene(committed).queued
    claimed, _ = overtaken(
        lambda: claim_as_a_worker(committed, job),
        by=lambda: planning.cancel_job(job=job, by=committed.owner),
    )
    assert (claimed, Job.objects.get().state) == (None, "cancelled")


def test_two_workers_cannot_claim_one_job(committed, sent_tasks):
    job = Scene(committed).queued
    second, _ = overtaken(
        lambda: claim_as_a_worker(committed, job), by=lambda: claim_as_a_worker(committed, job)
    )
    assert (second, Job.objects.get().attempts) == (None, 1)


def test_a_job_that_is_cancelled_as_it_ends_writes_nothing(committed, sent_tasks):
    scene = Scene(committed)
    job, revision = scene.queued, scene.draft.revision

    def run():
        with scope(company=committed.company.pk):
            runner.run_job(job.pk)

    claims = iter([connection.vendor != "sqlite", True])  # SQLite's claim is a transaction too.
    paused(
        run,
        at=lambda sql: takes_the_lock(sql) and not is_write(sql) and next(claims, False),
        meanwhile=lambda: planning.cancel_job(job=job, by=committed.owner),
    )
    assert (Job.objects.get().state, Roster.objects.get().revision) == ("cancelled", revision)


def test_no_update_of_a_job_hides_its_condition_in_a_subquery(world, monkeypatch):
    """PostgreSQL checks only the outer condition again, once it has waited for a row."""
    updates, scene = [], Scene(world)

    def note(execute, sql, *rest):
        updates.extend([sql] if sql.startswith('UPDATE "rosters_job"') else [])
        return execute(sql, *rest)

    with scope(company=world.company.pk), connection.execute_wrapper(note):
        done = world.run(scene.queued)
        for action in ("discard", "stop", "cancel"):
            world.api().post(f"/api/v1/jobs/{done.pk}/{action}/")
        job = planning.start_plan(roster=scene.draft, by=world.owner)
        monkeypatch.setattr(job_queue, "LOST_AFTER", -job_queue.LOST_AFTER)
        job_queue.requeue_lost_jobs()
        planning.cancel_job(job=job, by=world.owner)
    assert len(updates) >= 8
    assert [sql for sql in updates if "SELECT" in sql] == []


def test_an_invitation_that_is_used_at_that_moment_gives_no_second_login(committed, sent_tasks):
    link = Scene(committed).link
    answer, _ = overtaken(
        lambda: Client().post(link, LOGIN | {"email": "second@example.com"}),
        by=lambda: Client().post(link, LOGIN),
    )
    assert answer.status_code == 409
    assert not User.objects.filter(email="second@example.com").exists()


def test_an_installation_is_set_up_once(transactional_db):
    def set_up(name):
        login = {"name": name, "email": f"{name}@example.com", "password": "a long password"}
        companies.set_up(company=Company(name=name), **login)

    with pytest.raises(ConflictError):
        overtaken(lambda: set_up("second"), by=lambda: set_up("first"))
    assert Company.objects.get().name == "first"


def test_a_new_password_does_not_bring_back_an_ended_login(committed):
    browser, user = committed.browser(committed.owner), committed.owner
    form = {"oldpassword": "a long password"} | dict.fromkeys(
        ("password1", "password2"), "new one!"
    )
    paused(
        lambda: browser.post(reverse("account_change_password"), form),
        at=lambda sql: sql.startswith('UPDATE "rosters_user"'),
        meanwhile=lambda: change_as_another(user, is_active=False),
    )
    assert not User.objects.get(pk=user.pk).is_active


LEAVE_LIST = f"Name,From,To\nAna,{day(0)},{day(1)}"


def import_page(world, text):
    browser = world.browser()
    return browser, browser.post(f"/teams/{world.team.pk}/sheets/", {"pasted": text}).url


def test_a_preview_takes_no_lock(committed, sent_tasks):
    committed.worker()
    (browser, url), statements = import_page(committed, LEAVE_LIST), []
    with elsewhere(lambda: browser.post(url), statements.append) as preview:
        assert preview.result().context["batch"].added
    assert [sql for sql in statements if takes_the_lock(sql) or is_write(sql)] == []


@pytest.mark.parametrize(
    ("text", "model"), [(LEAVE_LIST, Request), ("Name\nAna\nDee", Worker)], ids=["leave", "staff"]
)
def test_an_import_that_is_made_twice_at_once_adds_nothing_twice(
    committed, sent_tasks, text, model
):
    committed.worker()
    (one, first), (other, second) = import_page(committed, text), import_page(committed, text)
    answer, _ = overtaken(
        lambda: other.post(second, {"confirm": ""}), by=lambda: one.post(first, {"confirm": ""})
    )
    assert (answer.status_code, model.objects.count()) == (302, 1 if model is Request else 2)


@pytest.mark.parametrize("url", ["/api/v1/teams/", "/account/", "/accounts/login/"])
def test_a_busy_database_gives_503(committed, url):
    client = (
        committed.api() if "api" in url else Client() if "login" in url else committed.browser()
    )
    body = {"name": "New"}
    body |= {"login": "owner@example.com", "password": "a long password"} if "login" in url else {}

    def give_up(execute, sql, *rest):
        if takes_the_lock(sql) or is_write(sql):  # As each database does after 30 seconds.
            raise OperationalError("database is locked")
        return execute(sql, *rest)

    with connection.execute_wrapper(give_up):
        answer = client.post(url, body)
    assert (answer.status_code, answer["Retry-After"], "busy" in answer.text) == (503, "5", True)
    if "api" in url:
        assert answer.json().keys() == {"code", "detail", "errors"}
