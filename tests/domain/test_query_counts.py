"""The number of queries does not grow with the rows."""

import pytest
from django.db import connection, transaction
from django.test.utils import CaptureQueriesContext

from benchmarks.site import add_roster
from rosters.domain.evaluation.loading import inputs_of
from rosters.domain.solving import repairs
from rosters.domain.workflow import approval
from rosters.models import (
    Demand,
    Holiday,
    Job,
    LeaveType,
    OpenShift,
    OutsideCover,
    Request,
    RuleSet,
    SkillClass,
    Swap,
    Team,
    User,
    Worker,
)
from tests.support.routes import LISTS, routes
from tests.support.sheets import load, rota
from tests.support.world import day


def assert_flat(prepare, sizes=(3, 120)):
    """`prepare` makes that many rows, and returns the action to count."""
    counts = []
    for size in sizes:
        with transaction.atomic():
            action = prepare(size)
            with CaptureQueriesContext(connection) as queries:
                action()
            counts.append(len(queries))
            transaction.set_rollback(True)
    assert counts[0] == counts[1]


def staff(world, size):
    users = User.objects.bulk_create(User(email=f"{n}@example.com") for n in range(size))
    contract = {"team": world.team, "rule_set": world.rules}
    return Worker.objects.bulk_create(
        Worker(name=f"Worker {n}", user=user, **contract) for n, user in enumerate(users)
    )


def leave_for(workers, first, state):
    days = {"first_day": day(first), "last_day": day(first + 1)}
    charged = [str(day(first)), str(day(first + 1))]
    Request.objects.bulk_create(
        Request(worker=worker, state=state, charged=charged, **days) for worker in workers
    )


SHEETS = {
    "leave": lambda n: ["Name,From,To", *(f"Worker {i},{day(1)},{day(9)}" for i in range(n))],
    "staff": lambda n: [
        "Name,Skills,Days off",
        *(f"Worker {i},skill {i},3" for i in range(2 * n)),
    ],
    "demand": lambda n: [
        "Day,Class,At least,At most",
        *(f"{day(i)},Everyone,0,0" for i in range(3 * n)),
    ],
    "roster": lambda n: [rota(14, **{f"Worker {i}": "WLWWWOO" for i in range(2 * n)})],
}


@pytest.mark.parametrize(
    "page", ["/rosters/{roster}/", "/teams/{team}/people/", "/teams/{team}/demand/"]
)
def test_queries_do_not_grow_with_the_team(world, page):
    counts, client = [], world.browser()
    world.demand([1] * 7, "senior")
    for start in (0, 70):
        for worker in world.workers(3, classes=["senior"]):
            world.request(worker, start)
        roster = world.roster(start, lines=dict.fromkeys(world.team.workers.all(), "OOOWWWW"))
        with CaptureQueriesContext(connection) as queries:
            assert client.get(page.format(roster=roster.pk, team=world.team.pk)).status_code == 200
        counts.append(len(queries))
    assert counts[0] == counts[1]


@pytest.mark.parametrize(
    "page",
    [
        *("/rosters/{roster}/", "/rosters/{roster}/by-shift/", "/api/v1/rosters/{roster}/"),
        *("/teams/{team}/people/", "/teams/{team}/people/table/", "/teams/{team}/demand/"),
    ],
)
def test_nor_do_they_with_shifts_and_hours(ward, page):
    ward.demand([1] * 7, "nurse", shift=ward.night)

    def prepare(size):
        workers, client = staff(ward, size), ward.browser()
        Worker.objects.update(hours_per_week=37.5, preferred_shift=ward.late)
        for worker, other in zip(workers[::2], workers[1::2], strict=True):
            worker.shifts.set([ward.early, ward.night])
            worker.apart_from.add(other)
        leave_for(workers, 9, "approved")
        ward.publish(ward.roster(lines=dict.fromkeys(workers, "EENNNOO")))
        roster = ward.roster(7, lines=dict.fromkeys(workers, "EEOOEEE"))

        def run():
            assert client.get(page.format(roster=roster.pk, team=ward.team.pk)).status_code == 200

        return run

    assert_flat(prepare, sizes=(2, 12))


@pytest.mark.parametrize("page", ["planner", "balances", "report", "requests"])
def test_nor_do_they_on_the_pages_of_leave(ward, page):
    ward.change(ward.company, allowance=25, most_carried=5, carried_since=day(-400))
    ward.demand([1] * 7, "nurse")

    def prepare(size):
        workers, client = staff(ward, size), ward.browser()
        Worker.objects.update(hours_per_week=37.5)
        for worker in workers:
            worker.former_contracts.create(last_day=day(3), hours_per_week=30)
            worker.adjustments.create(date=day(0), days=1, reason="Service")
        ward.publish(ward.roster(lines=dict.fromkeys(workers, "EENNNOO")))
        leave_for(workers, 1, "approved")
        asked = {"on": day(0), "first": day(0), "last": day(30)}

        def run():
            assert "Worker 1" in client.get(f"/teams/{ward.team.pk}/{page}/", asked).text

        return run

    assert_flat(prepare, sizes=(2, 12))


