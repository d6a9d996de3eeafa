"""Several people in a sentence."""

from collections.abc import Iterable

from django.utils.translation import gettext as _

from rosters.domain.common.dates import listed
from rosters.domain.evaluation.inputs import Person
from rosters.models import Worker


def names_of(people: Iterable[Person | Worker], most: int = 5) -> str:
    names = [person.name for person in people]
    if len(names) > most:
        names[most - 1 :] = [_("%d others") % (len(names) - most + 1)]
    return listed(names)
