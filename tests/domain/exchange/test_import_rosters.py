"""Importing a rota, as a draft or as history."""

import io

import pytest

from rosters.domain.drafts.rosters import next_start
from rosters.domain.exchange import exports
from rosters.models import Demand, Event, Request, Roster, Worker
from rosters.sheets.writing import to_csv
from tests.support.sheets import load, rota
from tests.support.world import breaches, day, lines, solver_worker


def test_a_roster_imported_after_a_move_adds_nobody(world, published, desk):
    world.change(world.ana, team=desk)
    batch = load(world, to_csv(exports.roster_grid(published)))
    assert (Worker.objects.count(), batch.skipped[0]) == (2, "Ana is on another team")


def test_a_rota_brings_its_people_leave_and_demand_once(world):
    sheet = rota(Ana="WLLWWOO", Bo="OOOWWWW")
    roster = load(world, sheet).roster
    assert {(w.name, w.days_off): days for w, days in lines(roster).items()} == {
        ("Ana", 2): "WOOWWOO",
        ("Bo", 3): "OOOWWWW",
    }
    assert len(Request.objects.get().charged) == 2
    assert [cell.least for cell in Demand.objects.all()] == [1, 0, 0, 2, 2, 1, 1]
    events = Event.objects.count()
    assert (load(world, sheet).roster, Event.objects.count()) == (roster, events)
    assert load(world, rota(Ana="OLLWWWO", Bo="OOOWWWW")).changed == ["Draft: 1 Jan – 7 Jan 2091"]


def test_history_binds_the_next_roster_and_is_shown_to_no_employee(world):
    ana = world.worker()
    history = load(world, rota(2, Ana="OWWWW"), as_history=True).roster
    assert lines(history) == {ana: "OWWWW"}
    assert solver_worker(world.roster(7), ana).history == "OWWWW"
    assert world.api(world.login_for(ana)).get("/api/v1/me/days-off/").json() == {"days": []}


def test_a_program_can_preview_and_import(world):
    def post(**fields):
        file = io.BytesIO(rota(Ana="WWWWWXX").encode())
        url = f"/api/v1/teams/{world.team.pk}/import/"
        return world.api().post(url, {"file": file} | fields, format="multipart").json()

    assert "mean off" in post()["errors"]["file"][0]
    assert post(preview=True, **{"marks.X": "off"})["imported"] is False
    assert post(**{"marks.X": "off"})["roster"] == Roster.objects.get().pk


def test_only_a_weekday_that_nobody_ever_works_is_taken_as_closed(world):
    load(world, rota(Ana="OWWWWWOWWWWWOO"))
    assert [cell.weekday for cell in Demand.objects.filter(most=0)] == [6]


def test_a_rota_from_monday_to_friday_is_that_of_a_team_that_closes(world):
    roster = load(world, rota(Ana="WWWWW", Bo="WOWWO", Cy="LLLLL")).roster
    assert {w.name: (w.days_off, days) for w, days in lines(roster).items()} == {
        "Ana": (2, "WWWWWOO"),
        "Bo": (4, "WOWWOOO"),
        "Cy": (2, "OOOOOOO"),
    }
    assert [cell.weekday for cell in Demand.objects.filter(most=0)] == [5, 6]


def test_a_team_that_keeps_its_weeks_imports_in_them(world):
    world.publish(world.roster(lines={world.worker("Ana"): "WWWWWOO"}))
    world.change(world.company, week_start=6)
    assert load(world, rota(7, Ana="WWWWWOO")).roster.start == day(7)


def test_a_rotas_leave_is_not_charged_on_the_days_that_the_rota_closes(world, set_today):
    set_today(30)
    load(world, rota(Ana="LLLLLLL", Bo="WWWWWOO"), as_history=True)
    assert Request.objects.get().charged == [str(day(n)) for n in range(5)]


def december(**people):
    """From Saturday the 1st to Monday the 31st. Each has the days of one week, from Monday."""
    return rota(334, **{name: (week * 6)[5:36] for name, week in people.items()})


@pytest.mark.parametrize("as_history", [False, True])
def test_an_imported_month_is_that_month_and_no_more(world, as_history):
    roster = load(world, december(Ana="WWWWWOO", Bo="OOWWWWW"), as_history=as_history).roster
    assert (str(roster.start), str(roster.end)) == ("2091-12-01", "2091-12-31")
    assert breaches(roster) == []
    assert {worker.days_off for worker in lines(roster)} == {2}
    assert world.run(roster.jobs.get()).result["status"] == "optimal"
    world.team.refresh_from_db()
    assert (world.team.plans_by, str(next_start(world.team))) == ("months", "2092-01-01")


def test_a_month_of_weekdays_only_is_filled_up_to_its_own_ends(world):
    weekdays = [day(n) for n in range(334, 365) if day(n).weekday() < 5]
    sheet = f"Name,{','.join(map(str, weekdays))}\nAna,{','.join(['Work'] * len(weekdays))}"
    roster = load(world, sheet).roster
    assert (roster.period.is_month, breaches(roster)) == (True, [])


def test_a_part_of_a_stored_week_goes_into_that_roster(world, ana):
    draft = world.roster(lines={ana: "WWWWWOO"})
    assert load(world, rota(2, Ana="OOWWW")).roster == draft
    assert lines(draft) == {ana: "WWOOWWW"}
