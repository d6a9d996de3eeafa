"""What all routes share: the company scope, strict input, and writing through the domain."""

from collections.abc import Mapping
from contextlib import ExitStack
from typing import Any, TypeVar, cast

from django.db.models import Model, QuerySet
from django.http import HttpRequest, HttpResponseBase
from django.utils.translation import gettext as _
from rest_framework import mixins, serializers
from rest_framework.pagination import PageNumberPagination
from rest_framework.request import Request
from rest_framework.viewsets import GenericViewSet

from rosters.domain.access import STAFF, scope_of, teams_of
from rosters.models import User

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
    lookup_value_converter = "int"
    pagination_class: type[Pages] | None = Pages

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        with ExitStack() as self.scopes:
            return super().dispatch(request, *args, **kwargs)

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        # The middleware could not know a token's user.
        self.scopes.enter_context(scope_of(self.user))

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
