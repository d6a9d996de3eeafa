"""What a page about many teams needs of each published roster.

A published roster never changes, so a process reads each one only once. An outline has no names,
which an erasure can change.
"""

from collections import defaultdict
from collections.abc import Collection, Hashable
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from threading import Lock
from typing import NamedTuple

import solver
from rosters.domain.calendars.lines import Day, Lines, LineText, lines_of_each
from rosters.domain.calendars.timetables import from_stored
from rosters.domain.evaluation.inputs import Mark
from rosters.domain.evaluation.snapshots import Snapshot
from rosters.models import Roster
from rosters.timetable import ShiftTimes, Timetable

MOST_KEPT = 1000


class OutlineRow(NamedTuple):
    worker: int
    classes: tuple[str, ...]
    line: LineText
    marks: str


@dataclass(frozen=True)
class Outline:
    rows: list[OutlineRow]
    demand: list[solver.Demand]
    timetable: Timetable | None
    holidays: dict[int, str]

    @cached_property
    def workers(self) -> frozenset[int]:
        return frozenset(row.worker for row in self.rows)

    @cached_property
    def on_leave(self) -> frozenset[int]:
        """Those whom it gives some leave."""
        return frozenset(row.worker for row in self.rows if Mark.LEAVE in row.marks)

    def shift(self, day: date, letter: str | None) -> ShiftTimes | None:
        return self.timetable.shift_on(day, letter) if self.timetable and letter else None

    def is_closed(self, day: int) -> bool:
        most = self.demand[0].max if self.demand else None  # The first row is for everyone.
        return most is not None and most[day] == 0

    def at_work(self, day: int) -> dict[tuple[str, tuple[str, ...]], list[int]]:
        """Those who are rostered, by their letter and their classes."""
        found = defaultdict(list)
        for worker, classes, line, _marks in self.rows:
            found[line.days[day], classes].append(worker)
        return {key: workers for key, workers in found.items() if Day.of(key[0]).works}


_kept: dict[Hashable, Outline] = {}
_lock = Lock()


def outlines_of(published: Collection[Roster]) -> dict[int, Outline]:
    """By id. It takes two queries if any is new, and otherwise none."""
    with _lock:
        found = {each.pk: _kept[key] for each in published if (key := _key(each)) in _kept}
    if new := {each.pk: each for each in published if each.pk not in found}:
        lines = lines_of_each(new)
        for pk, snapshot in Roster.objects.filter(pk__in=new).values_list("pk", "snapshot"):
            assert snapshot  # Publishing stores it.
            found[pk] = _outline(snapshot, lines[pk])
        with _lock:
            _kept.update({_key(roster): found[pk] for pk, roster in new.items()})
            for oldest in list(_kept)[:-MOST_KEPT]:
                del _kept[oldest]
    return found


def _key(roster: Roster) -> Hashable:
    """An id alone is not enough: a restore reuses ids, and publishing can be rolled back."""
    return roster.pk, roster.created, roster.revision


def _outline(snapshot: Snapshot, lines: Lines) -> Outline:
    problem = snapshot["problem"]
    rows = [
        OutlineRow(person["id"], tuple(worker["classes"]), lines[person["id"]], person["marks"])
        for person, worker in zip(snapshot["people"], problem["workers"], strict=True)
    ]
    demand = [*map(solver.Demand.model_validate, problem["demand"])]
    holidays = {int(day): name for day, name in snapshot.get("holidays", {}).items()}
    return Outline(rows, demand, from_stored(snapshot.get("timetable")), holidays)
