"""Which days somebody would have worked, where no roster says."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple, Self

from rosters.domain.calendars.closures import WEEK, Closures
from rosters.domain.leave.published_work import WorkingDays
from rosters.models import Worker


class Estimate(NamedTuple):
    """The days to charge, likeliest first. Without the first `fewest`, a week has too many off."""

    days: list[date]
    fewest: int


@dataclass(frozen=True)
class UsualWeek:
    """What a team's week says about the days that its people work."""

    weekend: frozenset[int]
    staffed: frozenset[int]
    days_of_rest: frozenset[int]  # Where an ordinary day off is taken to lie.

    @classmethod
    def of(cls, team: int, closures: Closures, weekend_days: Collection[int]) -> Self:
        """In a shop that closes on Sundays, Saturday is a working day like any other."""
        weekend, working = frozenset(weekend_days), closures.working_weekdays(team)
        days_of_rest = weekend if working == WEEK else weekend - working
        return cls(weekend, closures.staffed_weekdays(team), days_of_rest)

    def usual_days(self, worker: Worker, away: list[date]) -> set[date]:
        """Of one leave. A weekend alone costs a day where weekends are worked, or all would ask."""
        usual = {
            day
            for day in away
            if day.weekday() not in self.days_of_rest or day.weekday() in worker.on(day).always_on
        }
        staffed = [
            day
            for day in away
            if day.weekday() in self.staffed and day.weekday() not in worker.on(day).always_off
        ]
        return usual or set(staffed[:1])

    def estimate(
        self,
        worker: Worker,
        away: list[date],
        usual: set[date],
        others: WorkingDays,
        closed: set[date],
    ) -> Estimate:
        """For the days `away` of one week, whose `others` are known: as a rule, the `usual` ones.

        It gives fewer if the contract has fewer working days. It gives more if the worker would
        otherwise get more ordinary days off than the contract has.
        """
        workable = [d for d in away if d.weekday() not in worker.always_off and d not in closed]
        workable.sort(key=lambda day: (day not in usual, self._is_at_weekend(worker, day)))
        all_off = {day.weekday() for day in (*away, *others)} | set(worker.always_off)
        if self.weekend.isdisjoint(self.staffed):  # Then nobody makes up for a closed weekday.
            all_off -= {day.weekday() for day in closed} - self.weekend - set(worker.always_off)
        already = sum(others.values())
        fewest = max(len(all_off) - worker.weekly_days_off - already, 0)
        count = min(max(len(usual.intersection(workable)), fewest), worker.working_days - already)
        return Estimate(workable[: max(count, 0)], fewest)

    def surplus(
        self, worker: Worker, away: list[date], charged: set[date], optional: list[date]
    ) -> list[date]:
        """Those of the `optional` days to leave out, so that seven days cost one week's at most.

        Weeks are estimated one by one, which overcharges leave that has a part of two.
        """
        if not away:
            return []
        weekly = max(worker.on(day).working_days for day in away)
        weeks, days = divmod(len(away), 7)
        too_many = len(charged.intersection(away)) - weekly * weeks - min(days, weekly)
        optional = [day for day in optional if day.weekday() not in worker.on(day).always_on]
        optional.sort(key=lambda day: (self._is_at_weekend(worker, day), day), reverse=True)
        return optional[: max(too_many, 0)]

    def _is_at_weekend(self, worker: Worker, day: date) -> bool:
        return day.weekday() in self.weekend and day.weekday() not in worker.always_on
