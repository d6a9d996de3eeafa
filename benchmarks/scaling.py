"""How the time to reach the same gap grows with workers and with weeks. Prints Markdown."""

import argparse
import json
import os
from math import inf
from statistics import median

from benchmarks.problems import generate
from benchmarks.runs import measure

SIZES = ((60, 4), (120, 4), (60, 8), (120, 8))  # Workers and weeks. Ratios are to the first.
SEEDS = range(1, 6)  # Wards of one size differ much in how hard they are.


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--gap", type=float, default=0.02, help="a fraction of the bound")
    parser.add_argument("--time-limit", type=float, default=20)
    arguments = parser.parse_args()
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # As the `restday` command does.

    seconds_to_gap = f"Median seconds to {100 * arguments.gap:g}%"
    print(f"| Problem | Size ratio | {seconds_to_gap} | Time ratio | Wards that reached it |")
    print("|---|" + "--:|" * 4)
    medians = []
    for workers, weeks in SIZES:
        times = [
            seconds_to(arguments.gap, workers, weeks, seed, arguments.time_limit) for seed in SEEDS
        ]
        medians.append(median(times))
        cells = [
            f"ward {workers} {weeks}",
            f"{workers * weeks / (SIZES[0][0] * SIZES[0][1]):g}",
            f"{medians[-1]:.1f}" if medians[-1] < inf else "not reached",
            f"{medians[-1] / medians[0]:.1f}" if max(medians[-1], medians[0]) < inf else "–",
            f"{sum(time < inf for time in times)} of {len(times)}",
        ]
        print(f"| {' | '.join(cells)} |", flush=True)


def seconds_to(gap: float, workers: int, weeks: int, seed: int, time_limit: float) -> float:
    text = json.dumps(generate("ward", workers, weeks, seed=seed)).encode()
    run = measure(text, time_limit=time_limit, gap=gap)
    return run.seconds if run.gap is not None and run.gap <= gap else inf


if __name__ == "__main__":
    main()
