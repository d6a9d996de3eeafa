"""A company of 5,000 workers under load, on one machine and on the production set-up.

Prints Markdown.
"""

import signal
import time
from collections import defaultdict
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from datetime import date, timedelta
from functools import partial
from pathlib import Path
from statistics import median, quantiles
from threading import Event, Timer
from typing import Any, NamedTuple

from benchmarks.services import until
from benchmarks.stack import ROOT, Seeds, Stack, filled

TEAMS, READERS, PLANS, EDITORS, PLAN_SECONDS = 100, 50, 20, 5, 3
Timings = dict[str, list[float]]


class Load(NamedTuple):
    timings: Timings
    seconds: float
    planned: int
    edits_lost: int


def main() -> None:
    print("| Set-up | What | Requests | Each second | Median, ms | 95%, ms | Errors |")
    print("|---|---|" + "--:|" * 5)
    notes = []
    for name, production in (("One machine", False), ("Production", True)):
        with installed(production, TEAMS // 10) as (stack, seeds):
            small = page_cost(stack, seeds)
        with installed(production, TEAMS) as (stack, seeds):
            large = page_cost(stack, seeds)
            notes.append(f"{name}: a page takes {large:.1f} ms; {small:.1f} at a tenth the size.")
            notes.append(f"{name}: {report(name, under_load(stack, seeds))}")
            if production:
                notes.append(f"{name}: {with_one_and_two_workers(stack, seeds)}")
    print("", *(f"- {note}" for note in notes), sep="\n")


@contextmanager
def installed(production: bool, teams: int, root: Path = ROOT) -> Iterator[tuple[Stack, Seeds]]:
    with filled(production, teams=teams, readers=READERS, root=root) as (stack, seeds):
        finish(stack, [plan(stack, seeds, 0)])  # So that the solver is loaded.
        yield stack, seeds


def page_cost(stack: Stack, seeds: Seeds) -> float:
    timings: Timings = defaultdict(list)
    for reader in seeds["readers"] * 3:
        timed(timings, "page", lambda: get(stack, reader["page"], reader["cookie"]))
    return 1000 * median(timings["page"])


def under_load(stack: Stack, seeds: Seeds) -> Load:
    """Clients read and edit for as long as it takes to plan the rosters."""
    timings: Timings = defaultdict(list)
    stop, began = Event(), time.monotonic()

    with ThreadPoolExecutor(READERS + EDITORS + PLANS) as pool:
        readers = pool.map(partial(read, stack, timings, stop), seeds["readers"])
        editors = pool.map(lambda n: edit(stack, seeds, n, timings, stop), range(EDITORS))
        try:
            planned = finish(stack, [*pool.map(partial(plan, stack, seeds), range(PLANS))])
        finally:
            stop.set()
        lost, _ = sum(editors), list(readers)
    return Load(timings, time.monotonic() - began, planned, lost)


def reading_alone(stack: Stack, seeds: Seeds, seconds: float = 20) -> float:
    """Requests a second, with nobody editing or planning."""
    timings: Timings = defaultdict(list)
    stop, began = Event(), time.monotonic()
    Timer(seconds, stop.set).start()
    with ThreadPoolExecutor(READERS) as pool:
        list(pool.map(partial(read, stack, timings, stop), seeds["readers"]))
    return (len(timings["page"]) + len(timings["feed"])) / (time.monotonic() - began)


def read(stack: Stack, timings: Timings, stop: Event, reader: dict[str, str]) -> None:
    while not stop.is_set():
        for what in ("page", "feed"):
            timed(timings, what, lambda: get(stack, reader[what], reader["cookie"]))


def report(name: str, load: Load) -> str:
    timings, seconds, planned, lost = load
    for what in ("page", "feed", "edit"):
        times = timings[what]
        figures = (
            len(times),
            len(times) / seconds,
            1000 * median(times),
            1000 * quantiles(times, n=20)[-1],
        )
        cells = " | ".join(f"{figure:.0f}" for figure in figures)
        print(f"| {name} | {what} | {cells} | {len(timings[f'{what} errors'])} |", flush=True)
    return (
        f"{planned} of {PLANS} rosters planned in {seconds:.0f} s; days that lost an edit: {lost}."
    )


def edit(stack: Stack, seeds: Seeds, number: int, timings: Timings, stop: Event) -> int:
    """Switch day after day until told to stop, and count those that did not stay switched."""
    start = date.fromisoformat(seeds["next"])
    roster = stack.api(
        "rosters/", {"team": seeds["teams"][-1 - number], "start": start, "weeks": 4, "blank": True}
    )
    wanted = {line["worker"]: list(line["days"]) for line in roster["lines"]}
    workers, turn = list(wanted), 0
    while not stop.is_set():
        worker, day = workers[turn % len(workers)], turn // len(workers) % 28
        wanted[worker][day] = "O" if wanted[worker][day] == "W" else "W"
        cell = {"worker": worker, "date": start + timedelta(day), "off": wanted[worker][day] == "O"}
        body = {"revision": roster["revision"], "cells": [cell]}
        path = f"rosters/{roster['id']}/cells/"
        timed(timings, "edit", lambda: roster.update(stack.api(path, body, "PATCH")))
        turn += 1
    lines = stack.api(f"rosters/{roster['id']}/")["lines"]
    return sum(
        a != b for line in lines for a, b in zip(line["days"], wanted[line["worker"]], strict=True)
    )


def with_one_and_two_workers(stack: Stack, seeds: Seeds) -> str:
    alone = jobs_a_minute(stack, seeds, ["solver"])
    stack.commands["second"] = stack.commands["solver"]
    jobs_a_minute(stack.start("second"), seeds, [])  # While it loads.
    both = jobs_a_minute(stack, seeds, ["solver", "second"])
    return f"{alone:.0f} jobs a minute with one worker, and {both:.0f} with two."


def jobs_a_minute(stack: Stack, seeds: Seeds, workers: list[str]) -> float:
    """The workers are paused while the jobs are queued, so that only their own pace counts."""
    for name in workers:
        stack.processes[name].send_signal(signal.SIGSTOP)
    jobs = [plan(stack, seeds, number) for number in range(2 * PLANS)]
    for name in workers:
        stack.processes[name].send_signal(signal.SIGCONT)
    began = time.monotonic()
    # A pause can lose a message, and the last job then waits for the sweep.
    done = finish(stack, jobs[: -len(workers) - 2], among=len(jobs))
    seconds = time.monotonic() - began
    finish(stack, jobs)
    return 60 * done / seconds


def plan(stack: Stack, seeds: Seeds, number: int) -> int:
    roster = stack.api(
        "rosters/", {"team": seeds["teams"][number], "start": seeds["next"], "weeks": 4}
    )
    return int(stack.api(f"rosters/{roster['id']}/plan/", {"time_limit": PLAN_SECONDS})["id"])


def finish(stack: Stack, jobs: list[int], among: int = 0) -> int:
    """Wait for the jobs, and count those that gave a roster."""

    def reports() -> list[dict[str, Any]]:
        time.sleep(0.9)
        ours = [
            job
            for job in stack.api(f"jobs/?page_size={among or len(jobs)}")["results"]
            if job["id"] in jobs
        ]
        return [] if any(job["state"] in ("queued", "running") for job in ours) else ours

    return sum(job["applied"] for job in until(reports, "the jobs", seconds=600))


def get(stack: Stack, path: str, cookie: str) -> None:
    if (status := stack.request("GET", path, Cookie=cookie)[0]) != 200:
        raise RuntimeError(f"{path}: {status}")


def timed(timings: Timings, what: str, request: Callable[[], object]) -> None:
    began = time.perf_counter()
    try:
        request()
    except (OSError, RuntimeError):
        what += " errors"
    timings[what].append(time.perf_counter() - began)


if __name__ == "__main__":
    main()
