"""The one way to write: take the company's lock, read under it, and check what the user saw.

SQLite has one writer at a time. On PostgreSQL a lock on the company's row gives each company the
same, so no rule needs a locking order of its own. Readers never wait.
"""

from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar
from functools import wraps
from typing import Any, ParamSpec, TypeVar

from django.core.exceptions import ObjectDoesNotExist
from django.db import connection, transaction
from django.db.models import Q
from django.utils.translation import gettext as _

from rosters.domain.common.errors import ConflictError
from rosters.domain.common.preconditions import check_preconditions
from rosters.models import Company, User
from rosters.models.names import Named
from rosters.models.tracking import Tracked

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")

_held: ContextVar[frozenset[Q]] = ContextVar("write locks held", default=frozenset())


def writes(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """For a function that changes something on behalf of the user `by`.

    It runs in a transaction under the write lock. The rows among its keyword arguments are read
    again first, with the caller's own changes kept.
    """

    @wraps(function)
    def locked(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
        by, read_before_the_lock = kwargs["by"], not _held.get()
        assert isinstance(by, User)
        with lock_companies_of(by):
            check_preconditions()
            for row in kwargs.values():
                if isinstance(row, Tracked) and row is not by:
                    read_again(row, with_related=read_before_the_lock)
            return function(*args, **kwargs)

    return locked


def locks_late(view: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Marks a view that has slow work to do first, and so leaves the lock to what it calls."""
    view.__dict__["locks_late"] = True
    return view


def locks_at_once(view: object) -> bool:
    return not getattr(view, "locks_late", False)


def lock_companies_of(user: User) -> AbstractContextManager[None]:
    """A transaction in which nobody else writes to any of the user's companies."""
    return _lock(Q(memberships__user=user.pk))


def lock_company(company_id: int) -> AbstractContextManager[None]:
    """The same, for a write that no member makes, such as a job's."""
    return _lock(Q(pk=company_id))


def read_again(row: Tracked, *, with_related: bool = True) -> None:
    """Bring a row up to date, and with it the rows that it has already fetched by foreign key."""
    if row.as_read and row.pk is not None:
        try:
            row.catch_up()
        except ObjectDoesNotExist:
            raise ConflictError(_("Somebody has just removed this.")) from None
    for field in row._meta.concrete_fields if with_related else ():
        if isinstance(related := row._state.fields_cache.get(field.name), Tracked):
            read_again(related)


def save_all(rows: Iterable[Tracked]) -> None:
    """Insert or update rows of one model, in two queries. Call it under the write lock."""
    if not (rows := list(rows)):
        return
    table: Any = type(rows[0])._base_manager
    changed = [row for row in rows if row.pk and row.changed_fields()]
    columns = {column for row in changed for column in row.changed_fields()}
    table.bulk_create([row for row in rows if not row.pk])
    if "name" in columns and isinstance(rows[0], Named):
        columns.add("name_key")
    if changed:  # `bulk_update` would build a CASE for each column, which takes far longer.
        table.bulk_create(
            changed, update_conflicts=True, unique_fields=["pk"], update_fields=columns
        )
    for row in rows:
        row.remember()


@contextmanager
def _lock(companies: Q) -> Iterator[None]:
    with transaction.atomic():
        if connection.vendor == "postgresql" and companies not in _held.get():
            with connection.cursor() as cursor:  # As long as SQLite waits.
                cursor.execute("SET LOCAL lock_timeout = '30s'")
            rows = Company.objects.filter(companies).order_by("pk")
            list(rows.select_for_update(of=["self"], no_key=True))
        token = _held.set(_held.get() | {companies})
        try:
            yield
        finally:
            _held.reset(token)
