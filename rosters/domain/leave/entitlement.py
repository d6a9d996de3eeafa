"""The days of leave that one worker's contracts give in one leave year."""

from datetime import date
from decimal import Decimal
from fractions import Fraction
from math import ceil, floor

from dateutil.relativedelta import relativedelta

from rosters.domain.common.dates import DAY
from rosters.models import Company, Worker
from rosters.models.staff import FULL_TIME
from rosters.period import Period

PartYear = Company.PartYear
HALF, TENTH, HUNDREDTH = Fraction(1, 2), Fraction(1, 10), Fraction(1, 100)


def entitlement(worker: Worker, company: Company, year: Period) -> Decimal | None:
    """None for somebody who has no allowance. Each contract counts for the days that it held."""
    if company.allowance is None and worker.allowance is None:
        return None
    first, last = worker.employment
    employed = Period(max(first, year.start), min(last, year.end))
    if employed.days <= 0:
        return Decimal(0)
    yearly = [in_a_whole_year(worker.on(day), company) for day in _dates(worker, employed)]
    whole = sum(yearly, Fraction(0)) / len(yearly)
    days = whole if employed == year else min(_part(whole, employed, year, company), whole)
    if len(set(yearly)) > 1 and company.part_year != PartYear.EXACT:
        days = _rounded_up(days, TENTH)
    return Decimal(int(_nearest(days, HUNDREDTH) * 100)) / 100


def in_a_whole_year(contract: Worker, company: Company) -> Fraction:
    """Their own number, or their share of the company's. A sixth day a week adds none."""
    if contract.allowance is not None:
        return Fraction(str(contract.allowance))
    share = Fraction(min(contract.working_days, FULL_TIME), FULL_TIME)
    return Fraction(str(company.allowance or 0)) * share


def _dates(worker: Worker, employed: Period) -> list[date]:
    """One day stands for all, under a contract that has never changed."""
    return employed.dates if worker.earlier else [employed.start]


def _part(whole: Fraction, employed: Period, year: Period, company: Company) -> Fraction:
    """A joiner's or a leaver's share."""
    length = relativedelta(employed.end + DAY, employed.start)
    months, by_days = 12 * length.years + length.months, whole * employed.days / year.days
    match company.part_year:
        case PartYear.UK if employed.end == year.end:
            return _rounded_up(whole * (months + bool(length.days)) / 12, HALF)
        case PartYear.UK:
            return _rounded_up(by_days, TENTH)
        case PartYear.MONTHS:
            return _rounded_up(whole * months / 12, HALF)
        case PartYear.HALF_DAYS:
            return _nearest(by_days, HALF)
    return by_days


def _rounded_up(days: Fraction, step: Fraction) -> Fraction:
    return ceil(days / step) * step


def _nearest(days: Fraction, step: Fraction) -> Fraction:
    return floor(days / step + HALF) * step
