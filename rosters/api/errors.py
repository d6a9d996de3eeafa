"""One shape for every refusal: a code, a sentence, and the messages for each field."""

from collections.abc import Iterator
from itertools import islice
from typing import Any

from django.contrib.auth.decorators import login_not_required
from django.core.exceptions import NON_FIELD_ERRORS, RequestDataTooBig, ValidationError
from django.http import HttpRequest, JsonResponse
from django.utils.text import Truncator
from django.utils.translation import gettext as _
from django.views.decorators.csrf import csrf_exempt
from rest_framework import exceptions, status
from rest_framework.response import Response
from rest_framework.views import exception_handler

from rosters.api.responses import Error
from rosters.domain.common.errors import ConflictError

CODES = {
    400: "invalid",
    401: "not_authenticated",
    403: "permission_denied",
    404: "not_found",
    409: "conflict",
    429: "throttled",
}
MOST_ERRORS, LONGEST_TEXT = 20, 500
GENERAL = (NON_FIELD_ERRORS, "non_field_errors")


class Conflict(exceptions.APIException):
    status_code = status.HTTP_409_CONFLICT


def handle(error: Exception, context: dict[str, Any]) -> Response | None:
    if isinstance(error, ConflictError):
        error = Conflict(str(error))
    elif isinstance(error, ValidationError):
        error = exceptions.ValidationError(
            ValidationError(error.update_error_dict({})).message_dict
        )
    elif isinstance(error, RequestDataTooBig | RecursionError):
        error = exceptions.ParseError(_("This request is too large."))
    if (response := exception_handler(error, context)) is None:
        return None
    fields: dict[str, list[str]] = {}
    if isinstance(error, exceptions.ValidationError):
        faults = _flat(response.data, "")
        for field, message in islice(faults, MOST_ERRORS):
            fields.setdefault(_sendable(field), []).append(_sendable(message))
        detail = " ".join(f"{f}: {m}" if f else m for f in fields for m in fields[f])
        if next(faults, None):
            detail += " " + _("Only the first %d errors are listed.") % MOST_ERRORS
        fields.pop("", None)
    else:
        detail = _sendable(response.data["detail"])
    code = CODES.get(response.status_code) or getattr(error, "default_code", "error")
    response.data = Error({"code": code, "detail": detail, "errors": fields}).data
    return response


@login_not_required
@csrf_exempt
def no_such_route(request: HttpRequest, **path: str) -> JsonResponse:
    detail = _("There is no such route. Routes end with a slash.")
    refusal = Error({"code": CODES[404], "detail": detail, "errors": {}})
    return JsonResponse(refusal.data, status=404)


def _sendable(text: str) -> str:
    """An error may quote the input, which can be huge, or hold half of a surrogate pair."""
    return Truncator(text.encode(errors="backslashreplace").decode()).chars(LONGEST_TEXT)


def _flat(errors: Any, path: str) -> Iterator[tuple[str, str]]:
    """Nested errors by a path such as `cells[2].date`."""
    if isinstance(errors, str):
        yield path, errors
        return
    for key, inner in errors.items() if isinstance(errors, dict) else enumerate(errors):
        if isinstance(inner, str) or key in GENERAL:
            step = "" if isinstance(key, int) or key in GENERAL else f".{key}"
        else:
            step = f"[{key}]" if isinstance(key, int) else f".{key}"
        yield from _flat(inner, (path + step).lstrip("."))
