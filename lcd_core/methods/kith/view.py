"""The part of a graph that Kith works on, and how it grows."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from lcd_core.arrays import Counts, Floats, Nodes, Weights, frozen
from lcd_core.graph import Graph
from lcd_core.kernels.weighting import ROUNDING
from lcd_core.methods.kith.kernels.cohesion import spread
from lcd_core.methods.kith.kernels.viewing import copy_rows
from lcd_core.methods.louvain.clustering import ALL_ONES
from lcd_core.methods.steps.diffusion import ppr
from lcd_core.methods.steps.weights import strengths, weighting

Mask = NDArray[np.bool_]

ALPHA = 0.9


@dataclass(frozen=True, eq=False)
class View:
    """The subgraph on sorted `nodes`. A node's position among them is its *place*.

    `volumes` has the weight of all of a node's edges, `in_view` that of those in the subgraph,
    and `total` the whole graph's volume.
    """

    nodes: Nodes
    indptr: Counts
    indices: Nodes
    weights: Weights
    volumes: Floats
    in_view: Floats
    total: float

    def __len__(self) -> int:
        return len(self.nodes)

    def mask(self, nodes: Nodes) -> Mask:
        """True at the places of those of `nodes` that are in view."""
        mask = np.zeros(len(self), np.bool_)
        mask[self.nodes.searchsorted(nodes[among(nodes, self.nodes)])] = True
        return mask

    def edges_from(self, inside: Mask) -> tuple[Nodes, Weights]:
        """The far end and the weight of each edge of a set's nodes."""
        entries = inside.repeat(self.indptr[1:] - self.indptr[:-1])
        return self.indices[entries], self.weights[entries]

    def links(self, inside: Mask) -> Floats:
        """The weight of each node's edges into a set."""
        return np.bincount(*self.edges_from(inside), len(self)).astype(np.float64, copy=False)

    def reached(self, starts: Mask, within: Mask, edges: int = 1) -> Mask:
        """`starts`, and each node of `within` that has this many edges to nodes reached before."""
        lacking = np.where(starts, 0.0, np.where(within, edges, np.inf))
        ones = frozen(np.ones(len(self.indices), np.float32), np.float32)
        spread(self.indptr, self.indices, lacking, ones)
        return lacking <= 0

    def with_fringe(self, inside: Mask) -> Mask:
        """The set, and each node that has over half of its weight to nodes taken before."""
        lacking = np.where(inside, 0.0, self.volumes * (0.5 + ROUNDING) + ROUNDING)
        spread(self.indptr, self.indices, lacking, self.weights)
        return lacking <= 0

    def inside_parts(self, part: Counts) -> View:
        """The view without the edges between parts. Nodes of a negative part lose all."""
        own = part.repeat(np.diff(self.indptr))
        kept = np.flatnonzero((own == part[self.indices]) & (own >= 0))
        return replace(
            self,
            indptr=frozen(kept.searchsorted(self.indptr), np.int64),
            indices=frozen(self.indices[kept], np.int32),
            weights=frozen(self.weights[kept], np.float32),
        )


def view_of(graph: Graph, nodes: Nodes) -> View:
    count, room = len(nodes), int(graph.at.degrees(nodes).sum()) + 1
    indptr, indices = np.zeros(count + 1, np.int64), np.empty(room, np.int32)
    weights, volumes, in_view = np.empty(room, np.float32), np.empty(count), np.empty(count)
    used = weighting(graph)
    given, total = (used.edges, used.total) if used else (ALL_ONES, float(len(graph.indices)))
    with graph.at.scratch() as slot:
        slot[nodes] = np.arange(1, count + 1)
        copy_rows(
            graph.indptr,
            graph.indices,
            given,
            slot,
            nodes,
            indptr,
            indices,
            weights,
            volumes,
            in_view,
        )
        slot[nodes] = 0
    return View(
        nodes,
        frozen(indptr, np.int64),
        frozen(indices[: indptr[-1]], np.int32),
        frozen(weights[: indptr[-1]], np.float32),
        volumes,
        in_view,
        total,
    )


def widened(
    graph: Graph, seen: Nodes, seeds: Nodes, mass: Floats, reach: float, most_ends: int
) -> tuple[Nodes, bool]:
    """`seen` with what a diffusion reaches, as far as `most_ends` edge ends go, the best-scored
    first. Also tells whether some had to be left out.
    """
    reached = ppr(graph, seeds, mass, ALPHA, 1 / reach)
    new = ~among(reached.nodes, seen)
    nodes = reached.nodes[new]
    degrees, nearness = graph.at.degrees(nodes), reached.scores[new] / strengths(graph, nodes)
    room = most_ends - int(graph.at.degrees(seen).sum())
    kept = within(nodes, degrees, -nearness, room)
    return np.sort(np.concatenate([seen, kept])), len(kept) < len(degrees)


def within(nodes: Nodes, degrees: Counts, keys: Counts | Floats, room: int) -> Nodes:
    """The nodes of lowest key whose degrees add up to no more than `room`."""
    if degrees.sum() <= room:
        return nodes
    order = np.argsort(keys, kind="stable")
    return nodes[order[np.cumsum(degrees[order]) <= room]]


def among(nodes: Nodes, ordered: Nodes) -> Mask:
    return np.equal(ordered.take(ordered.searchsorted(nodes), mode="clip"), nodes)
