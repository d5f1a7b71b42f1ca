"""Which nodes of a large graph are worth showing: an answer, what explains it, and its rim."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from lcd_core.answer import NO_NODES, Answer
from lcd_core.arrays import Nodes, as_nodes, gather_rows
from lcd_core.graph import Graph
from lcd_core.stages import Curve, Groups, Mark, Paths, Role

_MOST_MEMBERS = 1_000
_FEWEST_NODES = 50
_FLOOD = 3
"""An answer this many times as large as the usual one of several is not the subject."""
_MOST_NEIGHBOURS, _MOST_RIM, _MOST_MARKED, _MOST_OF_A_SCALE = 30, 90, 60, 130
_MOST_SCANNED = 400_000
"""Edges that are read to find a rim, so that a result full of hubs is drawn as fast as any."""


def worth_showing(
    graph: Graph,
    query: Nodes,
    members: Sequence[Nodes],
    marks: Iterable[Mark],
    scales: Sequence[Nodes],
) -> Nodes:
    """The query, the members, some of each wider scale, the rim and the marked nodes, by need."""
    shown = query[:_MOST_MEMBERS]
    by_size = sorted(members, key=len)
    for number, community in enumerate(by_size):
        share = (_MOST_MEMBERS - len(shown)) // (len(by_size) - number)
        shown = joined(shown, _nearest(graph, query, community, share), _MOST_MEMBERS)
    rim_size = min(_MOST_RIM, len(shown) + 30)
    for scale in scales:
        shown = _grown(graph, shown, scale, len(shown) + _MOST_OF_A_SCALE)
    rim = _rim(graph, shown)
    next_to_query = rim[np.isin(rim, _rim(graph, query))]
    room = len(shown) + rim_size
    shown = joined(joined(shown, next_to_query, len(shown) + _MOST_NEIGHBOURS), rim, room)
    # Marked nodes join only by way of visible ones: a lone dot far away explains nothing.
    marked = sorted(_marked_nodes(marks), key=len)
    room = len(shown) + min(_MOST_MARKED, rim_size)
    for number, nodes in enumerate(marked):
        share = (room - len(shown)) // min(3, len(marked) - number)
        if share == 0:
            continue
        if len(nodes) <= _FEWEST_NODES:
            # A small mark's own edges are fewer than those of the whole rim.
            linked = _linked_to(graph, shown, nodes)
            shown = joined(shown, linked, len(shown) + share) if len(linked) else shown
        else:
            shown = _grown(graph, shown, nodes, len(shown) + share)
    if len(shown) < _FEWEST_NODES:
        shown = joined(shown, _rim(graph, shown), _FEWEST_NODES)
    return shown


def subject_of(results: Sequence[Answer]) -> list[Nodes]:
    """The communities and their few paths. One method's flood must not shrink the others' finds."""
    sizes = [len(np.unique(np.concatenate([NO_NODES, *each.members]))) for each in results]
    most = _FLOOD * max(sorted(sizes)[(len(sizes) - 1) // 2], 10)
    subject: list[Nodes] = []
    for result, size in zip(results, sizes, strict=True):
        if size <= most:
            paths = [mark for mark in result.stages[-1].marks if isinstance(mark, Paths)]
            walked = np.unique(np.concatenate([NO_NODES, *_marked_nodes(paths)]))
            subject += [*result.members, walked] if len(walked) <= size else result.members
    return subject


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


def joined(first: Nodes, more: Nodes, most: int) -> Nodes:
    """`first`, then new nodes from `more` until there are `most`."""
    both = np.concatenate((first, more))
    return as_nodes(both[np.sort(np.unique(both, return_index=True)[1])][: max(most, len(first))])


def _nearest(graph: Graph, query: Nodes, nodes: Nodes, most: int) -> Nodes:
    """Up to `most` of `nodes`. If some must go, those that hang together near the query stay."""
    if len(nodes) <= most:
        return nodes
    return joined(_grown(graph, query, nodes, most), nodes[:most], most)


def _grown(graph: Graph, reached: Nodes, within: Nodes, most: int) -> Nodes:
    """`reached`, then ring after ring of the nodes `within` that it leads to, up to `most`."""
    while len(reached) < most and not np.isin(within[: most + 1], reached).all():
        ring = _rim(graph, reached)
        ring = ring[np.isin(ring, within)]
        if len(ring) == 0:
            break
        reached = joined(reached, ring, most)
    return reached


def _linked_to(graph: Graph, shown: Nodes, nodes: Nodes) -> Nodes:
    """Those of `nodes` that have a way to `shown` by each other, the nearest first."""
    reached = set(shown.tolist())
    found: list[int] = []
    while ring := [
        node
        for node in nodes.tolist()
        if node not in reached
        and not reached.isdisjoint(graph.at.adjacent(node)[:_MOST_MEMBERS].tolist())
    ]:
        found += ring
        reached.update(ring)
    return as_nodes(found)


def _rim(graph: Graph, nodes: Nodes) -> Nodes:
    """The neighbours outside `nodes`, those with the most links into them first."""
    degrees = graph.at.degrees(nodes)
    order = np.argsort(degrees, kind="stable")
    scanned = order[: 1 + np.cumsum(degrees[order]).searchsorted(_MOST_SCANNED)]
    ends = gather_rows(graph.indptr, graph.indices, nodes[scanned])[1][:_MOST_SCANNED]
    outside, links = np.unique(ends[~np.isin(ends, nodes)], return_counts=True)
    return outside[np.lexsort((graph.at.degrees(outside), -links))]
