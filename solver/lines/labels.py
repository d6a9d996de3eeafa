"""A beam search for the best path that also keeps the counters.

A label is the start of a line, with its exact counts. The longest paths say what it can still
earn, and which counts it would end with if it took the best way on. Where those are legal, that is
a whole line. Where they are not, the label ranks lower by what mending them is likely to cost.
If no label had to be dropped, the best line found is the best there is.
"""

from typing import NamedTuple, Self

import numpy as np

from solver.compiled import Floats, Ints, Ints32, inner_loop
from solver.lines.hashing import EMPTY, mixed, table_size
from solver.lines.multipliers import (
    LEAST_STIFFNESS,
    MULTIPLIER,
    STIFFNESS,
    count_cost,
    ideal_count,
)
from solver.lines.network import (
    HEAD,
    LARGEST_STEP,
    LEAST,
    LETTER_BITS,
    LETTER_MASK,
    MOST,
    STEP,
    Network,
)
from solver.lines.packing import Networks
from solver.lines.paths import Paths

TIE = 1e-9  # A line must earn this much more to count as better.
CANDIDATES = 6  # Room for so many labels for each one that is kept.
LEARNING = 0.2  # The weight of the latest measure of a stiffness.

# The columns of `Beam.marks` and `Beam.figures`, and those of `Beam.terms`.
_NODE, _PARENT, _ARC = range(3)
_VALUE, _BOUND, _RANK = range(3)
_IDEAL, _PAYMENT, _MENDING, _UP, _DOWN = range(5)


class Beam(NamedTuple):
    """Room for one thread's searches. Labels 0 to `width` are today's, and the rest candidates."""

    width: int
    watched: Ints  # The numbers of the counters that the labels keep, from the start of the array.
    terms: Floats  # [watched, column]
    to_go: Ints32  # [node * number watched + watched]: what the best way on adds
    marks: Ints32  # [label, column]
    figures: Floats  # [label, column]
    counts: Ints32  # [label, watched]
    trail: Ints32  # [day, label, _PARENT or _ARC]
    ranks: Floats  # A heap of the best ranks among the candidates.
    table: Ints32

    @classmethod
    def for_any_of(cls, networks: Networks, width: int) -> Self:
        counters, days = networks.adds.shape[1], networks.layers.shape[1] - 2
        labels = (1 + CANDIDATES) * width + 1
        return cls(
            width,
            np.empty(counters, np.int64),
            np.empty((counters, 5)),
            np.empty(networks.layers[:, -1].max() * counters, np.int32),
            np.empty((labels, 3), np.int32),
            np.empty((labels, 3)),
            np.empty((labels, counters), np.int32),
            np.empty((days, width, 3), np.int32),
            np.empty(width),
            np.empty(table_size(labels), np.int32),
        )


