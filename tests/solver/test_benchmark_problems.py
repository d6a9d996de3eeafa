import json

import pytest

import solver
from benchmarks.problems import KINDS, generate


@pytest.mark.parametrize(("kind", "letters"), [("humane", "OW"), ("ward", "OELN")])
@pytest.mark.parametrize("weeks", [1, 4])
def test_version_2_problems_parse(kind, letters, weeks):
    problem = solver.parse(json.dumps(generate(kind, 12, weeks, seed=1)))

    assert (problem.version, problem.letters, problem.weeks) == (2, letters, weeks)
    assert len(problem.workers) == 12
    assert all(worker.runs for worker in problem.workers)


@pytest.mark.parametrize("kind", KINDS)
def test_the_seed_decides_the_problem(kind):
    first = generate(kind, 12, 2, seed=1)

    assert generate(kind, 12, 2, seed=1) == first
    assert generate(kind, 12, 2, seed=2) != first
