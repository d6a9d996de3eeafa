"""Gives each request its user's companies and language."""

from collections.abc import Callable

from django.http import HttpRequest, HttpResponse
from django.utils import translation

from rosters.domain.common.access import scope_of

Handler = Callable[[HttpRequest], HttpResponse]


def company_scope(get_response: Handler) -> Handler:
    """Queries see only the companies of whoever is signed in."""

    def respond(request: HttpRequest) -> HttpResponse:
        with scope_of(request.user if request.user.is_authenticated else None):
            return get_response(request)

    return respond


def own_language(get_response: Handler) -> Handler:
    """A user's own choice comes before their browser's."""

    def respond(request: HttpRequest) -> HttpResponse:
        if language := getattr(request.user, "language", ""):
            translation.activate(language)
        return get_response(request)

    return respond
