"""A roster's breaches as a list. Days that are short in the same way share an entry."""

from dataclasses import dataclass, replace

from rosters.domain.evaluation.breach_text import describe, locate
from rosters.domain.evaluation.inputs import RosterInputs
from solver import Breach


@dataclass(frozen=True)
class ListedBreach:
    inputs: RosterInputs
    breach: Breach

    @property
    def place(self) -> str:
        return locate(self.inputs, self.breach)

    @property
    def what(self) -> str:
        return describe(self.breach)


def listed_breaches(inputs: RosterInputs, breaches: list[Breach]) -> list[ListedBreach]:
    alike: dict[Breach, tuple[int, ...]] = {}
    for breach in breaches:
        key = breach if breach.worker else replace(breach, days=())
        alike[key] = alike.get(key, ()) + breach.days
    merged = [replace(breach, days=days) for breach, days in alike.items()]
    return [ListedBreach(inputs, breach) for breach in merged]
