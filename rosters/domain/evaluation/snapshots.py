"""A roster's inputs as they are stored: with a published roster, and with each job.

What a release has stored must open in every later one. So a field may be added if it has a default.
Any other change needs a new `VERSION`, and a step in `from_snapshot` that upgrades the older ones.
"""

from typing import Any

from rosters.domain.evaluation.inputs import RosterInputs

Snapshot = dict[str, Any]
VERSION = 1  # Also that of a snapshot which names none.

# Lookups, for queries that read a part of many rosters' snapshots.
PEOPLE = "snapshot__people"
MOST_AT_WORK = "snapshot__problem__demand__0__max"  # The first row is the demand for everyone.


class NewerSnapshotError(ValueError):
    """A later release stored it, and this one would misread it."""


def to_snapshot(inputs: RosterInputs) -> Snapshot:
    return {"version": VERSION, **inputs.model_dump(mode="json")}


def from_snapshot(snapshot: Snapshot) -> RosterInputs:
    if (version := snapshot.get("version", 1)) > VERSION:
        raise NewerSnapshotError(
            f"This snapshot has version {version}, and this release reads up to {VERSION}. "
            "Upgrade Restday."
        )
    return RosterInputs.model_validate(snapshot)


def names_worker(snapshot: Snapshot, worker: int) -> bool:
    return any(person["id"] == worker for person in snapshot["people"])


def with_name(snapshot: Snapshot, worker: int, name: str) -> Snapshot:
    people = [
        person | {"name": name} if person["id"] == worker else person
        for person in snapshot["people"]
    ]
    return snapshot | {"people": people}
