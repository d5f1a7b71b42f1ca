"""TCE: triangle-based community expansion.

An edge scores by the triangles that it is in, with w for a weight and s for a node's strength:

    (w(u, v) + the sum over common neighbours x of min(w(u, x), w(v, x))) / min(s(u), s(v))

A neighbour scores the sum over its edges into the community, over its degree. The best is tried
next, and joins if cut / volume falls. One that was refused is tried again when it gains an edge
into the community. With `prune`, a last pass in natural order drops each member whose leaving
lowers cut / volume. As in NetworKit's `TCE`, that can be the query, and a note then says so.

Ties go to the first node in natural order. In NetworKit, the heap's order settles them.

>>> import lcd_core as lcd
>>> sorted(lcd.detect(lcd.load("karate"), 25, method="tce").communities[0], key=int)
['25', '26', '29', '32']
"""

from dataclasses import dataclass

from lcd_core.arrays import Nodes
from lcd_core.graph import Graph
from lcd_core.method import Family, Method, Run
from lcd_core.methods.baselines.kernels.triangles import grow_by_triangles
from lcd_core.methods.steps.growth import grow, max_size_option, max_work_option
from lcd_core.methods.steps.growth_run import GrowthRun, figure
from lcd_core.methods.steps.sets import inner_and_cut
from lcd_core.methods.steps.weights import rounding, weighting
from lcd_core.options import flag


@dataclass(frozen=True)
class Options:
    prune: bool = flag(
        True, "Afterwards, drop the members that the community is better without, even the query."
    )
    max_size: int = max_size_option()
    max_work: int = max_work_option()


def tce(graph: Graph, query: Nodes, options: Options) -> Run:
    outcome = grow(graph, grow_by_triangles, query, options, options.prune, weighting(graph))
    run = TceRun.of(graph, query, outcome, options)
    run.note_dropped_query("Turn prune off to keep it.")
    return run


class TceRun(GrowthRun):
    symbol = "the outward share"
    meaning = "the edges that leave over all its edge ends"
    growth_rule = (
        "The neighbour that shares the most triangles with the members, for its size, is tried "
        "next, and joins if the outward share falls."
    )
    pruning_rule = "One last pass drops each member whose leaving lowers the outward share."

    def measure(self, nodes: Nodes) -> float:
        inner, cut = inner_and_cut(self.graph, nodes)
        return cut / (2 * inner + cut) if cut else 0.0

    def reason_refused(self, node: int) -> str:
        now, then = self.scores[-1], self.measure(self.with_node(node))
        change = f"it would take {self.symbol} from {figure(now)} to {figure(then)}"
        if then < now * (1 - max(rounding(self.graph), 1e-12)):
            return f"{change}, but it did not lower it when it was last tried"
        return f"{change}, which is no lower"


METHOD = Method(
    name="tce",
    title="TCE (triangles)",
    family=Family.SINGLE,
    description="Tries the neighbours in order of the triangles that they share with the "
    "community, and takes each that lowers the share of edges that leave.",
    when="For graphs rich in triangles, with or without weights. It is quick, and needs no tuning.",
    citation="Hamann, Röhrs and Wagner, Local Community Detection Based on Small Cliques, "
    "Algorithms 10(3), 2017",
    options_type=Options,
    run=tce,
    takes_several=True,
    rank=16,
    weights="native",
)
