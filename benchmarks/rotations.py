"""Rotations: some files beside CP-SAT, and a care home's in `restday serve`. Prints Markdown."""

import argparse
import sys
import tempfile
import time
from pathlib import Path

import solver
from benchmarks.runs import Run, measure
from benchmarks.shifts import POLL_SECONDS, START, wait_for_the_solver
from benchmarks.stack import Stack


def cells(run: Run) -> str:
    return f"{run.status} | {run.score if run.score is not None else '–'} | {run.seconds:.2f}"


def peer_at_its_best(text: bytes, seconds: float, threads: int) -> Run:
    """CP-SAT tries more strategies with more search workers, also on few cores."""
    runs = [measure(text, peer=True, time_limit=seconds, threads=n) for n in (threads, 8)]
    return max(
        runs, key=lambda r: (r.status == "optimal", r.score is not None, r.score, -r.seconds)
    )


def compare(files: list[Path], seconds: float, threads: int) -> None:
    print("| Problem | Weeks | Restday | Score | Seconds | CP-SAT | Score | Seconds |")
    print("|---|--:|---|--:|--:|---|--:|--:|")
    for file in files:
        text = file.read_bytes()
        ours = measure(text, time_limit=seconds, threads=threads)
        peer = peer_at_its_best(text, seconds, threads)
        print(
            f"| {file.stem} | {solver.parse(text).weeks} | {cells(ours)} | {cells(peer)} |",
            flush=True,
        )
        if ours.bound is not None and peer.score is not None and peer.score > ours.bound:
            sys.exit(f"{file}: CP-SAT's roster is above our bound")


def care_home(times: int) -> str:
    """Its six kinds of contract and class give six cycles."""
    with tempfile.TemporaryDirectory() as folder, Stack(Path(folder), production=False) as stack:
        stack.token = stack.run("-m", "benchmarks.care_home", times).stdout.split()[0]
        stack.start()
        wait_for_the_solver(stack)
        team, began, first = stack.api("teams/")["results"][0]["id"], time.monotonic(), None
        rotation = stack.api("rotations/design/", {"team": team, "start": START})
        while rotation["job"]["state"] in ("queued", "running"):
            time.sleep(POLL_SECONDS)
            rotation = stack.api(f"rotations/{rotation['id']}/")
            if first is None and rotation["job"]["progress"].get("score") is not None:
                first = round(time.monotonic() - began, 1)
        job, weeks = rotation["job"], sorted(cycle["crews"] for cycle in rotation["cycles"])
        breaches = stack.api(f"rotations/{rotation['id']}/review/")["breaches"]
    row = (
        sum(weeks),
        str(weeks)[1:-1],
        first,
        job["status"],
        job["score"],
        job["bound"],
        len(breaches),
    )
    return f"| {' | '.join(map(str, row))} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", type=Path, nargs="*", help="rotations in the problem format")
    parser.add_argument("--seconds", type=float, default=30)
    parser.add_argument("--threads", type=int, default=2)
    parser.add_argument("--times", type=int, nargs="*", default=[1, 3], help="22 people times this")
    given = parser.parse_args()
    if given.files:
        compare(given.files, given.seconds, given.threads)
    print("\n| People | Weeks of each cycle | First, s | Status | Score | Bound | Breaches |")
    print("|--:|---|--:|---|--:|--:|--:|")
    for times in given.times:
        print(care_home(times), flush=True)


if __name__ == "__main__":
    main()
