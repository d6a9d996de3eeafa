"""Public holidays, and the company's own."""

import re
from datetime import date
from functools import cache, lru_cache

import holidays
from django.utils.translation import get_language
from holidays.registry import COUNTRIES

from rosters.models import Company, Team


def team_holidays(team: Team, first: date, last: date) -> dict[date, str]:
    return holidays_between(team.company, first, last, team.region)


def holidays_between(
    company: Company, first: date, last: date, region: str = ""
) -> dict[date, str]:
    named: dict[date, str] = {}
    for year in range(first.year, last.year + 1):
        named |= public_holidays(region or company.holiday_region, year, get_language())
    named |= dict(company.holidays.filter(date__range=(first, last)).values_list("date", "name"))
    return {day: named[day] for day in sorted(named) if first <= day <= last}


@cache
def regions() -> list[tuple[str, str]]:
    """Each country, and then each of its regions, with a name to show."""
    found = []
    for class_name, code, *_ in sorted(COUNTRIES.values()):
        calendar, country = (
            holidays.country_holidays(code),
            re.sub(r"\B([A-Z])", r" \1", class_name),
        )
        names = {region: name for name, region in reversed(calendar.subdivisions_aliases.items())}
        found.append((code, country))
        found += [(f"{code}-{r}", f"{country}: {names.get(r, r)}") for r in calendar.subdivisions]
    return found


def differs_by_region(code: str, year: int) -> bool:
    """Whether this is a whole country, and some of its regions keep other holidays."""
    if not code or "-" in code:
        return False
    shared, parts = public_holidays(code, year), holidays.country_holidays(code).subdivisions
    return any(public_holidays(f"{code}-{part}", year).keys() != shared.keys() for part in parts)


@lru_cache(maxsize=256)
def public_holidays(code: str, year: int, language: str = "en") -> dict[date, str]:
    if not code:
        return {}
    country, _, region = code.partition("-")
    known = holidays.country_holidays(country).supported_languages
    spoken = next((name for name in (language, "en_US") if name in known), None)
    return dict(holidays.country_holidays(country, region or None, year, language=spoken))
