"""LFM: growth by the fitness 2 x inner edges / volume^alpha, with pruning after every step.

The neighbour that gives the highest fitness joins, while the fitness rises. After each step, while
a member's leaving raises the fitness, the one that raises it most is dropped.

As in NetworKit's `LFMLocal`, the start is never dropped; the paper would drop it. With `clique`,
the start is the largest clique that holds the query. Ties go to the first node in natural order,
and a move that changes nothing is not made. NetworKit settles both at random.

With weights, each edge counts by its weight, and the clique is the heaviest, as in NetworKit.

>>> import lcd_core as lcd
>>> sorted(lcd.detect(lcd.load("karate"), 17, method="lfm").communities[0], key=int)
['5', '6', '7', '11', '17']
"""

from dataclasses import dataclass

from lcd_core.arrays import Nodes
from lcd_core.graph import Graph
from lcd_core.kernels.fitness import grow_by_fitness
from lcd_core.kernels.growths import BY_FITNESS
from lcd_core.method import Family, Method, PackedRuns, Run
from lcd_core.methods.steps.cliques import clique_option, grow_from_start, resolution_option
from lcd_core.methods.steps.growth import max_size_option, max_work_option
from lcd_core.methods.steps.growth_batch import grow_each
from lcd_core.methods.steps.growth_run import GrowthRun
from lcd_core.methods.steps.sets import inner_and_cut
from lcd_core.methods.steps.weights import weighting


@dataclass(frozen=True)
class Options:
    alpha: float = resolution_option(low=0.1, high=10)
    clique: bool = clique_option()
    max_size: int = max_size_option()
    max_work: int = max_work_option()


def lfm(graph: Graph, query: Nodes, options: Options) -> Run:
    return grow_from_start(
        LfmRun, graph, grow_by_fitness, query, options, options.alpha, weighting(graph)
    )


def lfm_each(graph: Graph, queries: Nodes, options: Options) -> PackedRuns | None:
    if options.clique:
        return None
    return grow_each(LfmRun, graph, BY_FITNESS, queries, options, options.alpha)


class LfmRun(GrowthRun):
    symbol = "the fitness"
    meaning = "the edge ends inside over all its edge ends to the power alpha"
    growth_rule = "Each step adds the neighbour that gives the highest fitness, while that rises."
    pruning_rule = "After each step, any member whose leaving raises the fitness is dropped."

    def measure(self, nodes: Nodes) -> float:
        inner, cut = inner_and_cut(self.graph, nodes)
        return float(2 * inner / (2 * inner + cut) ** self.options.alpha) if inner else 0.0


METHOD = Method(
    name="lfm",
    title="LFM",
    family=Family.SINGLE,
    description="Adds the neighbour that most raises the share of edges that stay inside, and "
    "after each step drops any member that has come to lower it.",
    when="A fast baseline whose alpha sets the community's size. Turn the clique start on for a "
    "query at a community's edge: it keeps the first steps from going astray.",
    citation="Lancichinetti, Fortunato and Kertész, Detecting the Overlapping and Hierarchical "
    "Community Structure in Complex Networks, New Journal of Physics 11, 2009",
    options_type=Options,
    run=lfm,
    takes_several=True,
    rank=14,
    weights="extension",
    run_each=lfm_each,
)
