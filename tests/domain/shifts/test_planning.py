"""Plans with shifts: cover, blocks, fair nights, people kept apart, and why there is none."""

import re
from collections import Counter

import pytest

import solver
from rosters.display.planning.reasons import Explanation
from rosters.domain.evaluation.loading import inputs_of
from rosters.domain.evaluation.review import Review, review_of
from tests.support.actions import change_worker
from tests.support.shifts import messages, needs
from tests.support.world import day, lines, solver_worker


def score(roster, worker, letters):
    inputs = inputs_of(roster)
    return Review.of(inputs, inputs.lines({str(worker.pk): letters})).rows[0].score


def reasons(world, roster):
    job = world.plan(roster)
    assert job.result["status"] == "infeasible"
    conflicts = Explanation(roster, inputs_of(roster)).conflicts(job.result["reasons"])
    return [sentence.text for conflict in conflicts for sentence in conflict]


def test_each_shift_gets_its_people_and_its_nurse_and_nights_no_more(ward):
    nurses = [ward.worker(f"Nurse {n}", ["Nurse"], hours_per_week=37.5) for n in range(5)]
    ward.workers(5, hours_per_week=30)
    for shift, least in ((ward.early, 2), (ward.late, 2), (ward.night, 1)):
        needs(ward, shift, least)
        needs(ward, shift, 1, "Nurse")
    planned = lines(ward.planned())
    for number in range(7):
        everyone = Counter(line[number] for line in planned.values())
        assert (everyone["E"] >= 2, everyone["L"] >= 2, everyone["N"]) == (True, True, 1)
        assert {planned[nurse][number] for nurse in nurses} >= {"E", "L", "N"}


def test_a_shift_that_wants_nobody_on_a_day_does_not_run(ward):
    ward.workers(3)
    needs(ward, ward.early, 1)
    needs(ward, ward.late, [1, 1, 1, 1, 1, 0, 0])
    planned = lines(ward.planned()).values()
    assert "N" not in "".join(planned)
    assert "L" not in "".join(line[5:] for line in planned)


def test_a_long_shift_that_wants_nobody_is_no_short_way_to_the_hours(ward):
    ward.shift("All day", "07:00", "22:00")
    ana = ward.worker(hours_per_week=37.5)
    needs(ward, ward.early, 0, ideal=1)
    assert set(lines(ward.planned(weeks=2))[ana]) == {"E", "O"}


def test_shifts_come_in_blocks_and_move_later(ward):
    ward.change(ward.rules, min_rest_hours=8)
    ana, roster = ward.worker(), ward.roster()
    one_block, later, earlier, mixed = (
        score(roster, ana, line) for line in ("EEEEEOO", "EEELLOO", "LLLEEOO", "ELELEOO")
    )
    assert one_block > later > earlier > mixed
    ward.change(ward.team, shift_blocks=0)
    assert score(roster, ana, "EEEEEOO") == score(roster, ana, "ELELEOO")


def test_nights_go_to_those_who_have_had_fewer(ward):
    ana, bo = ward.worker(), ward.worker("Bo")
    needs(ward, ward.night, [1, 1, 1, 0, 0, 0, 0])
    needs(ward, ward.early, [1, 1, 1, 1, 1, 0, 0])
    for first, second in ((ana, bo), (bo, ana)):
        earlier = ward.roster(-7, lines={first: "NNNOOEE", second: "EEEOOEE"})
        planned = lines(roster := ward.planned())
        assert (planned[first].count("N"), planned[second].count("N")) == (0, 3)
        roster.delete()
        earlier.delete()


def night_leads(roster, *workers):
    counts = (solver_worker(roster, each).counts for each in workers)
    return [r.before - r.target for own in counts for r in own if r.name == "fair_nights"]


def test_nurses_who_all_work_more_nights_than_carers_are_still_kept_level(ward):
    ana, bo = ward.worker("Ana", ["Nurse"]), ward.worker("Bo", ["Nurse"])
    needs(ward, ward.night, 1, "Nurse")
    earlier = {ana: "NNNOOOO" * 4 + "OOOOOOO" * 2, bo: "OOONNNO" * 5 + "OOOOOOO"}
    ward.roster(
        -42, weeks=6, lines=earlier | dict.fromkeys(carers := ward.workers(6), "EEEEEOO" * 6)
    )
    # Of the next 14 nights, 7 are due from each nurse, and none from a carer.
    assert night_leads(ward.roster(weeks=2), ana, bo, carers[0]) == [-8, -5, 0]


