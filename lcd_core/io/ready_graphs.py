"""The overrides that still apply to a graph that is already read: those that take something off."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from lcd_core.graph import Graph
from lcd_core.io.reading import Overrides


def check_overrides(asked: Overrides, source: str, nodes: Any, *also: str) -> None:
    switched_off = [name for name in ("weight", "directed") if getattr(asked, name) is False]
    asked.check_unused(source, nodes, allowed=["min_weight", *switched_off, *also])


def as_asked(graph: Graph, asked: Overrides) -> Graph:
    if asked.min_weight is not None:
        graph = graph.with_min_weight(asked.min_weight)
    if asked.directed is False and graph.directed:
        graph = replace(graph, arcs=None, path=None)
    if asked.weight is False and graph.weighted:
        arcs = None if graph.arcs is None else graph.arcs > 0
        graph = replace(graph, weights=None, used_weights=None, arcs=arcs, path=None)
    return graph
