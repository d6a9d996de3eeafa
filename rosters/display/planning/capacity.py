"""The demand page's verdict, in words."""

from dataclasses import dataclass

from django.utils.dates import WEEKDAYS
from django.utils.translation import gettext as _

from rosters.domain.common.dates import hours_text, listed
from rosters.domain.organisation.capacity import Mismatch, WeeklyCapacity
from rosters.domain.organisation.capacity_in_hours import HoursCapacity, WeeklyHours
from rosters.models import Company


@dataclass(frozen=True)
class Verdict:
    whom: str
    fits: bool
    text: str


def verdicts(
    company: Company, capacities: list[WeeklyCapacity], hours: HoursCapacity | None = None
) -> list[Verdict]:
    """One for each class. A single shift is named only if it is what cannot be covered."""
    in_hours = {each.skill: each for each in hours.classes} if hours else {}
    found, failed = [], set()
    for capacity in capacities:
        skill, shift = capacity.skill, capacity.shift
        whom = skill.name if skill else _("Everyone")
        own = in_hours.get(skill) if shift is None else None
        lacks_hours = own and own.needed > own.available and not own.has_bank_staff
        if capacity.mismatch and not lacks_hours and not (shift and skill in failed):
            text = _mismatch(company, capacity.mismatch)
            found.append(Verdict(f"{shift}, {whom}" if shift else whom, False, text))
        elif shift is None:
            found.append(_of_hours(whom, own) if own else Verdict(whom, True, _fit(capacity)))
        failed |= {skill} if capacity.mismatch and not shift else set()
    return found


def _of_hours(whom: str, hours: WeeklyHours) -> Verdict:
    asked, fits = hours.needed, False
    if hours.needed > hours.available and hours.has_bank_staff:
        text = _("needs bank staff. Hours a week: %(asked)s needed, %(given)s in the contracts.")
        fits = True
    elif hours.needed > hours.available:
        text = _("too few people. Hours a week: %(asked)s needed, %(given)s in the contracts.")
    elif hours.allowed is not None and hours.allowed < hours.available:
        text = _(
            "too many people. Hours a week: at most %(asked)s allowed, %(given)s in the contracts."
        )
        asked = hours.allowed
    else:
        text, fits = _("covered. Hours a week: %(asked)s needed, %(given)s in the contracts."), True
    return Verdict(
        whom, fits, text % {"asked": hours_text(asked), "given": hours_text(hours.available)}
    )


def _fit(capacity: WeeklyCapacity) -> str:
    text = _("covered. Working days a week: %(needed)d needed, %(available)d in the contracts.")
    return text % vars(capacity)


def _mismatch(company: Company, mismatch: Mismatch) -> str:
    names = [str(WEEKDAYS[day]) for day in company.weekdays if day in mismatch.weekdays]
    numbers = {
        "asked": mismatch.asked,
        "given": mismatch.given,
        "when": _("a week") if len(names) == 7 else _("on %(days)s") % {"days": listed(names)},
    }
    if mismatch.asked > mismatch.given:
        text = _(
            "too few people. Working days %(when)s: %(asked)d needed, %(given)d in the contracts."
        )
    else:
        text = _(
            "too many people. Working days %(when)s: at most %(asked)d allowed, "
            "%(given)d in the contracts."
        )
    return text % numbers
