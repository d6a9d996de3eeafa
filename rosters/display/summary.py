"""How good a roster is, in plain words."""

from dataclasses import dataclass
from math import ceil

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from rosters.display.breaches import ListedBreach, listed_breaches
from rosters.domain.common.dates import days_name
from rosters.domain.evaluation.inputs import AWAY_MARKS, Mark
from rosters.domain.evaluation.review import Review, Row
from rosters.domain.solving.outdated_rosters import out_of_date
from rosters.models import Roster


@dataclass(frozen=True)
class Tile:
    name: str
    figure: str
    text: str


@dataclass(frozen=True)
class Summary:
    """The verdict and the figures that stand above the grid."""

    roster: Roster
    review: Review

    @property
    def stale(self) -> bool:
        planned_from = self.roster.planned_from
        return self.roster.is_draft and planned_from not in ("", self.review.inputs.digest)

    @property
    def bound(self) -> int | None:
        return self.review.bound(self.roster)

    @property
    def pairs_short(self) -> int | None:
        """The distance to the bound, in days off that would have to be joined to make it up."""
        if (bound := self.bound) is None:
            return None
        return ceil((bound - self.review.score) / self.review.inputs.problem.weights.pair)

    def tiles(self) -> list[Tile]:
        tiles = (self._breaks(), self._runs(), self._weekends(), self._wishes(), self._quality())
        return [tile for tile in tiles if tile]

    def breaches(self) -> list[ListedBreach]:
        return listed_breaches(self.review.inputs, self.review.breaches)

    def missed(self) -> str:
        """Leave comes before "all must work". That is no breach, but a scheduler should know."""
        inputs, text = self.review.inputs, _("%(name)s is away on %(days)s, when all must work.")
        sentences = []
        for row in self.review.rows:
            due = {
                d for name in ("", *row.worker.classes) for d in inputs.all_must_work.get(name, ())
            }
            if away := [inputs.dates[d] for d in due if row.person.marks[d] in AWAY_MARKS]:
                sentences.append(text % {"name": row.person.name, "days": days_name(away)})
        return " ".join(sentences)

    @property
    def slow_to_share_weekends(self) -> bool:
        """Some work all weekends and others none, under a limit that is known to cause that."""
        count, rows = len(self.review.inputs.weekends), [*filter(self._shares, self.review.rows)]
        held = any(row.weekends == count and row.worker.max_work_run == 6 for row in rows)
        return count > 2 and held and any(row.weekends == 0 for row in rows)

    def _breaks(self) -> Tile:
        if (percent := self.review.long_break_percent) is None:
            return Tile("breaks", "–", _("no breaks yet"))
        return Tile("breaks", f"{percent}%", _("of breaks are two days or longer"))

    def _runs(self) -> Tile | None:
        if not (lengths := self.review.run_lengths):
            return None
        longest = max(lengths)
        share = round(100 * lengths[longest] / lengths.total())
        figure = ngettext("%d day running", "%d days running", longest) % longest
        return Tile("runs", figure, _("at most, in %d%% of the runs of work") % max(share, 1))

    def _weekends(self) -> Tile | None:
        inputs, rows = self.review.inputs, self.review.rows
        if not (inputs.weekends and rows):
            return None
        worked = [row.weekends for row in rows]
        if inputs.problem.cyclic:
            return Tile("weekends", _part(worked.count(0), len(rows)), _("have the weekend off"))
        ends = "–".join(map(str, dict.fromkeys((min(worked), max(worked)))))
        text = _("weekends worked each")
        lately = [row.weekends + row.worker.weekends_before for row in rows if self._shares(row)]
        if any(row.worker.weekends_before for row in rows) and lately:
            apart, even = max(lately) - min(lately), _("; with earlier rosters, all are level")
            text += _("; with earlier rosters, up to %d apart") % apart if apart else even
        return Tile("weekends", _part(ends, len(inputs.weekends)), text)

    def _shares(self, row: Row) -> bool:
        marks = {
            row.person.marks[d] for days in self.review.inputs.problem.weekend_groups for d in days
        }
        return bool(marks - {Mark.ALWAYS_OFF, Mark.NOT_ON_TEAM, Mark.CLOSED})

    def _wishes(self) -> Tile | None:
        rows = self.review.rows
        met, made = sum(row.wishes_met for row in rows), sum(len(row.person.wishes) for row in rows)
        return Tile("wishes", _part(met, made), _("wishes met")) if made else None

    @property
    def _is_out_of_date(self) -> bool:
        published = self.roster.status == Roster.Status.PUBLISHED
        return published and bool(out_of_date(Roster.objects.filter(pk=self.roster.pk)))

    def _quality(self) -> Tile:
        if count := len(self.review.breaches):
            text = ngettext("breach of the rules", "breaches of the rules", count)
            return Tile("broken", str(count), text)
        if self._is_out_of_date:
            return Tile("outdated", _("Out of date"), _("since it was published"))
        if (short := self.pairs_short) is None:
            return Tile("quality", _("All rules kept"), _("and every day is covered"))
        if short == 0:
            return Tile("quality", _("Best possible"), _("No better roster exists"))
        if short <= max(2, self.review.break_lengths.total() // 50):
            return Tile("quality", _("Near the best"), _("No roster can be much better"))
        return Tile("quality", _("All rules kept"), _("A better roster may exist"))


def _part(count: int | str, total: int) -> str:
    return _("%(count)s of %(total)d") % {"count": count, "total": total}
