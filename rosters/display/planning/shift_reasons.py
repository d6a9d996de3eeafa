"""The words for a shift that cannot be covered, and for the rules that only shifts have."""

from collections import Counter
from collections.abc import Sequence, Set
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import ngettext, pgettext

from rosters.domain.common.dates import listed, rounded_hours
from rosters.domain.evaluation.contracts import DAYS_OFF_RULES
from rosters.domain.evaluation.inputs import AWAY_MARKS, Mark, Person, RosterInputs
from rosters.domain.evaluation.shifts.shift_rest import AFTER_NIGHTS, DAILY_REST, WEEKLY_REST
from rosters.domain.evaluation.shifts.shift_rules import ALLOWED_SHIFTS, BEFORE_LEAVE
from rosters.models.fields import number_text
from solver.transforms import CONTRACT_HOURS

Reason = dict[str, Any]


def shifts_need(inputs: RosterInputs, demand: Sequence[Reason], days: str) -> str:
    """One sentence for one class's least numbers, on any shifts and days."""
    letters, skill = {each["shifts"] for each in demand}, demand[0]["class"]
    every = inputs.timetable.shifts if inputs.timetable else ()
    count = sum(sum(each["limit"]) for each in demand)
    words = {"days": days, "shifts": listed([s.name for s in every if s.letter in letters])}
    if len(demand) == len(demand[0]["days"]) == 1:
        return _("On %(days)s, the %(shifts)s shift needs %(whom)s.") % (
            words | {"whom": _whom(skill, count)}
        )
    if skill:
        text = _("%(days)s: %(count)d shifts need %(whom)s (%(shifts)s).")
    else:
        text = _("%(days)s: %(count)d shifts must be filled (%(shifts)s).")
    return text % (words | {"count": count, "whom": _whom(skill, 1)})


def _whom(skill: str | None, count: int) -> str:
    if not skill:
        return ngettext("%d person", "%d people", count) % count
    if count == 1 and skill.isalpha() and skill.istitle():  # A plain noun, such as Nurse.
        return (_("an %s") if skill[0] in "AEIO" else _("a %s")) % skill.lower()
    return _("%(count)d with the skill class %(class)s") % {"count": count, "class": skill}


def why_too_few(
    inputs: RosterInputs, skill: str | None, days: Set[int], reasons: Sequence[Reason]
) -> str:
    """Such as "Of 5, two are on leave, and three would have under 11 hours' rest"."""
    members = members_of(inputs, skill)
    phrases, causes = _phrases(), Counter[tuple[str, float]]()
    for person in members:
        own = {_cause(person, days, each) for each in reasons if str(person.id) in each["workers"]}
        if cause := next((cause for cause in phrases if cause in own), None):
            causes[cause, person.limits.get(cause, 0)] += 1
    parts = [
        _phrases(count)[cause]
        % {"count": _number(count, len(members)), "limit": number_text(limit)}
        for cause in phrases
        for (each, limit), count in causes.items()
        if each == cause
    ]
    if not parts:
        text = _("The team has only %d.")
        return text % len(members) if members else _("There is nobody who can work.")
    if rest := len(members) - causes.total():
        parts.append(
            ngettext("only %s is left", "only %s are left", rest) % _number(rest, len(members))
        )
    *others, last = parts
    text = (
        _("%(others)s, and %(last)s") % {"others": ", ".join(others), "last": last}
        if others
        else last
    )
    return _("Of %(size)d, %(causes)s.") % {"size": len(members), "causes": text}


def members_of(inputs: RosterInputs, skill: str | None) -> list[Person]:
    return [inputs.person(w.id) for w in inputs.problem.workers if skill in (None, *w.classes)]


def _cause(person: Person, days: Set[int], reason: Reason) -> str:
    rule: str = reason["rule"]
    marks = {person.marks[day] for day in reason["days"] if day in days}
    is_fixed = rule in ("leave", "must_off")
    # A week's days off include its leave, so the solver need not name both.
    if (is_fixed or rule in DAYS_OFF_RULES) and marks & AWAY_MARKS:
        return "leave"
    if is_fixed:
        return "gone" if Mark.NOT_ON_TEAM in marks else "must_off" if marks else "other"
    if rule == "must_work" and marks:
        return "other_shift"
    if rule in DAYS_OFF_RULES:
        return "days_off"
    return rule if rule in _phrases() else "other"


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
        "max_night_run": _("%(count)s would work more than %(limit)s nights in a row"),
        AFTER_NIGHTS: _("%(count)s would lose days off after nights"),
        "max_hours_per_week": too_many_hours,
        CONTRACT_HOURS: too_many_hours,
        "days_off": _("%(count)s would have too few days off"),
        "other": _("%(count)s would break another rule"),
    }


def _number(count: int, among: int) -> str:
    if count == among > 1:
        return pgettext("of some people", "all")
    words = pgettext("numbers of people", "one two three four five six seven eight nine").split()
    return words[count - 1] if count <= len(words) else str(count)


def too_few_hours(inputs: RosterInputs, skill: str | None) -> str | None:
    """None unless all of the class have contracts in hours, and its shifts need more than those."""
    members = members_of(inputs, skill)
    contracts = [person.hours for person in members if person.hours]
    if inputs.timetable is None or len(contracts) < len(members):
        return None
    needed, due = 0, sum(hours.due for hours in contracts)
    own = [row for row in inputs.problem.demand if skill in (None, row.skill)]
    for shift in inputs.timetable.shifts:
        rows = (row.min for row in own if row.shifts == shift.letter and row.min)
        needed += shift.minutes * sum(map(max, zip(*rows, strict=True)))
    if needed <= due:
        return None
    text = _("The shifts need %(needed)s hours in this roster, and the contracts have %(due)s.")
    if inputs.problem.cyclic:
        text = _("The shifts need %(needed)s hours a week, and the contracts have %(due)s.")
    text %= {"needed": rounded_hours(needed), "due": rounded_hours(due)}
    return f"{skill}: {text}" if skill else text


def rule_words(inputs: RosterInputs, reason: Reason, names: str, days: str) -> str | None:
    """None unless it is about the shifts that somebody may work, or about their hours."""
    rule, words = reason["rule"], {"names": names, "days": days}
    if rule == CONTRACT_HOURS:
        *least, most = map(rounded_hours, reason["limit"] or [0])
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
