"""Who is in which crew."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from string import ascii_uppercase
from typing import Self

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from rosters.domain.calendars.lines import Day
from rosters.domain.common.access import require
from rosters.domain.common.dates import day_name
from rosters.domain.common.writing import writes
from rosters.domain.rotations.rotations import require_revision, save_revision
from rosters.models import Cycle, Placement, Role, Rotation, User, Worker
from rosters.models.staff import load_contracts
from rosters.period import Period

Place = tuple[int, int]  # The id of a cycle, and a crew in it.


@dataclass(frozen=True)
class Crew:
    """`placed` has all who were put in it and are still on the team, leavers too."""

    cycle: Cycle
    number: int
    label: str
    placed: list[Worker]
    day: date

    @property
    def place(self) -> Place:
        return self.cycle.pk, self.number

    @property
    def people(self) -> list[Worker]:
        """Those who work it on `day`, or else those who are to join it."""
        present = [worker for worker in self.placed if worker.is_employed_on(self.day)]
        return present or [worker for worker in self.placed if worker.employment[0] > self.day]

    @property
    def names(self) -> str:
        def name(worker: Worker) -> str:
            if (first := worker.employment[0]) <= self.day:
                return worker.name
            return _("%(name)s from %(day)s") % {"name": worker.name, "day": day_name(first)}

        return ", ".join(name(each) for each in self.placed if each.employment[1] >= self.day)

    @property
    def leaver(self) -> Worker | None:
        """Somebody who has left it or will, and whose place nobody has taken."""
        leavers = [worker for worker in self.placed if worker.employment[1] < date.max]
        joiners = [w for w in self.placed if w.employment[0] > self.cycle.rotation.anchor]
        if len(leavers) <= len(joiners):
            return None
        return max(leavers, key=lambda worker: worker.employment[1])


@dataclass(frozen=True)
class Places:
    """A rotation's crews, and the team as it is today or on the rotation's first day."""

    day: date
    cycles: list[Cycle]
    crews: list[Crew]
    team: list[Worker]  # Without those who have left.

    @classmethod
    def of(cls, rotation: Rotation) -> Self:
        day = max(rotation.team.company.today(), rotation.first_day or rotation.anchor)
        workers = {
            worker.pk: worker for worker in rotation.team.workers.prefetch_related("classes")
        }
        load_contracts(workers.values())
        placed: dict[Place, list[Worker]] = defaultdict(list)
        for each in Placement.objects.filter(cycle__rotation=rotation, worker__in=workers):
            placed[each.cycle_id, each.crew].append(workers[each.worker_id])
        cycles = [*rotation.cycles.all()]
        crews = [
            Crew(cycle, n, f"{cycle_name(cycles, cycle)}{n + 1}", placed[cycle.pk, n], day)
            for cycle in cycles
            for n in range(cycle.crews)
        ]
        return cls(day, cycles, crews, [w for w in workers.values() if w.employment[1] >= day])

    @property
    def by_worker(self) -> dict[int, Crew]:
        return {worker.pk: crew for crew in self.crews for worker in crew.placed}

    @property
    def unplaced(self) -> list[Worker]:
        """Bank staff have no pattern, so they are not among them."""
        placed = self.by_worker
        return [each for each in self.team if each.pk not in placed and not each.has_zero_hours]

    def lines(self, period: Period) -> dict[int, str]:
        """Each one's pattern on these dates, for as long as they are employed."""

        def line(worker: Worker, crew: Crew) -> str:
            days = zip(
                period.dates,
                crew.cycle.letters(crew.number, period.start, period.days),
                strict=True,
            )
            return "".join(x if worker.is_employed_on(day) else Day.NOT_ON_TEAM for day, x in days)

        return {worker.pk: line(worker, crew) for crew in self.crews for worker in crew.placed}

    def vacancies(self) -> list[tuple[Worker, Crew]]:
        """For each who has no place, a crew with room: if it can be, one that their like left."""
        free, found = [crew for crew in self.crews if crew.leaver or not crew.placed], []
        for worker in self.unplaced:
            if free:
                crew = min(free, key=lambda each: _unlike(worker, each.leaver))
                free.remove(crew)
                found.append((worker, crew))
        return found


def cycle_name(cycles: list[Cycle], cycle: Cycle) -> str:
    """A to Z, and then AA. A rotation's only cycle needs none."""
    laps, letter = divmod(cycles.index(cycle), len(ascii_uppercase))
    return ascii_uppercase[letter] * (laps + 1) if cycles[1:] else ""


@writes
def place_people(
    *,
    rotation: Rotation,
    places: Mapping[int, Place | None],
    revision: int | None = None,
    by: User,
) -> None:
    """By worker. With None they have no place, and the others stay where they are."""
    require(by, rotation.team, Role.SCHEDULER)
    require_revision(rotation, revision)
    now = Places.of(rotation)
    known = {crew.place for crew in now.crews}
    if strangers := places.keys() - rotation.team.workers.values_list("pk", flat=True):
        raise ValidationError({"places": _("Worker %d is not on this team.") % min(strangers)})
    if unknown := [place for place in places.values() if place and place not in known]:
        message = _("Cycle %(cycle)d of this rotation has no crew %(crew)d.")
        words = {"cycle": unknown[0][0], "crew": unknown[0][1] + 1}
        raise ValidationError({"places": message % words})
    were = {worker: crew.place for worker, crew in now.by_worker.items()}
    if moved := {worker: place for worker, place in places.items() if were.get(worker) != place}:
        Placement.objects.filter(cycle__rotation=rotation, worker__in=moved).delete()
        Placement.objects.bulk_create(
            Placement(cycle_id=place[0], crew=place[1], worker_id=worker)
            for worker, place in moved.items()
            if place
        )
        save_revision(rotation, by)


@writes
def place_the_rest(*, cycle: Cycle, by: User) -> None:
    """Deal those who have no place round its crews, class by class, so that each gets its part."""
    now = Places.of(cycle.rotation)
    people = sorted((w for w in now.unplaced if w.is_employed_on(now.day)), key=_classes)
    places = {worker.pk: (cycle.pk, n % cycle.crews) for n, worker in enumerate(people)}
    place_people(rotation=cycle.rotation, places=places, by=by)


def _classes(worker: Worker) -> list[int]:
    return sorted(skill.pk for skill in worker.classes.all())


def _unlike(joiner: Worker, leaver: Worker | None) -> tuple[bool, bool]:
    if leaver is None:
        return True, True
    return _classes(joiner) != _classes(leaver), joiner.working_days != leaver.working_days
