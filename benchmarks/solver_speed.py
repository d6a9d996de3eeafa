"""Restday beside CP-SAT, on generated problems and on any files given. Prints Markdown."""

import argparse
import csv
import json
import os
import re
from dataclasses import dataclass
from math import inf
from pathlib import Path
from typing import Any

import solver
from benchmarks.problems import KINDS, generate
from benchmarks.runs import Run, measure

GENERATED = (
    *("week 200 1", "week 10000 1", "week 100000 1"),
    *("team 20 4", "team 60 4", "team 200 8", "team 1000 8", "team 100 26"),
    *("strict 30 4", "strict 60 4", "strict 200 8"),
    *("humane 20 4", "humane 60 4", "humane 200 8"),
    *("ward 24 4", "ward 60 4", "ward 120 8"),
)
PLOTTED = ("team 60 4", "team 200 8", "strict 60 4")
PEER_THREADS = (2, 8)
PEER_SECONDS = 30
MOST_FOR_PEER = 1000  # Workers.
COLUMNS = (
    *("Score", "Bound", "Gap", "Seconds", "First roster, s", "MB"),
    *("Score in a tenth of CP-SAT's time", "CP-SAT", "CP-SAT, s"),
)


@dataclass(frozen=True)
class Comparison:
    name: str
    ours: Run
    hurried: Run | None
    peer: Run | None


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "problems",
        nargs="*",
        help="files, or names such as 'team 60 4'; 'a.json:60' gives Restday 60 seconds for one",
    )
    parser.add_argument("--only", action="store_true", help="leave out the usual generated set")
    parser.add_argument("--no-peer", action="store_true")
    parser.add_argument("--time-limit", type=float, default=solver.DEFAULT_TIME_LIMIT)
    parser.add_argument("--peer-time-limit", type=float, default=PEER_SECONDS)
    parser.add_argument("--no-hurry", action="store_true", help="leave out Restday's short run")
    parser.add_argument("--gap", type=float, help="Restday stops at this fraction, such as 0.01")
    parser.add_argument(
        "--best-known", type=Path, metavar="CSV", help="with the columns problem and best_known"
    )
    parser.add_argument("--plot", type=Path, help="where to write the plot")
    arguments = parser.parse_args()
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # As the `restday` command does.

    best_known = read_best_known(arguments.best_known) if arguments.best_known else None
    columns = [*COLUMNS, *(() if best_known is None else ("Best known", "Below best known"))]
    print(f"| Problem | {' | '.join(columns)} |\n|---|" + "--:|" * len(columns))
    comparisons = []
    for argument in [*(() if arguments.only else GENERATED), *arguments.problems]:
        comparison = compare(
            *name_and_limit(argument, arguments.time_limit),
            peer_limit=arguments.peer_time_limit,
            gap=arguments.gap,
            with_peer=not arguments.no_peer,
            with_hurry=not arguments.no_hurry,
        )
        comparisons.append(comparison)
        print(table_row(comparison, best_known), flush=True)
    if arguments.plot:
        plot([each for each in comparisons if each.name in PLOTTED], arguments.plot)


def name_and_limit(argument: str, usual_limit: float) -> tuple[str, float]:
    match = re.fullmatch(r"(.+):(\d+(?:\.\d+)?)", argument)
    return (match[1], float(match[2])) if match else (argument, usual_limit)


def read_best_known(path: Path) -> dict[str, int]:
    """Scores by the name of the problem, which for a file is its name without the suffix."""
    with path.open(newline="", encoding="utf-8") as file:
        rows = csv.DictReader(file)
        return {row["problem"]: int(row["best_known"]) for row in rows if row["best_known"]}


def load(name: str) -> bytes:
    kind, *sizes = name.split()
    if kind in KINDS and len(sizes) == 2:
        return json.dumps(generate(kind, int(sizes[0]), int(sizes[1]), seed=1)).encode()
    return Path(name).read_bytes()


def compare(
    name: str,
    limit: float,
    *,
    peer_limit: float,
    gap: float | None,
    with_peer: bool,
    with_hurry: bool,
) -> Comparison:
    text = load(name)
    options: dict[str, Any] = {} if gap is None else {"gap": gap}
    ours, hurried = measure(text, time_limit=limit, **options), None
    if with_hurry:
        tenth = peer_limit / 10
        ended_early = ours.seconds < min(tenth, limit)
        hurried = ours if ended_early else measure(text, time_limit=tenth, **options)
    peer = None
    if with_peer and len(solver.parse(text).workers) <= MOST_FOR_PEER:
        runs = [measure(text, peer=True, time_limit=peer_limit, threads=n) for n in PEER_THREADS]
        peer = max(runs, key=_merit)
    return Comparison(Path(name).stem, ours, hurried, peer)


def table_row(each: Comparison, best_known: dict[str, int] | None = None) -> str:
    ours, peer = each.ours, each.peer
    cells = [
        each.name,
        _score(ours),
        "–" if ours.bound is None else str(ours.bound),
        _gap(ours),
        f"{ours.seconds:.2f}",
        f"{ours.trace[0][0]:.2f}" if ours.trace else "–",
        str(ours.megabytes),
        _score(each.hurried) if each.hurried else "not run",
        _score(peer) if peer else "not run",
        f"{peer.seconds:.1f}{' (proved)' * (peer.status == 'optimal')}"
        if peer and peer.seconds
        else "",
    ]
    if best_known is not None:
        best = best_known.get(each.name)
        cells += ["–" if best is None else str(best), _below(best, ours.score)]
    return f"| {' | '.join(cells)} |"


def plot(comparisons: list[Comparison], path: Path) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(10, 3.2), layout="constrained")
    panels = figure.subplots(1, len(comparisons), sharey=True, squeeze=False)[0]
    for axes, each in zip(panels, comparisons, strict=True):
        for label, run, colour in (
            ("Restday", each.ours, "#0b7268"),
            ("CP-SAT", each.peer, "#96690c"),
        ):
            if run and run.trace and (bound := each.ours.bound):
                points = [*run.trace, (run.seconds, run.trace[-1][1])]
                gaps = [100 * (bound - score) / abs(bound) for _, score in points]
                axes.step([at for at, _ in points], gaps, where="post", label=label, color=colour)
        axes.set(title=each.name, xscale="log", xlim=(0.01, 40), xlabel="seconds")
        axes.set_yscale("symlog", linthresh=0.01)
        axes.xaxis.set_major_formatter("{x:g}")
        axes.yaxis.set_major_formatter("{x:g}%")
        axes.grid(alpha=0.25)
    panels[0].set(ylabel="best roster, below the bound", ylim=(-0.002, 200))
    panels[0].legend(frameon=False, loc="lower right")
    figure.savefig(path, dpi=130)


def _merit(run: Run) -> tuple[float, bool, bool, float]:
    """The better score wins. With none, a proof beats a search, which beats a failure."""
    score = -inf if run.score is None else run.score
    return score, run.status == "infeasible", run.status == "unknown", -run.seconds


def _score(run: Run) -> str:
    if run.score is not None:
        return str(run.score)
    return "none found" if run.status == "unknown" else run.status


def _gap(run: Run) -> str:
    if run.status == "optimal":
        return "proved"
    return "–" if run.gap is None else f"{run.gap:.3%}"


def _below(best: int | None, score: int | None) -> str:
    if best is None or score is None:
        return "–"
    return f"{best - score} ({(best - score) / max(abs(best), 1):.2%})"


if __name__ == "__main__":
    main()
