"""Personalised PageRank and a sweep (PageRank-Nibble).

Mass is pushed from the query until no node holds more than `epsilon` an edge. Nodes are ranked by
score over degree, ties in natural order, and the ranking is cut by conductance. The query is added
if the cut leaves it out. Several query nodes share the mass equally.

With weights, a walk takes an edge in proportion to its weight, and sums of weights take the place
of degrees, cuts and volumes. The paper has no weights; this form is NetworKit's.

NetworKit's `PageRankNibble` also sweeps the nodes that the push touched but gave no score. On a
dense graph they can be most of its answer.

>>> import lcd_core as lcd
>>> result = lcd.detect(lcd.load("karate"), 17, method="ppr", cut="first")
>>> sorted(result.communities[0], key=int)
['5', '6', '7', '11', '17']
"""

from dataclasses import dataclass
from typing import Any

from lcd_core.arrays import Nodes
from lcd_core.graph import Graph
from lcd_core.method import Family, Method, Run
from lcd_core.methods.steps.diffusion import even_mass, ppr
from lcd_core.methods.steps.single_sweep import swept_run
from lcd_core.methods.steps.sweeps import alpha_option, chosen_epsilon, cut_option, epsilon_option

USUAL_EPSILON = 1e-4


@dataclass(frozen=True)
class Options:
    alpha: float = alpha_option(0.9)
    epsilon: Any = epsilon_option(USUAL_EPSILON)
    cut: str = cut_option()


def nibble(graph: Graph, query: Nodes, options: Options) -> Run:
    epsilon = chosen_epsilon(graph, query, options.epsilon, USUAL_EPSILON)
    diffusion = ppr(graph, query, even_mass(query), options.alpha, epsilon)
    return swept_run(graph, query, diffusion, "Personalised PageRank", epsilon, options.cut)


METHOD = Method(
    name="ppr",
    title="Personalised PageRank",
    family=Family.SINGLE,
    description="Ranks nodes by how often a random walk that restarts at the query visits them, "
    "and cuts the ranking where few edges leave.",
    when="The standard baseline: very fast, and good where one community is well cut off. "
    "On a small graph, the lowest cut tends to be half of it.",
    citation="Andersen, Chung and Lang, Local Graph Partitioning using PageRank Vectors, FOCS 2006",
    options_type=Options,
    run=nibble,
    takes_several=True,
    rank=1,
    weights="extension",
)
