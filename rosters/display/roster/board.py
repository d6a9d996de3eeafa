"""What the roster page shows of a roster's lines: the grid, the summary and the charts."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django.template.loader import render_to_string

from rosters.display.roster.breaches import ListedBreach
from rosters.display.roster.charts import Chart, charts_of
from rosters.display.roster.grid import Grid
from rosters.display.roster.summary import Summary
from rosters.domain.calendars.lines import Lines, read_lines
from rosters.domain.drafts.undo import before_last_plan, reversible
from rosters.domain.evaluation.review import Review
from rosters.models import Roster, User

LIVE_PARTS = ("summary", "verdict", "notes", "tiles", "legend", "breaches", "charts", "score")


@dataclass(frozen=True)
class Board:
    """The parts of the roster page that follow from its lines. Each is built when it is shown."""

    roster: Roster
    review: Review
    earlier: Lines | None = None  # What to mark differences from, if not the usual.

    @cached_property
    def grid(self) -> Grid:
        earlier = self.earlier
        if earlier is None:
            replaced = self.roster.replaces
            earlier = read_lines(replaced) if replaced else before_last_plan(self.roster)
        return Grid(self.review, self.roster.team.company.today(), earlier)

    @cached_property
    def summary(self) -> Summary:
        return Summary(self.roster, self.review)

    @property
    def breaches(self) -> list[ListedBreach]:
        return self.summary.breaches()

    @property
    def charts(self) -> list[Chart]:
        return charts_of(self.review)

    def state(self, user: User) -> dict[str, Any]:
        known = {"revision": self.roster.revision, "digest": self.review.inputs.digest}
        return known | reversible(self.roster, user)

    def update(self, user: User, workers: Iterable[int] | None) -> dict[str, Any]:
        """What the editor needs to catch up: these workers' rows, or with None the whole grid."""
        context = {"board": self, "grid": self.grid, "roster": self.roster, "editable": True}
        parts = {
            name: render_to_string(f"rosters/board/{name}.html", context) for name in LIVE_PARTS
        }
        changed = set(workers or ())
        if workers is None or self.grid.is_large(len(changed)):
            changed.clear()
            parts["grid"] = render_to_string("rosters/board/table.html", context)
        else:
            parts["cover"] = self.grid.cover_rows()
        rows = {r.person.id: self.grid.row(r) for r in self.review.rows if r.person.id in changed}
        return {"state": self.state(user), "parts": parts, "rows": rows}
