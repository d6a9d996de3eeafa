"""What each stage adds, and how the paper's relaxation compares. Prints Markdown."""

import solver
from benchmarks.problems import generate


def main() -> None:
    print("| Workers | Optimum | `paper`, rounded | `paper`, improved | `paper`, s | `tight`, s |")
    print("|--:|--:|--:|--:|--:|--:|")
    for workers in (20, 200, 1000):
        week = generate("week", workers, 1, seed=1)
        tight, paper = (solver.solve(week, method=method) for method in solver.METHODS)
        rounded = next(stage.score for stage in paper.stages if stage.name == "round")
        optimum = tight.score if tight.status == "optimal" else "not proved"
        times = f"{paper.seconds:.2f} | {tight.seconds:.2f}"
        print(f"| {workers} | {optimum} | {rounded} | {paper.score} | {times} |")

    print("\n| Stage | Score | Bound | Seconds |\n|---|--:|--:|--:|")
    for stage in solver.solve(generate("team", 200, 8, seed=1)).stages:
        print(
            f"| {stage.name} | {stage.score or '–'} | {stage.bound or '–'} | {stage.seconds:.2f} |"
        )


if __name__ == "__main__":
    main()
