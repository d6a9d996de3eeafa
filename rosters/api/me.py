"""The caller's own days."""

from datetime import date
from itertools import chain
from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from rosters.api import responses
from rosters.api.base import ScopedViewSet
from rosters.api.bodies import Span, read_query
from rosters.api.requests import SwapSerializer
from rosters.api.rotation_fields import PatternDays, WholeSpan
from rosters.domain.calendars.provisional import ProvisionalDay, provisional_days
from rosters.domain.calendars.published_days import OwnDays
from rosters.domain.organisation.tokens import reset_feed
from rosters.domain.workflow.swap_options import SwapFinder
from rosters.models import Worker
from rosters.period import Period


class Wanted(serializers.Serializer[Any]):
    wanted = serializers.DateField()


class SwapOption(SwapSerializer):
    """A swap that could be asked for. It is not stored, so it has no id."""

    id = serializers.IntegerField(read_only=True, allow_null=True)


class SwapOptions(serializers.Serializer[Any]):
    options = SwapOption(many=True)


class MeViewSet(ScopedViewSet[Worker]):
    serializer_class = responses.Me
    queryset = Worker.objects.none()
    pagination_class = None

    def list(self, request: Request) -> Response:
        return Response(responses.Me(self.user).data)

    @extend_schema(parameters=[Span], responses=responses.Days)
    @action(detail=False, url_path="days-off")
    def days_off(self, request: Request) -> Response:
        """Published days off and approved leave, both ends included."""
        span = read_query(Span, request)
        ends = span.get("from", date.min), span.get("to", date.max)
        days = {day for worker in self.user.workers.all() for day in OwnDays.of(worker, *ends).off}
        return Response(responses.Days({"days": sorted(days)}).data)

    @extend_schema(parameters=[Span], responses=responses.OwnShifts)
    @action(detail=False)
    def shifts(self, request: Request) -> Response:
        """The published shifts that start on these days, less those on days of leave."""
        span = read_query(Span, request)
        ends = span.get("from", date.min), span.get("to", date.max)
        own = (OwnDays.of(worker, *ends).shifts.values() for worker in self.user.workers.all())
        shifts = sorted(chain.from_iterable(own), key=lambda each: each.start)
        return Response(responses.OwnShifts({"shifts": shifts}).data)

    @extend_schema(parameters=[WholeSpan], responses=PatternDays)
    @action(detail=False)
    def pattern(self, request: Request) -> Response:
        """The days to come that a rotation gives the caller, beyond those that are published.

        They are provisional. Days of leave are left out.
        """
        span = read_query(WholeSpan, request)
        period, days = Period(span["from"], span["to"]), dict[date, ProvisionalDay]()
        for worker in self.user.workers.all():
            days |= provisional_days(worker, period, OwnDays.of(worker, period.start, period.end))
        listed = [{"date": day} | days[day]._asdict() for day in sorted(days)]
        return Response(PatternDays({"days": listed}).data)

    @extend_schema(parameters=[Wanted], responses=SwapOptions)
    @action(detail=False, url_path="swap-options")
    def swap_options(self, request: Request) -> Response:
        """The swaps that would give the caller this day off, and then those for another shift."""
        wanted, options = read_query(Wanted, request)["wanted"], []
        for finder in map(SwapFinder, self.user.workers.all()):
            for option in (*finder.options(wanted), *finder.shift_options(wanted)):
                option.swap.shifts = option.shifts
                options.append(option.swap)
        return Response(SwapOptions({"options": options}).data)

    @extend_schema(request=None)
    @action(detail=False, methods=["post"], url_path="reset-calendar")
    def reset_calendar(self, request: Request) -> Response:
        reset_feed(user=self.user)
        return self.list(request)
