"""Finding the worker whom a row means: by staff number, then email, then name."""

import re
from collections import defaultdict
from collections.abc import Iterable
from difflib import SequenceMatcher
from functools import lru_cache

from rosters.models import Team, Worker
from rosters.sheets import words
from rosters.sheets.reading import Kind, Row

LOST = "?\ufffd_"  # What a letter becomes in a code page that lacks it.
ALIKE = 0.86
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
    """For each person in the rows: whom they may be, and whether that is sure.

    In a list of leave, two spellings may be the same worker.
    """
    everyone = list(Worker.objects.filter(team__company=team.company_id).select_related("team"))
    own = [worker for worker in everyone if worker.team_id == team.pk]
    by_number, by_email = (_index(everyone, field) for field in ("staff_number", "email"))
    by_name, people, found = _index(own, "name"), {person_key(row): row for row in rows}, {}
    # A roster may still show somebody who has moved to another team.
    moved = Worker.objects.filter(lines__roster__team=team).exclude(team=team).distinct()
    by_former_name = _index([*moved], "name") if kind == "roster" else {}
    by_name_turned: dict[str, list[Worker]] = defaultdict(list)
    for worker in own:
        by_name_turned[_turned(worker.name)].append(worker)
    for key, row in people.items():
        name = row["name"]
        steps: Iterable[Iterable[Worker]] = (
            by_number.get(_plain(row.get("staff_number", "")), ()),
            by_email.get(_plain(row.get("email", "")), ()),
            by_name.get(_plain(name), ()),
            (worker for worker in own if same_name(worker.name, name)),
            by_name_turned.get(_turned(name), ()),
            by_former_name.get(_plain(name), ()),
        )
        fitting = ([w for w in step if not _differs(w, row, "staff_number")] for step in steps)
        workers = next(filter(None, fitting), [])
        workers = [w for w in workers if same_name(w.name, name)] or workers
        found[key] = workers, len(workers) == 1 and _is_sure(workers[0], row)
    taken = {workers[0].pk for workers, sure in found.values() if sure and kind != "leave"}
    for key, row in people.items():
        if not found[key][0]:
            free = (w for w in own if w.pk not in taken and not _differs(w, row, "staff_number"))
            found[key] = [worker for worker in free if _alike(worker.name, row["name"])][:5], False
    return found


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


def _index(workers: list[Worker], field: str) -> dict[str, list[Worker]]:
    index: dict[str, list[Worker]] = {}
    for worker in workers:
        if key := _plain(getattr(worker, field)):
            index.setdefault(key, []).append(worker)
    return index


def _plain(text: str) -> str:
    """A spreadsheet drops a number's leading zeros."""
    return re.sub(r"^0+(?=\d+$)", "", " ".join(text.casefold().split()))
