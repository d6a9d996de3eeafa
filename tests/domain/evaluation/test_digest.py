"""A stored digest or snapshot means the same in every release."""

import pytest

import solver
from rosters.domain.evaluation.digest import inputs_digest
from rosters.domain.evaluation.snapshots import (
    VERSION,
    NewerSnapshotError,
    from_snapshot,
    to_snapshot,
)

PLAIN = {
    "start": "2091-01-01",
    "weekend_days": [5, 6],
    "people": [{"id": 1, "name": "Ana", "marks": ".......", "wishes": {}, "future": ""}],
    "problem": {"weeks": 1, "workers": [{"id": "1"}]},
}
EVERY_RULE = {
    "id": "10",
    "classes": ["îngrijire", 'it\'s "key"\\\n'],
    "days_off": [1, 2],
    "leave": [1],
    "days_off_by_week": [[2, 3]],
    "total_days_off": [2, 3],
    "must_work": [0],
    "must_off": [2],
    "max_work_run": 5,
    "min_work_run": 2,
    "min_off_run": 2,
    "max_weekends": 1,
    "history": "OOW",
    "weekends_before": 3,
    "requests": [{"day": 4, "off": True, "weight": 45}],
    "current": "WOOWWWW",
}
FULL = PLAIN | {
    "people": [
        {"id": 9, "name": "Bo", "marks": ".......", "wishes": {}, "future": ""},
        {"id": 10, "name": "Ana", "marks": "RLF....", "wishes": {"4": True}, "future": "WWO"},
    ],
    "problem": {
        "weeks": 1,
        "weekends": [[5, 6]],
        "weights": {"pair": 20, "weekend": 4, "change": 1},
        "workers": [{"id": "9", "days_off": 2}, EVERY_RULE],
        "demand": [
            {"min": [1] * 7, "max": [2] * 7, "target": [2] * 7, "over": 1, "under": 2, "spread": 3},
            {"class": "îngrijire", "min": [0] * 7},
        ],
    },
}


@pytest.mark.parametrize(
    ("snapshot", "digest"),
    [
        (PLAIN, "bc8d6dd23c23e8f74ccb3d82de410693ef3359182d6d635d5929eb90e3a2a0b7"),
        (FULL, "9e553f65c37fcc6496c8be3743dc69e7605e0b97764a17bf3cf63f6dedb25ae6"),
    ],
    ids=["defaults", "every field"],
)
def test_the_digest_is_the_one_that_release_1_gave(snapshot, digest):
    assert from_snapshot(snapshot).digest == digest
    assert from_snapshot(to_snapshot(from_snapshot(snapshot))).digest == digest


class LaterWeights(solver.Weights):
    later: int = 0


class LaterRequest(solver.Request):
    later: int = 0


class LaterWorker(solver.Worker):
    requests: list[LaterRequest] = []
    later: int = 0


class LaterDemand(solver.Demand):
    later: int = 0


class LaterProblem(solver.Problem):
    """The format as a later release might have it, with a new field in each of its parts."""

    weights: LaterWeights = LaterWeights()
    workers: list[LaterWorker]
    demand: list[LaterDemand] = []
    later: int = 0


@pytest.mark.parametrize("part", ["problem", "weights", "worker", "request", "demand"])
def test_a_new_field_changes_the_digest_only_when_it_is_used(part):
    def digest(model, **more):
        request = {"day": 0, "off": True, "weight": 1} | more.get("request", {})
        problem = {
            "weeks": 1,
            "weights": more.get("weights", {}),
            "workers": [{"id": "1", "requests": [request]} | more.get("worker", {})],
            "demand": [more.get("demand", {})],
        }
        return inputs_digest(model.model_validate(problem | more.get("problem", {})), {})

    today = digest(solver.Problem)
    assert digest(LaterProblem) == digest(LaterProblem, **{part: {"later": 0}}) == today
    assert digest(LaterProblem, **{part: {"later": 1}}) != today


def test_a_snapshot_names_its_version_and_a_newer_one_is_refused():
    assert to_snapshot(from_snapshot(PLAIN))["version"] == VERSION
    with pytest.raises(NewerSnapshotError, match="Upgrade Restday"):
        from_snapshot(PLAIN | {"version": VERSION + 1})
