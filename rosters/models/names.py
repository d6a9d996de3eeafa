"""Names that sort, match and clash in the same way on every database.

SQLite knows letter case only for ASCII, and PostgreSQL follows the server's locale. So the work is
done here, and the result is stored beside the name.
"""

import unicodedata
from collections.abc import Collection
from typing import Any

from django.db import models
from django_stubs_ext import StrOrPromise

from rosters.models.tracking import Tracked

SEPARATOR = "\x01"  # It sorts before every letter, so "Ana" comes before "Ana Maria".
# Letters that Unicode does not split into a plain letter and an accent.
PLAIN_LETTERS = str.maketrans(
    {"æ": "ae", "đ": "d", "ð": "d", "ħ": "h", "ı": "i", "ł": "l", "ø": "o", "œ": "oe", "þ": "th"}
)


def without_case(text: str) -> str:
    return unicodedata.normalize("NFC", text.casefold())


def without_case_or_accents(text: str) -> str:
    letters = unicodedata.normalize("NFKD", text).casefold().translate(PLAIN_LETTERS)
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def name_key(name: str) -> str:
    """Sorts like a phone book, and is equal for names that differ only in letter case."""
    return f"{without_case_or_accents(name)[:200]}{SEPARATOR}{without_case(name)}"


class NameKeyField(models.TextField):
    """The key of the row's `name`. It is set on every save, also in bulk."""

    def pre_save(self, row: Any, add: bool) -> str:
        # Names that clashed before there were keys have their row's id after the key.
        if not row.name_key.startswith((key := name_key(row.name)) + SEPARATOR):
            row.name_key = key
        return str(row.name_key)

    def db_parameters(self, connection: Any) -> dict[str, Any]:
        by_code_point = {"collation": "C"} if connection.vendor == "postgresql" else {}
        return {**super().db_parameters(connection), **by_code_point}


class Named(Tracked):
    """A row with a name, and a key by which that name is sorted and compared."""

    name_key = NameKeyField(default="", blank=True, editable=False)

    class Meta:
        abstract = True

    def save(self, **options: Any) -> None:
        if "name" in (fields := options.get("update_fields") or ()):
            options["update_fields"] = {*fields, "name_key"}
        super().save(**options)

    def validate_constraints(self, exclude: Collection[str] | None = None) -> None:
        self._meta.get_field("name_key").pre_save(self, add=False)  # type: ignore[union-attr]
        super().validate_constraints(exclude)


def unique_name(model: str, message: StrOrPromise) -> models.UniqueConstraint:
    return models.UniqueConstraint(
        "company", "name_key", name=f"{model}_name_unique", violation_error_message=message
    )
