"""One import as it is planned: who is who, what it would do, and the writes that do it."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property

from django.core.exceptions import NON_FIELD_ERRORS, ValidationError
from django.utils.translation import gettext as _

from rosters.domain.common.audit import record_all
from rosters.domain.common.writing import save_all
from rosters.domain.exchange.importing.matching import Candidates, person_key, same_name
from rosters.domain.organisation.shifts import save_shift
from rosters.domain.organisation.tokens import digest_of
from rosters.models import Action, LeaveType, Roster, RuleSet, Shift, SkillClass, Team, User, Worker
from rosters.models.names import name_key
from rosters.sheets.reading import Options, Row

NEW = 0  # The answer that a person, or a type of leave, is none that is stored.


@dataclass(frozen=True)
class Doubt:
    """A name in a sheet that may mean any of these workers. The user says which, if any."""

    key: str
    name: str
    workers: list[Worker]
    answer: int | None


@dataclass
class Batch:
    """What one import would do. The preview shows it, and confirming it writes it."""

    team: Team
    by: User
    options: Options = field(default_factory=Options)
    added: list[str] = field(default_factory=list)
    changed: list[str] = field(default_factory=list)
    skipped: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)  # What must not be missed among the rest.
    doubts: list[Doubt] = field(default_factory=list)
    error: str = ""
    roster: Roster | None = None
    workers: dict[str, Worker | None] = field(default_factory=dict)
    classes: dict[str, SkillClass] = field(default_factory=dict)  # By the sheet's spelling.
    shifts: dict[str, Shift | None] = field(default_factory=dict)  # By the sheet's label.
    new_shifts: list[Shift] = field(default_factory=list)
    guessed_times: list[str] = field(default_factory=list)  # Labels that got the usual times.
    merged_shifts: list[str] = field(default_factory=list)  # Those for which there is no room.
    leave_types: dict[str, LeaveType | None] = field(default_factory=dict)  # By the sheet's word.
    steps: list[Callable[[], object]] = field(default_factory=list)  # The writes, in order.
    version: int = 0  # The latest event that bore on the team when this was planned.
    is_outdated: bool = False  # It was not written, since it is not what the preview showed.

    @property
    def is_ready(self) -> bool:
        return not self.error and all(doubt.answer is not None for doubt in self.doubts)

    @property
    def token(self) -> str:
        """Names this plan, and the data that it was made from."""
        return f"{self.version}:{digest_of(repr([self.added, self.changed]))}"

    def differs_from(self, token: str) -> bool:
        """Whether the data has changed since that plan, in a way that changes the outcome."""
        return not any(
            a == b for a, b in zip(token.split(":"), self.token.split(":"), strict=False)
        )

    @cached_property
    def rule_sets(self) -> list[RuleSet]:
        return list(self.team.company.rule_sets.all())

    @cached_property
    def known_leave_types(self) -> list[LeaveType]:
        """The company's, and those that this import adds."""
        return list(self.team.company.leave_types.all())

    def match(self, rows: list[Row], found: Candidates, answers: Mapping[str, int]) -> None:
        names = {person_key(row): row["name"] for row in rows}
        # Read again, since planning changes them and matching may have been a while ago.
        ids = {worker.pk for workers, _sure in found.values() for worker in workers}
        current = Worker.objects.select_related("team__company", "rule_set")
        by_id = current.prefetch_related("classes").in_bulk(ids)
        for key, (matches, sure) in found.items():
            workers = [by_id[worker.pk] for worker in matches if worker.pk in by_id]
            self.workers[key] = workers[0] if workers and sure else None
            if workers and not sure:
                choices: dict[int | None, Worker | None] = {NEW: None, **{w.pk: w for w in workers}}
                answer = answers.get(key) if answers.get(key) in choices else None
                self.doubts.append(Doubt(key, names[key], workers, answer))
                self.workers[key] = choices.get(answer)

    def write(self) -> None:
        """Carry out what was planned. The caller holds the lock."""
        for shared in (self._known_classes, self.known_leave_types):
            save_all(new := [each for each in shared if not each.pk])
            record_all([(each, Action.ADDED) for each in new], place=self.team.company, by=self.by)
        for shift in sorted(self.new_shifts, key=lambda shift: not shift.code):
            save_shift(shift=shift, by=self.by)  # A code that is given comes before a made-up one.
        for step in self.steps:
            step()

    def worker_of(self, row: Row) -> Worker | None:
        return self.workers[person_key(row)]

    def is_elsewhere(self, row: Row) -> bool:
        worker = self.worker_of(row)
        if elsewhere := worker is not None and worker.team_id != self.team.pk:
            self.skipped.append(_("%(name)s is on another team") % row)
        return elsewhere

    def require_each_once(self, rows: list[Row]) -> None:
        places: dict[int, str] = {}
        for row in rows:
            if worker := self.worker_of(row):
                if worker.pk in places:
                    message = _(
                        "%(place)s: %(name)s is listed twice. The other entry is at: %(other)s."
                    )
                    raise ValidationError(message % (row | {"other": places[worker.pk]}))
                places[worker.pk] = row["place"]

    def skill(self, name: str) -> SkillClass:
        if name not in self.classes:
            known = [skill for skill in self._known_classes if same_name(skill.name, name)]
            known.sort(
                key=lambda skill: (skill.name != name, name_key(skill.name) != name_key(name))
            )
            if not known:
                known.append(new := SkillClass(company=self.team.company, name=name))
                new.clean_fields(exclude=["company"])
                self._known_classes.append(new)
                self.added.append(_("The skill class %s") % name)
            self.classes[name] = known[0]
        return self.classes[name]

    @cached_property
    def _known_classes(self) -> list[SkillClass]:
        return list(self.team.company.skill_classes.all())


@contextmanager
def at(row: Row) -> Iterator[None]:
    """Give a refusal the place in the sheet that it is about."""
    try:
        yield
    except ValidationError as refusal:
        causes = ValidationError(refusal.update_error_dict({})).message_dict
        texts = (
            " ".join(messages)
            if name == NON_FIELD_ERRORS
            else f"{name.replace('_', ' ')}: {' '.join(messages)}"
            for name, messages in causes.items()
        )
        raise ValidationError(f"{row['place']}: {' '.join(texts)}") from None
