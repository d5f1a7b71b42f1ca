"""Which part of a graph is drawn, and where: all of a small one, a result and its rim otherwise."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any
from uuid import uuid4

import numpy as np

from lcd_core.answer import NO_NODES as NO_NODES
from lcd_core.answer import Answer
from lcd_core.arrays import Counts, Floats, Nodes, as_nodes
from lcd_core.drawing.captions import attribute_lines, labels_of
from lcd_core.drawing.focus import arrange_answer, arrange_newcomers
from lcd_core.drawing.forces import FRAME
from lcd_core.drawing.layout import Mask, arrange, spacing_of
from lcd_core.drawing.links import Links
from lcd_core.drawing.selection import joined, subject_of, worth_showing
from lcd_core.graph import Graph
from lcd_core.stages import Mark, counted

WHOLE_GRAPH = 1_200
"""A graph of up to this many nodes is drawn whole when nothing is asked of it."""
WHOLE_WITH_ANSWER = 350
"""And one of up to this many around an answer."""
MOST_NODES = 2_000
MOST_EDGES = 3_000
_NEVER_MOVED = 40
"""So few nodes are all easy to read, wherever the answer lies."""
_LARGE_ENOUGH = 0.45
"""An answer whose box takes this share of the frame stays where the whole graph has it."""
_NEIGHBOURS_AT_ONCE = 40


def _token() -> str:
    return uuid4().hex[:12]


@dataclass(frozen=True, eq=False)
class View:
    """Sorted `nodes` at `points`, and the `links` that are drawn between them.

    Ring 0 of `rings` is the focus, and further rings lie around it. Views of one `lineage` agree
    on where their common nodes stand.
    """

    graph: Graph
    nodes: Nodes
    points: Floats
    links: Links
    rings: Counts
    hidden_edges: int = 0
    by_weight: bool = False
    lineage: str = field(default_factory=_token)
    token: str = field(default_factory=_token)

    @property
    def is_whole(self) -> bool:
        return len(self.nodes) == self.graph.n_nodes

    @property
    def edges(self) -> Nodes:
        """Pairs of places in `nodes`."""
        return self.links.edges

    @cached_property
    def in_focus(self) -> Mask:
        return np.equal(self.rings, 0)

    @cached_property
    def spacing(self) -> float:
        """How near the nodes in focus come to others."""
        return spacing_of(self.points, self.in_focus)

    @cached_property
    def outer_spacing(self) -> float:
        return min(self.spacing, spacing_of(self.points, ~self.in_focus))

    @cached_property
    def directions(self) -> list[int]:
        return self.links.directions(self.graph, self.nodes)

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
            "ids": self.nodes.tolist(),
            "names": self.names,
            "labels": None if self.labels == self.names else self.labels,
            "degrees": self.graph.at.degrees(self.nodes).tolist(),
            "attributes": attribute_lines(self.graph, self.nodes),
            "points": self.points.ravel().tolist(),
            "edges": self.edges.ravel().tolist(),
        }

    def what_is_hidden(self, members: Sequence[Nodes] = ()) -> str:
        """A phrase on what the picture leaves out, or nothing."""
        parts = [
            "" if self.is_whole else f"Showing {len(self.nodes):,} of {self.graph.n_nodes:,} nodes",
            self.hidden_members(members),
            f"{counted(self.hidden_edges, 'weaker edge')} not drawn" if self.hidden_edges else "",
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
    scales: Sequence[Nodes] = (),
    weights: bool = False,
    subject: Sequence[Nodes] | None = None,
) -> View:
    """The view for a query, its communities' `members` and the `marks` that explain them.

    `opened` nodes are shown as well, and nested `scales` lie around one another. While the answer
    is the same as in `previous`, its nodes stay where they were. The `subject` takes the middle in
    place of the members, and any others lie around it.
    """
    if previous is not None and previous.graph is not graph:
        previous = None
    subject = members if subject is None else subject
    answer = np.concatenate([query, *subject])
    others = [nodes for nodes in members if not any(nodes is part for part in subject)]
    around = [np.unique(np.concatenate(others)), *scales] if others else scales
    whole = None
    if graph.n_nodes <= (WHOLE_WITH_ANSWER if len(answer) else WHOLE_GRAPH):
        whole = graph.at.fact(_whole_view_by_weight if weights else _whole_view)
        if not any(map(len, members)) or (not scales and _is_easy_to_read(whole, answer)):
            return _continued(whole, whole.nodes, whole.rings, query)
        nodes = whole.nodes
    else:
        nodes = worth_showing(graph, query, subject, marks, around)
        nodes = np.sort(joined(nodes[: MOST_NODES - len(opened)], opened, MOST_NODES))
    rings = _rings(nodes, answer, around)
    before = np.full((len(nodes), 2), np.nan)
    if previous is not None:
        places = previous.locate(nodes)
        before[places >= 0] = previous.points[places[places >= 0]]
        if previous.by_weight == weights and _has_same_rings(previous, nodes, rings):
            return _continued(previous, nodes, rings, query)
    links, hidden = _links_among(graph, nodes, rings, query, weights)
    points = arrange_answer(links, rings, whole.points if whole else before, whole is not None)
    return View(graph, nodes, points.round(1), links, rings, hidden, weights)


def view_for(
    results: Sequence[Answer],
    *,
    opened: Nodes = NO_NODES,
    previous: View | None = None,
    scales: Sequence[Nodes] = (),
) -> View:
    """The view for results of one query. A lone result gets room for all its stages."""
    first = results[0]
    stages = first.stages if len(results) == 1 else [result.stages[-1] for result in results]
    return view_of(
        first.graph,
        first.query_nodes,
        [nodes for result in results for nodes in result.members],
        [mark for stage in stages for mark in stage.marks],
        opened=opened,
        previous=previous,
        scales=scales,
        weights=any(result.weighted for result in results),
        subject=subject_of(results),
    )


def hidden_neighbours(view: View, node: int) -> Nodes:
    """The next few neighbours of a node that the view leaves out."""
    neighbours = view.graph.at.adjacent(node)
    return neighbours[view.locate(neighbours) < 0][:_NEIGHBOURS_AT_ONCE]


def _whole_view(graph: Graph, weights: bool = False) -> View:
    nodes, rings = np.arange(graph.n_nodes, dtype=np.int32), np.zeros(graph.n_nodes, np.int64)
    links, hidden = _links_among(graph, nodes, rings, NO_NODES, weights)
    return View(graph, nodes, arrange(links).round(1), links, rings, hidden, weights)


def _whole_view_by_weight(graph: Graph) -> View:
    return _whole_view(graph, weights=True)


def _is_easy_to_read(whole: View, answer: Nodes) -> bool:
    if len(whole.nodes) <= _NEVER_MOVED:
        return True
    # A few members far from the others don't make an answer large.
    points = np.sort(whole.points[np.unique(answer)], axis=0)
    strays = len(points) // 10
    box = (points[-1 - strays] - points[strays]) / 0.8
    return bool(box.prod() >= _LARGE_ENOUGH * FRAME.prod() and 2.5 * len(points) > len(whole.nodes))


def _rings(nodes: Nodes, answer: Nodes, scales: Sequence[Nodes]) -> Counts:
    """0 for the answer, then a number for each wider scale, and the last for everything else."""
    rings = np.full(len(nodes), len(scales) + 1)
    for number, inside in reversed(list(enumerate([answer, *scales]))):
        rings[np.isin(nodes, inside)] = number
    return np.unique(rings, return_inverse=True)[1]


def _has_same_rings(view: View, nodes: Nodes, rings: Counts) -> bool:
    """Whether all but the outermost ring hold the same nodes."""
    ours, theirs = rings < max(rings.max(), 1), view.rings < max(view.rings.max(), 1)
    same_nodes = np.array_equal(nodes[ours], view.nodes[theirs])
    return same_nodes and np.array_equal(rings[ours], view.rings[theirs])


def _continued(view: View, nodes: Nodes, rings: Counts, query: Nodes) -> View:
    """The same layout, with any nodes that it lacks and all edges of the query."""
    places = view.locate(nodes)
    if (places >= 0).all() and not (view.hidden_edges and len(query)):
        return view
    known = np.where(places[:, None] >= 0, view.points[places], np.nan)
    links, hidden = _links_among(view.graph, nodes, rings, query, view.by_weight)
    spacings = np.where(rings == 0, view.spacing, min(view.outer_spacing, 24))
    points = arrange_newcomers(links, known, spacings).round(1)
    return View(view.graph, nodes, points, links, rings, hidden, view.by_weight, view.lineage)


def _links_among(
    graph: Graph, nodes: Nodes, rings: Counts, query: Nodes, weights: bool
) -> tuple[Links, int]:
    """The edges to draw, and how many more there are."""
    links = Links.among(graph, nodes, weights)
    drawn = links.thinned(rings == 0, as_nodes(np.flatnonzero(np.isin(nodes, query))), MOST_EDGES)
    return drawn, len(links.edges) - len(drawn.edges)
