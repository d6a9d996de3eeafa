"""Leave, wishes, required days and swaps."""

from datetime import date
from decimal import Decimal
from typing import ClassVar

from django.db import models
from django.db.models import F, Q
from django.utils.translation import gettext_lazy as _
from django_scopes import ScopedManager

from rosters.models.fields import between, span_text, validate_day
from rosters.models.leave import LeaveType
from rosters.models.shifts import Shift
from rosters.models.staff import Worker
from rosters.models.teams import Team
from rosters.models.tracking import Tracked
from rosters.period import Period


class Request(Tracked):
    """Something about one worker's particular days."""

    class Kind(models.TextChoices):
        LEAVE = "leave", _("Leave")
        WISH_OFF = "wish_off", _("Wish to be off")
        WISH_ON = "wish_on", _("Wish to work")
        MUST_WORK = "must_work", _("Must work")
        MUST_OFF = "must_off", _("Must be off")

    class State(models.TextChoices):
        PENDING = "pending", _("Waiting")
        APPROVED = "approved", _("Approved")
        DECLINED = "declined", _("Declined")
        WITHDRAWN = "withdrawn", _("Withdrawn")

    class Half(models.TextChoices):
        MORNING = "am", _("Morning")
        AFTERNOON = "pm", _("Afternoon")

    KIND_NAMES = dict(Kind.choices)

    worker = models.ForeignKey(
        Worker, models.PROTECT, related_name="requests", verbose_name=_("Person")
    )
    kind = models.CharField(_("what"), max_length=12, choices=Kind, default=Kind.LEAVE)
    state = models.CharField(max_length=12, choices=State, default=State.PENDING)
    first_day = models.DateField(_("first day"), validators=[validate_day])
    last_day = models.DateField(_("last day"), validators=[validate_day])
    # For a wish: it is then to work this shift, or not to work it.
    shift = models.ForeignKey(
        Shift, models.CASCADE, null=True, blank=True, related_name="+", verbose_name=_("shift")
    )
    leave_type = models.ForeignKey(
        LeaveType,
        models.RESTRICT,
        null=True,
        blank=True,
        related_name="requests",
        verbose_name=_("type of leave"),
    )
    # For leave: it then takes only this half of each of its days.
    half = models.CharField(_("part of the day"), max_length=2, choices=Half, blank=True)
    # Leave that was not foreseen, and was entered to be covered.
    is_absence = models.BooleanField(default=False)
    # It lasts at least until its last day, and grows day by day until somebody ends it.
    open_ended = models.BooleanField(_("the end is not known yet"), default=False)
    # The days of granted leave that the worker has asked to withdraw.
    withdraw_from = models.DateField(null=True, blank=True)
    withdraw_to = models.DateField(null=True, blank=True)
    # ISO dates. The other days away are the ordinary days off of their week.
    charged = models.JSONField(default=list, blank=True)
    # Likewise, those that would be charged if the worker had not been sick on them.
    given_back = models.JSONField(default=list, blank=True)
    # Whether some days were chosen by hand, or read off a roster. `choices` says which.
    fixed_charge = models.BooleanField(default=False)
    chosen = models.JSONField(default=dict, blank=True)
    # For an absence: the `days` that it took from leave that waited, and that leave's `parts`.
    displaced = models.JSONField(default=list, blank=True)
    # The team in which it was taken, once the worker has moved to another.
    former_team = models.ForeignKey(Team, models.SET_NULL, null=True, blank=True, related_name="+")
    note = models.CharField(_("note"), max_length=200, blank=True)
    answer = models.CharField(_("answer"), max_length=200, blank=True)
    created = models.DateTimeField(auto_now_add=True)

    objects: ClassVar[models.Manager["Request"]] = ScopedManager(company="worker__team__company")

    class Meta:
        ordering = ["first_day", "pk"]
        indexes = [  # The sweep looks for these every few seconds.
            models.Index(fields=["last_day"], condition=Q(open_ended=True), name="open_absences")
        ]
        constraints = [
            models.CheckConstraint(
                condition=Q(first_day__lte=F("last_day")),
                name="request_in_order",
                violation_error_message=_("The last day is before the first day."),
            )
        ]

    def __str__(self) -> str:
        return f"{self.worker}: {self.what}, {span_text(self.first_day, self.last_day)}"

    @property
    def what(self) -> str:
        if self.shift_id:
            is_for = self.kind == self.Kind.WISH_ON
            text = _("Wish for %(shift)s") if is_for else _("Wish to avoid %(shift)s")
            return text % {"shift": self.shift}
        return str(self.KIND_NAMES.get(self.kind, self.kind))  # `get_kind_display` is slow in bulk.

    @property
    def in_full(self) -> str:
        """With its type. Only for pages that the worker and the staff see, and never for mail."""
        halves = {self.Half.MORNING: _("morning only"), self.Half.AFTERNOON: _("afternoon only")}
        parts = [
            self.leave_type or self.what,
            *([halves[self.Half(self.half)]] if self.half else ()),
        ]
        return ", ".join(map(str, parts))

    @property
    def is_sickness(self) -> bool:
        return self.leave_type is not None and self.leave_type.is_sickness

    @property
    def uses_allowance(self) -> bool:
        """Leave with no type is annual leave."""
        is_leave = self.kind == self.Kind.LEAVE
        return is_leave and (self.leave_type is None or self.leave_type.uses_allowance)

    @property
    def is_granted_leave(self) -> bool:
        return (self.kind, self.state) == (self.Kind.LEAVE, self.State.APPROVED)

    @property
    def charge_per_day(self) -> Decimal:
        return Decimal("0.5") if self.half else Decimal(1)

    @property
    def charged_dates(self) -> list[date]:
        return [*map(date.fromisoformat, self.charged)]

    @property
    def given_back_dates(self) -> list[date]:
        return [*map(date.fromisoformat, self.given_back)]

    @property
    def due_dates(self) -> list[date]:
        """The days that they would have worked: those charged, and those given back."""
        return sorted(self.charged_dates + self.given_back_dates)

    @property
    def days_charged(self) -> Decimal:
        return len(self.charged) * self.charge_per_day

    @property
    def days_to_withdraw(self) -> Period | None:
        """Those for which the worker waits for an answer."""
        first, last = self.withdraw_from, self.withdraw_to
        return Period(first, last) if first and last else None

    @days_to_withdraw.setter
    def days_to_withdraw(self, days: Period | None) -> None:
        self.withdraw_from, self.withdraw_to = (days.start, days.end) if days else (None, None)

    def takes_over(self, leave: "Request") -> bool:
        """Whether this is sickness that takes the place of that leave, on days that both have."""
        is_other_leave = leave.kind == self.Kind.LEAVE and not leave.is_sickness
        return self.is_sickness and is_other_leave and self.half in ("", leave.half)

    @property
    def period(self) -> Period:
        return Period(self.first_day, self.last_day)

    @property
    def dates(self) -> list[date]:
        return self.period.dates

    @property
    def choices(self) -> dict[date, bool]:
        """Whether each chosen day is to be charged, as long as it is open and within employment."""
        if self.fixed_charge and not self.chosen:  # As release 1 stored a choice of every day.
            return {day: day.isoformat() in self.charged for day in self.dates}
        return {date.fromisoformat(day): charged for day, charged in self.chosen.items()}

    def choose(self, choices: dict[date, bool]) -> None:
        self.chosen = {day.isoformat(): choices[day] for day in self.dates if day in choices}
        self.fixed_charge = bool(self.chosen)


