"""The rest rules of a rule set. Each row has a rule's field, its solver rules and its words.

Three fields of a rule set have no row, since they only shape other rules: `short_part_time_runs`
shortens `max_work_run`, and `averaged` and `min_days_off` bear on the contract's days off.
"""

from collections.abc import Callable
from dataclasses import dataclass
from math import ceil
from typing import Any, NamedTuple

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

import solver
from rosters.domain.calendars.lines import LineText
from rosters.domain.calendars.weekends import Streak, Weekends
from rosters.domain.common.dates import hours_text
from rosters.domain.evaluation.shifts import shift_rest
from rosters.domain.evaluation.shifts.team_shifts import WorkerShifts
from rosters.domain.evaluation.weekend_runs import weekend_limit
from rosters.models import Worker
from rosters.period import Period
from rosters.timetable import HOUR
from solver.problem import ANY_SHIFT
from solver.transforms import rule_lists


class Setting(NamedTuple):
    """The `value` of a rule's field, and whom and when it is for."""

    value: Any
    worker: Worker
    period: Period
    history: str
    weekends: Weekends
    streak: Streak
    shifts: WorkerShifts | None = None  # None in a roster of whole days.
    pattern: str = ""  # What a rotation gives them, as `Person.pattern`.


@dataclass(frozen=True)
class RestRule:
    """One rule. Its words are functions, so that they are in the reader's language.

    `field` is the rule set's, and also the name by which breaches and reasons find this row.
    `adds` gives fields of `solver.Worker`, such as `{"runs": [solver.RunRule(of="*", max=4)]}`.
    `breach` may use `%(found)d` and `%(limit)d`, and `reason` `%(names)s` and `%(limit)s`.
    `reason` is given the limit too, to choose between singular and plural.
    With `is_waivable`, a repair need not mend a breach that a manager has accepted.
    """

    field: str
    adds: Callable[[Setting], dict[str, Any]]
    breach: Callable[[solver.Breach], str]
    reason: Callable[[int], str]
    is_waivable: bool = False


def with_limit(found: str, breach: solver.Breach) -> str:
    """Words for what was found, followed by the limit that it breaks."""
    allowed = (
        _("at most %(limit)d allowed")
        if breach.found > breach.limit
        else _("at least %(limit)d needed")
    )
    return f"{found}; {allowed}"


def _longest_run(setting: Setting) -> dict[str, Any]:
    rules, working_days = setting.worker.rule_set, setting.worker.working_days
    if not (rules.short_part_time_runs and setting.worker.is_part_time):
        return {"max_work_run": setting.value}
    shorter = max(working_days + 1, rules.min_work_run)
    return {"max_work_run": min(shorter, setting.value or shorter)}


def _most_weekends(setting: Setting) -> dict[str, Any]:
    most = setting.value and ceil(setting.value * setting.period.days / 28)
    if most and setting.pattern:
        most = max(most, _weekends_by_pattern(setting))
    return {"max_weekends": most}


def _weekends_by_pattern(setting: Setting) -> int:
    """As far as they could keep the limit in any four: two in four may both be in one fortnight."""
    pattern, weekends = LineText.unpinned(setting.pattern), setting.weekends.touched
    worked = sum(pattern.count_worked(days) > 0 for days in weekends)
    fours, rest = divmod(len(weekends), 4)
    possible: int = fours * setting.value + min(rest, setting.value)
    return min(worked, possible)


def _most_weekends_in_a_row(setting: Setting) -> dict[str, Any]:
    if setting.value is None:
        return {}
    return rule_lists(weekend_limit(setting.value, setting.streak, setting.weekends))


def _rest_between_shifts(setting: Setting) -> dict[str, Any]:
    """With no limit, two shifts still cannot overlap."""
    if not setting.shifts:
        return {}
    minutes = round(HOUR * (setting.value or 0))
    return rule_lists(shift_rest.rest_rules(setting.shifts, minutes, days_off=0))


def _weekly_rest(setting: Setting) -> dict[str, Any]:
    """Every break must give all of it, which is stricter than the law, and safe."""
    if not (setting.shifts and setting.value):
        return {}
    minutes = round(HOUR * setting.value)
    return rule_lists(shift_rest.rest_rules(setting.shifts, minutes, days_off=1))


def _most_hours_in_a_week(setting: Setting) -> dict[str, Any]:
    if not (setting.shifts and setting.value):
        return {}
    counts = []
    for week in setting.period.calendar_weeks:
        before = setting.shifts.minutes_elsewhere(week)
        # A breach in the other roster is not this one's, and must not make it impossible.
        limit = round(HOUR * setting.value) - setting.shifts.retimed_within(week)
        most, days = max(limit, before), [*setting.period.inside(week)]
        counts.append(
            solver.CountRule(of=ANY_SHIFT, unit="minutes", days=days, before=before, max=most)
        )
    return {"counts": counts}


def _most_nights(setting: Setting) -> dict[str, Any]:
    if not (setting.shifts and setting.shifts.timetable.nights) or setting.value is None:
        return {}
    return {"runs": [solver.RunRule(of=setting.shifts.timetable.nights, max=setting.value)]}


def _days_off_after_nights(setting: Setting) -> dict[str, Any]:
    if not (setting.shifts and setting.value):
        return {}
    return rule_lists(shift_rest.after_nights(setting.shifts, setting.value))


