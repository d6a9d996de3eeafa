"""Planning some days more than are wanted, and dropping them.

A plan that stops at its last day leaves its costs to the next period: runs and weekends in a row
that cannot be broken in time, or a shared week that cannot be completed.
"""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from time import monotonic

from solver.checker import check
from solver.incumbent import Listener
from solver.problem import Problem
from solver.result import Progress, Result, Status
from solver.sharing import shared_out
from solver.solving import closest, solve
from solver.transforms.further_week import free_after, within_limits_of

# The problem alone is solved for its bound, or for the reasons why it has no roster.
OWN_SHARE, OWN_GAP = 0.2, 0.01
SHARING_SHARE = 0.03


@dataclass(frozen=True)
class LookedAhead(Result):
    """Its score and bound are those of the problem alone, where no roster can beat the bound.

    `set_aside` is the part of the gap between them that was given up for the days after it.
    """

    set_aside: int = 0


def looking_ahead(
    problem: Problem,
    longer: Problem,
    *,
    time_limit: float,
    seed: int = 0,
    on_progress: Listener | None = None,
    should_stop: Callable[[], bool] | None = None,
    gap: float = 0.0,
) -> Result:
    """A roster for `problem`, as the beginning of the best one for the `longer` problem.

    If the further days cannot be covered, they are covered as nearly as they can be.
    """
    search = _Search(seed, on_progress or (lambda _: None), should_stop or (lambda: False))
    own = search.alone(problem, time_limit, max(gap, OWN_GAP))
    if own.lines is None:
        return own
    for is_soft in (False, True):
        if search.should_stop():
            break
        left = max(time_limit - search.seconds, time_limit / 3)
        further = within_limits_of(_softened(longer, problem) if is_soft else longer, problem)
        both = search.onward(further, left, gap, own)
        if result := _cut(both, problem, own):
            return replace(result, seconds=search.seconds)
    return replace(own, seconds=search.seconds)


@dataclass(frozen=True)
class _Search:
    """What the searches of one call share."""

    seed: int
    report: Listener
    should_stop: Callable[[], bool]
    began: float = field(default_factory=monotonic)

    @property
    def seconds(self) -> float:
        return round(monotonic() - self.began, 4)

    def alone(self, problem: Problem, time_limit: float, gap: float) -> Result:
        """It takes more than its share of the time only while it has no roster."""
        has_roster = False

        def hear(progress: Progress) -> None:
            nonlocal has_roster
            has_roster = progress.score is not None and progress.bound is not None
            self.report(progress)

        def is_done() -> bool:
            return (has_roster and self.seconds > OWN_SHARE * time_limit) or self.should_stop()

        return self._solve(problem, time_limit, gap, hear, is_done)

    def onward(self, longer: Problem, time_limit: float, gap: float, own: Result) -> Result:
        """Nobody is told why it has no roster, so it stops at that. Nor are they told its score."""
        is_infeasible = False

        def hear(progress: Progress) -> None:
            nonlocal is_infeasible
            is_infeasible |= progress.stage == "explain"
            if progress.score is not None and not is_infeasible:
                self.report(Progress("ahead", own.score, own.bound, self.seconds))

        sharing = SHARING_SHARE * time_limit
        result = self._solve(
            longer, time_limit - sharing, gap, hear, lambda: is_infeasible or self.should_stop()
        )
        return shared_out(longer, result, time_limit=sharing)

    def _solve(
        self, problem: Problem, seconds: float, gap: float, hear: Listener, stop: Callable[[], bool]
    ) -> Result:
        return solve(
            problem, time_limit=seconds, seed=self.seed, on_progress=hear, should_stop=stop, gap=gap
        )


def _softened(longer: Problem, problem: Problem) -> Problem:
    """With demand as a cost. Whoever has no legal line so far ahead is free in the further days."""
    soft = closest(longer)
    workers = [
        worker if worker == softened else free_after(worker, problem.days)
        for worker, softened in zip(longer.workers, soft.workers, strict=True)
    ]
    return soft.with_workers(workers)


def _cut(both: Result, problem: Problem, own: Result) -> LookedAhead | None:
    if both.lines is None or both.score is None:
        return None
    lines = {worker.id: both.lines[worker.id][: problem.days] for worker in problem.workers}
    report = check(problem, lines)
    if report.breaches:  # Then `longer` has other rules on the first days, and is no guide.
        return None
    set_aside = 0
    if own.bound is not None and both.bound is not None:
        set_aside = max(own.bound - report.score - (both.bound - both.score), 0)
    return LookedAhead(
        status=Status.OPTIMAL if report.score == own.bound else Status.FEASIBLE,
        score=report.score,
        bound=own.bound,
        pairs=report.pairs,
        lines=lines,
        stages=own.stages,
        set_aside=set_aside,
    )
