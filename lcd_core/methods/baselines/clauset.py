"""Clauset's method: greedy growth by R, the sharpness of the community's boundary.

The boundary is the members that have an edge that leaves, and R is the share of the boundary's
edges that stay inside. It is 1 when no edge leaves. The neighbour that gives the highest R joins.

The paper grows to a size that the user gives. We stop when R would no longer rise, as the papers
that compare with it do. Ties go to the first node in natural order, not to a random one.
networkx's `greedy_source_expansion` also keeps the last node that it tried, which lowers R.

With weights, R is the share of those edges' weight. That form is ours.

>>> import lcd_core as lcd
>>> sorted(lcd.detect(lcd.load("karate"), 17, method="clauset").communities[0], key=int)
['5', '6', '7', '11', '17']
"""

from lcd_core.arrays import Nodes
from lcd_core.graph import Graph
from lcd_core.kernels.boundary import grow_by_r
from lcd_core.method import Family, Method, Run
from lcd_core.methods.steps.growth import Bounds, grow
from lcd_core.methods.steps.growth_run import GrowthRun
from lcd_core.methods.steps.sets import inner_and_cut, inner_degrees
from lcd_core.methods.steps.weights import weighting


def clauset(graph: Graph, query: Nodes, options: Bounds) -> Run:
    return ClausetRun.of(
        graph, query, grow(graph, grow_by_r, query, options, weighting(graph)), options
    )


class ClausetRun(GrowthRun):
    symbol = "R"
    meaning = "the share of its boundary's edges that stay inside"
    growth_rule = "Each step adds the neighbour that gives the highest R, while R rises."

    def measure(self, nodes: Nodes) -> float:
        inner, cut = inner_and_cut(self.graph, nodes)
        core = nodes[inner_degrees(self.graph, nodes) == self.graph.at.degrees(nodes)]
        inward = inner - inner_and_cut(self.graph, core)[0]
        return inward / (inward + cut) if cut else 1.0


METHOD = Method(
    name="clauset",
    title="Clauset's R",
    family=Family.SINGLE,
    description="Adds the neighbour that most sharpens the community's boundary: the share of "
    "the boundary's edges that stay inside.",
    when="The classic local baseline. It judges only the boundary, so a community's size does not "
    "count, and it tends to stop at a small one.",
    citation="Clauset, Finding Local Community Structure in Networks, Physical Review E 72, 2005",
    options_type=Bounds,
    run=clauset,
    takes_several=True,
    rank=12,
    weights="extension",
)
