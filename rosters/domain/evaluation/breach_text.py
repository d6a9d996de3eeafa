"""A breach, in the scheduler's words."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from math import ceil, floor

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

import solver
from rosters.domain.common.dates import days_name, listed
from rosters.domain.evaluation.contracts import WEEKLY_RULES, rule_of
from rosters.domain.evaluation.inputs import RosterInputs
from rosters.domain.evaluation.rest_rules import in_hours, rest_rule, with_limit
from rosters.domain.evaluation.shifts.kept_apart import pair_in
from rosters.domain.evaluation.shifts.shift_rules import ALLOWED_SHIFTS, BEFORE_LEAVE
from solver.transforms import CONTRACT_HOURS


def describe(breach: solver.Breach) -> str:
    """What is wrong, such as "7 days worked in a row; at most 6 allowed"."""
    return _words(breach) % {"found": breach.found, "limit": breach.limit}


def _words(breach: solver.Breach) -> str:
    name = rule_of(breach)
    if rule := rest_rule(name):
        return rule.breach(breach)
    if pair_in(breach.skill):
        return _("They are on a shift together, but must be kept apart")
    if name == CONTRACT_HOURS:
        # To a tenth of an hour, and away from what was found, so that the two still differ.
        tenths = (floor if breach.found > breach.limit else ceil)(breach.limit / 6)
        hours = in_hours(_("%(found)s h in this roster"), replace(breach, limit=6 * tenths))
        return _("%s, to stay within one shift of their contract hours") % hours
    if fixed := _fixed_words(name):
        return fixed
    match name:
        case "min" | "max":
            found = _("%(found)d at work")
        case "days_off" | "days_off_by_week":
            found = ngettext(
                "%(found)d day off this week", "%(found)d days off this week", breach.found
            )
        case "days_off_besides_holidays":
            found = _("Days off this week, besides public holidays: %(found)d")
        case "days_off_per_month":
            found = ngettext(
                "%(found)d day off this month", "%(found)d days off this month", breach.found
            )
        case "total_days_off":
            found = ngettext("%(found)d day off in all", "%(found)d days off in all", breach.found)
        case _:  # A snapshot may hold a rule that the table no longer has.
            return _("Breaks the rule “%(rule)s”") % {"rule": name.replace("%", "%%")}
    return with_limit(found, breach)


def _fixed_words(name: str) -> str | None:
    return {
        "must_work": _("Off, but must work"),
        "must_off": _("At work, but must be off"),
        "leave": _("At work, but on leave"),
        ALLOWED_SHIFTS: _("Not a shift that they may work on this day"),
        BEFORE_LEAVE: _("This shift runs into their leave"),
    }.get(name)


def whom_demand_counts(inputs: RosterInputs, skill: str | None, shifts: str | None) -> str:
    """Such as "Everyone" or "Night, Nurse"."""
    if pair := pair_in(skill):
        return listed([inputs.person(worker).name for worker in pair])
    shift = inputs.shift(shifts)
    return ", ".join(filter(None, [shift.name if shift else None, skill])) or _("Everyone")


def locate(inputs: RosterInputs, breach: solver.Breach) -> str:
    """Whom and when it concerns."""
    if breach.worker:
        whom = inputs.person(breach.worker).name
    else:
        whom = whom_demand_counts(inputs, breach.skill, breach.shifts)
    numbers: Sequence[int] = breach.days
    # The days that another roster has of a week count too.
    if rule_of(breach) in (*WEEKLY_RULES, "max_hours_per_week"):
        numbers = inputs.period.calendar_week(numbers[0])
    days = days_name([*map(inputs.period.date_of, numbers)], dated=not inputs.problem.cyclic)
    return f"{whom}, {days}"


def for_the_history(inputs: RosterInputs, breaches: Iterable[solver.Breach]) -> list[str]:
    """As an event lists those that were accepted."""
    return [f"{locate(inputs, each)}: {describe(each)}" for each in breaches]
