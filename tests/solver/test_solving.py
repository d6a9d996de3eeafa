"""How `solve` behaves: progress, stopping, seeds and faults."""

import subprocess
import sys
import threading
from collections import Counter

import cvxpy
import pytest

import solver
from benchmarks.problems import generate
from solver.incumbent import SolverFaultError
from solver.tight.model import Model
from solver.tight.tasks import Tasks
from tests.support.outside import ROOT

TEAM = generate("team", 60, 4, seed=1)


def equal_workers(count, **problem):
    return {"workers": [{"id": str(n), "days_off": 2} for n in range(count)]} | problem


def test_the_cone_program_is_on_the_main_path(monkeypatch):
    solved, solve = [], cvxpy.Problem.solve

    def spy(program, **options):
        solved.append(program)
        return solve(program, **options)

    solver.prepare()
    monkeypatch.setattr(cvxpy.Problem, "solve", spy)
    result = solver.solve(TEAM, iterations=0)
    assert any(isinstance(each, cvxpy.SOC) for each in solved[0].constraints)
    stages = {stage.name: stage for stage in result.stages}
    assert stages["relax"].bound >= result.bound
    assert stages["round"].score > stages["start"].score


def test_each_better_roster_is_reported_and_is_valid():
    reports = []
    result = solver.solve(TEAM, iterations=3, on_progress=reports.append)
    rosters = [report for report in reports if report.lines]
    checked = [solver.check(solver.parse(TEAM), report.lines) for report in rosters]
    assert rosters[0].stage == "start"
    assert [(c.score, c.breaches) for c in checked] == [(r.score, []) for r in rosters]
    assert [report.score for report in rosters] == sorted({report.score for report in rosters})
    assert rosters[-1].lines == result.lines


def test_stopping_keeps_the_best_so_far():
    reports = []
    result = solver.solve(
        TEAM,
        time_limit=300,
        on_progress=reports.append,
        should_stop=lambda: any(report.lines for report in reports),
    )
    assert result.status == "feasible"
    assert result.lines == next(report.lines for report in reports if report.lines)


@pytest.mark.parametrize("limit", [{"time_limit": 1e-9}, {"should_stop": lambda: True}])
def test_running_out_of_time_is_not_infeasibility(limit):
    result = solver.solve(TEAM, **limit)
    assert (result.status, result.lines, result.reasons) == ("unknown", None, [])


@pytest.mark.parametrize("problem", [TEAM, generate("ward", 12, 2, seed=1)], ids=["team", "ward"])
def test_a_seed_and_an_iteration_limit_give_the_same_roster_on_any_number_of_cores(problem):
    first, again, other = (
        solver.solve(problem, seed=seed, iterations=6, time_limit=limit, threads=threads).lines
        for seed, limit, threads in ((4, 100, 1), (4, 500, 3), (5, 100, 2))
    )
    assert first == again != other


def test_the_search_runs_on_every_thread_and_calls_back_on_the_callers(monkeypatch):
    all_here, searching, calling = threading.Barrier(3, timeout=60), set(), set()

    def together(*_):
        searching.add(threading.get_ident())
        all_here.wait()
        yield from ()

    for task in ("improve", "exact"):
        monkeypatch.setattr(Tasks, task, together)
    solver.solve(
        generate("team", 60, 4, seed=1),
        iterations=3,
        threads=3,
        on_progress=lambda _: calling.add(threading.get_ident()),
        should_stop=lambda: bool(calling.add(threading.get_ident())),
    )
    assert (len(searching), calling) == (3, {threading.get_ident()})


def test_an_error_on_another_thread_reaches_the_caller(monkeypatch):
    monkeypatch.setattr(Tasks, "round", lambda *_: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        solver.solve(TEAM, iterations=0)


def test_it_stops_as_soon_as_the_score_is_within_the_gap():
    reports = []
    problem = generate("team", 100, 8, seed=1)
    result = solver.solve(problem, gap=0.002, time_limit=3000, on_progress=reports.append)
    assert result.status == "feasible"
    near = [(r.score, r.bound) for r in reports if r.score and r.score >= 0.998 * r.bound]
    assert set(near) == {(result.score, result.bound)}


def test_ties_do_not_favour_the_first_workers():
    problem = equal_workers(4, weeks=1, weights={"weekend": 5}, demand=[{"min": [2] * 7}])
    lucky = Counter(
        worker
        for seed in range(40)
        for worker, line in solver.solve(problem, seed=seed).lines.items()
        if line.endswith("OO")
    )
    assert len(lucky) == 4
    assert max(lucky.values()) < 2 * min(lucky.values())


def test_a_cyclic_roster_of_several_weeks_joins_its_ends():
    worker = {"id": "a", "total_days_off": [2, 2], "must_off": [0], "min_off_run": 2}
    result = solver.solve({"weeks": 3, "cyclic": True, "workers": [worker | {"must_work": [1]}]})
    assert result.lines == {"a": "O" + "W" * 19 + "O"}
    assert (result.status, result.pairs) == ("optimal", 1)


def test_the_longest_horizon():
    problem = generate("team", 3, 53, seed=1)
    result = solver.solve(problem, iterations=0, time_limit=300)
    assert result.score <= result.bound
    assert solver.check(solver.parse(problem), result.lines).breaches == []


def crash(program, **options):
    raise cvxpy.SolverError("no luck")


def one_step(program, solve=cvxpy.Problem.solve, **options):
    return solve(program, **options, max_iter=1)


def wrong_prices(program, solve=cvxpy.Problem.solve, **options):
    solve(program, **options)
    balance = program.constraints[0]
    balance.save_dual_value(-50 * balance.dual_value)


@pytest.mark.parametrize("fault", [crash, one_step, wrong_prices])
def test_a_faulty_conic_solver_costs_neither_the_roster_nor_the_bound(monkeypatch, fault):
    reachable = solver.solve(TEAM, iterations=3).score
    monkeypatch.setattr(cvxpy.Problem, "solve", fault)
    result = solver.solve(TEAM, iterations=1)
    assert solver.check(solver.parse(TEAM), result.lines).breaches == []
    assert 0.98 * reachable <= result.score <= result.bound
    assert result.bound >= reachable


def test_a_wrong_roster_never_leaves_the_solver(monkeypatch):
    solver.prepare()
    monkeypatch.setattr(Model, "letters", lambda *_: {"0": "WWWWWWW"})
    with pytest.raises(SolverFaultError, match="days_off"):
        solver.solve(equal_workers(1, weeks=1))


def test_no_workers():
    assert solver.solve({"weeks": 1, "workers": []}).status == "optimal"
    needy = solver.solve({"weeks": 1, "workers": [], "demand": [{"min": [0, 1] + [0] * 5}]})
    assert (needy.status, needy.reasons[0].days) == ("infeasible", [1])


def test_the_largest_weights():
    demand = [{"target": [2000] * 7, "spread": 10**6, "under": 10**6}]
    problem = equal_workers(5, weeks=2, weights={"pair": 10**6}, demand=demand)
    result = solver.solve(problem, iterations=2)
    assert solver.check(solver.parse(problem), result.lines).score == result.score <= result.bound


@pytest.mark.parametrize(
    "bad", [{"time_limit": 0}, {"method": "luck"}, {"seed": -1}, {"gap": 2}, {"threads": 0}]
)
def test_bad_arguments(bad):
    with pytest.raises(ValueError, match=next(iter(bad))):
        solver.solve(TEAM, **bad)


def test_checking_a_roster_loads_neither_django_nor_the_heavy_libraries():
    code = "import solver, sys; print({'django', 'cvxpy', 'numba'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True) == "set()\n"
