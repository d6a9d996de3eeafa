"""The solver's output."""

from dataclasses import asdict, dataclass, field
from enum import StrEnum
from typing import Any


class Status(StrEnum):
    """`OPTIMAL` and `INFEASIBLE` are proved. `UNKNOWN` means that time ran out first."""

    OPTIMAL = "optimal"
    FEASIBLE = "feasible"
    INFEASIBLE = "infeasible"
    UNKNOWN = "unknown"


@dataclass(frozen=True)
class Stage:
    """Where a stage left the score and the bound, and the time spent in it."""

    name: str
    score: int | None
    bound: int | None
    seconds: float


@dataclass(frozen=True)
class Progress:
    """Reported when a stage starts, and when the score or the bound improves."""

    stage: str
    score: int | None
    bound: int | None
    seconds: float
    lines: dict[str, str] | None = None  # Set when the roster is new. It has been checked.


@dataclass(frozen=True)
class Reason:
    """One rule in a set that cannot all hold."""

    rule: str
    workers: list[str]
    skill: str | None
    days: list[int]
    message: str
    limit: list[int] = field(default_factory=list)  # A number, a range, or demand for each day.
    supply: int | None = None  # The nearest that the workers can come to that demand, in all.
    name: str | None = None  # Of a general rule.
    shifts: str | None = None  # The letters that a general rule or a row of demand is about.
    conflict: int = 0  # Reasons with the same number belong to one set.

    def to_dict(self) -> dict[str, Any]:
        return {"class" if key == "skill" else key: value for key, value in asdict(self).items()}


@dataclass(frozen=True)
class Result:
    """The best roster that was found, with a bound on any other; or why there is none."""

    status: Status
    score: int | None = None
    bound: int | None = None
    pairs: int | None = None
    seconds: float = 0.0
    lines: dict[str, str] | None = None
    stages: list[Stage] = field(default_factory=list)
    reasons: list[Reason] = field(default_factory=list)

    def to_dict(self) -> dict[str, Any]:
        """The result as `docs/problem-format.md` defines it."""
        return vars(self) | {
            "status": self.status.value,
            "stages": [asdict(stage) for stage in self.stages],
            "reasons": [reason.to_dict() for reason in self.reasons],
        }
