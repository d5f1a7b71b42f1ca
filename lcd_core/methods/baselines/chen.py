"""Chen, Zaïane and Goebel's method: growth by L, then an examination of every member.

    L = (2 x inner edges / members) / (edges that leave / members that have such an edge)

Of the neighbours that raise the numerator, the one of highest L joins, while L rises. Then a member
stays only if it both raises the numerator and lowers the denominator. If the query does not stay,
there is no community.

Members are examined newest first, and ties go to the first node in natural order. NetworKit's
`TwoPhaseL` examines in the order of a hash table, breaks ties at random, and may add a node that
leaves L level. L is infinite when no edge leaves; NetworKit has 0 / 0 there, and so never takes a
whole connected component.

With weights, each edge counts by its weight and members are still counted, as in NetworKit.

>>> import lcd_core as lcd
>>> sorted(lcd.detect(lcd.load("karate"), 5, method="chen").communities[0], key=int)
['5', '6', '7', '11', '17']
"""

import math

from lcd_core.arrays import Nodes
from lcd_core.graph import Graph
from lcd_core.kernels.boundary import grow_by_l
from lcd_core.kernels.frontier import DROPPED
from lcd_core.kernels.growths import BY_L
from lcd_core.method import Family, Method, PackedRuns, Run
from lcd_core.methods.steps.growth import Bounds, grow
from lcd_core.methods.steps.growth_batch import grow_each
from lcd_core.methods.steps.growth_run import GrowthRun
from lcd_core.methods.steps.sets import inner_and_cut, inner_degrees
from lcd_core.methods.steps.weights import amount, rounding, weight_unit, weighting


def chen(graph: Graph, query: Nodes, options: Bounds) -> Run:
    return ChenRun.of(
        graph, query, grow(graph, grow_by_l, query, options, weighting(graph)), options
    )


def chen_each(graph: Graph, queries: Nodes, options: Bounds) -> PackedRuns:
    return grow_each(ChenRun, graph, BY_L, queries, options)


class ChenRun(GrowthRun):
    symbol = "L"
    meaning = "a member's mean edges inside over a boundary member's mean edges that leave"
    growth_rule = (
        "Each step adds the neighbour that gives the highest L, of those that raise the edges "
        "inside for each member, while L rises."
    )
    pruning_rule = (
        "Newest first, a member stays only if it both raises L's numerator and lowers its "
        "denominator."
    )

    def measure(self, nodes: Nodes) -> float:
        inner, cut = inner_and_cut(self.graph, nodes)
        if inner == 0 or cut == 0:
            return math.inf if inner else 0.0
        boundary = int((inner_degrees(self.graph, nodes) < self.graph.at.degrees(nodes)).sum())
        return 2 * inner * boundary / (len(nodes) * cut)

    def reason_moved(self, step: int) -> str:
        move = self.steps[step]
        if move["kind"] != DROPPED:
            return super().reason_moved(step)
        return (
            f"it was dropped at step {step + 1:,} {self.links_of(move)}, "
            "as it did not both raise L's numerator and lower its denominator"
        )

    def reason_refused(self, node: int) -> str:
        now, then = (
            2 * inner_and_cut(self.graph, nodes)[0] / len(nodes)
            for nodes in (self.members, self.with_node(node))
        )
        if then > now * (1 + rounding(self.graph)):
            return super().reason_refused(node)
        if self.graph.used_weights is not None:
            change = " to ".join(amount(mean * weight_unit(self.graph)) for mean in (now, then))
            return f"it would not raise a member's mean weight inside: from {change}"
        return f"it would not raise a member's mean edges inside: from {now:.2f} to {then:.2f}"


METHOD = Method(
    name="chen",
    title="Chen's L",
    family=Family.SINGLE,
    description="Grows by the density inside against the density outward, then examines each "
    "member again and drops the hubs and outliers.",
    when="For a small, tight core. It is strict: a query that is a hub or lies at an edge is "
    "dropped itself, and then has no community.",
    citation="Chen, Zaïane and Goebel, Local Community Identification in Social Networks, "
    "International Conference on Advances in Social Network Analysis and Mining, 2009",
    options_type=Bounds,
    run=chen,
    takes_several=True,
    rank=13,
    weights="extension",
    run_each=chen_each,
)
