"""The best roster and the best bound so far, and who is told when they change."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from math import floor, inf
from time import monotonic

from solver.checker import Report, check
from solver.problem import Problem
from solver.result import Progress, Reason, Result, Stage, Status

Listener = Callable[[Progress], None]
Letters = Callable[[], dict[str, str]]

# A result lists its stages in this order. On several threads they may end in any other.
STAGES = ("build", "start", "relax", "round", "improve", "exact", "branch", "explain", "check")


class SolverFaultError(RuntimeError):
    """The search and the checker disagree. This is a bug, and no roster is returned."""


@dataclass
class Incumbent:
    """The best roster and bound so far. It checks a roster before it hands one out."""

    problem: Problem
    listener: Listener | None = None
    started: float = field(default_factory=monotonic)
    judge: Callable[[dict[str, str]], Report] | None = None  # By default, the problem's checker.
    score: int | None = None
    bound: int | None = None
    _letters: Letters | None = None
    _verified: tuple[dict[str, str], int] | None = None
    _stage: str = ""
    _stages: dict[str, Stage] = field(default_factory=dict)

    @contextmanager
    def stage(self, name: str) -> Iterator[None]:
        self.begin(name)
        began = monotonic()
        try:
            yield
        finally:
            self.end(name, monotonic() - began)

    def begin(self, name: str) -> None:
        if name != self._stage:
            self._stage = name
            self._tell()

    def end(self, name: str, seconds: float) -> None:
        """A stage that runs several times is listed once, with its time added up."""
        earlier = self._stages[name].seconds if name in self._stages else 0.0
        self._stages[name] = Stage(name, self.score, self.bound, round(earlier + seconds, 4))

    def offer(self, score: float, letters: Letters) -> None:
        """Keep a roster if it is the best yet. It is spelled out only when somebody asks."""
        if self.score is None or round(score) > self.score:
            self.score, self._letters, self._verified = round(score), letters, None
            if self.listener:
                self._tell(self._checked(letters)[0])

    def tighten(self, bound: float) -> None:
        if bound < (inf if self.bound is None else self.bound):
            self.bound = floor(bound)
            self._tell()

    def result(self) -> Result:
        if self._letters is None:
            return self._result(Status.UNKNOWN, self.bound)
        with self.stage("check"):
            lines, pairs = self._checked(self._letters)
        status = Status.OPTIMAL if self.score == self.bound else Status.FEASIBLE
        seconds, stages = self._seconds(), self._stages_in_order()
        return Result(status, self.score, self.bound, pairs, seconds, lines, stages)

    def infeasible(self, reasons: list[Reason]) -> Result:
        return self._result(Status.INFEASIBLE, None, reasons)

    def _result(
        self, status: Status, bound: int | None, reasons: list[Reason] | None = None
    ) -> Result:
        stages = self._stages_in_order()
        return Result(
            status, bound=bound, seconds=self._seconds(), stages=stages, reasons=reasons or []
        )

    def _checked(self, letters: Letters) -> tuple[dict[str, str], int]:
        self._verified = self._verified or self._check(letters())
        if self.bound is not None and self.score is not None and self.score > self.bound:
            raise SolverFaultError(f"the score {self.score} is above the bound {self.bound}")
        return self._verified

    def _check(self, lines: dict[str, str]) -> tuple[dict[str, str], int]:
        report = self.judge(lines) if self.judge else check(self.problem, lines)
        if report.breaches:
            raise SolverFaultError(f"the roster breaks a rule: {report.breaches[0]}")
        if report.score != self.score:
            raise SolverFaultError(f"the roster scores {report.score}, not {self.score}")
        return lines, report.pairs

    def _stages_in_order(self) -> list[Stage]:
        return [self._stages[name] for name in STAGES if name in self._stages]

    def _seconds(self) -> float:
        return round(monotonic() - self.started, 4)

    def _tell(self, lines: dict[str, str] | None = None) -> None:
        if self.listener:
            self.listener(Progress(self._stage, self.score, self.bound, self._seconds(), lines))
