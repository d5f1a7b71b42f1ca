"""Which part of a graph is drawn, and where: all of a small one, a result and its rim otherwise."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any
from uuid import uuid4

import numpy as np

from lcd_core.answer import Answer
from lcd_core.arrays import Floats, Nodes, as_nodes, gather_rows
from lcd_core.drawing.captions import attribute_lines, labels_of
from lcd_core.drawing.layout import Mask, arrange, arrange_around, spacing_of
from lcd_core.graph import Graph
from lcd_core.stages import Curve, Groups, Mark, Paths, Role, counted

WHOLE_GRAPH = 1_200
"""A graph of up to this many nodes is drawn whole."""
USUAL_NODES = 500
MOST_NODES = 2_000
MOST_EDGES = 20_000
_MOST_MEMBERS = 1_500
_FEWEST_NODES = 60
_NEIGHBOURS_AT_ONCE = 40
_MOST_SCANNED = 400_000
"""Edges that are read to find a rim, so that a result full of hubs is drawn as fast as any."""

NO_NODES = as_nodes([])


def _token() -> str:
    return uuid4().hex[:12]


@dataclass(frozen=True, eq=False)
class View:
    """Sorted `nodes` at `points`; `edges` are pairs of places in `nodes`.

    Views of one `lineage` agree on where their common nodes stand.
    """

    graph: Graph
    nodes: Nodes
    points: Floats
    edges: Nodes
    hidden_edges: int = 0
    lineage: str = field(default_factory=_token)
    token: str = field(default_factory=_token)

    @property
    def is_whole(self) -> bool:
        return len(self.nodes) == self.graph.n_nodes

    @cached_property
    def spacing(self) -> float:
        return spacing_of(self.points)

    def locate(self, nodes: Nodes) -> Nodes:
        """The place of each node in this view, or -1 where it is hidden."""
        if len(self.nodes) == 0:
            return np.full(len(nodes), -1, dtype=np.int32)
        places = np.minimum(self.nodes.searchsorted(nodes), len(self.nodes) - 1)
        return as_nodes(np.where(self.nodes[places] == nodes, places, -1))

    def places(self, nodes: Nodes) -> Nodes:
        """The places of those of `nodes` that are visible."""
        places = self.locate(nodes)
        return places[places >= 0]

    @cached_property
    def names(self) -> list[str]:
        return [str(name) for name in self.graph.nodes.take(self.nodes)]

    @cached_property
    def labels(self) -> list[str]:
        return labels_of(self.graph, self.nodes)

    @cached_property
    def geometry(self) -> dict[str, Any]:
        """What the browser needs, as JSON-ready data."""
        return {
            "token": self.token,
            "lineage": self.lineage,
            "whole": self.is_whole,
            "spacing": self.spacing,
            "ids": self.nodes.tolist(),
            "names": self.names,
            "labels": None if self.labels == self.names else self.labels,
            "degrees": self.graph.at.degrees(self.nodes).tolist(),
            "attributes": attribute_lines(self.graph, self.nodes),
            "points": self.points.round(1).ravel().tolist(),
            "edges": self.edges.ravel().tolist(),
        }

    def what_is_hidden(self, members: Sequence[Nodes] = ()) -> str:
        """A phrase on what the picture leaves out, or nothing."""
        parts = [
            "" if self.is_whole else f"Showing {len(self.nodes):,} of {self.graph.n_nodes:,} nodes",
            self.hidden_members(members),
            f"{counted(self.hidden_edges, 'edge')} not drawn" if self.hidden_edges else "",
        ]
        return ", ".join(filter(None, parts))

    def hidden_members(self, members: Sequence[Nodes]) -> str:
        everyone = np.unique(np.concatenate([NO_NODES, *members]))
        hidden = len(everyone) - len(self.places(everyone))
        return f"{counted(hidden, 'member')} hidden" if hidden else ""


def view_of(
    graph: Graph,
    query: Nodes = NO_NODES,
    members: Sequence[Nodes] = (),
    marks: Iterable[Mark] = (),
    *,
    opened: Nodes = NO_NODES,
    previous: View | None = None,
) -> View:
    """The view for a query, its communities' `members` and the `marks` that explain them.

    `opened` nodes are shown as well. A node that was in `previous` stays where it was.
    """
    if graph.n_nodes <= WHOLE_GRAPH:
        return graph.at.fact(_whole_view)
    nodes = _worth_showing(graph, query, members, marks)
    nodes = np.sort(_joined(nodes[: MOST_NODES - len(opened)], opened, MOST_NODES))
    in_focus = np.isin(nodes, np.concatenate([query, *members]))
    if previous is None or previous.graph is not graph:
        return _fresh_view(graph, nodes, in_focus)
    if np.array_equal(nodes, previous.nodes):
        return previous
    before = previous.locate(nodes)
    if (before < 0).all():
        return _fresh_view(graph, nodes, in_focus)
    edges, hidden = _edges_among(graph, nodes)
    known = np.where(before[:, None] >= 0, previous.points[before], np.nan)
    points = arrange_around(known, edges, in_focus)
    return View(graph, nodes, points, edges, hidden, previous.lineage)


def view_for(
    results: Sequence[Answer], *, opened: Nodes = NO_NODES, previous: View | None = None
) -> View:
    """The view for results of one query. A lone result gets room for all its stages."""
    first = results[0]
    members = [nodes for result in results for nodes in result.members]
    marks = [mark for stage in first.stages for mark in stage.marks] if len(results) == 1 else []
    return view_of(first.graph, first.query_nodes, members, marks, opened=opened, previous=previous)


def hidden_neighbours(view: View, node: int) -> Nodes:
    """The next few neighbours of a node that the view leaves out."""
    neighbours = view.graph.at.adjacent(node)
    return neighbours[view.locate(neighbours) < 0][:_NEIGHBOURS_AT_ONCE]


def _whole_view(graph: Graph) -> View:
    return _fresh_view(
        graph, np.arange(graph.n_nodes, dtype=np.int32), np.ones(graph.n_nodes, bool)
    )


def _fresh_view(graph: Graph, nodes: Nodes, in_focus: Mask) -> View:
    edges, hidden = _edges_among(graph, nodes)
    return View(graph, nodes, arrange(edges, in_focus), edges, hidden)


def _edges_among(graph: Graph, nodes: Nodes) -> tuple[Nodes, int]:
    """The edges to draw, and how many more there are. Those of the least linked nodes stay."""
    indptr, ends = graph.at.induced(nodes)
    degrees = np.diff(indptr)
    starts = np.repeat(np.arange(len(nodes), dtype=np.int32), degrees)
    edges = np.column_stack((starts, ends))[starts < ends]
    if len(edges) <= MOST_EDGES:
        return edges, 0
    chance = np.random.default_rng(0).random(len(edges)) * degrees[edges].min(axis=1)
    return edges[np.sort(np.argsort(chance)[:MOST_EDGES])], len(edges) - MOST_EDGES


def _worth_showing(
    graph: Graph, query: Nodes, members: Sequence[Nodes], marks: Iterable[Mark]
) -> Nodes:
    """The query, the members, the marked nodes and the rim, in that order of need."""
    shown = query[:_MOST_MEMBERS]
    by_size = sorted(members, key=len)
    for number, community in enumerate(by_size):
        share = (_MOST_MEMBERS - len(shown)) // (len(by_size) - number)
        shown = _joined(shown, _nearest(graph, query, community, share), _MOST_MEMBERS)
    core = shown
    room = max(min(USUAL_NODES, 4 * len(core) + 100), len(core) + 100)
    shown = _joined(shown, _rim(graph, core), (len(core) + room) // 2)
    # Marked nodes join only by way of visible ones: a lone dot far away explains nothing.
    marked = sorted(_marked_nodes(marks), key=len)
    for number, nodes in enumerate(marked):
        share = (room - len(shown)) // min(3, len(marked) - number)
        shown = _grown(graph, shown, nodes, len(shown) + share)
    if len(shown) < _FEWEST_NODES:
        shown = _joined(shown, _rim(graph, shown), _FEWEST_NODES)
    return shown


def _marked_nodes(marks: Iterable[Mark]) -> Iterator[Nodes]:
    for mark in marks:
        if isinstance(mark, Role):
            yield mark.nodes
        elif isinstance(mark, Groups):
            yield from mark.sets
        elif isinstance(mark, Paths):
            yield as_nodes(node for walk in mark.walks for node in walk)
        elif isinstance(mark, Curve):
            for series in mark.series:
                if series.order is not None:
                    yield series.order[: 2 * (series.chosen or 0) + 10]


def _joined(first: Nodes, more: Nodes, most: int) -> Nodes:
    """`first`, then new nodes from `more` until there are `most`."""
    both = np.concatenate((first, more))
    return as_nodes(both[np.sort(np.unique(both, return_index=True)[1])][: max(most, len(first))])


def _nearest(graph: Graph, query: Nodes, nodes: Nodes, most: int) -> Nodes:
    """Up to `most` of `nodes`. If some must go, those that hang together near the query stay."""
    if len(nodes) <= most:
        return nodes
    return _joined(_grown(graph, query, nodes, most), nodes[:most], most)


def _grown(graph: Graph, reached: Nodes, within: Nodes, most: int) -> Nodes:
    """`reached`, then ring after ring of the nodes `within` that it leads to, up to `most`."""
    while len(reached) < most and not np.isin(within[: most + 1], reached).all():
        ring = _rim(graph, reached)
        ring = ring[np.isin(ring, within)]
        if len(ring) == 0:
            break
        reached = _joined(reached, ring, most)
    return reached


def _rim(graph: Graph, nodes: Nodes) -> Nodes:
    """The neighbours outside `nodes`, those with the most links into them first."""
    degrees = graph.at.degrees(nodes)
    order = np.argsort(degrees, kind="stable")
    scanned = order[: 1 + np.cumsum(degrees[order]).searchsorted(_MOST_SCANNED)]
    ends = gather_rows(graph.indptr, graph.indices, nodes[scanned])[1][:_MOST_SCANNED]
    outside, links = np.unique(ends[~np.isin(ends, nodes)], return_counts=True)
    return outside[np.lexsort((graph.at.degrees(outside), -links))]
