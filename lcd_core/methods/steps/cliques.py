"""The cliques that hold a query, largest first, and growth that starts from the largest."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

from lcd_core.arrays import Nodes, as_nodes, gather_rows
from lcd_core.graph import Graph
from lcd_core.kernels.cliques import adjacency_bits, largest_clique
from lcd_core.kernels.frontier import Outcome
from lcd_core.method import Run
from lcd_core.methods.steps.growth import grow
from lcd_core.methods.steps.growth_run import GrowthRun
from lcd_core.options import flag

MOST_NEIGHBOURS = 4096


def clique_option() -> Any:
    return flag(False, "Start from the largest clique that holds the query.")


class CliqueSearch:
    """Searches among the nodes that are adjacent to every node of the query.

    Of more than `MOST_NEIGHBOURS`, it takes those with the most edges to the others.
    """

    def __init__(self, graph: Graph, query: Nodes, max_work: int) -> None:
        ends = gather_rows(graph.indptr, graph.indices, query)[1]
        if len(query) > 1:
            distinct, counts = np.unique(ends, return_counts=True)
            ends = distinct[counts == len(query)]
        indptr, indices = graph.at.induced(ends)
        # The search's bound is far tighter when the best-connected nodes are coloured first.
        order = np.argsort(indptr[:-1] - indptr[1:], kind="stable")
        self._nodes = ends[order[:MOST_NEIGHBOURS]]
        number = as_nodes(order.argsort())
        self._adjacency = adjacency_bits(indptr, indices, number, len(self._nodes))
        self._held = self._adjacency[:0]
        self._query, self._volume = query, len(indices)
        self._max_work = self._work_left = max_work
        self._crowded = len(ends) > MOST_NEIGHBOURS
        self._out_of_work = False

    def largest(self) -> Nodes | None:
        """The query with its largest clique that is not passed over, or None if there is none."""
        found, work, limited = largest_clique(
            self._adjacency, self._held, self._volume, self._work_left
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
        return [crowded] * self._crowded + [out_of_work] * self._out_of_work


def grow_from_start(
    kind: type[GrowthRun],
    graph: Graph,
    kernel: Callable[..., Outcome],
    query: Nodes,
    options: Any,
    *arguments: Any,
) -> Run:
    """Grow from the query, or with `options.clique` from its largest clique."""
    start, notes = query, []
    if options.clique:
        search = CliqueSearch(graph, query, options.max_work // 4)
        clique = search.largest()
        start, notes = query if clique is None else clique, search.limits_met()
    run = kind.of(graph, query, grow(graph, kernel, start, options, *arguments), options)
    run.notes += notes
    run.limited |= bool(notes)
    return run