def test_no_nights_are_due_from_those_who_would_rather_not_unless_all_would(ward):
    ana, bo = ward.worker(avoided_shift=ward.night), ward.worker("Bo")
    needs(ward, ward.night, [1, 1, 1, 1, 0, 0, 0])
    roster = ward.roster()
    assert night_leads(roster, ana, bo) == [0, -4]
    ward.change(bo, avoided_shift=ward.night)
    assert night_leads(roster, ana, bo) == [-2, -2]


def test_those_who_cannot_work_nights_or_work_nothing_else_have_no_share(ward):
    ana, bo, cy = (ward.worker(name) for name in ("Ana", "Bo", "Cy"))
    change_worker(ward, bo, shifts=[ward.night.pk])
    change_worker(ward, cy, shifts=[ward.early.pk])
    needs(ward, ward.night, 1)
    roster = ward.roster(weeks=2)
    assert [night_leads(roster, each) for each in (ana, bo, cy)] == [[-4], [], []]


def test_wishes_for_and_against_a_shift(ward):
    ana, bo = ward.worker(preferred_shift=ward.late), ward.worker("Bo", always_on=[0, 1])
    cy = ward.worker("Cy", avoided_shift=ward.early)
    wish = {"worker": ana.pk, "first_day": day(0), "last_day": day(0), "shift": ward.early.pk}
    assert ward.api().post("/api/v1/requests/", wish | {"kind": "wish_on"}).status_code == 201
    wish |= {"worker": bo.pk, "kind": "wish_off", "last_day": day(1)}
    assert ward.api().post("/api/v1/requests/", wish).status_code == 201
    roster = ward.planned()
    planned = lines(roster)
    assert re.fullmatch("E[LO]+", planned[ana])
    assert ("E" not in planned[bo][:2], "E" not in planned[cy]) == (True, True)
    assert [row.wishes_met for row in review_of(roster).rows] == [1, 2, 0]


def test_a_wish_for_a_shift_that_they_may_not_work_is_refused(ward):
    change_worker(ward, ana := ward.worker(), shifts=[ward.night.pk])
    wish = {"worker": ana.pk, "first_day": day(0), "last_day": day(0), "shift": ward.early.pk}
    answer = ward.api().post("/api/v1/requests/", wish | {"kind": "wish_on"})
    assert (answer.status_code, ana.requests.count()) == (400, 0)
    assert "Ana may not work Early on these days." in answer.text


def test_two_people_are_kept_apart_also_on_shifts_that_overlap(ward):
    ward.shift("Day", "09:00", "17:00")
    ana, bo = ward.worker(), ward.worker("Bo")
    change_worker(ward, ana, apart_from=[bo.pk])
    roster = ward.roster(lines={ana: "EEEEEOO", bo: "EDLOOLL"})
    breaches = ward.api().get(f"/api/v1/rosters/{roster.pk}/").json()["breaches"]
    assert [(b["days"], b["class"], b["kept_apart"]) for b in breaches] == [
        ([number], None, [ana.pk, bo.pk]) for number in (0, 1)
    ]
    page = ward.browser().get(f"/rosters/{roster.pk}/").text
    assert ("Ana and Bo, Mon 1 Jan and Tue 2 Jan" in page, "apart|" in page) == (True, False)
    needs(ward, ward.early, [2, 0, 0, 0, 0, 0, 0])
    apart = "Ana and Bo are never on a shift together, nor on two that overlap."
    assert reasons(ward, roster) == ["On Mon 1 Jan, the Early shift needs 2 people.", apart]


def test_the_reason_is_in_her_words(ward):
    nurses = [ward.worker(f"Nurse {n}", ["Nurse"]) for n in range(5)]
    ward.workers(3)
    needs(ward, ward.night, [0, 1, 0, 0, 0, 0, 0], "Nurse")
    for nurse in nurses[:2]:
        ward.request(nurse, 1)
    pinned = dict.fromkeys(nurses[2:], "OOEOOOO")
    roster = ward.roster(lines=pinned, pins=dict.fromkeys(pinned, (2,)))
    first, *details = reasons(ward, roster)
    assert first == (
        "On Tue 2 Jan, the Night shift needs a nurse. "
        "Of 5, two are on leave, and three would have under 11 hours’ rest."
    )
    assert "Nurse 2, Nurse 3 and Nurse 4 must have 11 hours’ rest between shifts." in details


