import json

import pytest
from hypothesis import given

import solver
from tests.solver.tiny import tiny_shift_problems

GOOD = {"version": 1, "weeks": 1, "workers": [{"id": "Ștefan"}], "demand": []}


def worker(**fields):
    return {"workers": [{"id": "a"}, {"id": "b", **fields}]}


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"version": 3}, "version: input should be 1 or 2"),
        ({"weeks": 54}, "weeks: input should be less than or equal to 53"),
        ({"weeks": "1"}, "weeks: input should be a valid integer"),
        ({"weeks": True}, "weeks: input should be a valid integer"),
        ({"colour": 1}, "colour: unknown field"),
        ({"weights": {"pair": -1}}, "weights.pair: input should be greater"),
        ({"weights": {"pair": 1.5}}, "weights.pair: input should be a valid integer"),
        ({"weights": {"pair": 10**7}}, "weights.pair: input should be less"),
        ({"demand": [{"target": [10**6] * 7, "spread": 99}]}, "a score could pass 1e+14"),
        ({"weekends": [[1, 3]]}, "weekends[0]: must be one day, or two consecutive days"),
        ({"weekends": [[6, 0]]}, "weekends[0]: must be one day, or two consecutive days"),
        ({"weekends": [[]]}, "weekends[0]: must be one day"),
        ({"weekends": [[5, 6], [6]]}, "weekends[1]: day 6 is in an earlier weekend too"),
        ({"workers": [{}]}, "workers[0].id: this field is required"),
        ({"workers": [3]}, "workers[0]: must be an object"),
        (worker(id="a"), "workers[1].id: 'a' is also the id of workers[0]"),
        (worker(days_off=8), "workers[1].days_off: 8 is more than the 7 days of a week"),
        (worker(days_off="two"), "workers[1].days_off: must be a number from 0 to 7, or a range"),
        (worker(days_off=[3, 2]), "workers[1].days_off: the least, 3, is above the most, 2"),
        (worker(days_off_by_week=[]), "workers[1].days_off_by_week: needs one range for each"),
        (worker(leave=[7]), "workers[1].leave: day 7 is past the last day, 6"),
        (
            worker(history="WX"),
            "workers[1].history: 'X' is an unknown letter; it may hold only O, W",
        ),
        (worker(current="WO"), "workers[1].current: has 2 letters, but needs 7"),
        (worker(requests=[{"day": 9, "off": True, "weight": 1}]), "workers[1].requests[0].day"),
        (worker(history="W") | {"cyclic": True}, "workers[1].history: a cyclic roster has no"),
        ({"demand": [{"min": [1, 2]}]}, "demand[0].min: has 2 values"),
        ({"demand": [{"skill": "a"}]}, "demand[0].skill: unknown field"),
        ({"demand": [{"min": [2] * 7, "max": [1] * 7}]}, "demand[0].min: 2 on day 0 is above"),
        ({"weeks": 53, "workers": [{"id": str(n)} for n in range(4000)]}, "workers times weeks"),
    ],
)
def test_an_error_names_the_field_and_the_cause(change, message):
    with pytest.raises(solver.ProblemError) as error:
        solver.parse(GOOD | change)
    assert message in str(error.value)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (b"", "not JSON at line 1, column 1"),
        (b'{"weeks": 1,\n}', "not JSON at line 2"),
        (b"[]", "the problem: must be an object"),
        (b'{"weeks": 1, "weeks": 2}', "'weeks' appears twice"),
        ('{"id": "é"}'.encode("cp1252"), "save the file as UTF-8"),
        (b"[" * 100_000, "cannot be read"),
    ],
    ids=range(6),
)
def test_bad_text(text, message):
    with pytest.raises(solver.ProblemError, match=message):
        solver.parse(text)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le"])
def test_files_as_editors_save_them(encoding):
    text = json.dumps(GOOD, ensure_ascii=False, indent=1).replace("\n", "\r\n")
    assert solver.parse(text.encode(encoding)) == solver.parse(GOOD)


def test_a_problem_survives_being_written_out():
    problem = solver.parse(GOOD | {"demand": [{"class": "x", "min": [0] * 7}]})
    assert solver.parse(problem.model_dump_json()) == problem


SHIFTS = {"version": 2, "days": 10, "shifts": [{"id": "E"}, {"id": "N"}], "workers": []}


