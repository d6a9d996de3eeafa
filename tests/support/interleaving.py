"""Two connections, with the order of their steps forced."""

import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from threading import Event

from django.db import connection, transaction
from django_scopes import scopes_disabled

from benchmarks.services import PATIENCE, until


def takes_the_lock(sql):
    if connection.vendor == "sqlite":
        return sql.startswith("BEGIN") or is_write(sql)
    return " FOR NO KEY UPDATE" in sql or "pg_advisory_xact_lock" in sql


def is_write(sql):
    return sql.startswith(("INSERT", "UPDATE", "DELETE"))


@contextmanager
def elsewhere(action, watch=lambda sql: None):
    """Runs `action` on a connection of its own. `watch` sees each statement before it runs."""

    def observed(execute, sql, *rest):
        watch(sql)
        return execute(sql, *rest)

    def run():
        try:
            with connection.execute_wrapper(observed), scopes_disabled():
                return action()
        finally:
            connection.close()

    with ThreadPoolExecutor(1) as pool:
        yield pool.submit(run)


def overtaken(action, *, by):
    """`action` starts while `by` has written but not committed, and goes on once it has.

    So whatever `action` reads before it waits is stale. Returns its result, and its statements.
    """
    statements = []

    def is_held_up():
        if connection.vendor == "sqlite":
            return any(map(takes_the_lock, statements))
        with connection.cursor() as cursor:
            cursor.execute(
                "SELECT 1 FROM pg_locks WHERE NOT granted "
                "AND pg_backend_pid() = ANY(pg_blocking_pids(pid))"
            )
            return cursor.fetchone()

    may_start = Event()
    with elsewhere(lambda: may_start.wait(PATIENCE) and action(), statements.append) as running:
        with transaction.atomic():
            try:
                by()
            finally:
                may_start.set()
            while not (running.done() or is_held_up()):
                time.sleep(0.005)
            assert not running.done(), f"it did not wait for the other write: {running.result()}"
        return running.result(PATIENCE), statements


def paused(action, *, at, meanwhile):
    """`action` stops before its first statement for which `at` holds, until `meanwhile` is done."""
    reached, go_on = Event(), Event()

    def watch(sql):
        if at(sql) and not reached.is_set():
            reached.set()
            go_on.wait(PATIENCE)

    with elsewhere(action, watch) as running:
        try:
            until(lambda: reached.is_set() or running.done(), "the statement")
            assert reached.is_set(), running.result()
            meanwhile()
        finally:
            go_on.set()
        return running.result(PATIENCE)
