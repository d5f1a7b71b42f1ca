"""LTE: local tightness expansion, on edges weighted by the similarity of their ends.

An edge's weight is the cosine of its ends' closed neighbourhoods, and a community's tightness is
the share of its members' edge weight that stays inside. The neighbour v with the most weight into
the community C is tried next, and joins if its gain is above 0:

    out(C) / in(C) - (alpha x out(v) - in(v)) / (2 x in(v)),

where in(C) counts an edge at both ends. A node that was refused is tried again when it gains an
edge into C. With `clique`, the start is the largest clique that holds the query.

Ties go to the first node in natural order, and a gain within rounding error of 0 counts as 0. In
NetworKit's `LocalTightnessExpansion`, the heap's order and the rounding settle those.

On a weighted graph the cosine is that of the ends' rows of weights, in which a node has the mean
weight to itself, and the clique is the heaviest.

>>> import lcd_core as lcd
>>> sorted(lcd.detect(lcd.load("karate"), 17, method="lte").communities[0], key=int)
['5', '6', '7', '11', '17']
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lcd_core.arrays import Floats, Nodes, as_nodes, gather_rows
from lcd_core.graph import Graph
from lcd_core.kernels.weighting import weighting_of
from lcd_core.method import Family, Method, Run
from lcd_core.methods.baselines.kernels.tightness import grow_by_tightness, weigh_edges
from lcd_core.methods.steps.cliques import clique_option, grow_from_start, resolution_option
from lcd_core.methods.steps.growth import max_size_option, max_work_option
from lcd_core.methods.steps.growth_run import GrowthRun
from lcd_core.methods.steps.weights import weighting


@dataclass(frozen=True)
class Options:
    alpha: float = resolution_option(low=0.01, high=100)
    clique: bool = clique_option()
    max_size: int = max_size_option()
    max_work: int = max_work_option()


def lte(graph: Graph, query: Nodes, options: Options) -> Run:
    with graph.at.scratch() as marks:
        settings = marks, options.alpha, graph.at.fact(_squares), weighting(graph)
        return grow_from_start(LteRun, graph, grow_by_tightness, query, options, *settings)


def _squares(graph: Graph) -> Floats | None:
    used = graph.used_weights
    return None if used is None else weighting_of(graph.indptr, used * used).strengths


class LteRun(GrowthRun):
    symbol = "the tightness"
    meaning = "the share of its edges' similarity that stays inside"
    growth_rule = (
        "An edge's similarity is higher, the more neighbours its ends share. The neighbour most "
        "similar to the community is tried next, and joins if its gain in tightness is above 0."
    )

    def measure(self, nodes: Nodes) -> float:
        inward, outward = self._weights(nodes, nodes)
        return inward / (inward + outward) if inward else 0.0

    def reason_refused(self, node: int) -> str:
        inner, outer = self._own_weights
        inward, outward = self._weights(as_nodes([node]), self.members)
        gain = outer / inner - (self.options.alpha * outward - inward) / (2 * inward)
        sums = f"it has a similarity of {inward:.2f} inward and {outward:.2f} outward"
        if round(gain, 3) > 0:
            return f"{sums}, which was too little inward when it was last tried"
        return f"{sums}, so its gain in tightness is {gain:.3f}, not above 0"

    @cached_property
    def _own_weights(self) -> tuple[float, float]:
        return self._weights(self.members, self.members)

    def _weights(self, nodes: Nodes, community: Nodes) -> tuple[float, float]:
        """The similarity on the nodes' edges into a community, and on their other edges."""
        arrays = self.graph.indptr, self.graph.indices
        offsets, ends = gather_rows(*arrays, nodes)
        weights, inside = np.zeros(len(ends)), np.isin(ends, community)
        squares, given = self.graph.at.fact(_squares), weighting(self.graph)
        with self.graph.at.scratch() as marks:
            for node, first in zip(nodes.tolist(), offsets.tolist(), strict=False):
                weigh_edges(*arrays, marks, node, weights[first:], np.inf, squares, given)
        return float(weights[inside].sum()), float(weights[~inside].sum())


METHOD = Method(
    name="lte",
    title="LTE (tightness)",
    family=Family.SINGLE,
    description="Weighs each edge by the neighbours that its ends share, and takes in the most "
    "similar neighbour as long as the community gets tighter.",
    when="The strongest of the greedy baselines on graphs rich in triangles, such as social "
    "networks, and more so with the clique start.",
    citation="Huang, Sun, Liu, Song and Weninger, Towards Online Multiresolution Community "
    "Detection in Large-Scale Networks, PLOS ONE 6(8), 2011",
    options_type=Options,
    run=lte,
    takes_several=True,
    rank=15,
    weights="native",
)
