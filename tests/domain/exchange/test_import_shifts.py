"""An import keeps what the sheet says: shifts, hours, roles and types of leave."""

import io
from datetime import time
from decimal import Decimal

import pytest

from rosters.domain.drafts.undo import undo_or_redo
from rosters.domain.exchange import exports
from rosters.domain.exchange.importing.imports import import_sheet
from rosters.domain.solving.import_comparison import both_reviews
from rosters.models import Demand, Event, LeaveType, Request, Shift, Team
from rosters.sheets.reading import Options, Pointing
from rosters.sheets.times import Times
from rosters.sheets.writing import WRITERS
from tests.support.sheets import load
from tests.support.world import day, lines, solver_worker

LEGEND = "E = Early 7-15\nN = Night 21:30-07:30, break 60"


def rota(start=0, below=LEGEND, **people):
    length = len(next(iter(people.values())).split())
    rows = [["Name", *(str(day(start + offset)) for offset in range(length))]]
    rows += [[name, *days.split()] for name, days in people.items()]
    return "\n".join([*map(",".join, rows), *(f'"{line}"' for line in below.splitlines())])


WEEK = {"Ana": "E E E E E off off", "Bo": "off off N N N E E"}


def by_name(roster):
    return {worker.name: days for worker, days in lines(roster).items()}


def test_a_rotas_shifts_become_the_teams_with_their_demand(world):
    roster = load(world, rota(**WEEK)).roster
    assert [(s.code, s.times.label, s.break_minutes) for s in world.team.current_shifts()] == [
        ("E", "Early, 07:00–15:00", 0),
        ("N", "Night, 21:30–07:30", 60),
    ]
    assert by_name(roster) == {"Ana": "EEEEEOO", "Bo": "OONNNEE"}
    nights = Demand.objects.filter(shift__code="N").order_by("weekday")
    assert ([cell.least for cell in nights], Demand.objects.count()) == ([0, 0, 1, 1, 1, 0, 0], 14)
    events = Event.objects.count()
    assert (load(world, rota(**WEEK)).roster, Event.objects.count()) == (roster, events)
    load(world, rota(Ana="21:30-7:30 E E E E off off"))
    assert (by_name(roster)["Ana"], Shift.objects.count()) == ("NEEEEOO", 2)


def test_shifts_with_no_times_are_not_made_up_unless_asked_for(world):
    sheet = rota(below="", **WEEK)
    batch = load(world, sheet, preview=True)
    assert (batch.new_shifts, "times of E, N are not known" in batch.warnings[0]) == ([], True)
    usual = load(world, sheet, preview=True, options=Options(usual_times=True))
    assert (len(usual.new_shifts), "Check them" in usual.warnings[0]) == (2, True)
    batch = load(world, sheet, options=Options(times={"e": Times(time(6), time(14))}))
    assert "times of N are not known, so those days get" in batch.warnings[0]
    assert by_name(batch.roster)["Bo"] == "OOEEEEE"


def test_a_team_that_wants_whole_days_keeps_to_them(world):
    load(world, rota(**WEEK), options=Options(whole_days=True))
    assert by_name(load(world, rota(7, **WEEK)).roster)["Bo"] == "OOWWWWW"
    assert not Shift.objects.exists()


def test_a_draft_of_whole_days_gains_shifts_and_undo_takes_them_away(world):
    ana = world.worker()
    draft = world.roster(lines={ana: "OOWWWWW"})
    load(world, rota(Ana=WEEK["Ana"]))
    draft.refresh_from_db()
    assert (draft.has_shifts, lines(draft)) == (True, {ana: "EEEEEOO"})
    undo_or_redo(roster=draft, revision=draft.revision, by=world.owner)
    draft.refresh_from_db()
    assert (draft.has_shifts, lines(draft)) == (False, {ana: "OOWWWWW"})


def test_history_with_shifts_binds_the_next_roster(world):
    ana = world.worker()
    load(world, rota(Ana="off off E E N N N"), as_history=True)
    assert solver_worker(world.roster(7), ana).history.endswith("EENNN")


@pytest.mark.slow
def test_more_times_than_a_team_can_have_become_the_nearest(world):
    starts = [f"{hour}:{minute}" for hour in range(5, 16) for minute in ("00", "15", "30", "45")]
    people = {
        f"Ana {chr(97 + n // 6)}{chr(97 + n % 6)}": f"{s}-20:00 off" for n, s in enumerate(starts)
    }
    batch = load(world, rota(below="", **people))
    assert (Shift.objects.count(), batch.error) == (40, "")
    assert "nearest one: 15:00-20:00" in " ".join(batch.warnings)


