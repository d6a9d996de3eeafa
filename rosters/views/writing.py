"""Every page that is posted to runs under the write lock, and with its preconditions."""

from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.utils.deprecation import MiddlewareMixin
from rest_framework.permissions import SAFE_METHODS

from rosters.domain.common.preconditions import Precondition, expecting
from rosters.domain.common.writing import lock_companies_of, locks_at_once
from rosters.views.refusals import refusal_page

View = Callable[..., HttpResponse]


class WriteMiddleware(MiddlewareMixin):
    """It calls the view itself, so it must come last."""

    def process_view(
        self, request: HttpRequest, view: View, args: Any, kwargs: Any
    ) -> HttpResponse | None:
        # The API locks once it knows a token's user. Signing in changes no company's data.
        is_page = view.__module__.startswith("rosters.") and not hasattr(view, "cls")
        if request.method in SAFE_METHODS or not is_page:
            return None
        lock: AbstractContextManager[None] = nullcontext()
        if request.user.is_authenticated and locks_at_once(view):
            lock = lock_companies_of(request.user)
        try:
            seen = map(Precondition.from_token, request.POST.getlist("seen"))
            with lock, expecting(seen) as preconditions:
                response = view(request, *args, **kwargs)
        except Exception as error:
            if page := refusal_page(request, error):
                return page
            raise
        if preconditions.refusal_shown and response.status_code == 200:
            response.status_code = 409
        return response
