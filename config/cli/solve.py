"""`restday solve` and `restday headcount`. Neither needs a database."""

import argparse
import json
import math
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict
from functools import partial
from pathlib import Path
from threading import Event
from typing import Any

import solver
from config.cli.errors import CommandError
from config.data import find_solver_cache
from solver.problem import MAX_FILE_BYTES

CLEAR_LINE = "\r\x1b[K"


def add_commands(commands: Any) -> None:
    solve = commands.add_parser("solve", help="solve problem files, and print one result a line")
    solve.add_argument("files", metavar="FILE", nargs="+", help="a problem; - is standard input")
    solve.add_argument(
        "--time-limit",
        metavar="S",
        type=_seconds,
        default=solver.DEFAULT_TIME_LIMIT,
        help="seconds for each file (default: %(default)g)",
    )
    solve.add_argument("--method", choices=solver.METHODS, default="tight")
    solve.add_argument("--seed", metavar="N", type=_whole, default=0)
    solve.add_argument(
        "--iterations",
        metavar="N",
        type=_whole,
        help="most rounds of improvement; a seed then gives the same roster every time",
    )
    solve.add_argument(
        "--gap",
        metavar="F",
        type=_fraction,
        default=0.0,
        help="stop once the score is within this fraction of the bound, such as 0.001",
    )
    solve.add_argument("--threads", metavar="N", type=_positive, help="cores to use (default: all)")
    solve.set_defaults(run=solve_files)

    count = commands.add_parser("headcount", help="the fewest people for a repeating week")
    count.add_argument("--demand", required=True, type=_week, metavar="N,N,N,N,N,N,N")
    count.add_argument("--days-off", type=_whole, default=2, metavar="N")
    count.add_argument("--together", action="store_true", help="keep days off in one block")
    count.set_defaults(run=print_headcount)


def solve_files(arguments: argparse.Namespace) -> int:
    find_solver_cache()
    # All are read first, so that a slip in the last file does not wait for the others.
    problems = [(name, _read(name, arguments.method)) for name in arguments.files]
    all_found = True
    with _interrupt() as interrupted:
        for name, problem in problems:
            with _naming(name):
                result = solver.solve(
                    problem,
                    time_limit=arguments.time_limit,
                    method=arguments.method,
                    seed=arguments.seed,
                    iterations=arguments.iterations,
                    on_progress=partial(_show, name) if sys.stderr.isatty() else None,
                    should_stop=interrupted.is_set,
                    gap=arguments.gap,
                    threads=arguments.threads,
                )
            if sys.stderr.isatty():
                print(end=CLEAR_LINE, file=sys.stderr, flush=True)
            print(json.dumps(result.to_dict()), flush=True)
            all_found &= result.lines is not None
    return 0 if all_found else 1


def print_headcount(arguments: argparse.Namespace) -> int:
    find_solver_cache()
    try:
        answer = solver.headcount(
            arguments.demand, days_off=arguments.days_off, together=arguments.together
        )
    except solver.ProblemError as error:
        raise CommandError(str(error)) from None
    print(json.dumps(asdict(answer)))
    return 0


def _read(name: str, method: solver.Method) -> solver.Problem:
    with _naming(name), sys.stdin.buffer if name == "-" else Path(name).open("rb") as file:
        problem = solver.parse(file.read(MAX_FILE_BYTES + 1))
        solver.require_method_fits(problem, method)
    return problem


@contextmanager
def _naming(name: str) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise CommandError(f"{name}: {error.strerror}") from None
    except solver.ProblemError as error:
        raise CommandError(f"{name}: {error}") from None


@contextmanager
def _interrupt() -> Iterator[Event]:
    """Ctrl-C ends the search and keeps the best so far. A second one ends the program."""
    pressed = Event()

    def on_press(*_: object) -> None:
        pressed.set()
        signal.signal(signal.SIGINT, before)

    before = signal.signal(signal.SIGINT, on_press)
    try:
        yield pressed
    finally:
        signal.signal(signal.SIGINT, before)


def _show(name: str, progress: solver.Progress) -> None:
    score, bound = ("-" if value is None else value for value in (progress.score, progress.bound))
    text = f"{Path(name).name}: {progress.stage}, score {score}, bound {bound}"
    print(f"{CLEAR_LINE}{text}, {progress.seconds:.1f} s", end="", file=sys.stderr, flush=True)


def _number(text: str) -> float:
    try:
        return float(text)
    except ValueError:
        return math.nan


def _seconds(text: str) -> float:
    if not 0 < (seconds := _number(text)) < math.inf:
        raise argparse.ArgumentTypeError(f"{text!r} is not a number of seconds above 0")
    return seconds


def _fraction(text: str) -> float:
    if not 0 <= (fraction := _number(text)) <= 1:
        raise argparse.ArgumentTypeError(f"{text!r} is not a fraction from 0 to 1, such as 0.001")
    return fraction


def _positive(text: str) -> int:
    if not text.strip().isdecimal() or not int(text):
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number of 1 or more")
    return int(text)


def _whole(text: str) -> int:
    if not text.strip().isdecimal():
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number of 0 or more")
    return int(text)


def _week(text: str) -> list[int]:
    return [_whole(part) for part in text.split(",")]
