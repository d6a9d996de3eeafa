"""One import as it goes along: who is who, and what has been done."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field

from django.core.exceptions import NON_FIELD_ERRORS, ValidationError
from django.utils.translation import gettext as _

from rosters.domain.importing.matching import candidates, person_key, same_name
from rosters.domain.staff import class_named
from rosters.models import Roster, SkillClass, Team, User, Worker
from rosters.sheets.reading import Kind, Row

NEW = 0  # The answer that a person is none of the team's workers.


@dataclass(frozen=True)
class Doubt:
    key: str
    name: str
    workers: list[Worker]
    answer: int | None


@dataclass
class Batch:
    team: Team
    by: User
    added: list[str] = field(default_factory=list)
    changed: list[str] = field(default_factory=list)
    skipped: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)  # What must not be missed among the rest.
    doubts: list[Doubt] = field(default_factory=list)
    error: str = ""
    roster: Roster | None = None
    workers: dict[str, Worker | None] = field(default_factory=dict)
    classes: dict[str, SkillClass] = field(default_factory=dict)

    @property
    def is_ready(self) -> bool:
        return not self.error and all(doubt.answer is not None for doubt in self.doubts)

    def match(self, rows: list[Row], answers: Mapping[str, int], kind: Kind | None) -> None:
        names = {person_key(row): row["name"] for row in rows}
        for key, (workers, sure) in candidates(self.team, rows, kind).items():
            self.workers[key] = workers[0] if sure else None
            if workers and not sure:
                choices: dict[int | None, Worker | None] = {NEW: None, **{w.pk: w for w in workers}}
                answer = answers.get(key) if answers.get(key) in choices else None
                self.doubts.append(Doubt(key, names[key], workers, answer))
                self.workers[key] = choices.get(answer)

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
                    message = _("%(place)s: %(name)s is the same person as at: %(other)s.")
                    raise ValidationError(message % (row | {"other": places[worker.pk]}))
                places[worker.pk] = row["place"]

    def skill(self, name: str) -> SkillClass:
        if name not in self.classes:
            known = [s for s in self.team.company.skill_classes.all() if same_name(s.name, name)]
            known.sort(key=lambda skill: skill.name.casefold() != name.casefold())
            if not known:
                known.append(class_named(team=self.team, name=name, by=self.by))
                self.added.append(_("The skill class %s") % name)
            self.classes[name] = known[0]
        return self.classes[name]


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
