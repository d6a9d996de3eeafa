"""A new roster's first lines, where they do not come from the solver."""

from collections.abc import Mapping

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from rosters.domain.calendars.lines import Day, LineText, save_lines
from rosters.domain.evaluation.inputs import Mark, RosterInputs
from rosters.domain.evaluation.loading import inputs_of
from rosters.domain.evaluation.review import Row, review_of
from rosters.domain.leave.recalculation import recalculate_from_copy
from rosters.models import Roster


def fill_blank(roster: Roster) -> None:
    """Everyone at work, but for their fixed days."""
    inputs = inputs_of(roster)
    fill(roster, inputs, {person.id: person.letters(None) for person in inputs.people})


def fill_from(roster: Roster, source: Roster) -> None:
    """Repeat another roster's days, each on its own weekday. Its leave was its own."""
    if source.team_id != roster.team_id or (review := review_of(source)) is None:
        raise ValidationError({"copy_of": _("Choose a roster of this team that has been filled.")})
    weekday = source.period.number_of(roster.start) % 7
    patterns = {row.person.id: _pattern(row) for row in review.rows}
    copied = {
        worker: "".join(pattern[(weekday + day) % len(pattern)] for day in range(roster.days))
        for worker, pattern in patterns.items()
    }
    recalculate_from_copy(roster, copied)
    inputs, unknown = inputs_of(roster), Day.WORK * roster.days
    fill(
        roster, inputs, {p.id: p.with_fixed_days(copied.get(p.id, unknown)) for p in inputs.people}
    )


def fill(roster: Roster, inputs: RosterInputs, letters: Mapping[int, str]) -> None:
    """Give a new roster its first lines."""
    require_people(inputs)
    roster.planned_from = inputs.digest
    save_lines(roster, {p.id: LineText.unpinned(p.stored(letters[p.id])) for p in inputs.people})


def require_people(inputs: RosterInputs) -> None:
    if not inputs.people:
        raise ValidationError(_("Nobody is on this team in these weeks. Add people first."))


def _pattern(row: Row) -> list[Day]:
    """Their days, but at work on those that were off only for a reason of that date."""
    by_date = (Mark.LEAVE, Mark.NOT_ON_TEAM, Mark.CLOSED)
    days = zip(row.person.marks, row.line.each_day(), strict=True)
    return [Day.WORK if mark in by_date else day for mark, day in days]