@inner_loop
def search_labels(
    network: Network,
    worth: Floats,
    memory: Floats,
    paths: Paths,
    beam: Beam,
    watched: int,
    to_beat: float,
) -> tuple[bool, float]:
    """Look for a line that earns over `to_beat`, and make it the path of `paths.choices`.

    Return whether there is one, and the most that any line can earn.
    """
    arcs, counters, width, days = network.arcs, network.counters, beam.width, len(paths.line)
    marks, figures, counts, terms = beam.marks, beam.figures, beam.counts, beam.terms
    _count_to_go(network, paths, beam, watched)
    payments = _set_terms(network, worth, memory, paths, beam, watched)
    marks[0, _NODE], figures[0, _VALUE], counts[0, :] = 0, payments, 0
    labels, dropped, best_day, best_label, best_arc = 1, -np.inf, -1, 0, 0
    for day in range(days):
        steps = 0
        for label in range(labels):
            steps += network.first[marks[label, _NODE] + 1] - network.first[marks[label, _NODE]]
        mask = min(table_size(steps), len(beam.table)) - 1
        beam.table[: mask + 1] = EMPTY
        beam.ranks[: min(steps + 1, width)] = -np.inf
        ranks = beam.ranks[: min(steps + 1, width)]
        new, urgency = width, days / (days - day)
        for label in range(labels):
            node = marks[label, _NODE]
            for arc in range(network.first[node], network.first[node + 1]):
                head, move = arcs[arc, HEAD], arcs[arc, STEP] >> LETTER_BITS
                value = figures[label, _VALUE] + worth[arcs[arc, STEP] & LETTER_MASK, day]
                value -= paths.charges[move]
                bound = value + paths.values[head]
                if bound <= to_beat + TIE:
                    continue
                if bound <= beam.ranks[0]:
                    dropped = max(dropped, bound)
                    continue

                key, whole, drift = int(head), bound, 0.0
                for each in range(watched):
                    counter = beam.watched[each]
                    count = counts[label, each] + network.adds[move, counter]
                    counts[new, each], key = count, key * 1_000_003 + count
                    least, most = counters[counter, LEAST], counters[counter, MOST]
                    low = max(least, count + network.reach[counter, day + 1, 0])
                    high = min(most, count + network.reach[counter, day + 1, 1])
                    if low > high:
                        bound = -np.inf
                        break
                    multiplier, payment = memory[counter, MULTIPLIER], terms[each, _PAYMENT]
                    nearest = min(max(terms[each, _IDEAL], low), high)
                    sure = payment - multiplier * nearest + count_cost(counters, counter, nearest)
                    ending = count + beam.to_go[head * watched + each]
                    legal = min(max(ending, least), most)
                    regret = payment - multiplier * legal + count_cost(counters, counter, legal)
                    bound -= sure
                    whole -= regret if legal == ending else np.inf
                    mending = urgency * terms[each, _MENDING]
                    drift += min(
                        mending * (ending - nearest) ** 2,
                        mending * (ending - legal) ** 2 + regret - sure,
                    )
                if bound > to_beat + TIE and whole > to_beat + TIE:
                    to_beat, best_day, best_label, best_arc = whole, day, label, arc
                if bound <= to_beat + TIE:
                    continue
                if bound - drift <= beam.ranks[0] or new == len(marks) - 1:
                    dropped = max(dropped, bound)
                    continue

                marks[new, _NODE], slot = head, mixed(0, key) & mask
                while beam.table[slot] != EMPTY and not _alike(
                    beam, beam.table[slot], new, watched
                ):
                    slot = (slot + 1) & mask
                twin = beam.table[slot]
                if twin == EMPTY:
                    beam.table[slot], twin = new, new
                    new += 1
                    _replace_lowest(ranks, bound - drift)
                elif value <= figures[twin, _VALUE]:
                    continue
                marks[twin, _PARENT], marks[twin, _ARC] = label, arc
                figures[twin, _VALUE], figures[twin, _BOUND] = value, bound
                figures[twin, _RANK] = bound - drift
        labels, lost = _keep_best(beam, new, day, watched, to_beat)
        dropped = max(dropped, lost)
        if not labels:
            break
    for day in range(best_day, -1, -1):  # The way on from there is in the choices already.
        parent, arc = (
            beam.trail[day - 1, best_label, _PARENT],
            beam.trail[day - 1, best_label, _ARC],
        )
        paths.choices[arcs[arc, HEAD] if day else 0] = best_arc
        best_label, best_arc = parent if day else 0, arc
    return best_day >= 0, max(to_beat + TIE, dropped)


@inner_loop
def _count_to_go(network: Network, paths: Paths, beam: Beam, watched: int) -> None:
    sink = network.layers[-2]
    beam.to_go[sink * watched : (sink + 1) * watched] = 0
    for node in range(sink - 1, -1, -1):
        arc = np.uint32(paths.choices[node])
        adds = network.adds[np.uint32(network.arcs[arc, STEP] >> LETTER_BITS)]
        here, there = np.uint64(node * watched), np.uint64(network.arcs[arc, HEAD] * watched)
        for each in range(np.uint64(watched)):
            beam.to_go[here + each] = beam.to_go[there + each] + adds[np.uint64(beam.watched[each])]


