import json

import pytest

import solver

GOOD = {"version": 1, "weeks": 1, "workers": [{"id": "Ștefan"}], "demand": []}


def worker(**fields):
    return {"workers": [{"id": "a"}, {"id": "b", **fields}]}


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"version": 2}, "version: input should be 1"),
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
        (worker(history="WX"), "workers[1].history: may hold only the letters W and O"),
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
