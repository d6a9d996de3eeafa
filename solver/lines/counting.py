"""The `counts` rules: what each step of a line adds to one, and the machine that keeps count."""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from math import gcd
from typing import NamedTuple

import numpy as np

from solver.compiled import Floats, Ints
from solver.lines.calendar import Calendar, Role
from solver.lines.machines import FORBIDDEN, Machine
from solver.rules import Count

UNCOUNTED, COUNTED, UNLESS_YESTERDAY = range(3)
MOST_ENTRIES = 2_000_000  # In a machine's table.

Track = tuple[Count, ...]  # Counts whose days do not overlap, so that one counter serves them all.


class Tally(NamedTuple):
    """One count, in steps of `unit`: the greatest common divisor of what a day can add."""

    rule: Count
    unit: int
    roles: Ints  # [day]: UNCOUNTED, COUNTED or UNLESS_YESTERDAY
    adds: Ints  # [role, symbol]
    least: int
    most: int

    @property
    def span(self) -> range:
        return _span(self.rule)

    def cost(self, counts: Ints) -> Floats:
        rule = self.rule
        excess = rule.before - rule.target + float(self.unit) * counts
        straight = np.maximum(rule.over * excess, -rule.under * excess)
        return np.asarray(straight + rule.spread * excess**2)


def weekend_tags(counts: Iterable[Count], letters: str) -> tuple[int, ...]:
    """For each letter, a number that tells which counts of weekends it adds to. 0 is none."""
    sets = sorted({rule.letters for rule in counts if rule.unit == "weekends"})
    tags = {(False,) * len(sets): 0}
    return tuple(tags.setdefault(tuple(x in each for each in sets), len(tags)) for x in letters)


@lru_cache(maxsize=4096)
def tally_of(rule: Count, tags: tuple[int, ...], calendar: Calendar) -> Tally:
    sizes = calendar.minutes if rule.unit == "minutes" else (1,) * len(tags)
    today = np.array([x in rule.letters for x in calendar.letters]) * sizes
    unit = gcd(*today.tolist()) or 1
    adds = np.zeros((3, max(tags) + 1, len(tags)), np.int64)
    adds[COUNTED:] = today // unit
    roles = np.zeros(calendar.days, np.int64)
    roles[list(rule.days)] = COUNTED
    if rule.unit == "weekends":
        parts = np.frombuffer(calendar.roles, np.uint8)
        roles[parts == Role.NONE] = UNCOUNTED
        roles[(parts == Role.SECOND) & (roles * np.roll(roles, 1) > 0)] = UNLESS_YESTERDAY
        adds[UNLESS_YESTERDAY, np.array(tags)[today > 0]] = 0
    least, most = max(-((rule.before - rule.least) // unit), 0), int(np.sum(roles > 0) * adds.max())
    if rule.most is not None:
        most = min(most, (rule.most - rule.before) // unit)
    return Tally(rule, unit, roles, adds.reshape(3, -1), least, most)


def tracks_of(counts: Iterable[Count]) -> list[Track]:
    """In the order in which they deserve a place in a network's state.

    Short counts come first, since they cost little. Then come those that multipliers serve worst:
    limits on both sides, and weekends.
    """
    tracks: list[list[Count]] = []
    for rule in sorted(counts, key=lambda rule: _span(rule).start):
        for track in tracks:
            last = track[-1]
            if (last.letters, last.unit) == (rule.letters, rule.unit) and (
                _span(last).stop <= _span(rule).start
            ):
                track.append(rule)
                break
        else:
            tracks.append([rule])

    def urgency(track: Track) -> tuple[int, bool, bool]:
        weeks = max(len(_span(rule)) + 6 for rule in track) // 7
        return weeks, not track[0].least, track[0].unit != "weekends"

    return sorted(map(tuple, tracks), key=urgency)


def mean_states(tallies: Sequence[Tally], days: int) -> float:
    """About how many values the counter can have on a day."""
    return 1 + sum(_top(tally) * len(tally.span) for tally in tallies) / (3 * days)


def counting_machine(tallies: Sequence[Tally]) -> Machine | None:
    """Its state is the count so far. It charges each step what that adds to the cost."""
    days, symbols = len(tallies[0].roles), tallies[0].adds.shape[1]
    shape = days, max(map(_top, tallies)) + 1, symbols
    if np.prod(shape) > MOST_ENTRIES:
        return None
    after, cost = np.zeros(shape, np.int32), np.zeros(shape)
    before = np.arange(shape[1])[:, None]
    for tally in tallies:
        span = slice(tally.span.start, tally.span.stop)
        adds = tally.adds[tally.roles[span]]
        most_each_day = adds.max(axis=1)
        still_possible = (most_each_day.sum() - most_each_day.cumsum())[:, None, None]
        counts = before + adds[:, None]
        legal = (counts + still_possible >= tally.least) & (counts <= tally.most)
        following = np.minimum(counts, _top(tally))
        following[-1] = 0
        after[span] = np.where(legal, following, FORBIDDEN)
        if tally.rule.has_costs:
            cost[span] = tally.cost(counts) - tally.cost(before)
            cost[span.start] = tally.cost(counts[0])
    return Machine(np.arange(days), after, cost, np.zeros(shape[1], np.int64), 0)


def _top(tally: Tally) -> int:
    """The highest count that the rule can tell from those above it."""
    alike_from_least = tally.rule.most is None and not tally.rule.has_costs
    return max(min(tally.least, tally.most) if alike_from_least else tally.most, 0)


def _span(rule: Count) -> range:
    return range(rule.days[0], rule.days[-1] + 1) if rule.days else range(1)