def rule(kind, **fields):
    return worker(**{kind: [{"of": ["E"] if kind == "sequences" else "E"} | fields]})


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"version": 1}, 'days: this field needs "version": 2; shifts: this field needs'),
        ({"days": None}, "weeks: this field is required, or else days"),
        ({"weeks": 1}, "days: give either days or weeks, not both"),
        ({"days": 372}, "days: input should be less than or equal to 371"),
        ({"cyclic": True}, "cyclic: needs a problem in whole weeks"),
        ({"rotation": True}, 'rotation: needs "cyclic": true'),
        ({"days": None, "weeks": 54}, "weeks: input should be less than or equal to 53, unless"),
        ({"rotation": True, "weeks": 201}, "weeks: input should be less than or equal to 200"),
        ({"shifts": []}, "shifts: may not be empty"),
        ({"shifts": [{"id": "O"}]}, "shifts[0].id: must be one letter or digit"),
        ({"shifts": [{"id": "É"}]}, "shifts[0].id: must be one letter or digit"),
        ({"shifts": [{"id": "E\n"}]}, "shifts[0].id: must be one letter or digit"),
        ({"shifts": [{"id": "E"}] * 2}, "shifts[1].id: 'E' is also the id of shifts[0]"),
        ({"demand": [{"shifts": "EX"}]}, "demand[0].shifts: 'X' is an unknown letter"),
        ({"demand": [{"min": [1] * 14}]}, "demand[0].min: has 14 values"),
        (worker(days_off=2), "workers[1].days_off: needs a problem in whole weeks"),
        (
            worker(history="EW"),
            "workers[1].history: 'W' is an unknown letter; it may hold only O, E, N",
        ),
        (worker(current="*" * 10), "workers[1].current: '*' is an unknown letter"),
        (
            worker(requests=[{"day": 0, "off": True, "weight": 1, "shift": "L"}]),
            "requests[0].shift: 'L'",
        ),
        (rule("only", of=""), "workers[1].only[0].of: string should have at least 1"),
        (rule("only", days=[10]), "workers[1].only[0].days: day 10 is past the last day, 9"),
        (rule("counts", of="e"), "workers[1].counts[0].of: 'e' is an unknown letter"),
        (rule("counts", unit="hours"), "counts[0].unit: input should be 'days', 'minutes' or"),
        (rule("counts", weekly=True), "counts[0].weekly: needs a problem in whole weeks"),
        (rule("counts", weekly=True, days=[1]), "counts[0].days: does not go with weekly"),
        (rule("counts", weekly=True, before=1), "counts[0].before: does not go with weekly"),
        (rule("counts", min=3, max=2), "counts[0].min: 3 is above the max of 2"),
        (rule("counts", spread=1), "counts[0].spread: needs a target"),
        (rule("counts", target=10**6, spread=10**6), "a score could pass 1e+14"),
        (rule("runs", unit="weekends", soft_min=2), "runs[0].soft_min: does not go with the unit"),
        (rule("runs", before=2), "runs[0].before: needs the unit weekends"),
        (rule("runs", over=2), "runs[0].over: needs a soft_max"),
        (rule("runs", days=[1]), "runs[0].days: unknown field"),
        (
            rule("runs", unit="weekends", before=1) | {"days": None, "weeks": 1, "cyclic": True},
            "runs[0].before: a cyclic roster has no weekends before it",
        ),
        (rule("sequences", of=["E", "X"]), "sequences[0].of[1]: 'X' is an unknown letter"),
        (rule("sequences", of=["E"] * 8), "sequences[0].of: list should have at most 7 items"),
    ],
)
def test_an_error_in_version_2_names_the_field_and_the_cause(change, message):
    with pytest.raises(solver.ProblemError) as error:
        solver.parse(SHIFTS | change)
    assert message in str(error.value)


@pytest.mark.parametrize("change", [rule("runs", of="W"), {"demand": [{"shifts": "W"}]}])
def test_a_field_of_version_2_needs_that_version(change):
    with pytest.raises(solver.ProblemError, match='this field needs "version": 2'):
        solver.parse(GOOD | change)


def test_version_1_is_written_out_with_no_later_field():
    wish = {"day": 0, "off": True, "weight": 1}
    written = solver.parse(GOOD | worker(requests=[wish]) | {"demand": [{}]}).model_dump_json()
    later = ("days", "shift", "shifts", "rotation", "only", "counts", "runs", "sequences")
    assert not [field for field in later if f'"{field}"' in written]


@given(tiny_shift_problems())
def test_version_2_survives_being_written_out(data):
    problem = solver.parse(data)
    assert solver.parse(problem.model_dump_json()) == problem
    assert solver.parse(problem.model_dump(exclude_defaults=True)) == problem
