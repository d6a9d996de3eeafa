"""How good a roster is, in plain words."""

from dataclasses import dataclass
from math import ceil

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

import solver
from rosters.domain.breaches import describe, locate
from rosters.domain.review import Review
from rosters.models import Roster

MOST_BREACHES_LISTED = 30


@dataclass(frozen=True)
class Tile:
    name: str
    figure: str
    text: str


@dataclass(frozen=True)
class Summary:
    roster: Roster
    review: Review

    @property
    def stale(self) -> bool:
        planned_from = self.roster.planned_from
        return self.roster.is_draft and planned_from not in ("", self.review.brief.digest)

    @property
    def bound(self) -> int | None:
        return self.review.bound(self.roster)

    def tiles(self) -> list[Tile]:
        return [self._breaks(), self._wishes(), self._weekends(), self._quality()]

    def breaches(self) -> list[tuple[solver.Breach, str, str]]:
        listed = self.review.breaches[:MOST_BREACHES_LISTED]
        return [(breach, locate(self.review.brief, breach), describe(breach)) for breach in listed]

    def more_breaches(self) -> int:
        return max(0, len(self.review.breaches) - MOST_BREACHES_LISTED)

    def _breaks(self) -> Tile:
        if (percent := self.review.long_break_percent) is None:
            return Tile("breaks", "–", _("no breaks yet"))
        return Tile("breaks", f"{percent}%", _("of breaks are two days or longer"))

    def _wishes(self) -> Tile:
        rows = self.review.rows
        met, made = sum(row.wishes_met for row in rows), sum(len(row.person.wishes) for row in rows)
        if not made:
            return Tile("wishes", "–", _("no wishes were made"))
        return Tile(
            "wishes", _("%(met)d of %(made)d") % {"met": met, "made": made}, _("wishes met")
        )

    def _weekends(self) -> Tile:
        worked = [row.weekends for row in self.review.rows] or [0]
        figure = "–".join(map(str, dict.fromkeys((min(worked), max(worked)))))
        text = _("weekends worked per person, of %d") % len(
            self.review.brief.problem.weekend_groups
        )
        return Tile("weekends", figure, text)

    def _quality(self) -> Tile:
        if count := len(self.review.breaches):
            return Tile(
                "broken",
                str(count),
                ngettext("breach of the rules", "breaches of the rules", count),
            )
        if self.bound is None:
            return Tile("quality", _("All rules kept"), _("and every day is covered"))
        if self.bound == self.review.score:
            return Tile("quality", _("Best possible"), _("No better roster exists"))
        pairs = ceil((self.bound - self.review.score) / self.review.brief.problem.weights.pair)
        text = ngettext(
            "the best could gain at most as much as joining %d more pair of days off",
            "the best could gain at most as much as joining %d more pairs of days off",
            pairs,
        )
        near = pairs <= max(2, self.review.break_lengths.total() // 50)
        return Tile("quality", _("Near the best") if near else _("Room to improve"), text % pairs)
