"""A new roster's first lines, where they do not come from the solver."""

from collections.abc import Mapping

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from rosters.domain.calendars.lines import Day, LineText, save_lines
from rosters.domain.evaluation.inputs import Mark, Person, RosterInputs
from rosters.domain.evaluation.loading import inputs_of
from rosters.domain.evaluation.review import Review, Row, review_of
from rosters.domain.leave.recalculation import recalculate_from_copy
from rosters.models import Roster

MOST_WEEKS_TRIED = 6


def fill_blank(roster: Roster) -> None:
    """Everyone at work, or with shifts everyone off, but for their pattern and their fixed days."""

    def letters(person: Person) -> str:
        blank = LineText.unpinned(person.letters(None))
        return person.with_fixed_days(blank.overlaid(LineText.unpinned(person.pattern), at=0).days)

    inputs = inputs_of(roster)
    fill(roster, inputs, {person.id: letters(person) for person in inputs.people})


def fill_from(roster: Roster, source: Roster) -> None:
    """Repeat another roster's days, each on its own weekday. Its leave was its own."""
    if source.team_id != roster.team_id or (review := review_of(source)) is None:
        raise ValidationError(
            {"copy_of": _("Choose one of this team’s rosters that is not empty.")}
        )
    weeks = _weeks_to_copy(source)
    patterns = {row.person.id: _pattern(row)[weeks] for row in review.rows}
    weekday = (source.period.number_of(roster.start) - weeks.start) % 7
    copied = _repeated(patterns, weekday, roster.days)
    if not roster.period.starts_week(0):
        # It completes a week of the roster before, so begin with the week that fits that best.
        inputs, longest = inputs_of(roster), min(source.days - 6, 7 * MOST_WEEKS_TRIED)
        copies = (_repeated(patterns, weekday + n, roster.days) for n in range(0, longest, 7))
        copied = min(copies, key=lambda copy: _breaches_in(inputs, copy))
    recalculate_from_copy(roster, copied)
    fill(roster, inputs := inputs_of(roster), _with_fixed_days(inputs, copied))


def _weeks_to_copy(source: Roster) -> slice:
    """Its whole weeks, since a part of one has only a part of the days off."""
    weeks = [week for week in source.period.week_windows if len(week) == 7]
    if not weeks:
        raise ValidationError({"copy_of": _("Choose a roster that has at least one whole week.")})
    return slice(weeks[0].start, weeks[-1].stop)


def _repeated(patterns: Mapping[int, list[str]], first: int, days: int) -> dict[int, str]:
    return {
        worker: "".join(pattern[(first + day) % len(pattern)] for day in range(days))
        for worker, pattern in patterns.items()
    }


def _with_fixed_days(inputs: RosterInputs, copied: Mapping[int, str]) -> dict[int, str]:
    return {p.id: p.with_fixed_days(copied.get(p.id) or p.letters(None)) for p in inputs.people}


def _breaches_in(inputs: RosterInputs, copied: Mapping[int, str]) -> int:
    lines = {pk: LineText.unpinned(days) for pk, days in _with_fixed_days(inputs, copied).items()}
    return len(Review.of(inputs, lines).breaches)


def fill(roster: Roster, inputs: RosterInputs, letters: Mapping[int, str]) -> None:
    """Give a new roster its first lines."""
    require_people(inputs)
    roster.planned_from = inputs.digest
    save_lines(roster, {p.id: LineText.unpinned(p.stored(letters[p.id])) for p in inputs.people})


def require_people(inputs: RosterInputs) -> None:
    if not inputs.people:
        raise ValidationError(_("Nobody is on this team on these days. Add people first."))


def _pattern(row: Row) -> list[str]:
    """Their days, but at work on those that were off only for a reason of that date."""
    by_date = (Mark.LEAVE, Mark.NOT_ON_TEAM, Mark.CLOSED)
    days = zip(row.person.marks, row.line.days, strict=True)
    return [Day.WORK if mark in by_date else day for mark, day in days]
