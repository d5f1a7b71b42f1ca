"""CDFR's fuzzy relations among a set of nodes, which LOCD uses too, and their marks."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from lcd_core.arrays import Counts, Floats, Nodes, as_nodes
from lcd_core.graph import Graph
from lcd_core.graph.balls import ball_around
from lcd_core.kernels.relations import follower_rates, nearest_greater, step_strengths
from lcd_core.kernels.sums import neighbour_sums
from lcd_core.options import number
from lcd_core.stages import Paths, Scatter, Scores, Stage, counted

_DECIMALS = 12
"""Relations are rounded, so that a product such as 2/3 x 3/4 is not under one half."""


def threshold_option(leaders: str) -> Any:
    return number(
        0.5,
        "A node leads a community of its own if its tie to the nearest more central node (NGC) is "
        f"weaker than this. Higher gives more such {leaders}.",
        low=0,
        high=1,
    )


def nearest_nodes(graph: Graph, centre: Nodes, hops: int, most: int) -> Nodes:
    """The nodes within `hops`, nearest first; one more than `most` if there are too many."""
    with ball_around(graph, centre) as ball:
        while ball.radius < hops and ball.size <= most and len(ball.rings[-1]):
            ball.grow(most + 1)
        return np.concatenate(ball.rings)


def centralities(graph: Graph) -> Counts:
    """d(v) + the sum over v's neighbours u of (d(u) + the degrees of u's neighbours)."""
    degrees = np.diff(graph.indptr)
    within_two = degrees + neighbour_sums(graph.indptr, graph.indices, degrees)
    return degrees + neighbour_sums(graph.indptr, graph.indices, within_two)


@dataclass(frozen=True, eq=False)
class Relations:
    """Arrays that run along the sorted `nodes`.

    `ngc` is a node, or -1. `found` is the strength of the best path to the NGC, and `values` is
    that after the adjustment.
    """

    graph: Graph
    nodes: Nodes
    centrality: Counts
    ngc: Nodes
    found: Floats
    values: Floats
    work: int
    limited: bool

    def __contains__(self, node: int) -> bool:
        at = self.place(node)
        return at < len(self.nodes) and self.nodes[at] == node

    def place(self, node: int) -> int:
        return int(self.nodes.searchsorted(np.int32(node)))

    def among(self, nodes: Nodes) -> Relations:
        """The same relations, for some of the nodes."""
        at = self.nodes.searchsorted(nodes)
        arrays = self.centrality[at], self.ngc[at], self.found[at], self.values[at]
        return Relations(self.graph, nodes, *arrays, self.work, self.limited)

    def names(self) -> tuple[dict[Any, Any], dict[Any, float]]:
        """Each node's NGC, or None, and each node's relation, by name."""
        names = self.graph.nodes.take(self.nodes)
        leaders = iter(self.graph.nodes.take(self.ngc[self.ngc >= 0]))
        ngc = [next(leaders) if node >= 0 else None for node in self.ngc.tolist()]
        relations = self.values.tolist()
        return dict(zip(names, ngc, strict=True)), dict(zip(names, relations, strict=True))

    def phrase(self, node: int) -> str:
        """ "its relation to its NGC, 34, is 0.60"."""
        at = self.place(node)
        if self.ngc[at] < 0:
            return "no node of greater centrality is within its reach"
        name = self.graph.at.label(self.ngc[at])
        return f"its relation to its NGC, {name}, is {self.values[at]:.2f}"

    def arrows(self, least: float = 0.0, with_values: bool = False) -> Paths:
        """The NGC links whose relation is at least `least`."""
        shown = np.flatnonzero((self.ngc >= 0) & (self.values >= least))
        links = np.column_stack((self.nodes[shown], self.ngc[shown])).tolist()
        values = self.found[shown, None].tolist() if with_values else None
        return Paths("To its NGC node", links, "ink", values)

    def tooltips(self) -> list[Scores]:
        return [
            Scores("Centrality", self.nodes, self.centrality.astype(np.float64), "tooltip"),
            Scores("Fuzzy relation", self.nodes, self.values, "tooltip"),
        ]

    def links_stage(self, noun: str) -> Stage:
        top = int(self.centrality.argmax())
        return Stage(
            "NGC links",
            f"Each {noun} points to its NGC, the node of greater centrality with the strongest "
            f"path from it: {counted(int(np.sum(self.ngc >= 0)), 'link')}. The most central is "
            f"{self.graph.at.label(self.nodes[top])}, with a centrality of "
            f"{self.centrality[top]:,}.",
            [
                Scores("Centrality", self.nodes, self.centrality.astype(np.float64)),
                self.arrows(with_values=True),
            ],
        )

    def decision_stage(self, threshold: float, picked: Nodes, label: str) -> Stage:
        raised = int(np.sum(self.values != self.found))
        here = f", as happens here to {counted(raised, 'node')}" if raised else ""
        under = int(np.sum(self.values < threshold))
        centrality = self.centrality.astype(np.float64)
        return Stage(
            "Decision graph",
            "A node's fuzzy relation is the strength of that path. A weak one is raised if few of "
            f"the node's neighbours follow it{here}. That leaves "
            f"{under:,} of {len(self.nodes):,} under the threshold of {threshold:g}.",
            [
                Scores("Fuzzy relation", self.nodes, self.values),
                self.arrows(threshold),
                Scatter(
                    x_label="Centrality",
                    y_label="Fuzzy relation",
                    nodes=self.nodes,
                    x=centrality,
                    y=self.values,
                    picked=picked,
                    picked_label=label,
                    threshold=threshold,
                ),
            ],
        )


def relate(graph: Graph, nodes: Nodes, max_work: int) -> Relations:
    """Search among the sorted `nodes` only, with the whole graph's degrees and centralities.

    Counting common neighbours may take `max_work`, and so may the searches.
    """
    indptr, indices = graph.at.induced(nodes)
    centrality = graph.at.fact(centralities)[nodes]
    with graph.at.scratch() as marks:
        strengths, counting = step_strengths(
            graph.indptr, graph.indices, marks, nodes, indptr, indices, max_work
        )
    by_rank = as_nodes(np.argsort(-centrality, kind="stable"))
    ngc, found, work, limited = nearest_greater(
        indptr, indices, strengths, centrality, by_rank, max_work
    )
    found = found.round(_DECIMALS)
    rates = follower_rates(indptr, indices, centrality, ngc)
    unfollowed = (ngc >= 0) & (found < 0.5) & (rates < 0.5)
    values = np.where(unfollowed, (1 - rates).round(_DECIMALS), found)
    leaders = np.where(ngc >= 0, nodes[ngc], ngc)
    limited |= counting > max_work
    return Relations(graph, nodes, centrality, leaders, found, values, counting + work, limited)
