"""A breach, in the scheduler's words."""

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

import solver
from rosters.domain.common.dates import days_name
from rosters.domain.evaluation.inputs import RosterInputs


def describe(breach: solver.Breach) -> str:
    """What is wrong, such as "7 days running; at most 6"."""
    numbers = {"found": breach.found, "limit": breach.limit}
    allowed = _("at most %(limit)d") if breach.found > breach.limit else _("at least %(limit)d")
    match breach.rule:
        case "min" | "max":
            found = _("%(found)d at work")
        case "days_off" | "days_off_by_week":
            found = ngettext(
                "%(found)d day off this week", "%(found)d days off this week", breach.found
            )
        case "total_days_off":
            found = ngettext("%(found)d day off in all", "%(found)d days off in all", breach.found)
        case "max_work_run" | "min_work_run":
            found = ngettext("%(found)d day running", "%(found)d days running", breach.found)
        case "min_off_run":
            found = ngettext("A break of %(found)d day", "A break of %(found)d days", breach.found)
        case "max_weekends":
            found = ngettext("%(found)d weekend worked", "%(found)d weekends worked", breach.found)
        case "must_work":
            return _("Off, but must work")
        case "must_off":
            return _("At work, but must be off")
        case _:
            return _("At work, but on leave")
    return f"{found}; {allowed}" % numbers


def locate(inputs: RosterInputs, breach: solver.Breach) -> str:
    """Whom and when it concerns."""
    whom = inputs.person(breach.worker).name if breach.worker else breach.skill or _("Everyone")
    days = days_name([inputs.dates[day] for day in breach.days], dated=not inputs.problem.cyclic)
    return f"{whom}, {days}"