def test_a_code_that_the_team_uses_for_another_shift_is_not_taken_for_it(world):
    world.shift("Extended", "07:00", "19:30", code="E")
    early = world.shift("Early", "07:00", "15:00", code="Ea")
    assert by_name(load(world, rota(Ana="E off")).roster)["Ana"][0] == early.letter


def test_a_new_person_gets_a_contract_that_can_be_planned_from_their_first_rota_on(world):
    load(
        world, rota(Ana="E E E E E AL AL", Bo="E E E E E E E"), options=Options(marks={"x": "off"})
    )
    load(world, rota(7, Cy=WEEK["Ana"]))
    found = [(w.days_off, w.first_day) for w in world.team.workers.all()]
    assert found == [(2, None), (1, None), (2, day(7))]


@pytest.mark.slow
def test_the_comparison_keeps_each_shifts_cover_and_each_persons_hours(world):
    people = {"Ana": "E off E off N N E", "Bo": "off N off E E E E", "Cy": "N E E N off off off"}
    roster = load(world, rota(**{name: f"{week} {week}" for name, week in people.items()})).roster
    sheet, plan = both_reviews(world.run(roster.jobs.get()))
    assert [row.minutes for row in plan.rows] == [row.minutes for row in sheet.rows]
    covers = (
        [sorted(day) for day in zip(*(r.letters for r in each.rows), strict=True)]
        for each in (sheet, plan)
    )
    assert next(covers) == next(covers)
    assert plan.break_lengths[1] < sheet.break_lengths[1]


def test_a_rota_adds_roles_and_hours_and_takes_nothing_away(world):
    ana = world.worker("Ana", ["senior"], hours_per_week=30)
    days = ",".join(str(day(n)) for n in range(3))
    batch = load(world, f"Name,Role,Hours,{days}\nAna,Nurse,20,E,off,E\nBo,Cook,22.5,off,E,E")
    found = {
        w.name: ({*map(str, w.classes.all())}, w.hours_per_week) for w in world.team.workers.all()
    }
    assert found == {"Ana": ({"senior", "Nurse"}, 30), "Bo": ({"Cook"}, Decimal("22.5"))}
    assert f"{ana}: the sheet says 20 hours, but their contract is not changed" in batch.skipped


def test_a_sick_day_in_a_rota_is_not_annual_leave(world):
    load(world, rota(Ana="E sick AL Maternity E off off"))
    found = [(str(each.leave_type), each.uses_allowance) for each in Request.objects.all()]
    assert found == [("Sickness", False), ("Annual leave", True), ("Maternity", False)]


def test_a_word_for_leave_can_be_given_a_type_and_keeps_it(world):
    def book(offset):
        return f"Name,From,To,Type\nAna,{day(offset)},{day(offset)},Earned"

    world.worker()
    assert "type of leave Earned" in load(world, book(0), preview=True).added[0]
    load(
        world, book(0), options=Options(leave_types={"earned": world.leave_type("Annual leave").pk})
    )
    load(world, book(1))
    assert [each.uses_allowance for each in Request.objects.all()] == [True, True]


def test_sickness_in_a_later_list_gives_leave_back(world):
    world.worker()
    for kind, last in (("Holiday", 4), ("Sick", 1)):
        load(world, f"Name,From,To,Type\nAna,{day(0)},{day(last)},{kind}")
    assert [each.days_charged for each in Request.objects.all()] == [3, 2]


def test_demand_for_a_shift_with_no_times_is_refused_whole(world):
    batch = load(world, "Shift,Mon,Tue,Wed\nEarly 7-15,1,1,1\nLate,2,2,2")
    assert batch.error.startswith("Row 3, column B: The team has no shift “Late”")
    assert (Shift.objects.count(), Demand.objects.count()) == (0, 0)


def test_a_pointing_is_remembered_for_sheets_of_that_layout_only(world):
    def week(*names):
        return "Nim,Vok,Tiz,Wum\n" + "\n".join(f"{name},7-15,off,7-15" for name in names)

    load(
        world, week("Ana"), options=Options(pointing=Pointing("A2:A2", "B1:D1", "B2"), start=day(0))
    )
    later = load(world, week("Ana", "Bo"), options=Options(start=day(7)))
    assert [*by_name(later.roster)] == ["Ana", "Bo"]
    assert "found neither" in load(world, week("Ana"), options=Options(guess=True)).error
    assert load(world, "Name,Days off\nAna,3").changed == ["Ana (days off a week: 3)"]


