"""The domain's refusals, as HTTP answers."""

from typing import Any

from django.core.exceptions import NON_FIELD_ERRORS, ValidationError
from rest_framework import exceptions, status
from rest_framework.response import Response
from rest_framework.settings import api_settings
from rest_framework.views import exception_handler

from rosters.domain.errors import ConflictError


class Conflict(exceptions.APIException):
    status_code = status.HTTP_409_CONFLICT
    default_code = "conflict"


def handle(error: Exception, context: dict[str, Any]) -> Response | None:
    if isinstance(error, ConflictError):
        error = Conflict(str(error))
    elif isinstance(error, ValidationError):
        fields = ValidationError(error.update_error_dict({})).message_dict
        if general := fields.pop(NON_FIELD_ERRORS, None):
            fields[api_settings.NON_FIELD_ERRORS_KEY] = general
        error = exceptions.ValidationError(fields)
    return exception_handler(error, context)
