"""The columns at the end of the grid, with each row's totals."""

from collections.abc import Callable
from dataclasses import dataclass

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from rosters.domain.evaluation.inputs import RosterInputs
from rosters.domain.evaluation.review import Row


@dataclass(frozen=True)
class Total:
    heading: str  # Two short words, one above the other.
    title: str
    of: Callable[[Row], int]


def totals_for(inputs: RosterInputs) -> list[Total]:
    every_day = range(inputs.period.days)
    totals = [
        Total(
            pgettext("column", "Days worked"),
            _("Days worked"),
            lambda row: row.line.count_worked(every_day),
        ),
        Total(
            pgettext("column", "Longest stretch"),
            _("Most days worked in a row"),
            lambda row: row.longest_run,
        ),
    ]
    if weekend_days := [day for days in inputs.problem.weekend_groups for day in days]:
        heading, title = pgettext("column", "W/end days"), _("Weekend days worked")
        totals.append(Total(heading, title, lambda row: row.line.count_worked(weekend_days)))
    if holidays := inputs.holidays:
        heading, title = pgettext("column", "Hols worked"), _("Public holidays worked")
        totals.append(Total(heading, title, lambda row: row.line.count_worked(holidays)))
    return totals
