"""What all routes share: the company scope, strict input, and writing through the domain."""

from collections.abc import Mapping
from contextlib import ExitStack
from typing import Any, TypeVar, cast

from django.db import transaction
from django.db.models import Model, QuerySet
from django.http import HttpRequest, HttpResponseBase
from django.utils.translation import gettext as _
from rest_framework import mixins, serializers
from rest_framework.pagination import PageNumberPagination
from rest_framework.permissions import SAFE_METHODS
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.viewsets import GenericViewSet

from rosters.domain.common.access import STAFF, scope_of, teams_of
from rosters.domain.common.preconditions import Precondition, expecting
from rosters.domain.common.writing import lock_companies_of, locks_at_once
from rosters.models import User
from rosters.models.tracking import Tracked

Stored = TypeVar("Stored", bound=Model)


class Strict(serializers.Serializer[Any]):
    """A misspelt field is an error, and not a silent default."""

    def to_internal_value(self, data: Any) -> Any:
        if isinstance(data, Mapping) and (
            unknown := sorted(n for n in data if n.partition(".")[0] not in self.fields)
        ):
            raise serializers.ValidationError({name: [_("Unknown field.")] for name in unknown})
        return super().to_internal_value(data)


class DomainSerializer(Strict, serializers.ModelSerializer[Any]):
    """Sets the fields, and leaves validation and saving to one domain function."""

    fixed: tuple[str, ...] = ()  # Fields that cannot change once set.

    def store(self, instance: Any, by: User) -> Model:
        raise NotImplementedError

    def create(self, validated_data: dict[str, Any]) -> Model:
        model: Any = self.Meta.model
        return self.update(model(), validated_data)

    def update(self, instance: Model, validated_data: dict[str, Any]) -> Model:
        for field, value in validated_data.items():
            if instance.pk and field in self.fixed and value != getattr(instance, field):
                raise serializers.ValidationError({field: [_("This cannot be changed.")]})
            if not instance._meta.get_field(field).many_to_many:
                setattr(instance, field, value)
        return self.store(instance, self.context["request"].user)

    def get_validators(self) -> list[Any]:
        return []


class Pages(PageNumberPagination):
    page_size, page_size_query_param, max_page_size = 100, "page_size", 1000


class ScopedViewSet(GenericViewSet[Stored]):
    """A request that may write runs under the write lock. One for a single row has an ETag."""

    lookup_value_converter = "int"
    pagination_class: type[Pages] | None = Pages
    is_locked = False
    shown: Stored | None = None

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        with ExitStack() as self.scopes:
            return super().dispatch(request, *args, **kwargs)

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        # The middleware could not know a token's user.
        self.scopes.enter_context(scope_of(self.user))
        if request.method not in SAFE_METHODS and self.action:
            if locks_at_once(getattr(self, self.action)):
                self.scopes.enter_context(lock_companies_of(self.user))
                self.is_locked = True
            self.scopes.enter_context(expecting(self._if_match()))

    def get_object(self) -> Stored:
        self.shown = super().get_object()
        return self.shown

    def handle_exception(self, exc: Exception) -> Response:
        response = super().handle_exception(exc)
        if self.is_locked:
            transaction.set_rollback(True)
        return response

    def finalize_response(
        self, request: Request, response: Response, *args: Any, **kwargs: Any
    ) -> Response:
        if response.status_code in (200, 201) and "id" in getattr(response, "data", ()):
            if self.is_locked:  # The row as this request has left it.
                self.shown = self._model._default_manager.get(pk=response.data["id"])
            if isinstance(self.shown, Tracked) and (self.is_locked or self.action == "retrieve"):
                response["ETag"] = f'"{self.shown.fingerprint()}"'
        return super().finalize_response(request, response, *args, **kwargs)

    @property
    def _model(self) -> Any:
        return cast("QuerySet[Stored]", self.queryset).model

    def _if_match(self) -> list[Precondition]:
        header = self.request.headers.get("If-Match", "").strip()
        if header in ("", "*") or "pk" not in self.kwargs:
            return []
        # A proxy that compresses marks the tags as weak.
        tags = [tag.strip().removeprefix("W/").strip('"') for tag in header.split(",")]
        return [Precondition(self._model, self.kwargs["pk"], tags)]

    @property
    def user(self) -> User:
        return cast("User", self.request.user)

    def filter_queryset(self, queryset: QuerySet[Stored]) -> QuerySet[Stored]:  # type: ignore[override]
        return super().filter_queryset(queryset) if self.action == "list" else queryset

    def of_my_teams(self, rows: QuerySet[Stored], path: str) -> QuerySet[Stored]:
        return rows.filter(**{f"{path}__in": teams_of(self.user, *STAFF)})


class EditableViewSet(
    mixins.ListModelMixin,
    mixins.CreateModelMixin,
    mixins.RetrieveModelMixin,
    mixins.UpdateModelMixin,
    ScopedViewSet[Stored],
):
    pass
