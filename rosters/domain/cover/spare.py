"""Whether a day could do without the cover that was arranged for it."""

from datetime import date

from rosters.domain.evaluation.review import Review
from rosters.domain.evaluation.what_if import is_worse
from rosters.domain.workflow.arranged_cover import CalledIn
from rosters.domain.workflow.quick_changes import LiveRoster
from rosters.models import OutsideCover, Roster, Team


class SpareCover:
    """It reads each roster once, however many of its days are asked about."""

    def __init__(self) -> None:
        self._live: dict[Roster, LiveRoster] = {}

    def can_spare_colleague(self, called: CalledIn) -> bool:
        live = self._live_on(called.call.version.team, called.call.date)
        if live is None or (line := live.review.lines.get(called.call.worker_id)) is None:
            return True
        undone = {called.call.worker_id: line.with_cells_of(called.before, [called.day])}
        return not _is_shorter(live.review, live.review.with_lines(live.review.lines | undone))

    def can_spare_outsider(self, cover: OutsideCover) -> bool:
        if (live := self._live_on(cover.team, cover.date)) is None:
            return True
        inputs, day = live.review.inputs, live.published.period.number_of(cover.date)
        others, wanted = list(inputs.outsiders), (day, cover.name, cover.shift_id)
        for each in inputs.outsiders:
            shift = inputs.shift(each.shift)
            if (each.day, each.name, shift.id if shift else None) == wanted:
                others.remove(each)
                break
        return not _is_shorter(live.review, Review(inputs.with_outsiders(others), live.review.rows))

    def _live_on(self, team: Team, day: date) -> LiveRoster | None:
        rosters = team.rosters.filter(status=Roster.Status.PUBLISHED, start__lte=day, end__gte=day)
        if (roster := rosters.first()) is None:
            return None
        if roster not in self._live:
            self._live[roster] = LiveRoster(roster)
        return self._live[roster]


def _is_shorter(before: Review, after: Review) -> bool:
    return is_worse(before.cover_breaches, [b for b in after.cover_breaches if b.rule == "min"])
