"""What drf-spectacular cannot find out by itself."""

from typing import Any

from drf_spectacular.authentication import TokenScheme
from drf_spectacular.openapi import AutoSchema

from rosters.api import shapes


class Tokens(TokenScheme):  # type: ignore[no-untyped-call]
    target_class = "rosters.api.authentication.TokenAuthentication"


class Schema(AutoSchema):
    def get_operation(self, *args: Any, **kwargs: Any) -> dict[str, Any] | None:
        operation = super().get_operation(*args, **kwargs)
        error = {"schema": self.resolve_serializer(shapes.Error, "response").ref}
        if operation:
            refusal = {"description": "A refusal.", "content": {"application/json": error}}
            operation["responses"]["4XX"] = refusal
        return operation

    def _is_list_view(self, serializer: Any = None) -> bool:
        one = serializer is shapes.Me or isinstance(serializer, shapes.Me)
        return not one and bool(super()._is_list_view(serializer))
