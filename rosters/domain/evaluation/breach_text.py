"""A breach, in the scheduler's words."""

from collections.abc import Sequence

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

import solver
from rosters.domain.common.dates import days_name
from rosters.domain.evaluation.contracts import WEEKLY_RULES, rule_of
from rosters.domain.evaluation.inputs import RosterInputs
from rosters.domain.evaluation.rest_rules import rest_rule, with_limit


def describe(breach: solver.Breach) -> str:
    """What is wrong, such as "7 days running; at most 6"."""
    return _words(breach) % {"found": breach.found, "limit": breach.limit}


def _words(breach: solver.Breach) -> str:
    name = rule_of(breach)
    if rule := rest_rule(name):
        return rule.breach(breach)
    match name:
        case "min" | "max":
            found = _("%(found)d at work")
        case "days_off" | "days_off_by_week":
            found = ngettext(
                "%(found)d day off this week", "%(found)d days off this week", breach.found
            )
        case "days_off_per_month":
            found = ngettext(
                "%(found)d day off this month", "%(found)d days off this month", breach.found
            )
        case "total_days_off":
            found = ngettext("%(found)d day off in all", "%(found)d days off in all", breach.found)
        case "must_work":
            return _("Off, but must work")
        case "must_off":
            return _("At work, but must be off")
        case "leave":
            return _("At work, but on leave")
        case _:  # A snapshot may hold a rule that the table no longer has.
            return _("Breaks the rule “%(rule)s”") % {"rule": name.replace("%", "%%")}
    return with_limit(found, breach)


def locate(inputs: RosterInputs, breach: solver.Breach) -> str:
    """Whom and when it concerns."""
    whom = inputs.person(breach.worker).name if breach.worker else breach.skill or _("Everyone")
    numbers: Sequence[int] = breach.days
    if rule_of(breach) in WEEKLY_RULES:  # The days that another roster has of it count too.
        numbers = inputs.period.calendar_week(numbers[0])
    days = days_name([*map(inputs.period.date_of, numbers)], dated=not inputs.problem.cyclic)
    return f"{whom}, {days}"
