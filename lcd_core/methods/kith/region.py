"""A wide view around a community, clustered at every resolution from fine to coarse."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from lcd_core.arrays import Floats, Nodes
from lcd_core.graph import Graph
from lcd_core.methods.kith.view import View, view_of, widened
from lcd_core.methods.kith.weights import tempered
from lcd_core.methods.louvain.clustering import Network, cuts_and_volumes, rounds

WHOLE_WORK = 1_000_000
"""A graph is its own region, and is clustered once, if its edge ends and ten for each node are no
more than this."""
REGION_ENDS = 100_000
STEP = 2**0.5
"""The ratio of one resolution to the next."""
LEAST_MERIT = 0.001


class Level(NamedTuple):
    """Each place's `group`. A group's merit is the share of its edge ends that stay inside, less
    the share that would by chance.
    """

    group: Nodes
    merits: Floats


class Region(NamedTuple):
    view: View
    levels: list[Level]


def region_around(graph: Graph, nodes: Nodes) -> Region:
    """A region that holds these sorted nodes."""
    graph = tempered(graph)
    if len(graph.indices) + 10 * graph.n_nodes <= WHOLE_WORK:
        return graph.at.fact(_whole)
    degrees = graph.at.degrees(nodes) + 1
    ends = REGION_ENDS + int(degrees.sum())
    seen, _ = widened(graph, nodes, nodes, degrees / degrees.sum(), 5 * REGION_ENDS, ends)
    return _clustered(view_of(graph, seen))


def _whole(graph: Graph) -> Region:
    return _clustered(view_of(graph, np.arange(graph.n_nodes, dtype=np.int32)))


def _clustered(view: View) -> Region:
    network = Network(view.indptr, view.indices, view.weights, view.volumes)
    random, volume = np.random.default_rng(0), max(float(view.volumes.sum()), 1.0)
    # Two usual nodes gain nothing by joining when the price is 1 over their volume squared.
    finest = min(2 * (volume / len(view)) ** 2, volume / 8)
    sizes = 4 * volume / STEP ** np.arange(np.log(4 * volume / finest) / np.log(STEP))
    levels = []
    for size in sizes[::-1]:
        group = rounds(network, 1 / size, random)[-1]
        cuts, volumes = cuts_and_volumes(network, group)
        inner = np.bincount(group, view.in_view) - cuts
        merits = inner / np.maximum(volumes, 1e-30) - volumes / max(view.total, 1.0)
        levels.append(Level(group, np.maximum(merits, LEAST_MERIT)))
    return Region(view, levels)
