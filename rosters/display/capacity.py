"""The demand page's verdict, in words."""

from dataclasses import dataclass

from django.utils.dates import WEEKDAYS
from django.utils.translation import gettext as _

from rosters.domain.common.dates import listed
from rosters.domain.organisation.capacity import Balance, Misfit
from rosters.models import Company


@dataclass(frozen=True)
class Verdict:
    whom: str
    fits: bool
    text: str


def verdicts(company: Company, balances: list[Balance]) -> list[Verdict]:
    return [
        Verdict(
            balance.skill.name if balance.skill else _("Everyone"),
            balance.misfit is None,
            _misfit(company, balance.misfit) if balance.misfit else _fit(balance),
        )
        for balance in balances
    ]


def _fit(balance: Balance) -> str:
    text = _("covered. Working days a week: %(needed)d needed, %(available)d in the contracts.")
    return text % vars(balance)


def _misfit(company: Company, misfit: Misfit) -> str:
    names = [str(WEEKDAYS[day]) for day in company.weekdays if day in misfit.weekdays]
    numbers = {
        "asked": misfit.asked,
        "given": misfit.given,
        "when": _("a week") if len(names) == 7 else _("on %(days)s") % {"days": listed(names)},
    }
    if misfit.asked > misfit.given:
        text = _(
            "too few people. Working days %(when)s: %(asked)d needed, %(given)d in the contracts."
        )
    else:
        text = _(
            "too many people. Working days %(when)s: at most %(asked)d allowed, "
            "%(given)d in the contracts."
        )
    return text % numbers
