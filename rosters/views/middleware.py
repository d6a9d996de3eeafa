"""Gives each request its user's companies and language."""

import re
from collections.abc import Callable
from functools import cache

from babel import Locale, UnknownLocaleError
from django.http import HttpRequest, HttpResponse
from django.utils import translation

from rosters.domain.common.access import scope_of

Handler = Callable[[HttpRequest], HttpResponse]

# Of a browser's first language. Somebody with "es-US" gets English pages, and American dates.
FIRST_REGION = re.compile(r"[a-z]+-([a-z]{2})\b", re.ASCII | re.IGNORECASE)


def company_scope(get_response: Handler) -> Handler:
    """Queries see only the companies of whoever is signed in."""

    def respond(request: HttpRequest) -> HttpResponse:
        with scope_of(request.user if request.user.is_authenticated else None):
            return get_response(request)

    return respond


def own_language(get_response: Handler) -> Handler:
    """A user's own choice comes before their browser's."""

    def respond(request: HttpRequest) -> HttpResponse:
        translation.activate(getattr(request.user, "language", "") or browser_language(request))
        return get_response(request)

    return respond


def browser_language(request: HttpRequest) -> str:
    if (language := translation.get_language_from_request(request)) not in ("en", "en-us"):
        return language
    region = FIRST_REGION.match(request.headers.get("Accept-Language", ""))
    return "en-us" if region and _has_month_first(region[1]) else "en"


@cache
def _has_month_first(region: str) -> bool:
    try:
        layout = Locale("en", region.upper()).datetime_skeletons["MMMd"]
    except UnknownLocaleError:
        return False
    return str(layout).startswith("M")
