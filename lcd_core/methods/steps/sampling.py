"""S-MLC's local sampling, which L-DEMON shares: a diffusion, then a biconnected component."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from lcd_core.arrays import Nodes, as_nodes
from lcd_core.errors import OptionError
from lcd_core.graph import Graph
from lcd_core.methods.steps import sweeps
from lcd_core.methods.steps.diffusion import (
    Sweep,
    even_mass,
    heat_kernel,
    ppr,
    sweep,
)
from lcd_core.options import choice
from lcd_core.stages import Role, Stage, counted

SMALL_GRAPH = 200
MOST_SAMPLED = 500
MOST_UNSAMPLED = 3_000


@dataclass(frozen=True)
class SampleOptions:
    sample: str = choice(
        ("auto", "ppr", "hk", "none"),
        "Work on the nodes near the query, found by PageRank (ppr) or the heat kernel (hk), or on "
        "the whole graph (none). "
        f"Auto samples by PageRank on a graph of more than {SMALL_GRAPH} nodes.",
    )
    alpha: float = sweeps.alpha_option(0.99)
    t: float = sweeps.t_option(80.0)
    epsilon: Any = sweeps.epsilon_option(None)


@dataclass(frozen=True, eq=False)
class Sample:
    """`nodes` is what is left of `reached`; both are sorted. Unsampled, `ranking` is None."""

    nodes: Nodes
    reached: Nodes
    ranking: Sweep | None
    notes: list[str]
    limited: bool = False

    def outline(self) -> list[Role]:
        return [Role("Sample", self.nodes, "ink", "outline")] if self.ranking else []

    def stages(self, graph: Graph) -> list[Stage]:
        if self.ranking is None:
            text = f"Nothing is sampled: the method runs on all {counted(len(self.nodes), 'node')}."
            return [Stage("Sample", text, [Role("Sample", self.nodes, "blue")])]
        dropped = np.setdiff1d(self.reached, self.nodes)
        return [
            Stage(
                "Sample",
                f"A diffusion from the query scores {counted(len(self.ranking.order), 'node')}.",
                [sweeps.sweep_scores(self.ranking, sweeps.key_phrase(graph).capitalize())],
            ),
            Stage(
                "Biconnected component",
                "Parts that hang on a single node are dropped, which keeps "
                f"{len(self.nodes):,} of {counted(len(self.reached), 'node')}.",
                [Role("Sample", self.nodes, "blue"), Role("Dropped", dropped, "grey")],
            ),
        ]

    def exclusion(self, node: int) -> str | None:
        """Why the node is not in the sample, if it isn't."""
        if node in self.nodes:
            return None
        if node in self.reached:
            return "it was sampled, but lies outside the biconnected component"
        return "too little of the diffusion reached it to put it in the sample"


def take_sample(graph: Graph, query: int, options: SampleOptions) -> Sample:
    if options.sample == "none" or (options.sample == "auto" and graph.n_nodes <= SMALL_GRAPH):
        return _whole(graph)
    start = as_nodes([query])
    kind = "hk" if options.sample == "hk" else "ppr"
    epsilon = sweeps.chosen_epsilon(graph, start, options.epsilon, sweeps.PAPERS_EPSILON[kind])
    if kind == "hk":
        diffusion = heat_kernel(graph, start, even_mass(start), options.t, epsilon)
    else:
        diffusion = ppr(graph, start, even_mass(start), options.alpha, epsilon)
    ranking = sweep(graph, diffusion)
    limits = [sweeps.OUT_OF_WORK] if diffusion.limited else []
    if len(ranking.order) > MOST_SAMPLED:
        limits.append(
            f"The sample met its limit: of {len(ranking.order):,} nodes, the {MOST_SAMPLED} with "
            "the highest scores were kept."
        )
    reached = sweeps.with_nodes(np.sort(ranking.order[:MOST_SAMPLED]), start)
    nodes, remarks = biconnected_part(graph, reached, query)
    notes = limits or sweeps.stall_notes(graph, query, len(ranking.order))
    return Sample(nodes, reached, ranking, notes + remarks, bool(limits))


def _whole(graph: Graph) -> Sample:
    if graph.n_nodes > MOST_UNSAMPLED:
        raise OptionError(
            f"With sample none the graph may have {MOST_UNSAMPLED:,} nodes, and this one has "
            f"{graph.n_nodes:,}. Set sample to auto, ppr or hk."
        )
    nodes = np.arange(graph.n_nodes, dtype=np.int32)
    return Sample(nodes, nodes, None, [])


def biconnected_part(graph: Graph, nodes: Nodes, query: int) -> tuple[Nodes, list[str]]:
    """The largest biconnected component among `nodes` that holds the query, and any remark.

    If the query hangs on bridges, that is one edge. It then joins the largest component of a
    neighbour; failing that too, all the nodes that are connected to it are kept.
    """
    import networkx as nx

    indptr, indices = graph.at.induced(nodes)
    own = int(nodes.searchsorted(query))
    sources = np.arange(len(nodes)).repeat(np.diff(indptr))
    once = sources < indices
    network = nx.empty_graph(len(nodes))
    network.add_edges_from(zip(sources[once].tolist(), indices[once].tolist(), strict=True))
    blocks = [block for block in nx.biconnected_components(network) if len(block) > 2]
    blocks.sort(key=lambda block: (-len(block), sorted(block)))
    for block in blocks:
        if own in block:
            return nodes[sorted(block)], []
    bridged = f"{graph.at.label(query)} lies on no cycle of the sample, so"
    for block in blocks:
        if not block.isdisjoint(network[own]):
            remark = f"{bridged} it joins a neighbour's biconnected component."
            return nodes[sorted({own, *block})], [remark]
    connected = nodes[sorted(nx.node_connected_component(network, own))]
    return connected, [f"{bridged} all that is connected to it is kept."] if len(
        connected
    ) > 1 else []
