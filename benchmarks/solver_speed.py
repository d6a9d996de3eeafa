"""Restday beside CP-SAT, on generated problems and on any files given. Prints Markdown."""

import argparse
import json
import os
from dataclasses import dataclass
from math import inf
from pathlib import Path

import solver
from benchmarks.problems import KINDS, generate
from benchmarks.runs import Run, measure

GENERATED = (
    *("week 200 1", "week 10000 1", "week 100000 1"),
    *("team 20 4", "team 60 4", "team 200 8", "team 1000 8", "team 100 26"),
    *("strict 30 4", "strict 60 4", "strict 200 8"),
)
PLOTTED = ("team 60 4", "team 200 8", "strict 60 4")
PEER_THREADS = (2, 8)
MOST_FOR_PEER = 1000  # Workers.
HEADER = (
    "| Problem | Score | Bound | Gap | Seconds | First roster, s | MB "
    "| Score in a tenth of the time | CP-SAT | CP-SAT, s |\n|---|" + "--:|" * 9
)


@dataclass(frozen=True)
class Comparison:
    name: str
    ours: Run
    hurried: Run
    peer: Run | None


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("problems", nargs="*", help="files, or names such as 'team 60 4'")
    parser.add_argument("--only", action="store_true", help="leave out the usual generated set")
    parser.add_argument("--no-peer", action="store_true")
    parser.add_argument("--time-limit", type=float, default=solver.DEFAULT_TIME_LIMIT)
    parser.add_argument("--plot", type=Path, help="where to write the plot")
    arguments = parser.parse_args()
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # As the `restday` command does.

    print(HEADER)
    comparisons = []
    for name in [*(() if arguments.only else GENERATED), *arguments.problems]:
        comparisons.append(compare(name, arguments.time_limit, with_peer=not arguments.no_peer))
        print(table_row(comparisons[-1]), flush=True)
    if arguments.plot:
        plot([each for each in comparisons if each.name in PLOTTED], arguments.plot)


def load(name: str) -> bytes:
    kind, *sizes = name.split()
    if kind in KINDS and len(sizes) == 2:
        return json.dumps(generate(kind, int(sizes[0]), int(sizes[1]), seed=1)).encode()
    return Path(name).read_bytes()


def compare(name: str, limit: float, *, with_peer: bool) -> Comparison:
    text = load(name)
    ours = measure(text, time_limit=limit)
    hurried = ours if ours.seconds < limit / 10 else measure(text, time_limit=limit / 10)
    peer = None
    if with_peer and len(solver.parse(text).workers) <= MOST_FOR_PEER:
        runs = [measure(text, peer=True, time_limit=limit, threads=n) for n in PEER_THREADS]
        peer = max(runs, key=lambda run: (-inf if run.score is None else run.score, -run.seconds))
    return Comparison(Path(name).stem, ours, hurried, peer)


def table_row(each: Comparison) -> str:
    ours, peer = each.ours, each.peer
    cells = [
        each.name,
        _score(ours),
        "–" if ours.bound is None else str(ours.bound),
        _gap(ours),
        f"{ours.seconds:.2f}",
        f"{ours.trace[0][0]:.2f}" if ours.trace else "–",
        str(ours.megabytes),
        _score(each.hurried),
        _score(peer) if peer else "not run",
        f"{peer.seconds:.1f}{' (proved)' * (peer.status == 'optimal')}" if peer else "",
    ]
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


def _score(run: Run) -> str:
    return {"unknown": "none found", "infeasible": "infeasible"}.get(run.status, str(run.score))


def _gap(run: Run) -> str:
    if run.status == "optimal":
        return "proved"
    if run.score is None or not run.bound:
        return "–"
    return f"{(run.bound - run.score) / abs(run.bound):.3%}"


if __name__ == "__main__":
    main()
