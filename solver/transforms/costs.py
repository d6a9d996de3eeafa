"""Taking the score out of a problem, so that only its hard rules are left."""

from solver.problem import Problem, Weights, Worker


def unscored(problem: Problem) -> Problem:
    """The same rosters are legal, and every one of them scores 0."""
    return problem.changed(
        weights=Weights(pair=0),
        workers=list(map(_without_costs, problem.workers)),
        demand=[row.changed(target=None) for row in problem.demand],
    )


def _without_costs(worker: Worker) -> Worker:
    if not (worker.requests or worker.counts or worker.runs or worker.sequences):
        return worker
    return worker.changed(
        requests=[],
        counts=[rule.changed(target=None, over=0, under=0, spread=0) for rule in worker.counts],
        runs=[rule.changed(soft_min=None, soft_max=None, over=0, under=0) for rule in worker.runs],
        sequences=[rule for rule in worker.sequences if rule.weight is None],
    )
