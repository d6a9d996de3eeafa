"""The demand page's verdict, in words."""

from dataclasses import dataclass

from django.utils.dates import WEEKDAYS
from django.utils.translation import gettext as _

from rosters.domain.common.dates import listed
from rosters.domain.organisation.capacity import Mismatch, WeeklyCapacity
from rosters.models import Company


@dataclass(frozen=True)
class Verdict:
    whom: str
    fits: bool
    text: str


def verdicts(company: Company, capacities: list[WeeklyCapacity]) -> list[Verdict]:
    return [
        Verdict(
            capacity.skill.name if capacity.skill else _("Everyone"),
            capacity.mismatch is None,
            _mismatch(company, capacity.mismatch) if capacity.mismatch else _fit(capacity),
        )
        for capacity in capacities
    ]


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
