"""The graphs that all sessions share: the samples, and the one given at launch."""

from __future__ import annotations

import threading
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from typing import Any

import numpy as np

from lcd_core import mapping
from lcd_core.arrays import Nodes, as_nodes, gather_rows
from lcd_core.errors import LcdError, ReadError
from lcd_core.graph import Graph
from lcd_core.io import load, samples

UPLOAD, GENERATED = "upload", "generated"
PRIVATE = {UPLOAD: "uploaded", GENERATED: "generated"}
"""What a link says in place of a user's own graphs, which it can't open, and how they came."""
_FIRST_SAMPLE = "karate"
_FIRST_NODE = "3"
"""It has friends on both sides of the club."""
_MOST_CONSIDERED = 1_000
_MOST_EDGES_SEARCHED = 1_000_000
_EASY_DEGREE = 30
_HANDY_SIZES = (10, 100)


@dataclass(frozen=True, eq=False)
class Source:
    """A graph, its `name` in links, and the arguments with which `load` gives it.

    `origin` is what the Data page needs to read it again. It is not saved.
    """

    graph: Graph
    name: str
    file: str
    load_options: Mapping[str, Any] = field(default_factory=dict)
    origin: Any = None


_launched: list[Source] = []
_samples: dict[str, Source] = {}
_loading = threading.Lock()


def set_launch_graph(graph: Graph, file: str, load_options: Mapping[str, Any]) -> None:
    """Make this the graph that every new session starts with."""
    name = graph.title.partition(".")[0] or "graph"
    if name in PRIVATE or (name in samples() and file != name):
        name += "-file"
    _launched[:] = [Source(graph, name, file, load_options)]


def titles() -> dict[str, str]:
    """What to call each shared graph, by its name, the launch graph first."""
    return {source.name: source.graph.title for source in _launched} | _sample_titles()


def shared(name: str | None = None) -> Source:
    """The shared graph of this name, or the one to start with. A name is never taken as a path."""
    if _launched and name in (None, _launched[0].name):
        try:
            mapping.check_unchanged(_launched[0].graph.indices)
        except ReadError:  # Its file was overwritten. A new visit can still have the samples.
            if name is not None:
                raise
        else:
            return _launched[0]
    name = _FIRST_SAMPLE if name is None else name
    if name in PRIVATE:
        raise LcdError(
            f"This link is for a graph that was {PRIVATE[name]} in another visit, which it can't "
            "bring back. Open that graph, or a project with it, to see it again."
        )
    if name not in titles():
        raise LcdError(f"There is no graph {name!r} here. A link can name {', '.join(titles())}.")
    with _loading:
        if name not in _samples:
            _samples[name] = Source(load(name), name, name)
    return _samples[name]


def first_query(source: Source) -> Nodes:
    """A node to open with: well linked but no hub, on no island, and in a known group if any."""
    if source.name == _FIRST_SAMPLE:
        return as_nodes([source.graph.index(_FIRST_NODE)])
    return source.graph.at.fact(_easy_query)


def _easy_query(graph: Graph) -> Nodes:
    if graph.n_nodes == 0:
        return as_nodes([])
    known = graph.true_sets
    handy = np.flatnonzero((known.sizes >= _HANDY_SIZES[0]) & (known.sizes <= _HANDY_SIZES[1]))
    nodes = gather_rows(known.indptr, known.members, as_nodes(handy[:_MOST_CONSIDERED]))[1]
    if len(nodes) == 0:
        nodes = as_nodes(np.linspace(0, graph.n_nodes - 1, min(graph.n_nodes, _MOST_CONSIDERED)))
    if graph.n_edges <= _MOST_EDGES_SEARCHED:
        nodes = _in_largest_component(graph, nodes)
    degrees = graph.at.degrees(nodes)
    wanted = min(float(np.quantile(degrees, 0.9, method="higher")), _EASY_DEGREE)
    return nodes[[np.where(degrees > 0, np.abs(degrees - wanted), np.inf).argmin()]]


def _in_largest_component(graph: Graph, nodes: Nodes) -> Nodes:
    """Those of the nodes in the largest component that has any of them."""
    from scipy.sparse.csgraph import connected_components

    _, components = connected_components(graph.to_scipy(), directed=False)
    sizes = np.bincount(components)[components[nodes]]
    return as_nodes(nodes[sizes == sizes.max()])


@cache
def _sample_titles() -> dict[str, str]:
    return {name: sample.title for name, sample in samples().items()}
