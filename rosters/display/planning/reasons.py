"""Why there is no roster, in the scheduler's words, each with the place to mend it."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product

from django.urls import reverse
from django.utils.formats import date_format
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from rosters.display.names import names_of
from rosters.display.planning import shift_reasons
from rosters.display.planning.shift_reasons import Reason, members_of
from rosters.domain.common.dates import day_name, days_name
from rosters.domain.evaluation.contracts import BESIDES_HOLIDAYS, DAYS_OFF_RULES, WEEKLY_RULES
from rosters.domain.evaluation.inputs import OFF_MARKS, WORK_MARKS, Mark, Person, RosterInputs
from rosters.domain.evaluation.rest_rules import rest_rule
from rosters.domain.evaluation.shifts.kept_apart import pair_in
from rosters.models import Roster
from rosters.models.fields import number_text
from solver import transforms
from solver.rules import Count, Run, rules_of

MOST_ALIKE = 2
DEMAND, FIXED = ("min", "max"), ("leave", "must_off", "must_work")
PINNED, PAST, NEXT_PERIOD = "pinned", "past", "next period"
HOURS = (transforms.CONTRACT_HOURS, "max_hours_per_week")


@dataclass(frozen=True)
class Sentence:
    text: str
    url: str = ""
    remedy: str = ""


Conflict = list[Sentence]  # Rules that cannot all hold, whatever becomes of the others.


class Explanation:
    def __init__(self, roster: Roster, inputs: RosterInputs, past: int = 0) -> None:
        self.roster, self.inputs, self.past = roster, inputs, past

    def conflicts(self, reasons: Sequence[Reason]) -> list[Conflict]:
        grouped: dict[int, list[Reason]] = defaultdict(list)
        for reason in reasons:
            # Results that were stored earlier have neither a conflict nor a name.
            name = reason.get("name") or reason["rule"]
            rule = "must_work" if name == transforms.FIXED_SHIFT else name
            grouped[reason.get("conflict", 0)].append(reason | {"rule": rule})
        return [self._sentences(grouped[number]) for number in sorted(grouped)]

    def _sentences(self, reasons: Sequence[Reason]) -> Conflict:
        fixed = [reason for reason in reasons if reason["rule"] in FIXED]
        rules = [reason for reason in reasons if reason["rule"] not in (*FIXED, *DEMAND)]
        demand = [*dict.fromkeys(self._demands(reasons))]
        classes = {reason["class"] for reason in reasons if reason["rule"] == "min"}
        of_hours = [reason for reason in rules if reason["rule"] in HOURS]
        if classes and len({worker for each in of_hours for worker in each["workers"]}) > 1:
            skill = classes.pop() if len(classes) == 1 else None
            # The two sums say more than each person's own limits do.
            if text := shift_reasons.too_few_hours(self.inputs, skill):
                demand.insert(0, Sentence(text, self._team_url("people"), _("Change the contract")))
                rules = [reason for reason in rules if reason not in of_hours]
        return [*demand, *self._fixed(fixed), *self._contracts(rules)]

    def _contracts(self, rules: Sequence[Reason]) -> Iterator[Sentence]:
        """Many people's days off, or hours, are told in one sentence without their numbers."""
        for names, words in (
            (WEEKLY_RULES, _days_off_words),
            ((transforms.CONTRACT_HOURS,), _hours_words),
        ):
            if len(alike := [reason for reason in rules if reason["rule"] in names]) > MOST_ALIKE:
                ids = dict.fromkeys(worker for reason in alike for worker in reason["workers"])
                text = words(len(ids)) % {"names": names_of([*map(self.inputs.person, ids)])}
                yield Sentence(text, self._team_url("people"), _("Change the contract"))
                rules = [reason for reason in rules if reason not in alike]
        yield from dict.fromkeys(map(self._contract, rules))

    def _demands(self, conflict: Sequence[Reason]) -> Iterator[Sentence]:
        """All that one class is needed for on shifts makes one sentence."""
        demand = [reason for reason in conflict if reason["rule"] in DEMAND]
        on_shifts = [r for r in demand if r["rule"] == "min" and self.inputs.shift(r.get("shifts"))]
        for skill in dict.fromkeys(reason["class"] for reason in on_shifts):
            own = [reason for reason in on_shifts if reason["class"] == skill]
            days = {day for reason in own for day in reason["days"]}
            text = shift_reasons.shifts_need(self.inputs, own, self._days(sorted(days)))
            if own == demand:
                text += " " + shift_reasons.why_too_few(self.inputs, skill, days, conflict)
            yield Sentence(text, self._team_url("demand"), _("Change the demand"))
        yield from (self._demand(reason) for reason in demand if reason not in on_shifts)

    def _demand(self, reason: Reason) -> Sentence:
        skill, limits, least = reason["class"], reason["limit"], reason["rule"] == "min"
        if pair := [*map(self.inputs.person, pair_in(skill))]:
            text = _("%(names)s are never on a shift together, nor on two that overlap.")
            text %= {"names": names_of(pair)}
            return Sentence(text, self._contract_url(pair[:1]), _("Change the contract"))
        shift = self.inputs.shift(reason.get("shifts"))
        words = {
            "days": ", ".join([self._days(reason["days"]), *([shift.name] if shift else [])]),
            "count": sum(limits),
            "whom": self._whom(skill, sum(limits)),
            "size": len(members_of(self.inputs, skill)),
            "supply": reason["supply"],
            "class": f" ({skill})" if skill else "",
        }
        if len(limits) == 1 and least:
            text = _("%(days)s needs %(count)d %(whom)s.")
            shortfall = _("At most %(supply)d of the %(size)d can work.")
            shortfall = shortfall if reason["supply"] else _("There is nobody who can work.")
        elif len(limits) == 1:
            text = _("%(days)s allows at most %(count)d %(whom)s.")
            shortfall = _("At least %(supply)d of the %(size)d must work.")
        elif least:
            text = _("%(days)s need %(count)d working days in all%(class)s.")
            shortfall = _("The team can give at most %(supply)d.")
        else:
            text = _("%(days)s allow at most %(count)d working days in all%(class)s.")
            shortfall = _("The contracts call for at least %(supply)d.")
        text = text if reason["supply"] is None else f"{text} {shortfall}"
        return Sentence(text % words, self._team_url("demand"), _("Change the demand"))

    def _fixed(self, reasons: Sequence[Reason]) -> Iterator[Sentence]:
        """The solver knows only that a day is fixed. The inputs say by what."""
        days_of: dict[tuple[str, bool], dict[str, set[int]]] = defaultdict(lambda: defaultdict(set))
        for reason in reasons:
            for worker, day in product(reason["workers"], reason["days"]):
                cause = self._cause(self.inputs.person(worker), day, reason["rule"])
                days_of[cause, reason["rule"] != "must_work"][worker].add(day)
        for (cause, off), workers in days_of.items():
            alike: dict[frozenset[int], list[Person]] = defaultdict(list)
            for worker, days in workers.items():
                alike[frozenset(days)].append(self.inputs.person(worker))
            many = len(alike) > 2 * MOST_ALIKE
            if many:
                alike = {frozenset().union(*alike): [*map(self.inputs.person, workers)]}
            for fixed_days, people in alike.items():
                text, url, remedy = self._fixed_words(cause, people, off=off)
                when = "" if cause in (PAST, NEXT_PERIOD) else self._days(sorted(fixed_days))
                when = _("some of %s") % when if many else when
                yield Sentence(text % {"names": names_of(people), "days": when}, url, remedy)

    def _cause(self, person: Person, day: int, rule: str) -> str:
        if day >= len(person.marks):
            return NEXT_PERIOD
        if day < self.past:
            return PAST
        mark = person.marks[day]
        if mark not in (WORK_MARKS if rule == "must_work" else OFF_MARKS):
            return PINNED
        return Mark.LEAVE if mark == Mark.OFF_DURING_LEAVE else mark

    def _fixed_words(self, cause: str, people: list[Person], *, off: bool) -> tuple[str, str, str]:
        requests = self._team_url("requests"), _("Change leave and wishes")
        contract = self._contract_url(people), _("Change the contract")
        count = len(people)
        match cause:
            case Mark.LEAVE:
                text = ngettext(
                    "%(names)s is on leave on %(days)s.",
                    "%(names)s are on leave on %(days)s.",
                    count,
                )
                return text, *requests
            case Mark.CLOSED:
                return (
                    _("You are closed on %(days)s."),
                    self._team_url("demand"),
                    _("Change the demand"),
                )
            case Mark.MUST_OFF:
                return _("%(names)s must be off on %(days)s."), *requests
            case Mark.MUST_WORK:
                return _("%(names)s must work on %(days)s."), *requests
            case Mark.MORNING_OFF | Mark.AFTERNOON_OFF:
                return _(
                    "%(names)s must work on %(days)s, because the leave is for only half the day."
                ), *requests
            case Mark.ALWAYS_OFF if self.inputs.problem.cyclic:
                return _("%(names)s must always be off on %(days)s."), *contract
            case Mark.ALWAYS_ON if self.inputs.problem.cyclic:
                return _("%(names)s must always work on %(days)s."), *contract
            case Mark.ALWAYS_OFF:
                return _(
                    "%(names)s must be off on %(days)s, because of the fixed days off in "
                    "their contract."
                ), *contract
            case Mark.ALWAYS_ON:
                return _(
                    "%(names)s must work on %(days)s, because of the fixed working days in "
                    "their contract."
                ), *contract
            case Mark.NOT_ON_TEAM:
                return _("%(names)s will not be on the team on %(days)s."), *contract
            case Mark.CLASS_MUST_WORK:
                text = _(
                    "%(names)s must work on %(days)s, because the demand says “all must work”."
                )
                return text, self._team_url("demand"), _("Change the demand")
            case _ if cause == PAST:
                return (
                    _("The days that have already passed cannot be changed for %(names)s."),
                    "",
                    "",
                )
            case _ if cause == NEXT_PERIOD:
                return (
                    _(
                        "For %(names)s, the end of this roster must fit with the start of the "
                        "next published one."
                    ),
                    "",
                    "",
                )
        text = (
            _("A pin keeps %(names)s off on %(days)s.")
            if off
            else _("A pin keeps %(names)s at work on %(days)s.")
        )
        return text, "#grid", _("Unpin in the grid")

    def _contract(self, reason: Reason) -> Sentence:
        people = [self.inputs.person(worker) for worker in reason["workers"]]
        rule, days = reason["rule"], reason["days"]
        if rule == transforms.NEXT_PERIOD:
            text, *_link = self._fixed_words(NEXT_PERIOD, people, off=False)
            return Sentence(text % {"names": names_of(people)})
        remedy = self._contract_url(people), _("Change the contract")
        if words := shift_reasons.rule_words(
            self.inputs, reason, names_of(people), self._days(days)
        ):
            return Sentence(words, *remedy)
        period, limit = self.inputs.period, reason["limit"] or self._limit(reason)
        if rule in people[0].limits:  # The solver has these in minutes, or as sequences.
            limit = [number_text(people[0].limits[rule])]
        if is_quota := rule in (*WEEKLY_RULES, transforms.IN_A_MONTH):
            days = days or range(period.days)  # A count of all the roster's days names none.
        if rule == "max_weekend_run":  # Across a join it is a count, which also has a least.
            limit = limit[-1:]
        ends = "–".join(map(str, dict.fromkeys(limit)))
        if rule in WEEKLY_RULES and self.inputs.timetable and limit[0] < 7 <= limit[-1]:
            ends = _("at least %(limit)d") % {"limit": limit[0]}
        text = self._rule_words(rule, is_one=ends == "1") % {
            "names": names_of(people),
            "limit": ends,
            "week": day_name(period.date_of(period.calendar_week(days[0])[0])) if days else "",
            "month": date_format(period.date_of(days[0]), "F") if days else "",
            "rule": rule,
        }
        if rule in DAYS_OFF_RULES and any(_has_leave(person, days) for person in people):
            text += " " + _("That includes their leave.")
        if is_quota:
            text += self._shared_words(people[0], rule, days)
        if rule == "history":
            return Sentence(text)
        if rest_rule(rule):
            return Sentence(text, remedy[0], _("Change their rest rules"))
        return Sentence(text, *remedy)

    def _shared_words(self, person: Person, name: str, days: Sequence[int]) -> str:
        """For a week or a month of which the roster has only a part."""
        period = self.inputs.period
        windows = period.calendar_weeks if name in WEEKLY_RULES else period.calendar_months
        if any(days[0] in window and period.inside(window) == window for window in windows):
            return ""
        worker = next(each for each in self.inputs.problem.workers if each.id == str(person.id))
        had = sum(r.before for r in worker.counts if r.name == name and days[0] in (r.days or ()))
        text = _("Only %(days)s is in this roster. Days off counted outside it: %(had)d.")
        return " " + text % {"days": self._days(days), "had": had}

    def _rule_words(self, name: str, *, is_one: bool) -> str:
        if rule := rest_rule(name):
            return rule.reason(1 if is_one else 2)
        if name in WEEKLY_RULES and self.roster.repeating:
            return _("%(names)s must have %(limit)s of the 7 days off.")
        if name in WEEKLY_RULES:
            return _("In the week of %(week)s, %(names)s must have %(limit)s of the 7 days off.")
        if name == BESIDES_HOLIDAYS:
            return _("In the week of %(week)s, %(names)s must not have more days off than usual.")
        if name == transforms.IN_A_MONTH:
            return _("In %(month)s, %(names)s must have %(limit)s days off.")
        if name == transforms.IN_ALL:
            return _("In all, %(names)s must have %(limit)s days off.")
        if name == "history":
            return _("For %(names)s, the last days of the previous roster count too.")
        return _("%(names)s must keep the rule “%(rule)s”.")

    def _limit(self, reason: Reason) -> list[int]:
        """As the inputs state it. A run that the past has broken reaches the solver without it."""
        problem = self.inputs.problem
        worker = next(each for each in problem.workers if each.id in reason["workers"])
        for rule in rules_of(problem, worker):
            name = rule.source.name or rule.source.field
            if name == reason["rule"] and isinstance(rule, Count | Run):
                return [end for end in (rule.least or None, rule.most) if end is not None]
        return []

    def _whom(self, skill: str | None, count: int) -> str:
        people = ngettext("person", "people", count)
        return (
            _("%(people)s with the skill class %(class)s") % {"people": people, "class": skill}
            if skill
            else people
        )

    def _days(self, days: Sequence[int]) -> str:
        return days_name([self.inputs.dates[day] for day in days], dated=not self.roster.repeating)

    def _team_url(self, name: str) -> str:
        return reverse(name, args=[self.roster.team_id])

    def _contract_url(self, people: list[Person]) -> str:
        return self._team_url("people") if people[1:] else reverse("worker", args=[people[0].id])


def _days_off_words(people: int) -> str:
    return ngettext(
        "%(names)s must have the days off in their contract.",
        "%(names)s must have the days off in their contracts.",
        people,
    )


def _hours_words(_people: int) -> str:
    return _("%(names)s must work their contract hours, give or take one shift.")


def _has_leave(person: Person, days: Sequence[int]) -> bool:
    return Mark.LEAVE in (person.marks[min(days) : max(days) + 1] if days else person.marks)
