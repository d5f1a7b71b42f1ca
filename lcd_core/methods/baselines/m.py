"""The M method: greedy growth by M = inner edges / edges that leave.

The neighbour that gives the highest M joins, as long as M does not fall (Algorithm 1 of the LOCD
paper). Ties go to the first node in natural order; NetworKit's `GCE(G, "M")` breaks them otherwise,
and may refuse a node that leaves M level.

`prune` gives LWP: afterwards, while a member's leaving raises M, the one that raises it most is
dropped. That is one pass at the end. It never drops the query, and does not check that the rest
stays connected.

With weights, M is the weight inside over the weight that leaves, as in NetworKit.

>>> import lcd_core as lcd
>>> sorted(lcd.detect(lcd.load("karate"), 17, method="m").communities[0], key=int)
['5', '6', '7', '11', '17']
"""

from dataclasses import dataclass

from lcd_core.arrays import Nodes
from lcd_core.graph import Graph
from lcd_core.kernels.fitness import grow_by_m, grow_by_m_and_prune
from lcd_core.kernels.growths import BY_M, BY_M_AND_PRUNE
from lcd_core.method import Family, Method, PackedRuns, Run
from lcd_core.methods.steps.growth import grow, max_size_option, max_work_option
from lcd_core.methods.steps.growth_batch import grow_each
from lcd_core.methods.steps.m_run import MRun
from lcd_core.methods.steps.weights import weighting
from lcd_core.options import flag


@dataclass(frozen=True)
class Options:
    prune: bool = flag(
        False, "Afterwards, drop the members that the community is better without (LWP)."
    )
    max_size: int = max_size_option()
    max_work: int = max_work_option()


def m_method(graph: Graph, query: Nodes, options: Options) -> Run:
    kernel = grow_by_m_and_prune if options.prune else grow_by_m
    return MRun.of(graph, query, grow(graph, kernel, query, options, weighting(graph)), options)


def m_method_each(graph: Graph, queries: Nodes, options: Options) -> PackedRuns:
    return grow_each(MRun, graph, BY_M_AND_PRUNE if options.prune else BY_M, queries, options)


METHOD = Method(
    name="m",
    title="M method (LWP)",
    family=Family.SINGLE,
    description="Adds the neighbour that most raises M, the edges inside over the edges that "
    "leave, until M would fall.",
    when="The plainest greedy baseline, and the fastest method here. Good from the core of a clear "
    "community; from its edge it can stop early or grow the wrong way.",
    citation="Luo, Wang and Promislow, Exploring Local Community Structures in Large Networks, "
    "Web Intelligence and Agent Systems 6(4), 2008",
    options_type=Options,
    run=m_method,
    takes_several=True,
    rank=10,
    weights="extension",
    run_each=m_method_each,
)
