"""The scores of many sets in one call, so that threads seldom need the GIL."""

from typing import NamedTuple

import numpy as np

from lcd_core.arrays import Counts, Floats, Nodes
from lcd_core.evaluation.kernels.overlaps import best_matches, mean_best_nmi
from lcd_core.kernels.jit import int64, kernel
from lcd_core.kernels.sweep import compiled_conductance


class Rows(NamedTuple):
    """Row r is `values[starts[r]:starts[r + 1]]`: a set's members, or a node's neighbours."""

    starts: Counts
    values: Nodes


@kernel
def _row(rows: Rows, number: int) -> Nodes:
    return rows.values[rows.starts[number] : rows.starts[number + 1]]


@kernel
def _toggle(inside: Nodes, nodes: Nodes) -> None:
    for node in nodes:
        inside[node] ^= 1


@kernel
def _count_inside(inside: Nodes, rows: Rows, number: int) -> int:
    count = 0
    for at in range(np.uint64(rows.starts[number]), np.uint64(rows.starts[number + 1])):
        count += inside[np.uint32(rows.values[at])]
    return count


@kernel
def set_conductances(neighbours: Rows, sets: Rows, inside: Nodes) -> Floats:
    conductances = np.empty(len(sets.starts) - 1, np.float64)
    for number in range(len(conductances)):
        members = _row(sets, number)
        _toggle(inside, members)
        inner = volume = 0
        for node in members:
            volume += neighbours.starts[node + 1] - neighbours.starts[node]
            inner += _count_inside(inside, neighbours, node)
        _toggle(inside, members)
        conductances[number] = compiled_conductance(volume - inner, volume, len(neighbours.values))
    return conductances


@kernel
def query_scores(
    queries: Nodes, n_found: Nodes, found: Rows, true: Rows, holders: Rows, inside: Nodes
) -> Floats:
    """For each query, the four values of `best_matches` and then the NMI.

    Its communities are the next `n_found` of `found`, and its `holders` number its `true` ones.
    """
    scores, first = np.empty((len(queries), 5), np.float64), 0
    for at in range(len(queries)):
        held = _row(holders, int64(queries[at]))
        sizes, true_sizes = np.empty(n_found[at], np.int64), np.empty(len(held), np.int64)
        shared = np.empty((len(sizes), len(held)), np.int64)
        for j in range(len(held)):
            true_sizes[j] = true.starts[held[j] + 1] - true.starts[held[j]]
        for i in range(len(sizes)):
            members = _row(found, first + i)
            sizes[i] = len(members)
            _toggle(inside, members)
            for j in range(len(held)):
                shared[i, j] = _count_inside(inside, true, held[j])
            _toggle(inside, members)
        first += len(sizes)
        for column, score in enumerate(best_matches(sizes, true_sizes, shared)):
            scores[at, column] = score
        scores[at, 4] = mean_best_nmi(sizes, true_sizes, shared, len(inside))
    return scores
