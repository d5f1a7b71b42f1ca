"""The heat kernel and a sweep (HK-Relax).

Walks of j steps are weighted by the Poisson chance of j around `t`, and summed for
N = 2 t ln(1 / epsilon) steps. The sweep is that of `ppr`, and so is the use of weights.

>>> import lcd_core as lcd
>>> result = lcd.detect(lcd.load("karate"), 17, method="hk", t=2, cut="first")
>>> sorted(result.communities[0], key=int)
['5', '6', '7', '11', '17']
"""

from dataclasses import dataclass
from typing import Any

from lcd_core.arrays import Nodes
from lcd_core.graph import Graph
from lcd_core.method import Family, Method, Run
from lcd_core.methods.steps.diffusion import even_mass, heat_kernel
from lcd_core.methods.steps.single_sweep import swept_run
from lcd_core.methods.steps.sweeps import chosen_epsilon, cut_option, epsilon_option, t_option

USUAL_EPSILON = 1e-2


@dataclass(frozen=True)
class Options:
    t: float = t_option(5.0)
    epsilon: Any = epsilon_option(USUAL_EPSILON)
    cut: str = cut_option()


def heat_sweep(graph: Graph, query: Nodes, options: Options) -> Run:
    epsilon = chosen_epsilon(graph, query, options.epsilon, USUAL_EPSILON)
    diffusion = heat_kernel(graph, query, even_mass(query), options.t, epsilon)
    return swept_run(graph, query, diffusion, "Heat", epsilon, options.cut)


METHOD = Method(
    name="hk",
    title="Heat kernel",
    family=Family.SINGLE,
    description="Lets heat flow from the query for a set time, ranks nodes by the heat that they "
    "hold, and cuts the ranking where few edges leave.",
    when="Like personalised PageRank, but with walks of one typical length, which sets the scale.",
    citation="Kloster and Gleich, Heat Kernel Based Community Detection, KDD 2014",
    options_type=Options,
    run=heat_sweep,
    takes_several=True,
    rank=2,
    weights="extension",
)
