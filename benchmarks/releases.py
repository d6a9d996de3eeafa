"""This code beside release 1, in one run. It needs git and Chromium, and prints Markdown."""

import argparse
import json
import subprocess
import sys
import tarfile
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from io import BytesIO
from itertools import count
from pathlib import Path
from statistics import median

from playwright.sync_api import sync_playwright

from benchmarks import load
from benchmarks.services import find_program
from benchmarks.stack import ROOT, Stack

RELEASE_1 = "08b5687"
REPEATS = 9
Figures = dict[str, float]

# Each release runs this with its own code. The large team has a company of its own.
SCENE = """
import json
from config.cli.startup import start_django
start_django()
from datetime import timedelta
from django_scopes import scopes_disabled
from benchmarks.site import add_roster, add_team, session_of
from rosters.domain.companies import create_company
from rosters.domain.tokens import issue_token
from rosters.models import Company, User
with scopes_disabled():
    owner, other = User.objects.earliest("pk"), User.objects.create_user("large@example.com")
    company = create_company(company=Company(name="Large"), owner=other)
    start = company.start_of_week(company.today()) + timedelta(7)
    ids = [add_roster(add_team(company, str(n), 500), start, n).pk for n in (8, 53)]
    print(json.dumps([session_of(owner), session_of(other), issue_token(user=other), *ids]))
"""
# From the start of the navigation, until a frame has been drawn with days in every visible row.
SHOWN = """() => new Promise(function wait(done) {
    const frame = document.querySelector(".grid-frame").getBoundingClientRect();
    const bottom = Math.min(frame.bottom, innerHeight);
    const rows = [...document.querySelectorAll("#grid tbody tr")].slice(0, 40);
    const isBelow = row => row.getBoundingClientRect().top > bottom;
    const isDrawn = rows.every(row => isBelow(row) || row.cells[1]?.offsetWidth);
    requestAnimationFrame(() => setTimeout(() => isDrawn ? done(performance.now()) : wait(done)));
})"""


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=["pages", "serve", "web"], action="append")
    parts = parser.parse_args().only or ["pages", "serve", "web"]
    print("| | Release 1 | Now | Ratio |\n|---|--:|--:|--:|")
    with checked_out(RELEASE_1) as earlier:
        for part in parts:
            then, now = (measured(part, root) for root in (earlier, ROOT))
            for name in now:
                ratio = f"{now[name] / then[name]:.2f}" if then[name] else ""
                print(f"| {name} | {then[name]:.3g} | {now[name]:.3g} | {ratio} |", flush=True)


@contextmanager
def checked_out(commit: str) -> Iterator[Path]:
    archive = subprocess.run(["git", "archive", commit], cwd=ROOT, capture_output=True, check=True)
    with tempfile.TemporaryDirectory() as folder:
        with tarfile.open(fileobj=BytesIO(archive.stdout)) as files:
            files.extractall(folder, filter="data")
        compiling = [sys.executable, "-c", "import solver; solver.prepare()"]
        subprocess.run(compiling, cwd=folder, check=True)
        yield Path(folder)


def measured(part: str, root: Path) -> Figures:
    with load.installed(part == "web", load.TEAMS, root) as (stack, seeds):
        if part == "pages":
            return pages(stack)
        alone = load.reading_alone(stack, seeds)
        timings, seconds, planned, lost = load.under_load(stack, seeds)
    answered = sum(len(timings[what]) for what in ("page", "feed", "edit"))
    errors = sum(map(len, timings.values())) - answered
    return {
        f"Requests a second under `{part}`, reading alone": alone,
        f"Requests a second under `{part}`, beside edits and plans": answered / seconds,
        f"Planning 20 rosters meanwhile, under `{part}`, s": seconds,
        f"Errors, lost edits and failed plans, under `{part}`": errors
        + lost
        + load.PLANS
        - planned,
    }


def pages(stack: Stack) -> Figures:
    owner, scheduler, stack.token, eight_weeks, year = json.loads(stack.run("-c", SCENE).stdout)
    home = [fetched(stack, "/", owner)[0] for _ in range(2 * REPEATS)]
    path, names = f"/rosters/{eight_weeks}/", count()

    def change_the_data() -> None:
        stack.api("skill-classes/", {"name": f"Class {next(names)}"})

    again = times_to_show(stack, path, scheduler, before_each=lambda: None)
    changed = times_to_show(stack, path, scheduler, before_each=change_the_data)
    return {
        "The home page with 100 teams, s": median(home),
        "The home page, first after a start, s": home[0],
        "Showing 500 people for 8 weeks, s": median(again),
        "Showing them, first after a change to the company's data, s": median(changed),
        "The page of 500 people for 53 weeks, MB": fetched(stack, f"/rosters/{year}/", scheduler)[
            1
        ],
    }


def fetched(stack: Stack, path: str, cookie: str) -> tuple[float, float]:
    """The seconds that it took, and its megabytes."""
    began = time.perf_counter()
    status, _headers, text = stack.request("GET", path, Cookie=cookie)
    seconds = time.perf_counter() - began
    if status != 200:
        raise RuntimeError(f"{path}: {status}")
    return seconds, len(text.encode()) / 1e6


def times_to_show(
    stack: Stack, path: str, cookie: str, before_each: Callable[[], None]
) -> list[float]:
    site, (name, value), found = f"http://127.0.0.1:{stack.port}", cookie.split("="), []
    with sync_playwright() as playwright:
        chromium = find_program("chromium-headless-shell") or find_program("chromium")
        browser = playwright.chromium.launch(executable_path=chromium)
        page = browser.new_page(viewport={"width": 1366, "height": 768})
        page.context.add_cookies([{"name": name, "value": value, "url": site}])
        for _ in range(REPEATS):
            before_each()
            page.goto(site)
            page.goto(site + path)
            found.append(page.evaluate(SHOWN) / 1000)
    return found


if __name__ == "__main__":
    main()
