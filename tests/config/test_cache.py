"""The cache that holds the rate limits."""

import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from config.cache import SharedCache


@pytest.fixture(params=["a file", "no file"])
def cache(request, tmp_path):
    """Where its file cannot be written, a process goes on by itself."""
    folder = tmp_path if request.param == "a file" else tmp_path / "missing"
    (cache := SharedCache(str(folder / "limits"), {})).clear()
    return cache


def test_an_entry_is_added_once_and_lasts_until_its_timeout(cache, monkeypatch):
    assert [cache.add("code", used, 30) for used in ([1], [2])] == [True, False]
    cache.set("always", 0, None)
    assert cache.get("code") == [1]
    later = time.time() + 31
    monkeypatch.setattr(time, "time", lambda: later)
    assert (cache.get("code", "gone"), cache.get("always"), cache.add("code", 3)) == (
        "gone",
        0,
        True,
    )
    assert [cache.delete("code"), cache.delete("code")] == [True, False]


def test_no_count_is_lost(cache):
    with pytest.raises(ValueError, match="not found"):
        cache.incr("count")
    cache.set("count", 0)
    with ThreadPoolExecutor(8) as pool:
        assert sorted(pool.map(cache.incr, ["count"] * 200)) == [*range(1, 201)]
