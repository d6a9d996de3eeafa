"""Workers, with their contracts and skill classes."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from copy import copy
from datetime import date, timedelta
from functools import cached_property
from statistics import median_low
from typing import TYPE_CHECKING, Any, ClassVar

from django.core.exceptions import ValidationError
from django.core.validators import RegexValidator
from django.db import models
from django.db.models import F, Q
from django.utils.translation import gettext_lazy as _
from django_scopes import ScopedManager

from rosters.models.accounts import User
from rosters.models.companies import Company
from rosters.models.contracts import ContractTerms, FormerContract
from rosters.models.fields import validate_day, validate_shifts_by_weekday
from rosters.models.names import Named, unique_name
from rosters.models.rule_sets import RuleSet
from rosters.models.teams import Priority as Priority  # Release 1 had it in this module.
from rosters.models.teams import Team
from rosters.period import Period
from rosters.timetable import HOUR

if TYPE_CHECKING:
    from rosters.models.shifts import Shift

FULL_TIME = 5  # Working days a week.
WEEKS_IN_A_MONTH = 365 / 7 / 12
ONE_OF_A_LIST = RegexValidator(
    "^[^,;|]*$",
    _(
        "A name cannot contain a comma, a semicolon or |, because those separate skill "
        "classes in a list."
    ),
)


class SkillClass(Named):
    """A group of workers that demand can ask for, such as nurses."""

    company = models.ForeignKey(Company, models.CASCADE, related_name="skill_classes")
    name = models.CharField(_("name"), max_length=60, validators=[ONE_OF_A_LIST])

    objects: ClassVar[models.Manager["SkillClass"]] = ScopedManager(company="company")

    class Meta:
        ordering = ["name_key"]
        verbose_name_plural = "skill classes"
        constraints = [unique_name("class", _("There is already a skill class with this name."))]

    def __str__(self) -> str:
        return self.name


class Worker(Named, ContractTerms):
    """Somebody who is rostered, with their newest contract. They need not have a login."""

    team = models.ForeignKey(Team, models.PROTECT, related_name="workers", verbose_name=_("team"))
    name = models.CharField(_("name"), max_length=120)
    email = models.EmailField(_("email"), blank=True)
    staff_number = models.CharField(_("staff number"), max_length=40, blank=True)
    classes = models.ManyToManyField(
        SkillClass, blank=True, related_name="workers", verbose_name=_("skill classes")
    )
    carry_hours_from = models.DateField(
        _("carry hours over from"),
        null=True,
        blank=True,
        validators=[validate_day],
        help_text=_(
            "Hours over or under the contract are not carried over from rosters that start "
            "before this day."
        ),
    )
    rule_set = models.ForeignKey(
        RuleSet, models.PROTECT, related_name="workers", verbose_name=_("rest rules")
    )
    shifts: "models.ManyToManyField[Shift, Any]" = models.ManyToManyField(  # Empty for all.
        "Shift", blank=True, related_name="workers", verbose_name=_("shifts that they may work")
    )
    # For the weekdays that differ from that: the ids of the shifts, by the weekday's number.
    shifts_by_weekday = models.JSONField(
        default=dict, blank=True, validators=[validate_shifts_by_weekday]
    )
    preferred_shift: "models.ForeignKey[Shift | None, Shift | None]" = models.ForeignKey(
        "Shift", models.SET_NULL, null=True, blank=True, related_name="+", verbose_name=_("prefers")
    )
    avoided_shift: "models.ForeignKey[Shift | None, Shift | None]" = models.ForeignKey(
        "Shift",
        models.SET_NULL,
        null=True,
        blank=True,
        related_name="+",
        verbose_name=_("would rather not work"),
    )
    apart_from = models.ManyToManyField(
        "self",
        blank=True,
        verbose_name=_("never on a shift with"),
        help_text=_("Only schedulers and managers see this."),
    )
    first_day = models.DateField(_("first day"), null=True, blank=True, validators=[validate_day])
    last_day = models.DateField(_("last day"), null=True, blank=True, validators=[validate_day])
    archived_on = models.DateField(null=True, blank=True, validators=[validate_day])
    user = models.ForeignKey(User, models.SET_NULL, null=True, blank=True, related_name="workers")

    objects: ClassVar[models.Manager["Worker"]] = ScopedManager(company="team__company")

    class Meta:
        ordering = ["name_key", "pk"]
        constraints = [
            models.CheckConstraint(
                condition=Q(first_day__isnull=True)
                | Q(last_day__isnull=True)
                | Q(first_day__lte=F("last_day")),
                name="employment_in_order",
                violation_error_message=_("The last day is before the first day."),
            ),
            models.CheckConstraint(
                condition=Q(days_off__lte=6),
                name="works_some_day",
                violation_error_message=_("At most 6 days off a week."),
            ),
        ]

    def __str__(self) -> str:
        return self.name

    def clean_fields(self, exclude: Collection[str] | None = None) -> None:
        super().clean_fields(exclude)
        if {"days_off", "days_off_per_month", "always_off", "always_on"} & set(exclude or ()):
            return
        in_hours = self.hours_per_week is not None
        days_off = self.stated_days_off
        for field, wrong, message in (
            (
                "days_off_per_month",
                in_hours and self.days_off_per_month is not None,
                _("A contract in hours has days off by the week, and not by the month."),
            ),
            (
                "always_on",
                set(self.always_off) & set(self.always_on),
                _("A weekday cannot be both always off and always worked."),
            ),
            (
                "always_off",
                len(self.always_off) > (6 if in_hours else days_off),
                _("You have ticked more days than they have off in a week."),
            ),
            (
                "always_on",
                len(self.always_on) > 7 - days_off,
                _("You have ticked more days than they work in a week."),
            ),
        ):
            if wrong:
                raise ValidationError({field: message})

    def on(self, day: date) -> "Worker":
        """With the contract that holds on this day. It may be a copy, so do not save it."""
        return next((then for last, then in self.newest.earlier if day <= last), self.newest)

    def during(self, days: Period) -> "Worker":
        """A week or a month in which their contract changes follows that of its middle day."""
        return self.on(days.date_of((days.days - 1) // 2))

    def contracts_in(self, period: Period) -> list["Worker"]:
        """The worker under each contract that holds in the weeks of this period, in order."""
        if not self.newest.earlier:
            return [self]
        each = (self.during(period.part(week)) for week in period.calendar_weeks)
        return [*{id(contract): contract for contract in each}.values()]

    @property
    def newest(self) -> "Worker":
        """The stored worker, if this is one of their `earlier` copies."""
        worker: Worker = vars(self).get("_newest", self)
        return worker

    @cached_property
    def earlier(self) -> list[tuple[date, "Worker"]]:
        """The last day of each former contract, and the worker as they were under it."""
        return [(contract.last_day, self.under(contract)) for contract in self.former]

    @cached_property
    def former(self) -> list[FormerContract]:
        return list(self.former_contracts.all()) if self.pk else []

    def under(self, contract: FormerContract) -> "Worker":
        then = copy(self)
        vars(then).update({name: getattr(contract, name) for name in self.TERMS}, _newest=self)
        return then

    def catch_up(self) -> None:
        super().catch_up()
        self.forget_derived()

    def forget_derived(self) -> None:
        """After a change to their contracts or their shifts."""
        for name in ("former", "earlier", "usual_shift_minutes"):
            vars(self).pop(name, None)
        getattr(self, "_prefetched_objects_cache", {}).pop("former_contracts", None)

    @property
    def stated_days_off(self) -> int:
        """In a week. By the month it is the nearest whole number, and in hours the fewest."""
        if self.days_off_per_month is None:
            return self.days_off
        return round(self.days_off_per_month / WEEKS_IN_A_MONTH)

    @property
    def working_days(self) -> int:
        """In a usual week. For a contract in hours, as many of their shifts as give those."""
        if self.has_zero_hours:
            return 0
        most = 7 - self.stated_days_off
        if not (self.hours_per_week and (length := self.usual_shift_minutes)):
            return most
        shifts = max(int(self.weekly_minutes / length + 0.5), len(self.always_on), 1)
        return min(shifts, most, 7 - len(self.always_off))

    @property
    def is_part_time(self) -> bool:
        """Bank staff are not, since they have no usual week."""
        return 0 < self.working_days < FULL_TIME

    @property
    def has_zero_hours(self) -> bool:
        """As bank staff have: no work is due from them. Without shifts, hours count for nothing."""
        return self.hours_per_week == 0 and bool(self.team.shift_lengths)

    @cached_property
    def usual_shift_minutes(self) -> int | None:
        """The median of the shifts that they may work. None in a team of whole days."""
        lengths = self.team.shift_lengths
        own = [lengths[s.pk] for s in self.shifts.all() if s.pk in lengths] if self.pk else []
        return median_low(own or lengths.values()) if lengths else None

    @property
    def weekly_days_off(self) -> int:
        """In a usual week."""
        return 7 - self.working_days

    @property
    def weekly_minutes(self) -> int:
        """0 unless the contract is in hours."""
        return round(HOUR * (self.hours_per_week or 0))

    @property
    def average_day(self) -> float:
        """In minutes. A day of leave is credited with this."""
        if self.weekly_minutes:
            return self.weekly_minutes / self.working_days
        return self.usual_shift_minutes or 0

    @property
    def weekdays_with_own_shifts(self) -> list[int]:
        return sorted(map(int, self.shifts_by_weekday))

    def shifts_on(self, weekday: int) -> Collection[int]:
        """The ids of those that they may work then. Empty for all."""
        own: list[int] | None = self.shifts_by_weekday.get(str(weekday))
        return own or [shift.pk for shift in self.shifts.all()]

    @property
    def employment(self) -> tuple[date, date]:
        """The first and last day that can be rostered."""
        archived = self.archived_on - timedelta(1) if self.archived_on else date.max
        return self.first_day or date.min, min(self.last_day or date.max, archived)

    def holds(self, skill: str | None) -> bool:
        """Whether demand for the class of this name counts them. None is everyone."""
        return skill is None or any(each.name == skill for each in self.classes.all())

    def is_employed_in(self, period: Period) -> bool:
        """On any of its days."""
        first, last = self.employment
        return first <= period.end and last >= period.start

    def is_employed_on(self, day: date) -> bool:
        first, last = self.employment
        return first <= day <= last


def load_contracts(workers: Iterable[Worker]) -> None:
    """Read in a few queries all that their contracts need, and not in a few for each worker."""
    workers = list(workers)
    unread = [worker for worker in workers if "former" not in vars(worker)]
    found = defaultdict(list)  # Prefetching would build a query set for each, though few have any.
    for contract in FormerContract.objects.filter(worker__in={each.pk for each in unread} - {None}):
        found[contract.worker_id].append(contract)
    for worker in unread:
        worker.former = found[worker.pk]
    teams: dict[int, Team] = {}
    in_hours = [worker for worker in workers if _was_ever_in_hours(worker)]
    for worker in in_hours:  # Those need their own shifts, and their team's.
        worker.team = teams.get(worker.team_id) or teams.setdefault(worker.team_id, worker.team)
    models.prefetch_related_objects([worker for worker in in_hours if worker.pk], "shifts")


def _was_ever_in_hours(worker: Worker) -> bool:
    return any(terms.hours_per_week is not None for terms in (worker, *worker.former))
