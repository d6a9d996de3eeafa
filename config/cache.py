"""A cache that all web processes on one machine share. It holds the counts of the rate limits.

It is an SQLite file of its own, so that signing in needs no Redis, and so that counting a read
does not wait for the lock of the main database.
"""

import logging
import os
import pickle
import sqlite3
import time
from collections.abc import Callable
from functools import cache
from threading import Lock
from typing import Any, TypeVar

from django.core.cache.backends.base import DEFAULT_TIMEOUT, BaseCache

logger = logging.getLogger(__name__)

Result = TypeVar("Result")

SCHEMA = """
    PRAGMA synchronous = OFF;
    CREATE TABLE IF NOT EXISTS entry (key TEXT PRIMARY KEY, value BLOB, expires REAL);
    CREATE INDEX IF NOT EXISTS by_expiry ON entry (expires);
"""
_lock = Lock()  # A process's threads share its connection.


class SharedCache(BaseCache):
    def __init__(self, location: str, params: dict[str, Any]) -> None:
        super().__init__(params)
        self._file = location

    def get(self, key: Any, default: Any = None, version: int | None = None) -> Any:
        name = self.make_key(key, version)
        return self._in_turn(lambda db: _read(db, name, default))

    def set(
        self, key: Any, value: Any, timeout: Any = DEFAULT_TIMEOUT, version: int | None = None
    ) -> None:
        self._in_turn(
            lambda db: self._write(db, "REPLACE", self.make_key(key, version), value, timeout)
        )

    def add(
        self, key: Any, value: Any, timeout: Any = DEFAULT_TIMEOUT, version: int | None = None
    ) -> bool:
        name = self.make_key(key, version)
        return self._in_turn(lambda db: self._write(db, "INSERT OR IGNORE", name, value, timeout))

    def incr(self, key: Any, delta: int = 1, version: int | None = None) -> int:
        """In one step, which Django's own is not."""

        def step(db: sqlite3.Connection) -> int:
            if (count := _read(db, name := self.make_key(key, version), None)) is None:
                raise ValueError(f"Key {key!r} not found")
            db.execute(
                "UPDATE entry SET value = ? WHERE key = ?", [pickle.dumps(count + delta), name]
            )
            return int(count + delta)

        return self._in_turn(step)

    def delete(self, key: Any, version: int | None = None) -> bool:
        name = self.make_key(key, version)
        return self._in_turn(
            lambda db: db.execute("DELETE FROM entry WHERE key = ?", [name]).rowcount > 0
        )

    def clear(self) -> None:
        self._in_turn(lambda db: db.execute("DELETE FROM entry"))

    def _write(
        self, db: sqlite3.Connection, verb: str, name: str, value: Any, timeout: Any
    ) -> bool:
        expires = self.get_backend_timeout(timeout) or float("inf")
        row = name, pickle.dumps(value), expires
        return db.execute(f"{verb} INTO entry VALUES (?, ?, ?)", row).rowcount > 0

    def _in_turn(self, step: Callable[[sqlite3.Connection], Result]) -> Result:
        with _lock:
            try:
                return _in_transaction(self._file, step)
            except sqlite3.Error as error:  # A full disk must not stop reads, nor end the limits.
                _warn_once(str(error))
                return _in_transaction(":memory:", step)


def _in_transaction(file: str, step: Callable[[sqlite3.Connection], Result]) -> Result:
    with _connection(file, os.getpid()) as db:
        db.execute("BEGIN IMMEDIATE")
        db.execute("DELETE FROM entry WHERE expires <= ?", [time.time()])
        return step(db)


@cache
def _connection(file: str, _process: int) -> sqlite3.Connection:
    db = sqlite3.connect(file, isolation_level=None, check_same_thread=False)
    db.executescript(SCHEMA)
    return db


def _read(db: sqlite3.Connection, name: str, default: Any) -> Any:
    row = db.execute("SELECT value FROM entry WHERE key = ?", [name]).fetchone()
    return pickle.loads(row[0]) if row else default


@cache
def _warn_once(cause: str) -> None:
    logger.warning("Each web process is counting rate limits by itself: %s", cause)