class Swap(Tracked):
    """A worker is off from `wanted` in a colleague's place, and works for them from `given`.

    Each takes over the other's shifts. If the two dates are the same, both work and only those
    change hands.
    """

    LONGEST = 3  # Days. Where breaks must be two days long, only whole ones can be swapped.

    class State(models.TextChoices):
        OFFERED = "offered", _("Waiting for the colleague")
        AGREED = "agreed", _("Waiting for a manager")
        APPROVED = "approved", _("Approved")
        DECLINED = "declined", _("Declined")
        WITHDRAWN = "withdrawn", _("Withdrawn")

    worker = models.ForeignKey(Worker, models.PROTECT, related_name="swaps")
    colleague = models.ForeignKey(Worker, models.PROTECT, related_name="swaps_offered")
    team = models.ForeignKey(Team, models.PROTECT, related_name="swaps")  # The roster's.
    wanted = models.DateField(validators=[validate_day])
    given = models.DateField(validators=[validate_day])
    length = models.PositiveSmallIntegerField(default=1, validators=between(1, LONGEST))
    # As they were agreed to. By ISO date, the worker's new shift and the colleague's, in words.
    shifts = models.JSONField(default=dict, blank=True)
    state = models.CharField(max_length=12, choices=State, default=State.OFFERED)
    answer = models.CharField(_("answer"), max_length=200, blank=True)
    created = models.DateTimeField(auto_now_add=True)

    objects: ClassVar[models.Manager["Swap"]] = ScopedManager(company="team__company")

    class Meta:
        ordering = ["wanted", "pk"]

    def __str__(self) -> str:
        return (
            f"{self.worker}, {span_text(self.wanted)} ⇄ {self.colleague}, {span_text(self.given)}"
        )

    @property
    def wanted_days(self) -> list[date]:
        return Period.of_days(self.wanted, self.length).dates

    @property
    def given_days(self) -> list[date]:
        return Period.of_days(self.given, self.length).dates

    @property
    def is_of_shifts(self) -> bool:
        return self.wanted == self.given

    @property
    def is_open(self) -> bool:
        return self.state in (self.State.OFFERED, self.State.AGREED)
