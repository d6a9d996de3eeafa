"""The ways in which one colleague could fill a gap, keeping every rule."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from functools import cached_property

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from rosters.domain.calendars.lines import Day, LineText
from rosters.domain.common.dates import DAY, day_name, hours_text, rounded_hours
from rosters.domain.cover.gaps import Gap
from rosters.domain.drafts.stand_ins import StandIn, ways_to_come_in
from rosters.domain.evaluation.elapsed_days import has_begun
from rosters.domain.evaluation.inputs import WORK_MARKS, Mark
from rosters.domain.evaluation.review import Row
from rosters.domain.evaluation.what_if import line_with_days, row_with_days
from rosters.models import CallIn, Roster
from solver import Breach

MOST_WAYS = 3


@dataclass(frozen=True)
class Way:
    """One colleague works the gap: within their contract, as an extra day, or for another day."""

    gap: Gap
    before: Row
    stand_in: StandIn

    @property
    def worker(self) -> int:
        return self.before.person.id

    @property
    def name(self) -> str:
        return self.before.person.name

    @property
    def extra(self) -> bool:
        return self.stand_in.extra

    @property
    def instead(self) -> date | None:
        return self.stand_in.instead

    @property
    def left_short(self) -> list[Breach]:
        return self.gap.left_short_by(self.before)

    @property
    def line(self) -> LineText:
        """To store. Any leave of their own is not in it, since that needs its own cover."""
        return line_with_days(self.gap.live.lines[self.worker], self._days, extra=self.extra)

    @cached_property
    def costs(self) -> list[str]:
        """What it means for them. The words suit both them and whoever asks them."""
        after = row_with_days(self.gap.live.review, self.before, self._days, extra=self.extra)
        return [self._terms(), *self._side_effects(self.before, after)]

    def note_in(self, version: Roster) -> None:
        """So that the absence can show it, and it can be called off."""
        days = {"date": self.gap.date, "instead": self.instead}
        CallIn.objects.create(
            absence=self.gap.leave, version=version, worker_id=self.worker, **days
        )

    @property
    def _days(self) -> dict[int, str]:
        period = self.gap.live.published.period
        day_off = {period.number_of(self.instead): Day.OFF.value} if self.instead else {}
        return {self.gap.day: self.gap.letter} | day_off

    def _terms(self) -> str:
        if self.instead:
            return _("%s off instead") % day_name(self.instead)
        if moves_from := self.stand_in.moves_from:
            return _("In place of %s") % moves_from.label
        if self.extra and self.gap.shift:
            return _("An extra shift of %s h, on top of the contract") % hours_text(
                self.gap.shift.minutes
            )
        if self.extra:
            return _("An extra day, on top of the contract")
        return (
            _("The hours count toward the contract")
            if self.before.person.hours
            else _("No other day changes")
        )

    def _side_effects(self, before: Row, after: Row) -> Iterator[str]:
        if after.balance is not None and after.balance != before.balance:
            under, over = (
                _("With this, %s h under the contract"),
                _("With this, %s h over the contract"),
            )
            yield (under if after.balance < 0 else over) % rounded_hours(abs(after.balance))
        if (run := after.longest_run) > before.longest_run:
            yield ngettext("%d working day in a row", "%d working days in a row", run) % run
        if after.breaks.count(1) > before.breaks.count(1):
            yield _("It splits up their days off")
        if after.weekends > before.weekends:
            yield _("One more weekend worked")
        if after.wishes_met < before.wishes_met:
            yield _("It goes against a wish")


def ranked_ways(gap: Gap) -> list[Way]:
    return sorted((way for row in _candidates(gap) for way in _ways(gap, row)), key=_rank)


def best_ways(ranked: list[Way]) -> list[Way]:
    """Up to three, each with another colleague, and of different kinds where there is a choice."""
    ways = [way for way in ranked if len(way.left_short) == len(ranked[0].left_short)]
    chosen: dict[int, Way] = {}
    for wants_new_kind in (True, False):
        for way in ways:
            is_repeat = wants_new_kind and _kind(way) in map(_kind, chosen.values())
            if len(chosen) < MOST_WAYS and not is_repeat:
                chosen.setdefault(way.worker, way)
    return sorted(chosen.values(), key=_rank)


def chosen_way(gap: Gap, worker: int, *, extra: bool, instead: date | None) -> Way | None:
    """None if that would break a rule by now."""
    rows = (row for row in _candidates(gap, pinned_too=True) if row.person.id == worker)
    ways = (way for row in rows for way in _ways(gap, row))
    return next((way for way in ways if (way.extra, way.instead) == (extra, instead)), None)


def ways_of_volunteers(gap: Gap, worker: int | None = None) -> list[Way]:
    """For all who could fill the gap, or for one. Each keeps their days if they can."""
    found = []
    for row in _candidates(gap, pinned_too=True):
        if worker in (None, row.person.id) and gap.is_filled_by(row):
            ways = _ways(gap, row)
            if (first := next(ways, None)) is not None:
                found.append(min([first, *ways], key=_rank) if first.instead else first)
    return found


def _candidates(gap: Gap, *, pinned_too: bool = False) -> Iterator[Row]:
    """A pinned day is a scheduler's choice and no rule, so it only stops a suggestion."""
    live, day = gap.live, gap.day
    for row in live.review.rows:
        line = live.lines.get(row.person.id)
        is_free = line and line.is_on_team(day) and row.letters[day] != gap.letter
        is_free = is_free and not has_begun(
            live.review.inputs.timetable, gap.date, row.letters[day]
        )
        may_work = row.person.marks[day] in (Mark.NONE, *WORK_MARKS)
        helps = len(gap.left_short_by(row)) < len(gap.short)
        if is_free and may_work and helps and (pinned_too or not row.line.is_pinned(day)):
            yield row


def _ways(gap: Gap, row: Row) -> Iterator[Way]:
    """Today is never given off instead, since its work may have begun."""
    review, roster = gap.live.review, gap.live.published
    tomorrow = roster.period.days_before(roster.team.company.today() + DAY)
    found = ways_to_come_in(review, row, gap.day, gap.letter, tomorrow, any_extra_days=True)
    ways = (Way(gap, row, stand_in) for stand_in in found)
    return (way for way in ways if gap.live.can_store(way.worker, way.line))


def _kind(way: Way) -> tuple[bool, bool, bool]:
    return way.extra, way.instead is not None, way.stand_in.moves_from is not None


def _rank(way: Way) -> tuple[int, bool, int, bool, int]:
    """Those who have had the fewest extra days are asked first for one."""
    extra_days = len(way.before.line.extra_days) * way.extra
    return len(way.left_short), way.extra, extra_days, way.instead is not None, -way.stand_in.gain
