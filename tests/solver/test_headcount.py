import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import solver


@pytest.mark.parametrize(
    ("demand", "together", "workers"),
    [
        ([17, 13, 15, 19, 14, 16, 11], True, 23),  # Winston's post office.
        ([17, 13, 15, 19, 14, 16, 11], False, 21),
        ([20, 16, 13, 16, 19, 14, 12], True, 22),  # LINGO's staffing example.
        ([17, 13, 14, 15, 18, 24, 22], True, 25),  # Frontline's amusement park.
        ([6] * 7, True, 9),
        ([0] * 7, True, 0),
        ([0] * 7, False, 0),
    ],
)
def test_known_answers(demand, together, workers):
    assert solver.headcount(demand, together=together).workers == workers


@settings(max_examples=40)
@given(st.lists(st.integers(0, 6), min_size=7, max_size=7), st.integers(0, 6), st.booleans())
def test_that_many_do_it_and_one_fewer_cannot(demand, days_off, together):
    answer = solver.headcount(demand, days_off=days_off, together=together)
    lines = [line for line, count in answer.lines.items() for _ in range(count)]
    contract = {"days_off": days_off, "min_off_run": days_off if together else 1}

    def team(size):
        workers = [{"id": str(n), **contract} for n in range(size)]
        return solver.parse(
            {"weeks": 1, "cyclic": True, "workers": workers, "demand": [{"min": demand}]}
        )

    assert len(lines) == answer.workers
    assert not solver.check(
        team(len(lines)), {str(n): line for n, line in enumerate(lines)}
    ).breaches
    assert not lines or solver.solve(team(len(lines) - 1)).status == "infeasible"


@pytest.mark.parametrize(("demand", "days_off"), [([1] * 6, 2), ([-1] * 7, 2), ([1] * 7, 7)])
def test_bad_input(demand, days_off):
    with pytest.raises(solver.ProblemError):
        solver.headcount(demand, days_off=days_off)


def test_a_closed_day_is_one_of_everybodys_days_off():
    shop = [4, 4, 4, 5, 6, 7, 0]
    anywhere, together = (solver.headcount(shop, closed=[6], together=t) for t in (False, True))
    assert (anywhere.workers, anywhere.cover[6], together.workers, together.cover[6]) == (
        7,
        0,
        11,
        0,
    )
    with pytest.raises(solver.ProblemError, match="no blocks"):
        solver.headcount([1, 1, 0, 1, 1, 1, 0], closed=[2, 6], together=True)
