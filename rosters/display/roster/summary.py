"""How good a roster is, in plain words."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from math import ceil

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from rosters.display.names import names_of
from rosters.display.roster.breaches import ListedBreach, listed_breaches
from rosters.domain.common.dates import day_name, days_name, period_name, rounded_hours
from rosters.domain.drafts.lent_days import returns_for
from rosters.domain.evaluation.inputs import AWAY_MARKS, Mark
from rosters.domain.evaluation.preferences import FAIR_WEEKENDS
from rosters.domain.evaluation.review import Review, Row
from rosters.domain.evaluation.shifts.fair_nights import FAIR_NIGHTS
from rosters.domain.solving.outdated_rosters import out_of_date
from rosters.models import Roster


@dataclass(frozen=True)
class Tile:
    name: str
    label: str
    figure: str
    note: str = ""


@dataclass(frozen=True)
class Verdict:
    name: str
    text: str


@dataclass(frozen=True)
class Summary:
    """The verdict above the grid, and the figures below it."""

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
        # An edit that scores above what the plan aimed at has taken that from the week after.
        if (short := bound - self.roster.set_aside - self.review.score) < 0:
            return None
        return ceil(short / self.review.inputs.problem.weights.pair)

    def tiles(self) -> list[Tile]:
        weekends = self._weekends_in_a_row(), self._weekends()
        shifts = self._hours(), self._nights()
        last = self._wishes(), self._pattern()
        tiles = (*shifts, self._breaks(), self._runs(), *weekends, *last)
        return [tile for tile in tiles if tile]

    def breaches(self) -> list[ListedBreach]:
        return listed_breaches(self.review.inputs, self.review.breaches)

    def missed(self) -> str:
        """Leave comes before "all must work". That is no breach, but a scheduler should know."""
        inputs, text = self.review.inputs, _("%(name)s is away on %(days)s, when all must work.")
        sentences = []
        for row in self.review.rows:
            due = {d for name in ("", *row.classes) for d in inputs.all_must_work.get(name, ())}
            if away := [inputs.dates[d] for d in due if row.person.marks[d] in AWAY_MARKS]:
                sentences.append(text % {"name": row.person.name, "days": days_name(away)})
        return " ".join(sentences)

    def changed_shifts(self) -> Iterator[str]:
        """A draft's new breaches, and a repair's further changes, may come from these."""
        if not (self.roster.is_draft and (timetable := self.review.inputs.timetable)):
            return
        for shift in timetable.shifts:
            if not any(shift.letter in row.letters for row in self.review.rows):
                continue
            published = timetable.earlier[-1][1] if timetable.earlier else ()
            was = next((each.clock for each in published if each.id == shift.id), shift.clock)
            words = {"shift": shift.name, "now": shift.clock, "was": was}
            if shift.is_removed:
                yield _("%(shift)s has been removed from the team’s shifts.") % words
            elif was != shift.clock:
                yield _("%(shift)s is now %(now)s. It was published as %(was)s.") % words

    def lent_days(self) -> Iterator[str]:
        for each in returns_for(self.roster, self.review.lines):
            words = {"name": self.review.rows_by_worker[each.worker].person.name}
            words["day"] = day_name(each.lent)
            if each.roster and each.day_off:
                words |= {"off": day_name(each.day_off), "roster": period_name(each.roster)}
                text = _(
                    "%(name)s works on %(day)s, and is off on %(off)s instead. "
                    "Approving this roster also publishes that change to %(roster)s."
                )
            else:
                text = _(
                    "%(name)s works on %(day)s. No day off can be given in return, so it is "
                    "an extra day."
                )
            yield text % words

    @property
    def slow_to_share_weekends(self) -> bool:
        """Some work all weekends and others none, under a limit that is known to cause that."""
        count, rows = len(self.review.inputs.weekends), [*filter(self._shares, self.review.rows)]
        held = any(row.weekends == count and row.worker.max_work_run == 6 for row in rows)
        free = (
            row for row in rows if not row.weekends and sum(row.line.due) > len(row.letters) / 2
        )
        return count > 2 and held and any(free) and not self.review.inputs.has_pattern

    def _hours(self) -> Tile | None:
        balances = [row.balance for row in self.review.rows if row.balance is not None]
        if not balances:
            return None
        figure = _("%s h") % rounded_hours(max(map(abs, balances)))
        return Tile("hours", _("Hours over or under contract"), _("Up to %s") % figure)

    def _nights(self) -> Tile | None:
        letters = timetable.nights if (timetable := self.review.inputs.timetable) else ""
        # Somebody who works only nights would always have the most.
        sharing = [r for r in self.review.rows if FAIR_NIGHTS in (c.name for c in r.worker.counts)]
        nights = [row.count_of(letters) for row in sharing or self.review.rows]
        if not any(nights):
            return None
        note = _("For those who share the nights") if sharing else ""
        return Tile("nights", _("Nights worked"), _each(nights), note)

    def _breaks(self) -> Tile | None:
        if (percent := self.review.long_break_percent) is None:
            return None
        note = _("The rest of the time, it is a single day off") if percent < 100 else ""
        return Tile("breaks", _("Two or more days off together"), f"{percent}%", note)

    def _runs(self) -> Tile | None:
        if not (lengths := self.review.run_lengths):
            return None
        longest = max(lengths)
        figure = ngettext("%d day", "%d days", longest) % longest
        worst = self._names_with(longest, lambda row: row.longest_run)
        return Tile("runs", _("Longest stretch"), figure, worst)

    def _weekends_in_a_row(self) -> Tile | None:
        most = max((row.weekends_in_a_row for row in self.review.rows), default=0)
        if most < 2 or self.review.inputs.problem.cyclic:
            return None
        worst = self._names_with(most, lambda row: row.weekends_in_a_row)
        return Tile("streak", _("Most weekends in a row"), str(most), worst)

    def _names_with(self, worst: int, measure: Callable[[Row], int]) -> str:
        people = [row.person for row in self.review.rows if measure(row) == worst]
        return _("Everyone") if len(people) == len(self.review.rows) > 1 else names_of(people, 3)

    def _weekends(self) -> Tile | None:
        inputs, rows = self.review.inputs, self.review.rows
        if not (inputs.weekends and rows):
            return None
        worked = [row.weekends for row in rows]
        if inputs.problem.cyclic:
            return Tile("weekends", _("Off at the weekend"), _part(worked.count(0), len(rows)))
        note = ""
        lately = {row.person.id: row.weekends + _lead(row) for row in rows if self._shares(row)}
        if lately and any(row.worker.history for row in rows):
            top = max(lately.values())
            most = {pk for pk in lately if lately[pk] == top > min(lately.values()) + 1}
            note = _("Counting earlier rosters, they are shared evenly")
            if most:
                names = names_of((row.person for row in rows if row.person.id in most), 2)
                note = _("Furthest above their fair share, counting earlier rosters: %s") % names
        label = _("Weekends worked, out of %d") % len(inputs.weekends)
        return Tile("weekends", label, _each(worked), note)

    def _shares(self, row: Row) -> bool:
        marks = {
            row.person.marks[d] for days in self.review.inputs.problem.weekend_groups for d in days
        }
        return bool(marks - {Mark.ALWAYS_OFF, Mark.NOT_ON_TEAM, Mark.CLOSED})

    def _wishes(self) -> Tile | None:
        rows = self.review.rows
        met, made = sum(row.wishes_met for row in rows), sum(len(row.person.wishes) for row in rows)
        return Tile("wishes", _("Wishes met"), _part(met, made)) if made else None

    @property
    def days_off_pattern(self) -> int:
        return sum(len(row.person.days_off_pattern(row.line)) for row in self.review.rows)

    def _pattern(self) -> Tile | None:
        if not self.review.inputs.has_pattern:
            return None
        return Tile("pattern", _("Days that differ from the pattern"), str(self.days_off_pattern))

    @property
    def _is_out_of_date(self) -> bool:
        published = self.roster.status == Roster.Status.PUBLISHED
        return published and bool(out_of_date(Roster.objects.filter(pk=self.roster.pk)))

    def verdict(self) -> Verdict:
        if count := len(self.review.breaches):
            text = ngettext("%d breach of the rules", "%d breaches of the rules", count)
            return Verdict("broken", text % count)
        if self._is_out_of_date:
            return Verdict("outdated", _("Out of date since it was published"))
        if (short := self.pairs_short) is None:
            return Verdict("quality", _("All rules kept, and every day is covered"))
        if short == 0:
            return Verdict("quality", _("The best roster for your priorities"))
        if short <= max(2, self.review.break_lengths.total() // 50):
            return Verdict("quality", _("Near the best roster for your priorities"))
        return Verdict("quality", _("All rules kept, but a better roster may exist"))


def _lead(row: Row) -> int:
    """The weekends that they worked in earlier rosters, beyond what is due from them."""
    shares = (rule for rule in row.worker.counts if rule.name == FAIR_WEEKENDS)
    return row.worker.weekends_before + sum(rule.before - (rule.target or 0) for rule in shares)


def _each(counts: list[int]) -> str:
    text = _("%(most)d each") if min(counts) == max(counts) else _("%(fewest)d to %(most)d each")
    return text % {"fewest": min(counts), "most": max(counts)}


def _part(count: int, total: int) -> str:
    return _("%(count)s of %(total)d") % {"count": count, "total": total}
