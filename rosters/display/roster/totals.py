"""The columns at the end of the grid, with each row's totals."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from rosters.domain.common.dates import hours_text, rounded_hours
from rosters.domain.evaluation.inputs import RosterInputs
from rosters.domain.evaluation.review import Row
from solver.transforms import CONTRACT_HOURS


@dataclass(frozen=True)
class Total:
    heading: str  # Two short words, one above the other.
    title: str
    of: Callable[[Row], int | str]
    rule: str = ""  # A breach of it is marked in this column.


def totals_for(inputs: RosterInputs, *, for_the_wall: bool = False) -> list[Total]:
    """The copy on the wall says nothing of anybody's contract."""
    totals = [
        *(
            _of_shifts(inputs, for_the_wall)
            if inputs.timetable
            else _of_whole_days(inputs, for_the_wall)
        )
    ]
    if weekend_days := [day for days in inputs.problem.weekend_groups for day in days]:
        heading, title = pgettext("column", "W/end days"), _("Weekend days worked")
        totals.append(Total(heading, title, lambda row: row.line.count_worked(weekend_days)))
    if holidays := inputs.holidays:
        heading, title = pgettext("column", "Holidays worked"), _("Public holidays worked")
        totals.append(Total(heading, title, lambda row: row.line.count_worked(holidays)))
    return totals


def _of_whole_days(inputs: RosterInputs, for_the_wall: bool) -> Iterator[Total]:
    every_day = range(inputs.period.days)
    heading, title = pgettext("column", "Days worked"), _("Days worked")
    yield Total(heading, title, lambda row: row.line.count_worked(every_day))
    if not for_the_wall:
        heading, title = pgettext("column", "Longest stretch"), _("Most days worked in a row")
        yield Total(heading, title, lambda row: row.longest_run)


def _of_shifts(inputs: RosterInputs, for_the_wall: bool) -> Iterator[Total]:
    def due(row: Row) -> str:
        return rounded_hours(row.person.hours.due) if row.person.hours else ""

    def carried(row: Row) -> str:
        return rounded_hours(row.person.hours.carried, signed=True) if row.person.hours else ""

    def balance(row: Row) -> str:
        return "" if row.balance is None else rounded_hours(row.balance, signed=True)

    heading, title = (
        pgettext("column", "Hours"),
        _("Hours in this roster, not counting unpaid breaks"),
    )
    rule = "" if for_the_wall else CONTRACT_HOURS
    yield Total(heading, title, lambda row: hours_text(row.minutes), rule)
    contracts = [person.hours for person in inputs.people if person.hours]
    if contracts and not for_the_wall:
        yield Total(pgettext("column", "Hours due"), _("Hours due by contract, less leave"), due)
        if any(hours.carried for hours in contracts):
            title = _("Hours over or under from earlier rosters")
            yield Total(pgettext("column", "From before"), title, carried)
        title = _(
            "Hours over or under the contract, carried over to the next roster. Extra days "
            "are not counted"
        )
        yield Total(pgettext("column", "Over / under"), title, balance)
    if nights := inputs.timetable and inputs.timetable.nights:
        yield Total(pgettext("column", "Nights"), _("Nights worked"), lambda r: r.count_of(nights))
