"""The answers that are not one stored row. Each serializer builds its answer and documents it.

The schema calls each by its class name, and generated clients use those, so none may be renamed.
"""

from datetime import date, datetime
from functools import cached_property
from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

import solver
from rosters.display.employee.calendar import feed_url
from rosters.display.planning.figures import MEASURES, WISHES
from rosters.display.planning.trade_offs import PlannedWay
from rosters.domain.calendars.lines import whole_days
from rosters.domain.evaluation import diff
from rosters.domain.evaluation.breach_text import describe
from rosters.domain.evaluation.review import Review, Row
from rosters.domain.evaluation.shifts.kept_apart import pair_in
from rosters.domain.exchange.importing import batch
from rosters.domain.solving.repairs import proposed_changes
from rosters.models import Job, Role, Roster, User

Serializer = serializers.Serializer[Any]


def _dates() -> serializers.ListField:
    return serializers.ListField(child=serializers.DateField())


def _texts(**options: Any) -> serializers.ListField:
    return serializers.ListField(child=serializers.CharField(), **options)


class LocalTime(serializers.DateTimeField):
    """It keeps the company's offset, where the usual field would give UTC."""

    def to_representation(self, value: datetime) -> str:
        return value.isoformat()


class Error(Serializer):
    code = serializers.CharField()
    detail = serializers.CharField()
    errors = serializers.DictField(child=_texts())  # type: ignore[assignment]


class RosterHeading(Serializer):
    id = serializers.IntegerField()
    team = serializers.IntegerField(source="team_id")
    status = serializers.ChoiceField(Roster.Status.values)
    version = serializers.IntegerField()
    revision = serializers.IntegerField()
    replaces = serializers.IntegerField(source="replaces_id", allow_null=True)
    start = serializers.DateField()
    end = serializers.DateField()
    weeks = serializers.IntegerField()
    week_start = serializers.IntegerField(
        source="period.first_weekday",
        help_text="The weekday on which its weeks begin; Monday is 0.",
    )
    repeating = serializers.BooleanField()
    is_history = serializers.BooleanField()
    has_shifts = serializers.BooleanField()


class Line(Serializer):
    worker = serializers.IntegerField(source="person.id")
    days = serializers.SerializerMethodField(
        help_text="A letter for each day: W at work; O off, or not on the team."
    )
    pins = serializers.CharField(
        help_text="P pinned, X an extra working day, or a dot. In a draft, L is a working day "
        "whose day off comes in the roster that shares its week."
    )
    shifts = serializers.SerializerMethodField(help_text="An id for each day that has a shift.")
    minutes = serializers.IntegerField(help_text="Of its shifts, as if the clocks never changed.")
    minutes_due = serializers.IntegerField(
        source="person.hours.due", allow_null=True, help_text="By a contract in hours."
    )
    minutes_carried = serializers.IntegerField(
        source="person.hours.carried",
        allow_null=True,
        help_text="What earlier rosters left over, or if negative under.",
    )

    def get_days(self, row: Row) -> str:
        return whole_days(row.letters)

    def get_shifts(self, row: Row) -> list[int | None]:
        timetable = self.context["inputs"].timetable
        ids = {shift.letter: shift.id for shift in timetable.shifts} if timetable else {}
        return [*map(ids.get, row.letters)]


def _lines(review: Review) -> Any:
    return Line(review.rows, many=True, context={"inputs": review.inputs}).data


class Breach(Serializer):
    rule = serializers.CharField()
    name = serializers.CharField(
        allow_null=True, help_text="Which rest rule it is, where `rule` gives only its kind."
    )
    worker = serializers.IntegerField(allow_null=True)
    days = serializers.ListField(child=serializers.IntegerField())
    dates = serializers.SerializerMethodField()
    message = serializers.SerializerMethodField()
    shift = serializers.SerializerMethodField(help_text="Of a breach of demand.")
    kept_apart = serializers.SerializerMethodField(help_text="Two workers who are on one shift.")

    def get_fields(self) -> dict[str, Any]:
        return super().get_fields() | {"class": serializers.SerializerMethodField()}

    def get_class(self, breach: solver.Breach) -> str | None:
        return None if pair_in(breach.skill) else breach.skill

    def get_shift(self, breach: solver.Breach) -> int | None:
        shift = self.context["inputs"].shift(breach.shifts)
        return shift.id if shift else None

    def get_kept_apart(self, breach: solver.Breach) -> list[int]:
        return [*map(int, pair_in(breach.skill))]

    def get_dates(self, breach: solver.Breach) -> list[date]:
        return [self.context["inputs"].dates[day] for day in breach.days]

    def get_message(self, breach: solver.Breach) -> str:
        return describe(breach)


class WholeRoster(RosterHeading):
    digest = serializers.SerializerMethodField(help_text="Changes with people, leave and demand.")
    score = serializers.SerializerMethodField()
    bound = serializers.SerializerMethodField()
    lines = serializers.SerializerMethodField()
    breaches = serializers.SerializerMethodField()

    def __init__(
        self, roster: Roster | None = None, review: Review | None = None, **options: Any
    ) -> None:
        """A roster that has no lines yet has no review."""
        super().__init__(roster, **options)
        self.review = review

    def get_digest(self, roster: Roster) -> str | None:
        return self.review.inputs.digest if self.review else None

    def get_score(self, roster: Roster) -> int | None:
        return self.review.score if self.review else None

    def get_bound(self, roster: Roster) -> int | None:
        return self.review.bound(roster) if self.review else None

    @extend_schema_field(Line(many=True))
    def get_lines(self, roster: Roster) -> Any:
        return _lines(self.review) if self.review else []

    @extend_schema_field(Breach(many=True))
    def get_breaches(self, roster: Roster) -> Any:
        if self.review is None:
            return []
        context = {"inputs": self.review.inputs}
        return Breach(self.review.breaches, many=True, context=context).data


