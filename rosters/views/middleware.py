from collections.abc import Callable

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import translation

from rosters.domain.access import scope_of
from rosters.domain.errors import ConflictError

Handler = Callable[[HttpRequest], HttpResponse]


class CompanyScopeMiddleware:
    """Queries see only the companies of whoever is signed in."""

    def __init__(self, get_response: Handler) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        with scope_of(request.user if request.user.is_authenticated else None):
            return self.get_response(request)

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if isinstance(error, ConflictError):
            return render(request, "409.html", {"exception": error}, status=409)
        return None


def own_language(get_response: Handler) -> Handler:
    """A user's own choice comes before their browser's."""

    def respond(request: HttpRequest) -> HttpResponse:
        if language := getattr(request.user, "language", ""):
            translation.activate(language)
        return get_response(request)

    return respond
