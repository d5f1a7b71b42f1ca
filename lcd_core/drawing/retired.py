"""What earlier releases offered for drawing, in today's terms."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from lcd_core.arrays import Floats, Nodes
from lcd_core.drawing import layout, strokes, view
from lcd_core.drawing.focus import arrange_newcomers
from lcd_core.drawing.inks import Ink
from lcd_core.drawing.layout import Mask
from lcd_core.drawing.links import Links
from lcd_core.graph import Graph
from lcd_core.graph.build import link
from lcd_core.graph.names import IntegerNames
from lcd_core.methods.steps.moved_cut import movable_curves, with_points
from lcd_core.stages import Groups, Mark, Series

USUAL_NODES = 500
_NEW = object()


def arrange(edges: Nodes, in_focus: Mask) -> Floats:
    return layout.arrange(_links(len(in_focus), edges))


def arrange_around(known: Floats, edges: Nodes, in_focus: Mask) -> Floats:
    count = len(in_focus)
    return arrange_newcomers(_links(count, edges), known, np.full(count, layout.spacing_for(count)))


def spacing_of(points: Floats) -> float:
    return layout.spacing_of(points, np.ones(len(points), np.bool_))


def _links(count: int, edges: Nodes) -> Links:
    linked, nodes = link(count, *edges.T), np.arange(count, dtype=np.int32)
    return Links.among(Graph(linked.indptr, linked.indices, IntegerNames(np.arange(count))), nodes)


class _OldArguments(type):
    """For a class that only makes its base class from other arguments."""

    def __instancecheck__(cls, value: object) -> bool:
        return isinstance(value, cls.__mro__[1])


class Arrow(strokes.Arrow, metaclass=_OldArguments):
    def __new__(cls, start: int, end: int, colour: str, bend: float, text: str) -> Any:
        return strokes.Arrow(start, end, Ink("", colour), bend, text)


class View(view.View, metaclass=_OldArguments):
    def __new__(
        cls,
        graph: Graph,
        nodes: Nodes,
        points: Floats,
        edges: Nodes,
        hidden_edges: int = 0,
        lineage: Any = _NEW,
        token: Any = _NEW,
    ) -> Any:
        links, rings = Links.among(graph, nodes), np.zeros(len(nodes), np.int64)
        drawn = np.isin(links.edges @ [len(nodes), 1], np.sort(edges) @ [len(nodes), 1])
        made = view.View(graph, nodes, points, links.only(drawn), rings, hidden_edges)
        given = {"lineage": lineage, "token": token}
        return replace(made, **{name: text for name, text in given.items() if text is not _NEW})


def movable_cuts(marks: Sequence[Mark]) -> dict[int, Series]:
    return {number - 1: line for number, line in movable_curves(marks).items()}


def with_cuts(marks: Sequence[Mark], cuts: Mapping[int, int], query: Nodes) -> list[Mark]:
    """The marks after the cut of each group in `cuts` is moved to that point of its series."""
    lines = {group: line for group, line in movable_cuts(marks).items() if group in cuts}
    if not lines:
        return list(marks)
    groups = next((mark for mark in marks if isinstance(mark, Groups)), Groups([], []))
    labels, sets = dict(enumerate(groups.labels)), dict(enumerate(groups.sets))
    for group, line in lines.items():
        assert line.order is not None
        labels.setdefault(group, line.label)
        sets[group] = np.union1d(line.order[: cuts[group] + 1], query)
    numbers = range(max(sets) + 1)
    recut = replace(
        groups,
        labels=[labels.get(number, "") for number in numbers],
        sets=[sets.get(number, view.NO_NODES) for number in numbers],
    )
    others = [mark for mark in marks if mark is not groups]
    return [recut, *with_points(others, {line: cuts[group] for group, line in lines.items()})]
