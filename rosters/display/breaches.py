"""A roster's breaches as a list. Days that are short in the same way share an entry."""

from dataclasses import dataclass, replace

from rosters.domain.evaluation.breach_text import describe, locate
from rosters.domain.evaluation.inputs import Brief
from solver import Breach


@dataclass(frozen=True)
class Entry:
    brief: Brief
    breach: Breach

    @property
    def place(self) -> str:
        return locate(self.brief, self.breach)

    @property
    def what(self) -> str:
        return describe(self.breach)


def listed_breaches(brief: Brief, breaches: list[Breach]) -> list[Entry]:
    alike: dict[Breach, tuple[int, ...]] = {}
    for breach in breaches:
        key = breach if breach.worker else replace(breach, days=())
        alike[key] = alike.get(key, ()) + breach.days
    merged = [replace(breach, days=days) for breach, days in alike.items()]
    return [Entry(brief, breach) for breach in merged]