@inner_loop
def _set_terms(
    network: Network, worth: Floats, memory: Floats, paths: Paths, beam: Beam, watched: int
) -> float:
    """Work out each counter's ideal count and its stiffness. Return the payments in all.

    The cheapest detours from the longest path, one up and one down, measure the stiffness.
    """
    terms, node, payments = beam.terms, 0, 0.0
    terms[:] = np.inf
    for day in range(len(paths.line)):
        for arc in range(network.first[node], network.first[node + 1]):
            head, step = network.arcs[arc, HEAD], network.arcs[arc, STEP]
            earned = worth[step & LETTER_MASK, day] - paths.charges[step >> LETTER_BITS]
            loss = paths.values[node] - earned - paths.values[head]
            for each in range(watched):
                change = network.adds[step >> LETTER_BITS, beam.watched[each]]
                change += beam.to_go[head * watched + each] - beam.to_go[node * watched + each]
                if change:
                    way = _UP if change > 0 else _DOWN
                    terms[each, way] = min(terms[each, way], loss / abs(change))
        node = network.arcs[paths.choices[node], HEAD]
    for each in range(watched):
        counter = beam.watched[each]
        size, multiplier = network.counters[counter, LARGEST_STEP], memory[counter, MULTIPLIER]
        measured = size * (terms[each, _UP] + terms[each, _DOWN])
        if measured < np.inf:
            old = memory[counter, STIFFNESS]
            measured = max(min(measured, 2 * old), LEAST_STIFFNESS)
            memory[counter, STIFFNESS] += LEARNING * (measured - old)
        terms[each, _MENDING] = memory[counter, STIFFNESS] / size**2
        ideal = ideal_count(network.counters, counter, multiplier, 0.0)
        terms[each, _IDEAL] = ideal
        terms[each, _PAYMENT] = multiplier * ideal - count_cost(network.counters, counter, ideal)
        payments += terms[each, _PAYMENT]
    return payments


@inner_loop
def _alike(beam: Beam, one: int, other: int, watched: int) -> bool:
    same = beam.marks[one, _NODE] == beam.marks[other, _NODE]
    for each in range(watched):
        same &= beam.counts[one, each] == beam.counts[other, each]
    return bool(same)


@inner_loop
def _replace_lowest(heap: Floats, rank: float) -> None:
    place = 0
    while 2 * place + 1 < len(heap):
        child = 2 * place + 1
        child += child + 1 < len(heap) and heap[child + 1] < heap[child]
        if heap[child] >= rank:
            break
        heap[place], place = heap[child], child
    heap[place] = rank


@inner_loop
def _keep_best(beam: Beam, end: int, day: int, watched: int, to_beat: float) -> tuple[int, float]:
    """The best candidates become the labels. Return how many, and the best bound dropped."""
    labels, dropped, lowest = 0, -np.inf, beam.ranks[0]
    above = 0
    for candidate in range(beam.width, end):
        above += beam.figures[candidate, _RANK] > lowest
    ties = beam.width - above
    for candidate in range(beam.width, end):
        bound, rank = beam.figures[candidate, _BOUND], beam.figures[candidate, _RANK]
        if bound <= to_beat + TIE:
            continue
        ties -= rank == lowest
        if rank < lowest or (rank == lowest and ties < 0) or labels == beam.width:
            dropped = max(dropped, bound)
            continue
        beam.marks[labels, _NODE] = beam.marks[candidate, _NODE]
        beam.figures[labels, _VALUE] = beam.figures[candidate, _VALUE]
        for each in range(watched):
            beam.counts[labels, each] = beam.counts[candidate, each]
        beam.trail[day, labels, _PARENT] = beam.marks[candidate, _PARENT]
        beam.trail[day, labels, _ARC] = beam.marks[candidate, _ARC]
        labels += 1
    return labels, dropped
