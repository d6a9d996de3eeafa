"""A care home's months, planned in turn through a running `restday serve`. Prints Markdown.

The time runs from pressing Plan until the page with the grid has come, polled as a browser does.
"""

import argparse
import re
import sys
import tempfile
import time
from collections import Counter
from datetime import date, timedelta
from pathlib import Path
from typing import Any

from benchmarks.services import until
from benchmarks.stack import Stack
from rosters.period import Period

START, POLL_SECONDS = date(2091, 1, 1), 0.5  # Far ahead, so that no day is in the past.
HEADINGS = (
    *("People", "Months", "On the page, s: median", "Slowest", "Breaches"),
    *("Hours from contract", "Nights apart", "Moves to an earlier shift", "Lone nights"),
)


def month_on_the_page(stack: Stack, team: int, start: date, cookie: str) -> tuple[Any, float]:
    period = {"start": start, "end": Period.month_of(start).end}
    began = time.monotonic()
    pk = stack.api("rosters/", {"team": team, **period})["id"]
    job = stack.api(f"rosters/{pk}/plan/", {})
    while job["state"] in ("queued", "running"):
        time.sleep(POLL_SECONDS)
        job = stack.api(f"jobs/{job['id']}/")
    if 'id="grid"' not in stack.request("GET", f"/rosters/{pk}/", Cookie=cookie)[2]:
        sys.exit(f"no roster for {start}: {job}")
    seconds = time.monotonic() - began
    seen = {"revision": stack.api(f"rosters/{pk}/")["revision"], "comment": "Benchmark."}
    stack.api(f"rosters/{pk}/submit/", seen)
    return stack.api(f"rosters/{pk}/approve/", seen), seconds


def row(stack: Stack, cookie: str, months: int) -> str:
    [team] = stack.api("teams/")["results"]
    codes = {None: ".", **{each["id"]: each["code"] for each in stack.api("shifts/")["results"]}}
    workers = {each["id"]: each for each in stack.api("workers/?page_size=1000")["results"]}
    lines, seconds, breaches, furthest = dict.fromkeys(workers, ""), [], 0, 0
    start = START
    for _ in range(months):
        roster, took = month_on_the_page(stack, team["id"], start, cookie)
        seconds.append(took)
        breaches += len(roster["breaches"])
        for line in roster["lines"]:
            lines[line["worker"]] += "".join(map(codes.__getitem__, line["shifts"]))
            balance = line["minutes_carried"] + line["minutes"] - line["minutes_due"]
            furthest = max(furthest, abs(balance))
        start = date.fromisoformat(roster["end"]) + timedelta(1)
    equals: dict[object, list[int]] = {}
    for pk, worker in workers.items():
        kind = worker["hours_per_week"], *worker["classes"]
        equals.setdefault(kind, []).append(lines[pk].count("N"))
    text = " ".join(lines.values())
    found = Counter(re.findall(r"(?=(LE|N[EL]|[^N]N[^N]))", text))
    earlier = sum(count for days, count in found.items() if len(days) == 2)
    cells = (
        *(len(workers), months, f"{sorted(seconds)[months // 2]:.1f}", f"{max(seconds):.1f}"),
        *(breaches, f"{furthest / 60:.1f}", max(max(n) - min(n) for n in equals.values())),
        *(earlier, f"{found.total() - earlier} of {text.count('N')}"),
    )
    return f"| {' | '.join(map(str, cells))} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--months", type=int, default=6)
    parser.add_argument("--times", type=int, nargs="+", default=[1, 3], help="22 people times this")
    given = parser.parse_args()
    print(f"| {' | '.join(HEADINGS)} |\n{'|--:' * len(HEADINGS)}|")
    for times in given.times:
        with (
            tempfile.TemporaryDirectory() as folder,
            Stack(Path(folder), production=False) as stack,
        ):
            done = stack.run("-m", "benchmarks.care_home", times)
            if done.returncode:
                sys.exit(done.stderr)
            stack.token, cookie = done.stdout.split()
            stack.start()
            wait_for_the_solver(stack)
            print(row(stack, cookie, given.months), flush=True)


def wait_for_the_solver(stack: Stack) -> None:
    """It is loaded once, while the server starts, and that is no part of a plan."""
    team = stack.api("teams/")["results"][0]["id"]
    pk = stack.api("rosters/", {"team": team, "start": START, "end": START})["id"]
    job = stack.api(f"rosters/{pk}/plan/", {"time_limit": 1})["id"]
    until(lambda: stack.api(f"jobs/{job}/")["state"] == "done", "the solver")
    stack.request("DELETE", f"/api/v1/rosters/{pk}/", Authorization=f"Token {stack.token}")


if __name__ == "__main__":
    main()