def test_a_program_is_warned_of_a_doubt_and_may_ask_to_be_refused(world):
    def post(**fields):
        file = io.BytesIO(rota(below="", **WEEK).encode())
        url = f"/api/v1/teams/{world.team.pk}/import/"
        given = {"file": file, "year": 2030, "times.E": "7-15", "times.N": "22-6"} | fields
        return world.api().post(url, given, format="multipart").json()

    assert "year given is 2030" in post(strict=True)["errors"]["file"][0]
    assert "Give times" in post(**{"times.E": "early"})["errors"]["times"][0]
    assert not Shift.objects.exists()
    assert ("year given is 2030" in post()["warnings"][0], Shift.objects.count()) == (True, 2)


@pytest.mark.parametrize(("layout", "ending"), [("grid", "xlsx"), ("days", "csv")])
def test_exports_bring_shifts_and_types_into_another_company(world, layout, ending):
    def sheets(team, kinds):
        made = [exports.TEAM_SHEETS[kind](team) for kind in kinds]
        return [*made, exports.ROSTER_SHEETS[layout](team.rosters.get())]

    def copied(kinds):
        team = Team.objects.create(company=world.other_company, name=f"Copy {len(kinds)}")
        for sheet in sheets(world.team, kinds):
            content, options = WRITERS[ending](sheet), Options(strict=True)
            again = load(world, content)
            assert (again.error, again.added, again.changed) == ("", [], [])
            new = import_sheet(
                team=team, content=content, options=options, preview=False, by=world.outsider
            )
            assert new[1].error == ""
        return team

    tills = world.shift("Tills, front", "09:00", "17:00", 30, code="R")
    floor = world.shift("Off site", "09:00", "17:00", code="F")
    ana, bo = world.worker("Ana", hours_per_week=22.5, allowance=20), world.worker("Bo")
    bo.shifts.set([floor])
    LeaveType.objects.create(company=world.company, name="Study day")
    for shift in (tills, floor):
        Demand.objects.create(team=world.team, shift=shift, weekday=0, least=1)
    roster = world.roster(lines={ana: "ROOORRO", bo: "FFFFOOO"})
    dates = (str(day(n)) for n in (1, 2, 3, 0, 4))
    load(
        world,
        "Name,From,To,Type,Half day\nAna,{0},{1},Annual leave,\nAna,{1},{1},Sickness,\n"
        "Ana,{2},{2},Study day,\nBo,{3},{3},Annual leave,pm".format(*dates),
    )
    kinds = ["demand", "staff", "leave"]
    ours, theirs = sheets(world.team, kinds), sheets(copied(kinds), kinds)
    assert [sheet.rows for sheet in theirs[:2]] == [sheet.rows for sheet in ours[:2]]
    assert [r[:5] + r[6:] for r in theirs[2].rows] == [r[:5] + r[6:] for r in ours[2].rows]
    alone = copied([])  # The roster needs none of the lists.
    grids = [exports.roster_grid(each).rows[1:3] for each in (roster, alone.rosters.get())]
    assert [row[2:5] for row in grids[0][:1]] == [["Leave"] * 3] == [grids[1][0][2:5]]
    assert grids[0][1][:8] == ["Bo", "F/Leave", *"FFF", *["Off"] * 3]
    types = {str(each.leave_type) for each in Request.objects.filter(worker__team=alone)}
    assert types == {"Annual leave", *["Sickness", "Study day"] * (layout == "days")}
    lengths = {shift.name: shift.minutes for shift in alone.current_shifts()}
    assert lengths == {"Tills, front": 450, "Off site": 480}
    assert Request.objects.get(worker__team=alone, worker__name="Bo").half == "pm"


def test_a_homes_rota_brings_its_unwritten_rules_and_keeps_its_contracts(world):
    people = {
        "Ana,Nurse,37.5": "EEE----",
        "Bo,Nurse,30": "---EEEE",
        "Cy,Carer,37.5": "EEEEE--",
        "Di,Carer,40": "NNNN---",
        "Ed,Carer,30": "----NNN",
        "Flo,Senior,Bank": "E------",
    }
    rows = [["Name,Role,Contract hours", *(str(day(number)) for number in range(21))]]
    rows += ([who, *(c.replace("-", "OFF") for c in week * 3)] for who, week in people.items())
    legend = "\nE = Early 7-15\nN = Night 21:30-7:30"
    batch = load(world, "\n".join(map(",".join, rows)) + legend)
    assert "Only nights, as in the sheet: Di, Ed" in batch.added
    by_class = world.team.demand.exclude(skill_class=None)
    assert [*by_class.values_list("shift__code", "skill_class__name", "least")] == [
        ("E", "Nurse", 1)
    ] * 7
    stored = {
        w.name: (w.hours_per_week, w.days_off, "".join(shift.code for shift in w.shifts.all()))
        for w in world.team.workers.all()
    }
    assert [stored[name] for name in ("Ana", "Di", "Flo")] == [
        (37.5, 2, "E"),
        (40, 2, "N"),
        (0, 2, ""),
    ]
