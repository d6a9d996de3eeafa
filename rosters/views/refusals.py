"""Turns a refusal or an outage into a page that explains it, in place of a server error."""

import logging
import sys

from django.db import OperationalError
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.template.loader import render_to_string
from django.utils.deprecation import MiddlewareMixin
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation import gettext as _
from django.views import defaults
from requests import RequestException

from rosters.domain.common.errors import ConflictError

logger = logging.getLogger(__name__)

RETRY_SECONDS = 5


class RefusalMiddleware(MiddlewareMixin):
    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        return refusal_page(request, error)


def refusal_page(request: HttpRequest, error: Exception) -> HttpResponse | None:
    if isinstance(error, ConflictError):
        back = request.headers.get("Referer", "")
        is_ours = url_has_allowed_host_and_scheme(back, request.get_host())
        context = {"exception": error, "back": back if is_ours else ""}
        return render(request, "409.html", context, status=409)
    if isinstance(error, OperationalError):
        logger.warning("The database could not take a request: %s", error)
        return _unavailable(request, error)
    if isinstance(error, RequestException):  # The only server that pages call is the provider.
        logger.warning("Single sign-on failed: %s", error)
        return render(request, "502.html", status=502)
    return None


def server_error(request: HttpRequest) -> HttpResponse:
    """Django's last resort. It also gets what goes wrong before the view, as in reading a login."""
    if isinstance(error := sys.exception(), OperationalError):
        return _unavailable(request, error)
    return defaults.server_error(request)


def _unavailable(request: HttpRequest, error: OperationalError) -> HttpResponse:
    if "lock" in str(error):
        detail = _("The database is busy with another change. Try again in a moment.")
    else:
        detail = _("The database is down, or its disk is full. Tell whoever runs Restday.")
    headers = {"Retry-After": str(RETRY_SECONDS)}
    if request.path_info.startswith("/api/"):
        body = {"code": "unavailable", "detail": detail, "errors": {}}
        return JsonResponse(body, status=503, headers=headers)
    page = render_to_string("503.html", {"detail": detail})  # With no request, it needs no query.
    return HttpResponse(page, status=503, headers=headers)
