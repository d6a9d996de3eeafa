"""What drf-spectacular cannot find out by itself."""

from typing import Any

from drf_spectacular.authentication import TokenScheme
from drf_spectacular.openapi import AutoSchema
from drf_spectacular.utils import OpenApiParameter
from rest_framework.permissions import SAFE_METHODS

from rosters.api import responses


class Tokens(TokenScheme):  # type: ignore[no-untyped-call]
    target_class = "rosters.api.authentication.TokenAuthentication"


class Schema(AutoSchema):
    def get_operation(self, *args: Any, **kwargs: Any) -> dict[str, Any] | None:
        operation = super().get_operation(*args, **kwargs)
        error = {"schema": self.resolve_serializer(responses.Error, "response").ref}
        if operation:
            refusal = {"description": "A refusal.", "content": {"application/json": error}}
            operation["responses"]["4XX"] = refusal
            operation["responses"]["503"] = refusal | {"description": "The database is busy."}
        return operation

    def get_override_parameters(self) -> list[Any]:
        parameters = list(super().get_override_parameters())
        if self.method not in SAFE_METHODS and "{id}" in self.path:
            text = "The ETag that a GET gave. If the row has changed since: 409."
            parameters.append(OpenApiParameter("If-Match", str, "header", description=text))
        return parameters

    def _is_list_view(self, serializer: Any = None) -> bool:
        one = serializer is responses.Me or isinstance(serializer, responses.Me)
        return not one and bool(super()._is_list_view(serializer))
