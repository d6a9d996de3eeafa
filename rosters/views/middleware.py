import logging
from collections.abc import Callable

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import translation
from django.utils.deprecation import MiddlewareMixin
from requests import RequestException

from rosters.domain.access import scope_of
from rosters.domain.errors import ConflictError

logger = logging.getLogger(__name__)

Handler = Callable[[HttpRequest], HttpResponse]


def company_scope(get_response: Handler) -> Handler:
    """Queries see only the companies of whoever is signed in."""

    def respond(request: HttpRequest) -> HttpResponse:
        with scope_of(request.user if request.user.is_authenticated else None):
            return get_response(request)

    return respond


class RefusalMiddleware(MiddlewareMixin):
    """A page in words for what is no fault of ours."""

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if isinstance(error, ConflictError):
            return render(request, "409.html", {"exception": error}, status=409)
        if isinstance(error, RequestException):  # The only server that pages call is the provider.
            logger.warning("Single sign-on failed: %s", error)
            return render(request, "502.html", status=502)
        return None


def own_language(get_response: Handler) -> Handler:
    """A user's own choice comes before their browser's."""

    def respond(request: HttpRequest) -> HttpResponse:
        if language := getattr(request.user, "language", ""):
            translation.activate(language)
        return get_response(request)

    return respond
