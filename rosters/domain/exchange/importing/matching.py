"""Finding the worker whom a row means: by staff number, then email, then name."""

import re
from collections.abc import Callable, Collection, Iterable, Iterator
from difflib import SequenceMatcher
from functools import lru_cache

from rosters.models import Team, Worker
from rosters.sheets import words
from rosters.sheets.reading import Kind, Row

LOST = "?\ufffd_"  # What a letter becomes in a code page that lacks it.
ALIKE = 0.86
MOST_LOOKALIKES = 5
Candidates = dict[str, tuple[list[Worker], bool]]  # By person: whom they may be, and if it is sure.

fold = lru_cache(maxsize=16384)(words.fold)  # Each name is compared with many others.


def person_key(row: Row) -> str:
    return "|".join(row.get(field, "").casefold() for field in ("name", "staff_number", "email"))


def same_name(one: str, other: str) -> bool:
    """But for case, spacing, accents, and letters that an old code page has lost."""
    if one.casefold() == other.casefold() or fold(one) == fold(other) != "":
        return True
    return len(one) == len(other) and all(
        a.casefold() == b.casefold()
        or fold(a) == fold(b) != ""
        or (a in LOST and not b.isascii())
        or (b in LOST and not a.isascii())
        for a, b in zip(one, other, strict=True)
    )


def candidates(team: Team, rows: list[Row], kind: Kind | None) -> Candidates:
    """For each person in the rows: whom they may be, and whether that is sure."""
    people, found = {person_key(row): row for row in rows}, {}
    directory = Directory(team, with_former_members=kind == "roster")
    for key, row in people.items():
        workers = directory.matches(row)
        found[key] = workers, len(workers) == 1 and _is_sure(workers[0], row)
    # In a list of leave, two spellings may be the same worker. Elsewhere each has one row.
    taken = {workers[0] for workers, sure in found.values() if sure and kind != "leave"}
    for key, row in people.items():
        if not found[key][0]:
            found[key] = directory.lookalikes(row, but=taken), False
    return found


class Directory:
    """A company's workers, to be looked up as a sheet names them. Names count only in the team."""

    def __init__(self, team: Team, *, with_former_members: bool) -> None:
        """A roster may still show a former member, who has moved to another team."""
        everyone = list(Worker.objects.filter(team__company=team.company_id).select_related("team"))
        former = Worker.objects.filter(lines__roster__team=team).exclude(team=team).distinct()
        self._members = [worker for worker in everyone if worker.team_id == team.pk]
        self._by_number = _index(everyone, lambda worker: _plain(worker.staff_number))
        self._by_email = _index(everyone, lambda worker: _plain(worker.email))
        self._by_name = _index(self._members, lambda worker: _plain(worker.name))
        self._by_turned_name = _index(self._members, lambda worker: _turned(worker.name))
        self._former_by_name = _index(
            former if with_former_members else (), lambda worker: _plain(worker.name)
        )

    def matches(self, row: Row) -> list[Worker]:
        """Those whom the first successful lookup finds. Of those, any with the same name win."""
        for found in self._lookups(row):
            if workers := [each for each in found if not _differs(each, row, "staff_number")]:
                return [each for each in workers if same_name(each.name, row["name"])] or workers
        return []

    def lookalikes(self, row: Row, *, but: Collection[Worker]) -> list[Worker]:
        """Members with a similar name, for the user to choose from."""
        free = (w for w in self._members if w not in but and not _differs(w, row, "staff_number"))
        return [worker for worker in free if _alike(worker.name, row["name"])][:MOST_LOOKALIKES]

    def _lookups(self, row: Row) -> Iterator[Iterable[Worker]]:
        """From the most reliable to the least."""
        name = row["name"]
        yield self._by_number.get(_plain(row.get("staff_number", "")), ())
        yield self._by_email.get(_plain(row.get("email", "")), ())
        yield self._by_name.get(_plain(name), ())
        yield (worker for worker in self._members if same_name(worker.name, name))
        yield self._by_turned_name.get(_turned(name), ())
        yield self._former_by_name.get(_plain(name), ())


def identities(team: Team) -> list[tuple[object, ...]]:
    """All that matching goes by. While this stays the same, a match holds."""
    everyone = Worker.objects.filter(team__company=team.company_id).order_by("pk")
    return list(everyone.values_list("pk", "team", "name", "email", "staff_number"))


def _turned(name: str) -> str:
    """Reads "Weiß, Jörg" as "Jörg Weiß"."""
    return _plain(" ".join(reversed(name.split(",", 1))))


def _is_sure(worker: Worker, row: Row) -> bool:
    """A column headed "Nr" may only count the rows, so a number needs a name or email with it."""
    by_email = bool(worker.email) and _plain(worker.email) == _plain(row.get("email", ""))
    if worker.staff_number and row.get("staff_number"):
        shares_a_word = set(fold(worker.name).split()) & set(fold(row["name"]).split())
        return by_email or bool(shares_a_word) or same_name(worker.name, row["name"])
    return not _differs(worker, row, "email")


def _differs(worker: Worker, row: Row, field: str) -> bool:
    ours, theirs = _plain(getattr(worker, field)), _plain(row.get(field, ""))
    return bool(ours and theirs and ours != theirs)


def _alike(one: str, other: str) -> bool:
    """As "J. Weiß", "Weiß Jörg", "Jörg" and "Jörg Weis" are like "Jörg Weiß"."""
    short, long = sorted((fold(one).split(), fold(other).split()), key=lambda ws: len("".join(ws)))
    if re.findall(r"\d+", one) != re.findall(r"\d+", other) or not short:
        return False
    if all(any(word.startswith(part) for word in long) for part in short):
        return True
    matcher = SequenceMatcher(None, " ".join(sorted(short)), " ".join(sorted(long)))
    return matcher.quick_ratio() >= ALIKE and matcher.ratio() >= ALIKE


def _index(workers: Iterable[Worker], key_of: Callable[[Worker], str]) -> dict[str, list[Worker]]:
    index: dict[str, list[Worker]] = {}
    for worker in workers:
        if key := key_of(worker):
            index.setdefault(key, []).append(worker)
    return index


def _plain(text: str) -> str:
    """A spreadsheet drops a number's leading zeros."""
    return re.sub(r"^0+(?=\d+$)", "", " ".join(text.casefold().split()))
