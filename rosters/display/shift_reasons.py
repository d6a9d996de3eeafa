"""The words for a shift that cannot be covered, and for the rules that only shifts have."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import ngettext, pgettext

from rosters.domain.common.dates import hours_text, listed, rounded_hours
from rosters.domain.evaluation.contracts import DAYS_OFF_RULES
from rosters.domain.evaluation.inputs import AWAY_MARKS, Mark, Person, RosterInputs
from rosters.domain.evaluation.shift_rest import AFTER_NIGHTS, DAILY_REST, WEEKLY_REST
from rosters.domain.evaluation.shift_rules import ALLOWED_SHIFTS, BEFORE_LEAVE
from rosters.models.fields import number_text
from solver.transforms import CONTRACT_HOURS

Reason = dict[str, Any]


def shift_needs(day: str, shift: str, skill: str | None, count: int) -> str:
    words = {"day": day, "shift": shift, "count": count, "class": skill}
    if not skill:
        text = ngettext(
            "%(day)s, %(shift)s needs %(count)d person.",
            "%(day)s, %(shift)s needs %(count)d people.",
            count,
        )
    elif count == 1 and skill.isalpha() and skill.istitle():  # A plain noun, such as Nurse.
        words["class"], is_vowel = skill.lower(), skill[0] in "AEIO"
        text = (
            _("%(day)s, %(shift)s needs an %(class)s.")
            if is_vowel
            else _("%(day)s, %(shift)s needs a %(class)s.")
        )
    else:
        text = _("%(day)s, %(shift)s needs %(count)d of the class %(class)s.")
    return text % words


def why_too_few(inputs: RosterInputs, demand: Reason, reasons: Sequence[Reason]) -> str:
    """Such as "Of 5, two are on leave, and three would have under 11 hours' rest"."""
    (day,), skill = demand["days"], demand["class"]
    members = [w.id for w in inputs.problem.workers if skill is None or skill in w.classes]
    phrases, causes = _phrases(), Counter[tuple[str, float]]()
    for worker in members:
        person = inputs.person(worker)
        own = {_cause(person, day, reason) for reason in reasons if worker in reason["workers"]}
        if cause := next((cause for cause in phrases if cause in own), None):
            causes[cause, person.limits.get(cause, 0)] += 1
    parts = [
        _phrases(count)[cause] % {"count": _number(count), "limit": number_text(limit)}
        for cause in phrases
        for (each, limit), count in causes.items()
        if each == cause
    ]
    if not parts:
        text = _("The team has only %d.")
        return text % len(members) if members else _("There is nobody who can work.")
    if rest := len(members) - causes.total():
        parts.append(ngettext("only %s is left", "only %s are left", rest) % _number(rest))
    *others, last = parts
    text = (
        _("%(others)s, and %(last)s") % {"others": ", ".join(others), "last": last}
        if others
        else last
    )
    return _("Of %(size)d, %(causes)s.") % {"size": len(members), "causes": text}


def _cause(person: Person, day: int, reason: Reason) -> str:
    rule: str = reason["rule"]
    if rule in ("leave", "must_off") and day in reason["days"]:
        mark = person.marks[day]
        return "leave" if mark in AWAY_MARKS else "gone" if mark == Mark.NOT_ON_TEAM else "must_off"
    if rule == "must_work" and day in reason["days"]:
        return "other_shift"
    if rule in DAYS_OFF_RULES:
        return "days_off"
    return rule if rule not in ("leave", "must_off") and rule in _phrases() else "other"


def _phrases(n: int = 1) -> dict[str, str]:
    """For `n` people. Where a worker is held back by several things, the first of them is told."""
    too_many_hours = _("%(count)s would work too many hours")
    return {
        "leave": ngettext("%(count)s is on leave", "%(count)s are on leave", n),
        "gone": ngettext(
            "%(count)s is not on the team then", "%(count)s are not on the team then", n
        ),
        "must_off": _("%(count)s must be off"),
        ALLOWED_SHIFTS: _("%(count)s may not work that shift"),
        BEFORE_LEAVE: ngettext(
            "%(count)s starts leave the next day", "%(count)s start leave the next day", n
        ),
        "other_shift": ngettext(
            "%(count)s is pinned to another shift", "%(count)s are pinned to other shifts", n
        ),
        DAILY_REST: _("%(count)s would have under %(limit)s hours’ rest"),
        WEEKLY_REST: _("%(count)s would have under %(limit)s hours of weekly rest"),
        "max_night_run": _("%(count)s would work more than %(limit)s nights running"),
        AFTER_NIGHTS: _("%(count)s would lose days off after nights"),
        "max_hours_per_week": too_many_hours,
        CONTRACT_HOURS: too_many_hours,
        "days_off": _("%(count)s would have too few days off"),
        "other": _("%(count)s would break another rule"),
    }


def _number(count: int) -> str:
    words = pgettext("numbers of people", "one two three four five six seven eight nine").split()
    return words[count - 1] if count <= len(words) else str(count)


def too_few_hours(inputs: RosterInputs) -> str | None:
    """None unless every contract is in hours, and the shifts need more than they add up to."""
    contracts = [person.hours for person in inputs.people if person.hours]
    if inputs.timetable is None or len(contracts) < len(inputs.people):
        return None
    needed, due = 0, sum(hours.due for hours in contracts)
    for shift in inputs.timetable.shifts:
        rows = (row.min for row in inputs.problem.demand if row.shifts == shift.letter and row.min)
        needed += shift.minutes * sum(map(max, zip(*rows, strict=True)))
    if needed <= due:
        return None
    text = _("The shifts need %(needed)s hours in this roster, and the contracts have %(due)s.")
    return text % {"needed": rounded_hours(needed), "due": rounded_hours(due)}


def rule_words(inputs: RosterInputs, reason: Reason, names: str, days: str) -> str | None:
    """None unless it is about the shifts that somebody may work, or about their hours."""
    rule, words = reason["rule"], {"names": names, "days": days}
    if rule == CONTRACT_HOURS:
        *least, most = map(hours_text, reason["limit"] or [0])
        words["hours"] = "–".join([*(least or ["0"]), most])
        return _("By their contract, %(names)s must work %(hours)s hours in this roster.") % words
    if rule == BEFORE_LEAVE:
        return _("%(names)s: no shift on %(days)s may run into their leave.") % words
    if rule == DAILY_REST and not inputs.person(reason["workers"][0]).limits.get(rule):
        return _("%(names)s cannot work two shifts that overlap.") % words
    if rule != ALLOWED_SHIFTS:
        return None
    shifts = (inputs.shift(letter) for letter in reason["shifts"])
    words["shifts"] = listed([shift.name for shift in shifts if shift]) or _("no shift")
    if days:
        return _("On %(days)s, %(names)s may work only %(shifts)s.") % words
    return _("%(names)s may work only %(shifts)s.") % words
