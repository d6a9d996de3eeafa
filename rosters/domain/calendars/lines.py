"""A roster's lines, read and written as plain text."""

from collections.abc import Collection, Mapping
from typing import NamedTuple

from rosters.models import Line, Roster
from solver.problem import WORK


class LineText(NamedTuple):
    days: str
    pins: str

    @property
    def due(self) -> list[bool]:
        """The working days of the contract. An extra day is none of them."""
        return [day == WORK and pin != Line.EXTRA for day, pin in zip(*self, strict=True)]

    @property
    def pinned_days(self) -> list[int]:
        return [day for day, pin in enumerate(self.pins) if pin != Line.UNPINNED]

    @property
    def extra_days(self) -> list[int]:
        if Line.EXTRA not in self.pins:  # Nearly always, and this is asked of every line.
            return []
        return [day for day, pin in enumerate(self.pins) if pin == Line.EXTRA]

    def with_cell(self, day: int, letter: str, pin: str) -> "LineText":
        days, pins = self
        return LineText(days[:day] + letter + days[day + 1 :], pins[:day] + pin + pins[day + 1 :])

    def with_days(self, days: str) -> "LineText":
        """A pin stays only where its day does."""
        cells = zip(self.pins, self.days, days, strict=True)
        return LineText(
            days, "".join(pin if was == now else Line.UNPINNED for pin, was, now in cells)
        )


Lines = Mapping[int, LineText]  # By worker.


def lines_of(roster: Roster) -> dict[int, LineText]:
    rows = roster.lines.values_list("worker", "days", "pins")
    return {worker: LineText(days, pins) for worker, days, pins in rows}


def lines_of_each(rosters: Collection[int]) -> dict[int, dict[int, LineText]]:
    found: dict[int, dict[int, LineText]] = {roster: {} for roster in rosters}
    rows = Line.objects.filter(roster__in=rosters).values_list("roster", "worker", "days", "pins")
    for roster, worker, days, pins in rows:
        found[roster][worker] = LineText(days, pins)
    return found


def save_lines(roster: Roster, lines: Lines) -> None:
    """Write these lines of a locked roster, as a new revision."""
    Line.objects.bulk_create(
        [Line(roster=roster, worker_id=worker, **line._asdict()) for worker, line in lines.items()],
        update_conflicts=True,
        unique_fields=["roster", "worker"],
        update_fields=["days", "pins"],
    )
    roster.revision += 1
    roster.save_changes()
