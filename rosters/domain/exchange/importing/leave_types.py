"""Finding the company's type of leave for each word in a sheet."""

from django.utils.translation import gettext as _

from rosters.domain.exchange.importing.batch import NEW, Batch
from rosters.domain.exchange.importing.matching import same_name
from rosters.models import LeaveType
from rosters.sheets.words import kind_of_leave

LONGEST_NAME = 60


def leave_type_for(batch: Batch, word: str) -> LeaveType | None:
    """The user's answer, a type of that name, one of the same kind, or else a new one."""
    if word not in batch.leave_types:
        known = batch.known_leave_types
        answer = batch.options.leave_types.get(word.casefold())
        chosen = (each for each in known if each.pk == answer and answer)
        named = (each for each in known if same_name(each.name, word[:LONGEST_NAME].strip()))
        found = next(chosen, None) or next(named, None)
        found = found or (None if answer == NEW and word else _of_same_kind(word, known))
        batch.leave_types[word] = found or (_new(batch, word) if word else None)
    return batch.leave_types[word]


def _of_same_kind(word: str, known: list[LeaveType]) -> LeaveType | None:
    kind = kind_of_leave(word) if word else "annual"
    alike = {
        "annual": known[:1],
        "sick": [each for each in known if each.is_sickness],
        "unpaid": [each for each in known if kind_of_leave(each.name) == "unpaid"],
    }
    return next(iter(alike.get(kind, ())), None)


def _new(batch: Batch, word: str) -> LeaveType:
    new = LeaveType(company=batch.team.company, name=word[:LONGEST_NAME].strip())
    new.is_sickness = kind_of_leave(word) == "sick"
    batch.known_leave_types.append(new)
    batch.added.append(_("The type of leave %s, which does not use the allowance") % new)
    return new
