"""The days that published rosters give some workers, as far as they bear on their leave."""

from collections import defaultdict
from collections.abc import Collection
from datetime import date

from rosters.domain.calendars.lines import LineText
from rosters.domain.calendars.published_days import published_lines
from rosters.domain.evaluation import snapshots
from rosters.domain.evaluation.inputs import AWAY_MARKS, Mark
from rosters.models import Roster
from rosters.period import Period

WorkingDays = dict[date, bool]  # Whether each day is a working day.


class PublishedWork:
    """Each attribute is by worker. It is read in two queries."""

    def __init__(self, workers: Collection[int], first: date, last: date) -> None:
        self.worked: dict[int, WorkingDays] = defaultdict(dict)
        self.as_leave: dict[int, WorkingDays] = defaultdict(dict)  # The part published as leave.
        self.closed_in_leave: dict[int, set[date]] = defaultdict(set)
        self.teams: dict[int, dict[date, int]] = defaultdict(dict)
        lines = published_lines(workers, first, last)
        rosters = Roster.objects.filter(pk__in=lines.values("roster"))
        marks: dict[tuple[int, int], str] = {}
        most: dict[int, list[int] | None] = {}
        for roster, people, limits in rosters.values_list(
            "pk", snapshots.PEOPLE, snapshots.MOST_AT_WORK
        ):
            marks |= {(roster, person["id"]): person["marks"] for person in people}
            most[roster] = limits
        fields = ("roster", "roster__team", "roster__start", "worker", "days", "pins")
        for roster, team, start, worker, days, pins in lines.values_list(*fields):
            line, period = LineText(days, pins), Period.of_days(start, len(days))
            own_marks, due = marks.get((roster, worker), Mark.NONE * period.days), line.due
            for number in line.days_on_team:
                day, mark, is_due = period.date_of(number), own_marks[number], due[number]
                if mark in AWAY_MARKS:
                    self.as_leave[worker][day] = is_due = mark == Mark.LEAVE
                    if (limits := most[roster]) and limits[number] == 0:
                        self.closed_in_leave[worker].add(day)
                self.worked[worker][day], self.teams[worker][day] = is_due, team