def in_hours(found: str, breach: solver.Breach) -> str:
    """As `with_limit`, for a breach that is measured in minutes."""
    allowed = (
        _("at most %(limit)s h allowed")
        if breach.found > breach.limit
        else _("at least %(limit)s h needed")
    )
    hours = {"found": hours_text(breach.found), "limit": hours_text(breach.limit)}
    return f"{found}; {allowed}" % hours


def _short_rest(breach: solver.Breach) -> str:
    if breach.found < 0:
        return _("One shift starts before the other has ended")
    return in_hours(_("%(found)s h of rest between shifts"), breach)


def _days_running(breach: solver.Breach) -> str:
    found = ngettext(
        "%(found)d day worked in a row", "%(found)d days worked in a row", breach.found
    )
    return with_limit(found, breach)


# The first four keep their fields of format version 1, which stored digests and the API rely on.
REST_RULES = [
    RestRule(
        field="max_work_run",
        adds=_longest_run,
        breach=_days_running,
        reason=lambda limit: ngettext(
            "%(names)s may work at most %(limit)s day in a row.",
            "%(names)s may work at most %(limit)s days in a row.",
            limit,
        ),
    ),
    RestRule(
        field="min_work_run",
        adds=lambda setting: {"min_work_run": setting.value},
        breach=_days_running,
        reason=lambda _limit: _("%(names)s must work at least %(limit)s days in a row."),
    ),
    RestRule(
        field="min_off_run",
        adds=lambda setting: {"min_off_run": setting.value},
        breach=lambda breach: with_limit(
            ngettext("%(found)d day off on its own", "%(found)d days off in a row", breach.found),
            breach,
        ),
        reason=lambda _limit: _("%(names)s must have at least %(limit)s days off at a time."),
    ),
    RestRule(
        field="max_weekends",
        adds=_most_weekends,
        breach=lambda breach: with_limit(
            ngettext("%(found)d weekend worked", "%(found)d weekends worked", breach.found), breach
        ),
        reason=lambda _limit: _("%(names)s may work at most %(limit)s of the weekends."),
        is_waivable=True,
    ),
    RestRule(
        field="max_weekend_run",
        adds=_most_weekends_in_a_row,
        breach=lambda breach: with_limit(
            ngettext("%(found)d weekend in a row", "%(found)d weekends in a row", breach.found),
            breach,
        ),
        reason=lambda limit: ngettext(
            "%(names)s may work at most %(limit)s weekend in a row.",
            "%(names)s may work at most %(limit)s weekends in a row.",
            limit,
        ),
        is_waivable=True,
    ),
    RestRule(
        field=shift_rest.DAILY_REST,
        adds=_rest_between_shifts,
        breach=_short_rest,
        reason=lambda _limit: _("%(names)s must have %(limit)s hours’ rest between shifts."),
        is_waivable=True,
    ),
    RestRule(
        field=shift_rest.WEEKLY_REST,
        adds=_weekly_rest,
        breach=lambda breach: in_hours(_("%(found)s h of weekly rest"), breach),
        reason=lambda _limit: _(
            "%(names)s must have %(limit)s hours’ rest whenever they have one or more days off."
        ),
        is_waivable=True,
    ),
    RestRule(
        field="max_hours_per_week",
        adds=_most_hours_in_a_week,
        breach=lambda breach: in_hours(_("%(found)s h this week"), breach),
        reason=lambda _limit: _("%(names)s may work at most %(limit)s hours in a week."),
        is_waivable=True,
    ),
    RestRule(
        field="max_night_run",
        adds=_most_nights,
        breach=lambda breach: with_limit(
            ngettext("%(found)d night in a row", "%(found)d nights in a row", breach.found), breach
        ),
        reason=lambda limit: ngettext(
            "%(names)s may work at most %(limit)s night in a row.",
            "%(names)s may work at most %(limit)s nights in a row.",
            limit,
        ),
    ),
    RestRule(
        field=shift_rest.AFTER_NIGHTS,
        adds=_days_off_after_nights,
        breach=lambda breach: with_limit(
            ngettext(
                "%(found)d day off after nights", "%(found)d days off after nights", breach.found
            ),
            breach,
        ),
        reason=lambda limit: ngettext(
            "%(names)s must have %(limit)s day off after nights.",
            "%(names)s must have %(limit)s days off after nights.",
            limit,
        ),
        is_waivable=True,
    ),
]


def rest_rule(name: str) -> RestRule | None:
    """By a field of version 1, or by the `name` of a general rule."""
    return next((rule for rule in REST_RULES if rule.field == name), None)


def solver_fields(
    worker: Worker,
    weekends: Weekends,
    history: str,
    streak: Streak,
    shifts: WorkerShifts | None = None,
    pattern: str = "",
) -> dict[str, Any]:
    """What their rule set adds to the solver's worker. General rules get their row's name."""
    fields: dict[str, Any] = {}
    for rule in REST_RULES:
        value = getattr(worker.rule_set, rule.field)
        setting = Setting(
            value, worker, weekends.period, history, weekends, streak, shifts, pattern
        )
        for key, added in rule.adds(setting).items():
            if isinstance(added, list):
                fields.setdefault(key, []).extend(each.changed(name=rule.field) for each in added)
            else:
                fields[key] = added
    return fields
