"""The cliques that hold a query, largest first, and growth that starts from the largest."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

from lcd_core.arrays import Counts, Floats, Nodes, as_nodes, row_entries
from lcd_core.graph import Graph
from lcd_core.kernels.cliques import CliqueWeights, adjacency_bits, largest_clique
from lcd_core.kernels.frontier import Grown
from lcd_core.method import Run
from lcd_core.methods.steps.growth import grow
from lcd_core.methods.steps.growth_run import GrowthRun
from lcd_core.methods.steps.weights import weights_at
from lcd_core.options import flag, number

MOST_NEIGHBOURS = 4096


def clique_option() -> Any:
    return flag(
        False,
        "Start from the largest group around the query in which all are linked (a clique); with "
        "weights, from the heaviest.",
    )


def resolution_option(low: float, high: float) -> Any:
    return number(1.0, "Resolution: a larger value gives a smaller community.", low=low, high=high)


class CliqueSearch:
    """Searches among the nodes that are adjacent to every node of the query.

    Of more than `MOST_NEIGHBOURS`, it takes those with the most edges to the others. On a graph
    that uses weights, "largest" means of the greatest total weight.
    """

    def __init__(self, graph: Graph, query: Nodes, max_work: int) -> None:
        spokes = row_entries(graph.indptr, query)[1]
        ends = graph.indices[spokes]
        if len(query) > 1:
            distinct, counts = np.unique(ends, return_counts=True)
            ends = distinct[counts == len(query)]
        indptr, indices, entries = graph.at.induced_entries(ends)
        # The search's bound is far tighter when the best-connected nodes are coloured first.
        order = np.argsort(indptr[:-1] - indptr[1:], kind="stable")
        self._nodes = ends[order[:MOST_NEIGHBOURS]]
        place = as_nodes(order.argsort())
        self._adjacency = adjacency_bits(indptr, indices, place, len(self._nodes))
        self._weights = None
        if graph.used_weights is not None:
            pulls = _weights_to(graph, spokes, ends[order])
            rows, edges = place.repeat(np.diff(indptr)), weights_at(graph, entries)
            self._weights = _heaviest_first(rows, place[indices], edges, pulls)
        self._held = self._adjacency[:0]
        self._query, self._volume = query, len(indices)
        self._max_work = self._work_left = max_work
        self._crowded = len(ends) > MOST_NEIGHBOURS
        self._out_of_work = False

    def largest(self) -> Nodes | None:
        """The query with its largest clique that is not passed over, or None if there is none."""
        weights = self._weights and self._weights._replace(pulls=self._weights.pulls.copy())
        found, work, limited = largest_clique(
            self._adjacency, self._held, self._volume, self._work_left, weights
        )
        self._work_left -= work
        self._out_of_work |= limited
        return np.sort(np.concatenate((self._query, self._nodes[found]))) if len(found) else None

    def pass_over(self, members: Nodes) -> None:
        """From now on, ignore the cliques that lie within `members`."""
        inside = np.zeros(64 * self._adjacency.shape[1], bool)
        inside[: len(self._nodes)] = np.isin(self._nodes, members)
        self._held = np.vstack((self._held, np.packbits(inside, bitorder="little").view("<i8")))

    def limits_met(self) -> list[str]:
        crowded = (
            f"The search for cliques met its limit, and took only the {MOST_NEIGHBOURS:,} "
            "neighbours with the most edges to the others."
        )
        out_of_work = (
            f"The search for cliques stopped at its limit of {self._max_work:,} steps, with the "
            "largest that it had found. Raise max_work to go further."
        )
        limits = {crowded: self._crowded, out_of_work: self._out_of_work}
        return [note for note, is_met in limits.items() if is_met]


def _weights_to(graph: Graph, entries: Counts, nodes: Nodes) -> Floats:
    """For each node, the weight of those of the entries that lead to it."""
    ends, where = np.unique(graph.indices[entries], return_inverse=True)
    return np.bincount(where, weights_at(graph, entries))[ends.searchsorted(nodes)].astype(float)


def _heaviest_first(rows: Nodes, ends: Nodes, edges: Floats, pulls: Floats) -> CliqueWeights:
    order = np.lexsort((-edges, rows))
    indptr = rows[order].searchsorted(np.arange(len(pulls) + 1))
    running = np.concatenate(([0.0], edges[order].cumsum()))
    return CliqueWeights(indptr, ends[order], edges[order], running, pulls)


def grow_from_start(
    kind: type[GrowthRun],
    graph: Graph,
    kernel: Callable[..., Grown],
    query: Nodes,
    options: Any,
    *arguments: Any,
) -> Run:
    """Grow from the query, or with `options.clique` from its largest clique."""
    if not options.clique:
        return kind.of(graph, query, grow(graph, kernel, query, options, *arguments), options)
    search = CliqueSearch(graph, query, options.max_work // 4)
    clique = search.largest()
    start, notes = query if clique is None else clique, search.limits_met()
    run = kind.of(graph, query, grow(graph, kernel, start, options, *arguments), options)
    run.notes += notes
    run.limited |= bool(notes)
    return run
