"""A team's demand, as the solver's rows. The first is always everyone, for the whole day."""

from collections.abc import Iterator, Sequence

import solver
from rosters.domain.evaluation.shifts import kept_apart
from rosters.domain.evaluation.shifts.team_shifts import TeamShifts
from rosters.domain.evaluation.team_data import TeamData
from rosters.domain.evaluation.weights import SPARE_NIGHT
from rosters.models import Demand


def demand_rows(
    data: TeamData, workers: Sequence[solver.Worker], spread: int
) -> list[solver.Demand]:
    if data.shifts is None:
        return [_row(name, cells, workers, spread) for name, cells in data.demand.items()]
    return [*_with_shifts(data.shifts, data.period.days, workers, spread)]


def _with_shifts(
    team: TeamShifts, days: int, workers: Sequence[solver.Worker], spread: int
) -> Iterator[solver.Demand]:
    for name, cells in team.demand[None].items():
        row = _row(name, cells, workers, spread)
        # With no number for the whole day, it is the shifts' rows that spread people out.
        yield row if any(row.target or ()) else row.changed(target=None, spread=0)
    for shift in team.timetable.shifts:
        row = _row(None, team.for_everyone(shift, days), workers, spread)
        yield row.changed(
            shifts=shift.letter,
            target=[team.wanted(shift, day) for day in range(days)],
            over=SPARE_NIGHT * shift.is_night,
        )
        for name, cells in team.demand.get(shift.id, {}).items():
            if name is not None:
                yield _row(name, cells, workers, spread).changed(shifts=shift.letter)
    yield from kept_apart.demand_rows(team.kept_apart, team.timetable)


def _row(
    name: str | None, stated: Sequence[Demand | None], workers: Sequence[solver.Worker], spread: int
) -> solver.Demand:
    cells = [cell or Demand() for cell in stated]
    size, members = len(workers), [w for w in workers if name is None or name in w.classes]
    least = [
        max(
            cell.least,
            sum(day in w.must_work for w in members) if cell.everyone and cell.most is None else 0,
        )
        for day, cell in enumerate(cells)
    ]
    row: dict[str, object] = {"class": name, "min": least}
    if any(cell.most is not None for cell in cells):
        row["max"] = [max(size, cell.least) if cell.most is None else cell.most for cell in cells]
    # Aiming a class at its least would only push its members off on the same days as the rest.
    if name is None or any(cell.ideal is not None for cell in cells):
        row["target"] = [cell.wanted for cell in cells]
        row["spread"] = spread
    return solver.Demand.model_validate(row)
