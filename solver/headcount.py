"""The fewest workers that cover a repeating week."""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import cycle, islice, pairwise
from math import ceil, inf

from solver.budget import Budget
from solver.problem import MAX_NUMBER, OFF, WORK, ProblemError


@dataclass(frozen=True)
class Headcount:
    """The fewest workers that cover a week, and how they do it."""

    workers: int
    lines: dict[str, int]  # A roster that does it: how many workers take each line.
    cover: list[int]


def headcount(
    demand: Sequence[int],
    *,
    days_off: int = 2,
    together: bool = False,
    closed: Collection[int] = (),
) -> Headcount:
    """With `together`, everyone's days off form one block, which may wrap round the week.

    The `closed` days are among everyone's days off.
    """
    if len(demand) != 7:
        raise ProblemError(f"demand: has {len(demand)} values, but needs one for each of 7 days")
    if not all(0 <= need <= MAX_NUMBER for need in demand):
        raise ProblemError(f"demand: each value must be from 0 to {MAX_NUMBER:,}")
    if not 0 <= days_off <= 6:
        raise ProblemError("days_off: must be from 0 to 6")
    if not all(0 <= day < 7 and demand[day] == 0 for day in closed) or len({*closed}) == 7:
        raise ProblemError("closed: must be some of the days 0 to 6, with no demand on them")
    days_off = max(days_off, len({*closed}))
    lines = +(_in_blocks if together else _anywhere)(demand, days_off, closed)
    cover = [sum(count for line, count in lines.items() if line[day] == WORK) for day in range(7)]
    return Headcount(lines.total(), dict(lines), cover)


def _anywhere(demand: Sequence[int], days_off: int, closed: Collection[int]) -> Counter[str]:
    """The busiest day and the week's total each set a floor, and the higher one can be reached."""
    workers = max(*demand, ceil(sum(demand) / (7 - days_off)))
    cover = list(demand)
    for day in (day for day in range(7) if day not in closed):
        cover[day] += min(workers - cover[day], workers * (7 - days_off) - sum(cover))
    # Deal the days' work out in a circle. No day has enough to come round to anyone twice.
    starts = [sum(cover[:day]) % max(workers, 1) for day in range(7)]
    edges = sorted({*starts, workers})
    lines: Counter[str] = Counter()
    for first, end in pairwise(edges):
        lines[
            _line({day for day in range(7) if (first - starts[day]) % workers >= cover[day]})
        ] += end - first
    return lines


def _in_blocks(demand: Sequence[int], days_off: int, closed: Collection[int]) -> Counter[str]:
    # Imported late, so that importing the package stays quick.
    from scipy import sparse

    from solver.integer import maximise

    blocks = [_line(list(islice(cycle(range(7)), first, first + days_off))) for first in range(7)]
    works = sparse.coo_array([[float(line[day] == WORK) for line in blocks] for day in range(7)])
    most = [max(demand) * all(line[day] == OFF for day in closed) for line in blocks]
    answer = maximise([-1] * 7, most, works, demand, [inf] * 7, budget=Budget(inf))
    if answer.values is None:
        raise ProblemError("closed: no blocks of days off that take these days in cover the week")
    lines: Counter[str] = Counter()
    for line, count in zip(blocks, answer.values.tolist(), strict=True):
        lines[line] += count
    return lines


def _line(off: Collection[int]) -> str:
    return "".join(OFF if day in off else WORK for day in range(7))