@pytest.mark.parametrize("preview", [True, False], ids=["preview", "import"])
@pytest.mark.parametrize("kind", SHEETS)
def test_an_import(world, kind, preview):
    def prepare(size):
        leave_for(staff(world, size), 2, "approved")
        world.publish(add_roster(world.team, day(0), 1))

        def run():
            batch = load(world, "\n".join(SHEETS[kind](size)), preview=preview)
            assert (batch.is_ready, len(batch.added) >= size) == (True, True), batch.error

        return run

    assert_flat(prepare)


def test_publishing(world, settings):
    settings.SENDS_MAIL = True

    def prepare(size):
        leave_for(staff(world, size), 4, "pending")
        seen = {"roster": add_roster(world.team, day(0), 2), "revision": 0, "comment": "Yes."}
        approval.submit(**seen, by=world.scheduler)
        return lambda: approval.approve(**seen, by=world.manager)

    assert_flat(prepare)


@pytest.mark.parametrize("change", ["closing", "weekend", "contract"])
def test_recounting_leave(world, change):
    def prepare(size):
        workers, owner = staff(world, size), world.browser(world.owner)
        leave_for(workers, 0, "approved")
        for week in range(1, size):
            leave_for(workers[:1], 7 * week, "approved")
        company = {"name": "Acme", "time_zone": "UTC", "week_start": 0, "weekend_days": [0]}
        contract = {"name": "A", "days_off": 6, "rule_set": world.rules.pk, "team": world.team.pk}
        url, form = {
            "closing": (f"/teams/{world.team.pk}/demand/", {"closed-all-0": "on"}),
            "weekend": (f"/companies/{world.company.pk}/edit/", company),
            "contract": (f"/workers/{workers[0].pk}/", contract),
        }[change]

        def run():
            owner.post(url, form)
            assert len(workers[0].requests.last().charged) == 1

        return run

    assert_flat(prepare)


@pytest.mark.parametrize("action", ["people/new", "invite"])
def test_adding_and_inviting_people(world, action):
    def prepare(size):
        staff(world, size), Worker.objects.update(user=None)
        names = "\n".join(f"New {number}" for number in range(size))
        form = {"names": names, "days_off": 2, "rule_set": world.rules.pk, "new_classes": "Senior"}
        owner, events = world.browser(world.owner), world.company.events.count()

        def run():
            owner.post(f"/teams/{world.team.pk}/{action}/", form)
            assert world.company.events.count() >= events + size

        return run

    assert_flat(prepare)


@pytest.mark.parametrize("name", LISTS)
def test_a_list_in_the_api(world, name):
    def prepare(size):
        for number in range(size):
            own = {"company": world.company, "name": f"Number {number}"}
            team, skill = Team.objects.create(**own), SkillClass.objects.create(**own)
            RuleSet.objects.create(**own), Holiday.objects.create(**own, date=day(number))
            ana, bo = (world.worker(name, [skill.name], team=team) for name in ("Ana", "Bo"))
            Demand.objects.create(team=team, skill_class=skill, weekday=0)
            Swap.objects.create(team=team, worker=ana, colleague=bo, wanted=day(0), given=day(5))
            leave, dated = world.request(ana, 20), {"team": team, "date": day(20)}
            LeaveType.objects.create(**own), OpenShift.objects.create(absence=leave, **dated)
            OutsideCover.objects.create(name="Agency", **dated).classes.add(skill)
            ana.adjustments.create(date=day(0), days=1, reason="Service")
            ana.former_contracts.create(last_day=day(-1))
            job = repairs.start_repair(roster=add_roster(team, day(0), 1), by=world.owner)
            lines = {str(person.id): "OOWWWWW" for person in inputs_of(job.roster).people}
            result = {"status": "optimal", "reasons": [], "lines": lines}
            world.change(job, state=Job.State.DONE, result=result)
            world.shift("Early", "07:00", "15:00", team=team)
            rotation = team.rotations.create(name="Own", anchor=day(0))
            rotation.cycles.create(days="EO", crews=2, step=1).placements.create(worker=ana, crew=0)
            rotation.jobs.create(problem={})
        api = world.api()

        def run():
            assert len(api.get(dict(routes())[name]).json()["results"]) >= size

        return run

    assert_flat(prepare, sizes=(1, 4))
