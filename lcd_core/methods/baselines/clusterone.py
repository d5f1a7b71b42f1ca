"""ClusterONE's growth from one seed, by cohesiveness = inner / (inner + cut + penalty x members).

Each step makes the move that raises it most: adding a neighbour, or removing a member that the rest
holds together without. Tied nodes move together, and a removal wins a tie. From four members on, no
addition may leave the density, inner / pairs of members, under `min_density`. A result that has
fewer than three nodes, or is less dense than that, is discarded.

The penalty and the density are meant for confidence scores of at most 1, so weights are divided by
the greatest. Counts have a few values far above the rest, beside which every group would be sparse.
So where the greatest is over four times the mean, we divide by the mean.

The program keeps its seed only on request; here that is the default. Its other steps, which choose
seeds over the whole graph and merge what they give, are left out.

>>> import lcd_core as lcd
>>> result = lcd.detect(lcd.load("karate"), 17, method="clusterone")
>>> sorted(result.communities[0], key=int), result.details.score
(['5', '6', '7', '11', '17'], 0.3)
"""

from dataclasses import dataclass
from functools import cached_property
from math import comb
from typing import Any

from lcd_core.arrays import Nodes
from lcd_core.graph import Graph
from lcd_core.method import Family, Method, Run
from lcd_core.methods.baselines.kernels.cohesiveness import FREE_SIZE, SLACK, grow_by_cohesiveness
from lcd_core.methods.baselines.kernels.overlaps import transitivity
from lcd_core.methods.steps.growth import grow, max_size_option, max_work_option
from lcd_core.methods.steps.growth_run import GrowthRun
from lcd_core.methods.steps.sets import inner_and_cut
from lcd_core.methods.steps.weights import rounding, weighting
from lcd_core.options import flag, number
from lcd_core.stages import counted

FEWEST_MEMBERS = 3
_MOST_SCORE_OVER_MEAN = 4
_MOST_EDGE_ENDS_SAMPLED = 100_000


@dataclass(frozen=True)
class Options:
    penalty: float = number(
        2.0, "How many unseen edges each member is taken to have, leading out.", low=0, high=100
    )
    min_density: Any = number(
        "auto",
        "The least share of pairs of members that are linked. With weights, the heaviest edge "
        "counts as 1, or the mean edge if the heaviest is over four times that. "
        "Auto is 0.3 with weights; without, 0.5, or 0.6 on a graph with few triangles.",
        low=0,
        high=1,
        also=("auto",),
    )
    keep_query: bool = flag(True, "Never drop the query from its community.")
    max_size: int = max_size_option()
    max_work: int = max_work_option()


def clusterone(graph: Graph, query: Nodes, options: Options) -> Run:
    unit = graph.at.fact(_full_weight)
    limits = options.penalty * unit, _min_density(graph, options) * unit
    outcome = grow(
        graph, grow_by_cohesiveness, query, options, options.keep_query, *limits, weighting(graph)
    )
    run = ClusterOneRun.of(graph, query, outcome, options)
    if outcome.work and run.fault:
        run.communities = []
        hint = " Lower min_density to keep it." if len(outcome.members) >= FEWEST_MEMBERS else ""
        run.notes.append(f"There is no community: {run.fault}.{hint}")
    else:
        run.note_dropped_query("Turn keep_query on to keep it.")
    return run


def _full_weight(graph: Graph) -> float:
    """The used weight that counts as one whole edge. Their mean is 1."""
    greatest = 1.0 if graph.used_weights is None else float(graph.used_weights.max(initial=1))
    return greatest if greatest <= _MOST_SCORE_OVER_MEAN else 1.0


def _min_density(graph: Graph, options: Options) -> float:
    return graph.at.fact(_usual_density) if options.min_density == "auto" else options.min_density


def _usual_density(graph: Graph) -> float:
    weights = graph.used_weights
    if weights is not None and weights.min() < weights.max():
        return 0.3
    step = 1 + len(graph.indices) // _MOST_EDGE_ENDS_SAMPLED
    return 0.6 if transitivity(graph.indptr, graph.indices, step) < 0.1 else 0.5


class ClusterOneRun(GrowthRun):
    symbol = "the cohesiveness"
    meaning = "the edges inside over those plus the edges that leave and a penalty for each member"
    growth_rule = (
        "Each step adds or drops the node that raises the cohesiveness most, and tied nodes move "
        "together."
    )
    pruning_rule = (
        "A member is dropped when that is the best move, if the rest holds together without it."
    )

    def measure(self, nodes: Nodes) -> float:
        inner, cut = inner_and_cut(self.graph, nodes)
        penalty = self.options.penalty * self.graph.at.fact(_full_weight)
        return inner / (inner + cut + penalty * len(nodes)) if inner else 0.0

    @cached_property
    def fault(self) -> str | None:
        """Why what grew is discarded, if it is."""
        size = counted(len(self.members), "node")
        if len(self.members) < FEWEST_MEMBERS:
            return f"the growth ended with {size}, and ClusterONE asks for {FEWEST_MEMBERS}"
        shortfall = self._shortfall(self.members)
        return shortfall and f"the growth ended with {size} and {shortfall}"

    def reason_for_none(self) -> str:
        return self.fault or super().reason_for_none()

    def reason_refused(self, node: int) -> str:
        if len(self.members) >= FREE_SIZE and (shortfall := self._shortfall(self.with_node(node))):
            return f"it would leave {shortfall}"
        return super().reason_refused(node)

    def _shortfall(self, nodes: Nodes) -> str | None:
        inner = inner_and_cut(self.graph, nodes)[0] / self.graph.at.fact(_full_weight)
        density, least = inner / comb(len(nodes), 2), _min_density(self.graph, self.options)
        if density >= least * (1 - max(rounding(self.graph), SLACK)):
            return None
        return f"a density of {density:.3f}, under the least of {least:g}"


METHOD = Method(
    name="clusterone",
    title="ClusterONE",
    family=Family.SINGLE,
    description="Adds and drops nodes to raise the share of edges that stay inside, allowing for "
    "edges that were never seen, and keeps the result only if it is dense.",
    when="For protein complexes and other small, dense groups, above all where weights are "
    "confidence scores.",
    citation="Nepusz, Yu and Paccanaro, Detecting Overlapping Protein Complexes in "
    "Protein-Protein Interaction Networks, Nature Methods 9, 2012",
    options_type=Options,
    run=clusterone,
    takes_several=True,
    rank=17,
    weights="native",
)
