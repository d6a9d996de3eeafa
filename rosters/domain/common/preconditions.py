"""A write names what it saw, and is refused if that has changed since.

A page names it in a hidden field, and a program in `If-Match`. The request keeps those
preconditions here, and its first write checks them under the lock.
"""

from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import NamedTuple, Self

from django.apps import apps
from django.utils.translation import gettext as _

from rosters.domain.common.errors import ConflictError
from rosters.models.tracking import Tracked


class Precondition(NamedTuple):
    """The row must still have one of these fingerprints."""

    model: type[Tracked]
    pk: int
    fingerprints: Collection[str]

    @classmethod
    def from_token(cls, token: str) -> Self:
        try:
            name, pk, fingerprint = token.split(":")
            if issubclass(model := apps.get_model("rosters", name), Tracked):
                return cls(model, int(pk), [fingerprint])
        except (LookupError, ValueError):
            pass
        raise ConflictError(_("This page is from another version of Restday."))

    def holds(self) -> bool:
        row = self.model._default_manager.filter(pk=self.pk).first()
        return row is not None and row.fingerprint() in self.fingerprints


@dataclass
class Preconditions:
    """Those of one request."""

    unchecked: list[Precondition]
    refusal_shown: bool = False  # A form has taken a conflict, and shows it itself.


_current: ContextVar[Preconditions | None] = ContextVar("preconditions", default=None)


def token_of(row: Tracked) -> str:
    """What a page posts back, to name a row as it showed it."""
    return f"{row._meta.model_name}:{row.pk}:{row.fingerprint()}"


@contextmanager
def expecting(preconditions: Iterable[Precondition]) -> Iterator[Preconditions]:
    token = _current.set(current := Preconditions(list(preconditions)))
    try:
        yield current
    finally:
        _current.reset(token)


def check_preconditions() -> None:
    """They are checked once: after that, the request's own writes may change the rows."""
    if current := _current.get():
        if not all(precondition.holds() for precondition in current.unchecked):
            raise changed_meanwhile()
        current.unchecked.clear()


def note_refusal_shown() -> None:
    if current := _current.get():
        current.refusal_shown = True


def changed_meanwhile() -> ConflictError:
    return ConflictError(_("Somebody has changed this since you opened it."))
