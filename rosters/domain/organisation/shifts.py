"""Setting up a team's shifts."""

from datetime import time
from string import ascii_letters, digits
from typing import NamedTuple

from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, pgettext_lazy
from django_stubs_ext import StrOrPromise

from rosters.domain.calendars.lines import Day
from rosters.domain.common.access import require
from rosters.domain.common.audit import record, store
from rosters.domain.common.errors import ConflictError
from rosters.domain.common.writing import save_all, writes
from rosters.domain.organisation.staff import save_shared
from rosters.models import Action, Request, Role, Roster, RuleSet, Shift, Team, User, Worker
from rosters.models.names import without_case
from solver.problem import MAX_SHIFTS

LETTERS = [letter for letter in ascii_letters + digits if letter not in {*Day}]
MEANS_OFF = ("o", "off", "-")  # What a scheduler types or pastes for a day off.
# As the EU's working time directive asks, and as bodies for safety at work advise.
USUAL_REST = {
    "min_rest_hours": 11,
    "max_hours_per_week": 48,
    "max_night_run": 3,
    "days_off_after_nights": 2,
}


class UsualShift(NamedTuple):
    name: StrOrPromise
    start: time
    end: time
    break_minutes: int
    colour: str


Colour = Shift.Colour
EARLY = UsualShift(pgettext_lazy("shift", "Early"), time(7), time(15), 30, Colour.BLUE)
LATE = UsualShift(pgettext_lazy("shift", "Late"), time(14), time(22), 30, Colour.ORANGE)
NIGHT = UsualShift(pgettext_lazy("shift", "Night"), time(21, 30), time(7, 30), 60, Colour.NAVY)
LONG_DAY = UsualShift(pgettext_lazy("shift", "Day"), time(7, 30), time(20), 60, Colour.BLUE)
LONG_NIGHT = NIGHT._replace(start=time(19, 30), end=time(8))
USUAL_SETS = {
    "two": (gettext_lazy("Early and late"), (EARLY, LATE)),
    "three": (gettext_lazy("Early, late and night"), (EARLY, LATE, NIGHT)),
    "long": (gettext_lazy("Long day and night"), (LONG_DAY, LONG_NIGHT)),
}


@writes
def save_shift(*, shift: Shift, by: User) -> Shift:
    """Add or change a shift. With no code or colour, it is given one."""
    team = shift.team
    require(by, team, Role.SCHEDULER)
    if shift.removed:
        raise ConflictError(_("Somebody has just removed this."))
    ever = list(team.shifts.exclude(pk=shift.pk))
    others = [other for other in ever if not other.removed]
    shift.clean_fields(exclude=["letter"])
    shift.code = shift.code or _free_code(shift.name, others)
    shift.colour = shift.colour or _free_colour(shift, others)
    _require_clear_code(shift, others)
    if is_new := shift.pk is None:
        shift.letter = _free_letter(shift, ever)
    store(shift, place=team, by=by)
    vars(team).pop("shift_lengths", None)
    if is_new and not others:
        empty = team.rosters.filter(status=Roster.Status.DRAFT, lines=None, jobs=None)
        team.rosters.filter(pk__in=[*empty.values_list("pk", flat=True)]).update(
            shifts_since=timezone.now()
        )
    return shift


@writes
def add_usual_shifts(*, team: Team, key: str, by: User) -> list[Shift]:
    """One of `USUAL_SETS`, for a team that has no shifts yet."""
    require(by, team, Role.SCHEDULER)
    if team.current_shifts():
        raise ConflictError(_("This team has shifts already."))
    shifts = (usual._asdict() | {"name": str(usual.name)} for usual in USUAL_SETS[key][1])
    return [save_shift(shift=Shift(team=team, **fields), by=by) for fields in shifts]


@writes
def remove_shift(*, shift: Shift, by: User) -> None:
    """With its demand, and the wishes for it. Published rosters keep it."""
    team = shift.team
    require(by, team, Role.SCHEDULER)
    workers = list(team.workers.prefetch_related("shifts"))
    is_last = team.current_shifts() == [shift]
    for worker in workers:
        has_no_other = any([*worker.shifts_on(weekday)] == [shift.pk] for weekday in range(7))
        if has_no_other and not is_last and worker.employment[1] >= team.company.today():
            message = _(
                "On some days, %(name)s may work only %(shift)s. Allow them another shift first."
            )
            raise ValidationError(message % {"name": worker, "shift": shift})
        _forget(shift, worker)
    save_all(workers)
    Worker.shifts.through.objects.filter(shift=shift).delete()
    shift.demand.all().delete()
    wishes = Request.objects.filter(shift=shift, last_day__gte=team.company.today())
    wishes.update(state=Request.State.WITHDRAWN)
    shift.removed = timezone.now()
    shift.save_changes()
    vars(team).pop("shift_lengths", None)
    record(shift, Action.REMOVED, place=team, by=by)


def rule_sets_without_rest(team: Team) -> QuerySet[RuleSet]:
    """Those that the team uses, or would give its first people, with no rest between shifts."""
    every = team.company.rule_sets.all()
    used = [*team.workers.values_list("rule_set", flat=True)] or [every[0].pk]
    return every.filter(pk__in=used, min_rest_hours=None)


@writes
def add_usual_rest(*, team: Team, by: User) -> None:
    """To those rule sets. A limit that one of them has already stays."""
    require(by, team.company, Role.SCHEDULER)
    for rules in rule_sets_without_rest(team):
        for field, value in USUAL_REST.items():
            if getattr(rules, field) is None:
                setattr(rules, field, value)
        save_shared(shared=rules, by=by)


def _forget(shift: Shift, worker: Worker) -> None:
    left = {
        day: [pk for pk in ids if pk != shift.pk] for day, ids in worker.shifts_by_weekday.items()
    }
    worker.shifts_by_weekday = {day: ids for day, ids in left.items() if ids}
    for field in ("preferred_shift_id", "avoided_shift_id"):
        if getattr(worker, field) == shift.pk:
            setattr(worker, field, None)


def _free_code(name: str, others: list[Shift]) -> str:
    taken, word = {*MEANS_OFF, *(without_case(s.code) for s in others)}, "".join(name.split())
    codes = [word[:1].upper(), word[:2].title(), *(f"{word[:1].upper()}{n}" for n in range(2, 99))]
    return next(code for code in codes if without_case(code) not in taken)


def _free_colour(shift: Shift, others: list[Shift]) -> str:
    colours = [Colour.NAVY] * shift.times.is_night + [*Colour]
    return min(colours, key=lambda colour: sum(other.colour == colour for other in others))


def _require_clear_code(shift: Shift, others: list[Shift]) -> None:
    code = without_case(shift.code)
    if code in MEANS_OFF:
        raise ValidationError({"code": _("“%s” stands for a day off.") % shift.code})
    for other in others:
        if without_case(other.code) == code:
            raise ValidationError({"code": _("%s has this code already.") % other})


def _free_letter(shift: Shift, ever: list[Shift]) -> str:
    """That of its code if it can, so that a problem is easy to read."""
    if len(ever) >= MAX_SHIFTS:
        message = _(
            "A team can have at most %d shifts, counting removed ones. Change an existing "
            "shift instead."
        )
        raise ValidationError(message % MAX_SHIFTS)
    free = [letter for letter in LETTERS if all(letter != other.letter for other in ever)]
    return wanted if (wanted := shift.code[:1].upper()) in free else free[0]
