"""The solver's input, as `docs/problem-format.md` defines it."""

import pickle
from collections.abc import Iterable
from typing import Annotated, Any, Literal, Self

from pydantic import BaseModel, ConfigDict, Field

MAX_WEEKS = 53
MAX_DAYS = 7 * MAX_WEEKS
MAX_ROTATION_WEEKS = 200
LONGEST_HISTORY = 10_000
MAX_SHIFTS = 40
MAX_RULES = 1000  # Of each kind, for each worker.
MAX_WORKERS = 200_000
MAX_WORKER_WEEKS = 200_000
MAX_PAPER_WORKERS = 10_000
MAX_DEMAND_ROWS = 500
MAX_NUMBER = 1_000_000
MAX_SCORE = 10**14  # The search counts in floats, which hold whole numbers up to 9 * 10**15.
MAX_FILE_BYTES = 64 * 2**20

WORK, OFF = "W", "O"
ANY_SHIFT = "*"

Number = Annotated[int, Field(ge=0, le=MAX_NUMBER)]
Range = Annotated[list[Number], Field(min_length=2, max_length=2)]
Letters = Annotated[str, Field(max_length=LONGEST_HISTORY)]
LetterSet = Annotated[str, Field(min_length=1, max_length=100)]


def _unset(value: object) -> bool:
    return not value


def _since_version_2(**options: Any) -> Any:
    """A field that is left out of a dump while unused, so that version 1 is written as it was."""
    return Field(exclude_if=_unset, **options)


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
    shift: LetterSet | None = _since_version_2(default=None)


class Shift(Part):
    """A way to work a day. Its id is the letter that stands for it in a line."""

    id: Annotated[str, Field(pattern=r"^[A-NP-Za-z0-9]$")]
    minutes: Number = 0


class Rule(Part):
    """One of the four general rules. Breaches and reasons repeat its `name`."""

    name: Annotated[str, Field(max_length=200)] | None = None


class OnlyRule(Rule):
    """On `days`, by default all, the letter is one `of` these."""

    of: LetterSet
    days: list[Number] | None = None


class CountRule(Rule):
    """Limits and costs on `before` plus what the line has `of` these letters on `days`."""

    of: LetterSet
    unit: Literal["days", "minutes", "weekends"] = "days"
    days: list[Number] | None = None
    weekly: bool = False
    before: Number = 0
    min: Number | None = None
    max: Number | None = None
    target: Number | None = None
    over: Number = 0
    under: Number = 0
    spread: Number = 0


class RunRule(Rule):
    """Limits and costs on each stretch of days, or of weekends, that is made `of` these letters."""

    of: LetterSet
    unit: Literal["days", "weekends"] = "days"
    before: Number = 0
    min: Number | None = None
    max: Number | None = None
    soft_min: Number | None = None
    under: Number = 0
    soft_max: Number | None = None
    over: Number = 0


class SequenceRule(Rule):
    """Days in a row, the last of them among `days`, that cost `weight` or else are forbidden."""

    of: Annotated[list[LetterSet], Field(min_length=1, max_length=7)]
    days: list[Number] | None = None
    weight: Number | None = None


class Worker(Part):
    """One worker's rules and wishes. Days are numbers, from 0."""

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
    only: list[OnlyRule] = _since_version_2(default_factory=list, max_length=MAX_RULES)
    counts: list[CountRule] = _since_version_2(default_factory=list, max_length=MAX_RULES)
    runs: list[RunRule] = _since_version_2(default_factory=list, max_length=MAX_RULES)
    sequences: list[SequenceRule] = _since_version_2(default_factory=list, max_length=MAX_RULES)

    @property
    def has_general_rules(self) -> bool:
        return bool(self.only or self.counts or self.runs or self.sequences)

    def likeness(self) -> bytes:
        """A key that is quick to make. Workers with the same one differ only in their ids."""
        return pickle.dumps([*(vars(self) | {"id": None}).values()])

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
    shifts: LetterSet | None = _since_version_2(default=None)

    def counts(self, worker: Worker) -> bool:
        return self.skill is None or self.skill in worker.classes


class Problem(Part):
    """Build one with `solver.parse`, which also checks the fields against each other."""

    version: Literal[1, 2] = 1
    weeks: Annotated[int, Field(ge=1, le=MAX_ROTATION_WEEKS)] | None = _since_version_2(
        default=None
    )
    cyclic: bool = False
    weekends: list[list[Number]] | None = None
    weights: Weights = Weights()
    workers: Annotated[list[Worker], Field(max_length=MAX_WORKERS)]
    demand: list[Demand] = Field(max_length=MAX_DEMAND_ROWS, default_factory=list)
    day_count: int | None = _since_version_2(default=None, alias="days", ge=1, le=MAX_DAYS)
    shifts: list[Shift] | None = _since_version_2(default=None, min_length=1, max_length=MAX_SHIFTS)
    rotation: bool = _since_version_2(default=False)

    @property
    def days(self) -> int:
        return self.day_count or 7 * (self.weeks or 0)

    @property
    def demand_days(self) -> int:
        """How many days demand has. A rotation's are the weekdays, each over all the weeks."""
        return 7 if self.rotation else self.days

    @property
    def people_per_worker(self) -> int:
        """In a rotation, each worker stands for one person in each of its weeks."""
        return self.days // self.demand_days

    @property
    def letters(self) -> str:
        """All that a line may hold: `OFF`, and then each shift's id."""
        return OFF + ("".join(shift.id for shift in self.shifts) if self.shifts else WORK)

    @property
    def minutes(self) -> dict[str, int]:
        """The length of each of the letters."""
        given = {shift.id: shift.minutes for shift in self.shifts or ()}
        return dict.fromkeys(self.letters, 0) | given

    @property
    def week_windows(self) -> list[range]:
        """The days of each week. The last may be cut short."""
        return [range(first, min(first + 7, self.days)) for first in range(0, self.days, 7)]

    @property
    def weekend_groups(self) -> list[list[int]]:
        if self.weekends is not None:
            return self.weekends
        return [list(week[5:]) for week in self.week_windows if week[5:]]

    def spelled_out(self, letter_set: str | None) -> str:
        """Each letter of a set once, in the order of `letters`. No set means every shift."""
        letters = self.letters
        if letter_set is None or letter_set == ANY_SHIFT:
            return letters[1:]
        named = letter_set.replace(ANY_SHIFT, letters[1:])
        return "".join(letter for letter in letters if letter in named)

    def daily(self, values: list[int]) -> list[int]:
        """One of a demand row's lists, with a value for each of the `demand_days`."""
        return (values * (self.days // len(values) + 1))[: self.demand_days]

    def with_workers(self, workers: Iterable[Worker]) -> Self:
        return self.changed(workers=list(workers))
