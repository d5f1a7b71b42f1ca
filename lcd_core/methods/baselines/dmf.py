"""DMF_M: growth in three stages, each with its own membership function.

We follow Algorithm 2 of the LOCD paper. While M is under 1, the neighbour v of highest omega 1
joins, of those that do not lower M. That is its greatest similarity to an adjacent member u:

    ((|N(v) & N(u)| + 1) / |N(u)| + 0.1 (|N2(v) & N2(u)| + 1) / |N2(u)|) / 1.1,

where N2 is the neighbours' neighbours. Then the M method goes on. Last, a neighbour joins if over
half of its edges lead inside, or to one member and that member's neighbours (omega 3 > 0.5), until
none is left. Ties go to the first node in natural order.

The last stage can flood a graph, so `max_size` and `max_work` bound the growth. The initial stage
hands over to the next when it has used half of the work.

>>> import lcd_core as lcd
>>> sorted(lcd.detect(lcd.load("karate"), 17, method="dmf").communities[0], key=int)
['5', '6', '7', '11', '17']
"""

from lcd_core.arrays import Nodes
from lcd_core.graph import Graph
from lcd_core.kernels.membership import grow_by_membership
from lcd_core.method import Family, Method, Run
from lcd_core.methods.steps.growth import Bounds, grow
from lcd_core.methods.steps.m_run import DmfRun, dmf_memo


def dmf(graph: Graph, query: Nodes, options: Bounds) -> Run:
    with dmf_memo(graph) as memo:
        outcome = grow(graph, grow_by_membership, query, options, memo)
    return DmfRun.of(graph, query, outcome, options)


METHOD = Method(
    name="dmf",
    title="DMF_M",
    family=Family.SINGLE,
    description="Grows a core of similar nodes first, then adds nodes by M, and last takes in the "
    "neighbours that have most of their edges there.",
    when="When the M method stops early or strays. It finds fuller communities, but on a real "
    "graph its last stage can take in far too much.",
    citation="Luo, Zhang, Jiang, Ni and Hu, Local Community Detection with the Dynamic Membership "
    "Function, IEEE Transactions on Fuzzy Systems 26(5), 2018",
    options_type=Bounds,
    run=dmf,
    takes_several=True,
    rank=11,
)