@pytest.mark.parametrize(
    ("skill", "least", "expected"),
    [
        (None, 3, "On Mon 1 Jan, the Night shift needs 3 people. The team has only 2."),
        (None, 2, "Of 2, one may not work that shift, and only one is left."),
        (
            "First aid",
            1,
            "On Mon 1 Jan, the Night shift needs 1 with the skill class First "
            "aid. Of 1, one may not",
        ),
    ],
)
def test_other_reasons_for_one_shift(ward, skill, least, expected):
    change_worker(ward, ward.worker(classes=["First aid"]), shifts=[ward.early.pk])
    ward.worker("Bo")
    needs(ward, ward.night, [least, 0, 0, 0, 0, 0, 0], skill)
    assert expected in reasons(ward, ward.roster())[0]


@pytest.mark.parametrize(
    ("away", "last_day", "expected"),
    [
        (4, 0, "Mon 8 Jan: 3 shifts need a nurse (Early, Late and Night). Of 6, four are on leave"),
        (
            2,
            6,
            "Mon 8 Jan – Sun 14 Jan: 21 shifts need a nurse (Early, Late and Night). "
            "Of 6, two are on leave, and four would have too few days off.",
        ),
    ],
)
def test_too_few_nurses_for_several_shifts_make_one_sentence(ward, away, last_day, expected):
    nurses = [ward.worker(f"Nurse {n}", ["Nurse"], hours_per_week=37.5) for n in range(6)]
    ward.workers(3, hours_per_week=30)
    for shift in (ward.early, ward.late, ward.night):
        needs(ward, shift, 1, "Nurse")
    for nurse in nurses[:away]:
        ward.request(nurse, 7, 7 + last_day)
    first, *details = reasons(ward, ward.roster(4, days=17))  # From a Friday.
    assert first.startswith(expected)
    assert (len(details) <= 2, "Worker" in "".join(details)) == (True, False)


def test_too_few_hours_are_told_in_hours(ward):
    ward.worker(hours_per_week=15)
    needs(ward, ward.early, [1, 1, 1, 1, 0, 0, 0])
    assert "By their contract, Ana must work 7–23 hours in this roster." in reasons(
        ward, ward.roster()
    )


def test_a_team_that_lacks_hours_is_told_the_two_sums(ward):
    ward.workers(3, hours_per_week=15)
    needs(ward, ward.early, [2, 2, 2, 2, 2, 0, 0])
    first, *others = reasons(ward, ward.roster())
    assert first == "The shifts need 75 hours in this roster, and the contracts have 45."
    assert not any("By their contract" in text for text in others)


def test_spare_people_are_kept_off_a_holiday_unless_it_has_an_ideal(ward):
    ward.company.holidays.create(date=day(0), name="Feast")
    ana, roster = ward.worker(), ward.roster()

    def costly_days():
        rules = solver_worker(roster, ana).sequences
        return [rule.days for rule in rules if rule.name == "spare_on_holiday"]

    assert costly_days() == [[0]]
    needs(ward, ward.early, 0, ideal=1)
    assert costly_days() == []


def test_the_closest_roster_and_compare_work_with_shifts(ward):
    ward.workers(2, hours_per_week=30)
    needs(ward, ward.night, [3, 0, 0, 0, 0, 0, 0])
    roster = ward.roster()
    assert ward.plan(roster, kind="closest").applied
    assert messages(roster) == ["2 at work; at least 3 needed"]
    ward.team.demand.all().delete()
    job = ward.api().post(f"/api/v1/rosters/{roster.pk}/compare/", {"time_limit": 2}).json()
    ward.run(roster.jobs.get(pk=job["id"]))
    ways = ward.api().get(f"/api/v1/jobs/{job['id']}/comparison/").json()["ways"]
    assert [any(way["lines"][0]["shifts"]) for way in ways] == [True] * 3


def test_the_problem_is_one_that_the_format_accepts(ward):
    ward.change(ward.rules, **dict(zip(ward.rules.SHIFT_RULES, (11, 35, 48, 3, 2), strict=True)))
    ana = ward.worker(hours_per_week=30)
    roster = ward.roster(lines={ana: "EELNOOO"}, pins={ana: [2]})
    problem = solver.parse(ward.api().get(f"/api/v1/rosters/{roster.pk}/problem/").json())
    assert problem.minutes == {"O": 0, "E": 450, "L": 450, "N": 480}
    reports = (solver.check(problem, {str(ana.pk): line}) for line in ("EELNOOO", "EEENOOO"))
    assert [len(report.breaches) for report in reports] == [0, 1]
