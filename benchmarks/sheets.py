"""Large imports and exports, and how long they make another user's writes wait. Prints Markdown."""

import json
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from datetime import date, timedelta
from functools import partial

import psutil
from urllib3 import encode_multipart_formdata

from benchmarks.stack import Stack, filled

LEAVE_ROWS, LARGE_TEAM, MISSPELT_CELLS = 3000, 500, 100_000
JSON = "application/json"
Task = Callable[[], object]


def main() -> None:
    print("| Set-up | What | Seconds | Slowest other write, s | Web process, MB |")
    print("|---|---|--:|--:|--:|")
    for setup, production in (("One machine", False), ("Production", True)):
        with filled(production, teams=1, readers=1) as (stack, seeds):
            team, start = seeds["teams"][0], date.fromisoformat(seeds["next"])
            write = colleague_write(stack, start + timedelta(weeks=80))
            for what, task in tasks(stack, team, start):
                print(f"| {setup} | {what} | {measure(stack, task, write)} |", flush=True)


def tasks(stack: Stack, small: int, start: date) -> Iterator[tuple[str, Task]]:
    large = stack.api("teams/", {"name": "Large"})["id"]
    staff = [f"Person {number:04},2" for number in range(LARGE_TEAM)]
    upload(stack, large, ["Name,Days off per week", *staff], preview=False)
    yield "Nothing", partial(time.sleep, 5)
    for team, whose, first in (
        (large, f"{LARGE_TEAM} people", start),
        (small, "50 people with published rosters", start - timedelta(weeks=52)),
    ):
        sheet = leave_sheet(stack, team, first)
        yield f"Preview leave of {whose}", partial(upload, stack, team, sheet, preview=True)
        yield "Import it", partial(upload, stack, team, sheet, preview=False)
    for weeks, first in ((4, start), (52, start + timedelta(weeks=4))):
        draft = {"team": large, "start": first, "weeks": weeks, "blank": True}
        path = f"rosters/{stack.api('rosters/', draft)['id']}"
        export = partial(send, stack, "GET", f"{path}/export/?what=days&type=xlsx")
        yield f"Payroll XLSX, {LARGE_TEAM} people for {weeks} weeks", export
    cells = [{"worker": 1, "date": str(start), "of": True}] * MISSPELT_CELLS
    body = json.dumps({"revision": 0, "cells": cells}).encode()
    edit = partial(send, stack, "PATCH", f"{path}/cells/", body, expected=400)
    yield f"Refuse {MISSPELT_CELLS:,} misspelt cells", edit


def leave_sheet(stack: Stack, team: int, start: date) -> list[str]:
    """Three days at a time, spread over a year."""
    names = [each["name"] for each in stack.api(f"workers/?team={team}&page_size=1000")["results"]]
    turns, rows = LEAVE_ROWS // len(names), ["Name,From,To"]
    for turn in range(turns):
        for number, name in enumerate(names):
            first = start + timedelta(turn * (360 // turns) + number % 3)
            rows.append(f"{name},{first},{first + timedelta(2)}")
    return rows


def upload(stack: Stack, team: int, rows: list[str], *, preview: bool) -> None:
    fields: dict[str, str | tuple[str, str]] = {"file": ("sheet.csv", "\n".join(rows))}
    body, kind = encode_multipart_formdata(fields | {"preview": str(preview)})
    answer = json.loads(send(stack, "POST", f"teams/{team}/import/", body, kind))
    if len(answer["added"]) != len(rows) - 1 or answer["imported"] == preview:
        raise RuntimeError(f"The sheet was not taken whole: {str(answer)[:300]}")


def colleague_write(stack: Stack, day: date) -> Task:
    """An employee of the same company changes the note on a request for leave."""
    worker = stack.api("workers/?page_size=1")["results"][0]["id"]
    token = stack.run("-m", "config", "token", f"worker{worker}@example.com").stdout.strip()
    body = json.dumps({"kind": "leave", "first_day": str(day), "last_day": str(day)}).encode()
    asked = json.loads(send(stack, "POST", "requests/", body, token=token, expected=201))

    def write() -> None:
        body = json.dumps({"note": str(time.monotonic())}).encode()
        send(stack, "PATCH", f"requests/{asked['id']}/", body, token=token)

    return write


def measure(stack: Stack, task: Task, write: Task) -> str:
    """The colleague writes ten times a second for as long as the task lasts."""
    children = psutil.Process(stack.processes["web"].pid).children()
    serving = [child for child in children if "worker" not in child.cmdline()]
    waits, sizes = list[float](), list[int]()
    with ThreadPoolExecutor(1) as pool:
        running = pool.submit(seconds_of, task)
        while not waits or not running.done():
            waits.append(seconds_of(write))
            sizes.append(max(web.memory_info().rss for web in serving))
            time.sleep(0.1)
    return f"{running.result():.1f} | {max(waits):.2f} | {max(sizes) >> 20}"


def seconds_of(task: Task) -> float:
    began = time.perf_counter()
    task()
    return time.perf_counter() - began


def send(
    stack: Stack,
    method: str,
    path: str,
    body: bytes | None = None,
    kind: str = JSON,
    *,
    token: str = "",
    expected: int = 200,
) -> str:
    headers = {"Authorization": f"Token {token or stack.token}", "Content_Type": kind}
    status, _, text = stack.request(method, f"/api/v1/{path}", body, **headers)
    if status != expected:
        raise RuntimeError(f"{path}: {status} {text[:300]}")
    return text


if __name__ == "__main__":
    main()
