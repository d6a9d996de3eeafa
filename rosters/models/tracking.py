"""Rows that remember how they were read, so that a change can write only what it changed."""

import json
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from copy import copy
from functools import cache
from typing import Any, ClassVar, Self

from django.db import models
from django.utils.crypto import salted_hmac


class Tracked(models.Model):
    """The base of every model that users change."""

    # Fields that change by themselves, or that no page shows. They never make a page stale.
    NOT_SHOWN: ClassVar[tuple[str, ...]] = ()

    class Meta:
        abstract = True

    def save(self, **options: Any) -> None:
        super().save(**options)
        self.remember(options.get("update_fields"))

    @classmethod
    def from_db(cls, *args: Any, **options: Any) -> Self:
        row = super().from_db(*args, **options)
        row.remember()
        return row

    def refresh_from_db(
        self,
        using: str | None = None,
        fields: Iterable[str] | None = None,
        from_queryset: Any = None,
    ) -> None:
        names = None if fields is None else list(fields)
        super().refresh_from_db(using, names, from_queryset)
        self.remember(names)

    @property
    def as_read(self) -> dict[str, Any]:
        """The columns as they were last read or saved. Empty for a new row."""
        values: dict[str, Any] = self.__dict__.get("_as_read", {})
        return values

    def changed_fields(self) -> list[str]:
        """The columns that have been given another value since."""
        read, now = self.as_read, self.__dict__
        columns = (field.attname for field in self._meta.concrete_fields if not field.primary_key)
        return [c for c in columns if c in now and (c not in read or read[c] != now[c])]

    def save_changes(self) -> None:
        """Insert a new row, or update the changed columns of a stored one."""
        is_new = self._state.adding or self.pk is None
        self.save(update_fields=None if is_new else self.changed_fields())

    @contextmanager
    def undone_on_error(self) -> Iterator[None]:
        """Round a transaction. If that is rolled back, this forgets that it was saved in it."""
        read = self.as_read
        try:
            yield
        except Exception:
            self._as_read = read
            raise

    def catch_up(self) -> None:
        """Take on what others have stored since this was read, and keep its own changes."""
        own = self.changed_fields()
        stored = type(self)._base_manager.values(*self.as_read).get(pk=self.pk)
        for column in self.as_read.keys() - own:
            setattr(self, column, copy(stored[column]))
        self._as_read = {column: stored[column] for column in self.as_read}

    def fingerprint(self) -> str:
        """Differs whenever the row, as it was read, differs in anything that a user can see."""
        columns = [f.attname for f in self._meta.concrete_fields if f.name not in self.NOT_SHOWN]
        links = [f.name for f in self._meta.many_to_many if f.name not in self.NOT_SHOWN]
        values = [self.as_read.get(column, getattr(self, column)) for column in columns]
        values += [sorted(other.pk for other in getattr(self, name).all()) for name in links]
        # Keyed, so that nobody can test a guess at a row that they may not see.
        text = json.dumps([self._meta.label, values], default=str, sort_keys=True)
        return salted_hmac("restday.fingerprint", text, algorithm="sha256").hexdigest()[:20]

    def remember(self, names: Collection[str] | None = None) -> None:
        """Note that these fields, or all, now have the values that are stored."""
        now = self.__dict__
        self._as_read = self.as_read | {
            column: copy(now[column]) if is_mutable else now[column]
            for name, column, is_mutable in _columns_of(type(self))
            if column in now and (names is None or name in names or column in names)
        }


@cache  # Every row that is read asks.
def _columns_of(model: type[Tracked]) -> list[tuple[str, str, bool]]:
    fields = model._meta.concrete_fields
    return [(each.name, each.attname, isinstance(each, models.JSONField)) for each in fields]