class ShiftChange(Serializer):
    date = serializers.DateField()
    shift = serializers.IntegerField(source="now.id")
    was = serializers.IntegerField(source="was.id", allow_null=True)


class Change(Serializer):
    worker = serializers.IntegerField()
    off = _dates()
    work = _dates()
    extra = _dates()
    shifts = ShiftChange(many=True, required=False, help_text="Absent if there are none.")

    def to_representation(self, change: diff.Change) -> dict[str, Any]:
        fields = super().to_representation(change)
        return {name: value for name, value in fields.items() if value or name != "shifts"}


class JobReport(Serializer):
    id = serializers.IntegerField()
    roster = serializers.IntegerField(source="roster_id")
    kind = serializers.ChoiceField(Job.Kind.values)
    state = serializers.ChoiceField(Job.State.values)
    progress = serializers.DictField()
    status = serializers.CharField(source="result.status", allow_null=True)
    reasons = serializers.SerializerMethodField(
        help_text="Those with the same `conflict` cannot all hold. Where it is absent, it is 0."
    )
    result = serializers.SerializerMethodField()
    applied = serializers.BooleanField()
    changes = serializers.SerializerMethodField(help_text="Of a repair that waits to be accepted.")
    error = serializers.CharField(allow_blank=True)

    def get_reasons(self, job: Job) -> list[dict[str, Any]]:
        return job.result["reasons"] if job.result else []

    def get_result(self, job: Job) -> dict[str, Any] | None:
        with_lines = ("lines", "variants")
        return job.result and {k: value for k, value in job.result.items() if k not in with_lines}

    @extend_schema_field(Change(many=True))
    def get_changes(self, job: Job) -> Any:
        return Change(self._changes.get(job.pk, []), many=True).data

    @cached_property
    def _changes(self) -> dict[int, list[diff.Change]]:
        """In a list, those of the whole page at once."""
        jobs: Any = self.parent.instance if self.parent else [self.instance]
        return proposed_changes(jobs)


class ComparedWay(Serializer):
    way = serializers.CharField(source="key")
    figures = serializers.SerializerMethodField()
    lines = serializers.SerializerMethodField()

    @extend_schema_field(Line(many=True))
    def get_lines(self, planned: PlannedWay) -> Any:
        return _lines(planned.review)

    def get_figures(self, planned: PlannedWay) -> dict[str, int]:
        return {measure.key: measure.of(planned.review) for measure in (*MEASURES, WISHES)}


class RuleCost(Serializer):
    rule = serializers.CharField(source="field")
    message = serializers.CharField(source="text")


class Comparison(Serializer):
    ways = ComparedWay(many=True)
    rule_costs = RuleCost(many=True)


class CompanyRoles(Serializer):
    id = serializers.IntegerField(source="company_id")
    name = serializers.CharField(source="company.name")
    roles = serializers.ListField(child=serializers.ChoiceField(Role.values))


class Me(Serializer):
    email = serializers.EmailField()
    name = serializers.CharField(allow_blank=True)
    worker = serializers.SerializerMethodField()
    workers = serializers.SerializerMethodField()
    calendar_url = serializers.SerializerMethodField()
    companies = serializers.SerializerMethodField()

    def get_worker(self, user: User) -> int | None:
        return next(iter(self._workers), None)

    def get_workers(self, user: User) -> list[int]:
        return self._workers

    @extend_schema_field(serializers.URLField())
    def get_calendar_url(self, user: User) -> str:
        return feed_url(user)

    @extend_schema_field(CompanyRoles(many=True))
    def get_companies(self, user: User) -> Any:
        return CompanyRoles(user.memberships.select_related("company"), many=True).data

    @cached_property
    def _workers(self) -> list[int]:
        user: Any = self.instance
        return list(user.workers.values_list("pk", flat=True))


class Days(Serializer):
    days = _dates()


class OwnShift(Serializer):
    date = serializers.DateField(help_text="The day on which it starts.")
    shift = serializers.IntegerField(source="shift.id")
    name = serializers.CharField(source="shift.name")
    start = LocalTime()
    end = LocalTime()
    minutes = serializers.IntegerField(help_text="As they really pass, without the break.")


class OwnShifts(Serializer):
    shifts = OwnShift(many=True)


class Doubt(Serializer):
    key = serializers.CharField()
    workers = serializers.SerializerMethodField()
    answer = serializers.IntegerField(allow_null=True)

    def get_workers(self, doubt: batch.Doubt) -> list[int]:
        return [worker.pk for worker in doubt.workers]


class ImportReport(Serializer):
    kind = serializers.CharField(source="reading.kind")
    imported = serializers.BooleanField()
    notes = _texts(source="reading.notes")
    added = _texts(source="batch.added")
    changed = _texts(source="batch.changed")
    skipped = _texts(source="batch.skipped")
    warnings = _texts(source="batch.warnings")
    doubts = Doubt(many=True, source="batch.doubts")
    roster = serializers.IntegerField(source="roster.pk", allow_null=True)
