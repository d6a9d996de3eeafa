"""A team's priorities, in plain words, as the solver's weights."""

from collections.abc import Mapping
from typing import NamedTuple, Self

from rosters.models import Priority, Team

# By Priority: ignore, a little, matters, matters most.
PAIR = (0, 8, 20, 60)
WISH = (0, 12, 45, 150)  # At "matters", a wish is worth splitting one break for.
WEEKEND = (0, 1, 4, 12)  # Under 4, a lead in weekends is cheaper to keep than to even out.
SPREAD = (0, 1, 3, 12)
SINGLE_DAY_OFF = (0, 3, 8, 20)
LONG_RUN = (0, 5, 12, 60)
LONE_DAY = (0, 12, 30, 90)
# What a weekend pays for lying past the first 2, 3, 4 and 5 of its run. These add up.
WEEKEND_RUN: tuple[dict[int, int], ...] = (
    {},
    {3: 12, 4: 24, 5: 40},
    {2: 3, 3: 15, 4: 100, 5: 100},
    {2: 30, 3: 100, 4: 150},
)
HALF_WEEKEND = (0, 3, 8, 12)
WEEKEND_DAY = (0, 1, 3, 8)
ANY_OF_WEEKEND = (0, 2, 6, 15)
SPARE_WEEKEND_DAY = (0, 4, 10, 20)
HOLIDAY = (0, 4, 12, 36)
UNUSUAL_DAY = (0, 10, 25, 70)
LONG_GAP = (0, 12, 35, 80)
LATER_SHIFT = (0, 4, 10, 25)
EARLIER_SHIFT = (0, 16, 40, 100)
LONE_NIGHT = (0, 10, 25, 60)
NIGHT = (0, 4, 12, 36)
FULL_WEEK = (0, 10, 25, 70)
SPARE_ON_HOLIDAY = (0, 15, 40, 80)
SHORT_REST = 150
UNWANTED_SHIFT = 80
SPARE_NIGHT = 60
ZERO_HOURS_SHIFT = 600  # More than one shift can spare anybody else.
MINUTE_SHORT = 1  # The least that the format allows. A missing shift outweighs any wish.
PACING = 4  # Pairs. More than one day off can gain.
HOLIDAY_OFF = 3  # In pairs. Enough that an extra holiday is taken even as a single day off.
OFF_PATTERN = 5000  # A day that differs from a rotation. More than any other aim can gain by it.
CHANGES_FOR_A_WISH = (0, 5, 9, 25)  # Four let two people exchange a day off.
CHANGES_FOR_A_DAY = 3  # For a working day more or fewer than the pattern's week has.
SWAP = 400  # For a repair to keep a swapped day off. A pin could forbid the only repair.


class PriorityWeights(NamedTuple):
    """The weights in the solver's score that a team's priorities stand for.

    All but the first four are costs of general rules, which `docs/method.md` lists.
    """

    pair: int
    wish: int
    weekend: int
    spread: int
    single_day_off: int = 0
    long_run: int = 0
    lone_day: int = 0
    weekend_run: Mapping[int, int] = WEEKEND_RUN[0]
    half_weekend: int = 0
    weekend_day: int = 0
    any_of_weekend: int = 0
    spare_weekend_day: int = 0
    holiday: int = 0
    unusual_day: int = 0
    long_gap: int = 0
    is_of_version_1: bool = True  # Whether weekends are shared out by `weekend`.
    change: int = 0

    @classmethod
    def of(cls, team: Team, *, repeating: bool = False) -> Self:
        """A repeating week is the paper's problem, where nothing changes from week to week."""
        pair, wish, spread = PAIR[team.long_breaks], WISH[team.wishes], SPREAD[team.even_cover]
        if repeating or team.has_old_priorities:
            return cls(pair, wish, WEEKEND[team.fair_weekends], spread)
        return cls(
            pair=pair,
            wish=wish * 5 // 2,  # It may now cost two single days off, and a weekend worked.
            weekend=0,  # It counts half a weekend as a whole one, and knows no contracts.
            spread=spread,
            single_day_off=SINGLE_DAY_OFF[team.long_breaks],
            long_run=LONG_RUN[team.short_runs],
            lone_day=LONE_DAY[team.short_runs],
            weekend_run=WEEKEND_RUN[team.regular_weekends],
            half_weekend=HALF_WEEKEND[team.regular_weekends],
            weekend_day=WEEKEND_DAY[team.fair_weekends],
            any_of_weekend=ANY_OF_WEEKEND[team.fair_weekends],
            spare_weekend_day=SPARE_WEEKEND_DAY[team.fair_weekends],
            holiday=HOLIDAY[team.fair_holidays],
            unusual_day=UNUSUAL_DAY[team.steady_days],
            long_gap=LONG_GAP[team.steady_days],
            is_of_version_1=False,
        )

    def following_a_pattern(self, team: Team) -> Self:
        changes = CHANGES_FOR_A_WISH[team.wishes]
        wish = changes and changes * OFF_PATTERN + OFF_PATTERN // 2
        return self._replace(change=OFF_PATTERN, wish=wish)


class ShiftWeights(NamedTuple):
    """The further weights of a roster with shifts."""

    later: int
    earlier: int
    lone_night: int
    lone_day: int
    night: int
    full_week: int
    spare_on_holiday: int
    not_preferred: int
    avoided: int

    @classmethod
    def of(cls, team: Team) -> Self:
        blocks, wish = team.shift_blocks, WISH[team.wishes]
        return cls(
            later=LATER_SHIFT[blocks],
            earlier=EARLIER_SHIFT[blocks],
            lone_night=LONE_NIGHT[blocks],
            lone_day=LONE_DAY[team.short_runs],
            night=NIGHT[team.fair_nights],
            full_week=FULL_WEEK[max(team.steady_days, Priority.LOW)],
            spare_on_holiday=SPARE_ON_HOLIDAY[team.fair_holidays],
            not_preferred=wish // 2,
            avoided=wish,
        )
