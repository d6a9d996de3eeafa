"""The solver's input: format version 1, as `docs/problem-format.md` defines it."""

from collections.abc import Iterable
from typing import Annotated, Literal, Self

from pydantic import BaseModel, ConfigDict, Field

MAX_WEEKS = 53
MAX_WORKERS = 200_000
MAX_WORKER_WEEKS = 200_000
MAX_PAPER_WORKERS = 10_000
MAX_DEMAND_ROWS = 500
MAX_NUMBER = 1_000_000
MAX_SCORE = 10**14  # The search counts in floats, which hold whole numbers up to 9 * 10**15.
MAX_FILE_BYTES = 64 * 2**20

WORK, OFF = "W", "O"

Number = Annotated[int, Field(ge=0, le=MAX_NUMBER)]
Range = Annotated[list[Number], Field(min_length=2, max_length=2)]
Letters = Annotated[str, Field(pattern=r"^[WO]*$", max_length=10_000)]


class ProblemError(ValueError):
    """The input is no problem that can be solved. The message names the field and the cause."""


class Part(BaseModel):
    """A part of a problem. It cannot be changed in place, and it refuses unknown fields."""

    model_config = ConfigDict(extra="forbid", frozen=True, strict=True, serialize_by_alias=True)

    def changed(self, **fields: object) -> Self:
        """A copy with these fields replaced. Unlike `model_copy`, it validates them."""
        return self.model_validate(vars(self) | fields, by_name=True)


class Weights(Part):
    """What a pair of days off earns, and what weekends worked and changed days lose."""

    pair: Number = 1
    weekend: Number = 0
    change: Number = 0


class Request(Part):
    """A wish to be off, or at work, on one day. The score loses its weight if it is not met."""

    day: Number
    off: bool
    weight: Number


class Worker(Part):
    """One worker's hard rules and wishes. Days are numbers, from 0."""

    id: Annotated[str, Field(min_length=1)]
    classes: list[str] = Field(default_factory=list)
    days_off: Number | Range | None = None
    leave: list[Number] = Field(default_factory=list)
    days_off_by_week: list[Range] | None = None
    total_days_off: Range | None = None
    must_work: list[Number] = Field(default_factory=list)
    must_off: list[Number] = Field(default_factory=list)
    max_work_run: Number | None = None
    min_work_run: Number = 1
    min_off_run: Number = 1
    max_weekends: Number | None = None
    history: Letters = ""
    weekends_before: Annotated[int, Field(ge=0, le=1000)] = 0
    requests: list[Request] = Field(default_factory=list)
    current: Letters | None = None

    def quotas(self, weeks: int) -> list[tuple[int, int]]:
        """The least and most days off in each week, leave included."""
        if self.days_off_by_week is not None:
            return [(least, most) for least, most in self.days_off_by_week]
        if isinstance(self.days_off, int):
            least = most = self.days_off
        else:
            least, most = self.days_off or (0, 7)
        leave = [0] * weeks
        for day in set(self.leave):
            leave[day // 7] += 1
        return [(min(7, least + extra), min(7, most + extra)) for extra in leave]


class Demand(Part):
    """How many of one class should be at work on each day: hard limits, and a soft target."""

    skill: str | None = Field(default=None, alias="class")
    min: list[Number] | None = None
    max: list[Number] | None = None
    target: list[Number] | None = None
    over: Number = 0
    under: Number = 0
    spread: Number = 0

    def counts(self, worker: Worker) -> bool:
        return self.skill is None or self.skill in worker.classes


class Problem(Part):
    """Build one with `solver.parse`, which also checks the fields against each other."""

    version: Literal[1] = 1
    weeks: Annotated[int, Field(ge=1, le=MAX_WEEKS)]
    cyclic: bool = False
    weekends: list[list[Number]] | None = None
    weights: Weights = Weights()
    workers: Annotated[list[Worker], Field(max_length=MAX_WORKERS)]
    demand: list[Demand] = Field(max_length=MAX_DEMAND_ROWS, default_factory=list)

    @property
    def days(self) -> int:
        return 7 * self.weeks

    @property
    def week_windows(self) -> list[range]:
        """The days of each week."""
        return [range(first, first + 7) for first in range(0, self.days, 7)]

    @property
    def weekend_groups(self) -> list[list[int]]:
        if self.weekends is not None:
            return self.weekends
        return [[7 * week + 5, 7 * week + 6] for week in range(self.weeks)]

    def daily(self, values: list[int]) -> list[int]:
        """One of a demand row's lists, with a value for every day."""
        return values * (self.days // len(values))

    def with_workers(self, workers: Iterable[Worker]) -> Self:
        return self.changed(workers=list(workers))
