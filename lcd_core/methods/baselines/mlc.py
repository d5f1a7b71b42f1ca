"""MLC: multiple local communities by plain non-negative matrix factorisation.

The sample is every node within two steps of the query. k is raised until some component has no
node that belongs to it alone, and the k before is used. A component's core is the nodes with a
membership of `theta` or more; with their neighbours in the sample they are a community, which is
kept if it holds the query. The factorisation is S-MLC's without the penalty. With weights, the
matrix that is factorised holds them.

>>> import lcd_core as lcd
>>> len(lcd.detect(lcd.load("karate"), 17, method="mlc").details.sample)
6
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from lcd_core.arrays import Floats, Nodes, as_nodes, gather_rows
from lcd_core.graph import Graph
from lcd_core.graph.balls import ball_around
from lcd_core.method import Family, Method, Run
from lcd_core.methods.steps.components import SLACK, Components
from lcd_core.methods.steps.factors import Factoriser, memberships
from lcd_core.options import integer, number
from lcd_core.stages import Groups, Role, Stage, community_groups, counted

MOST_SAMPLED = 500
MAX_WORK = 300_000_000


@dataclass(frozen=True)
class Options:
    depth: int = integer(2, "How many steps from the query to look.", low=1, high=10)
    theta: float = number(
        0.75, "How fully a node must belong to a community to be in its core.", low=0.001, high=1
    )


@dataclass(frozen=True)
class MlcDetails:
    """`memberships[i]` is by each member of community i."""

    k: int
    sample: frozenset[Any]
    memberships: list[dict[Any, float]]


def mlc(graph: Graph, query: int, options: Options) -> Run:
    with ball_around(graph, as_nodes([query])) as ball:
        for _ in range(options.depth):
            ball.grow(MOST_SAMPLED + 1)
        sample = np.sort(np.concatenate(ball.rings)[:MOST_SAMPLED])
    limits = []
    if ball.size > MOST_SAMPLED:
        limits.append(f"The sample stopped at its limit of {MOST_SAMPLED} nodes.")
    shares, out_of_work = most_components(graph, sample)
    if out_of_work:
        limits.append(f"The search for k met its limit on work at k = {shares.shape[1]}.")
    sets = [_widened(graph, sample[each >= options.theta - SLACK], sample) for each in shares.T]
    components = Components.around(graph, query, sample, shares, sets)
    notes = list(limits)
    if not components.found:
        notes.append(f"No component's core holds or touches {graph.at.label(query)}.")
    return MlcRun(
        graph,
        components.communities,
        components,
        options,
        notes=notes,
        limited=bool(limits),
    )


def most_components(graph: Graph, sample: Nodes) -> tuple[Floats, bool]:
    """The memberships at MLC's k, a column a component, and whether the work ran out."""
    factoriser, best = Factoriser(graph, sample), np.ones((len(sample), 1))
    # Beyond a component for every other node, the factors describe single nodes.
    for k in range(2, len(sample) // 2 + 1):
        if factoriser.work > MAX_WORK:
            return best, True
        shares = memberships(factoriser.codes(k, 0.0))
        if shares.max(axis=0).min() < 1 - SLACK:
            break
        best = shares
    return best, False


def _widened(graph: Graph, core: Nodes, sample: Nodes) -> Nodes:
    around = gather_rows(graph.indptr, graph.indices, core)[1]
    return sample[np.isin(sample, np.concatenate((core, around)))]


@dataclass(eq=False)
class MlcRun(Run):
    components: Components
    options: Options

    def details(self) -> MlcDetails:
        parts = self.components
        sample = self.graph.at.name_set(parts.nodes)
        return MlcDetails(len(parts.sets), sample, parts.named_shares(self.graph))

    def stages(self) -> list[Stage]:
        parts, theta = self.components, self.options.theta
        outline = Role("Sample", parts.nodes, "ink", "outline")
        cores = [parts.nodes[shares >= theta - SLACK] for shares in parts.shares.T]
        return [
            Stage(
                "Sample",
                f"The sample is {counted(len(parts.nodes), 'node')} within "
                f"{counted(self.options.depth, 'step')} of the query.",
                [Role("Sample", parts.nodes, "blue")],
            ),
            Stage(
                "Cores",
                f"It splits into {counted(len(cores), 'component')} that each have a node of their "
                f"own. A membership of {theta:g} or more puts a node in the core.",
                [Groups(parts.groups().labels, cores), outline, parts.heat_map()],
            ),
            Stage(
                "Communities",
                "Each core takes in its neighbours in the sample. "
                f"The query is in {parts.found} of {len(cores)}.",
                [
                    community_groups(self.communities),
                    outline,
                    *map(parts.scores, range(parts.found)),
                ],
            ),
        ]

    def why(self, node: int) -> str:
        name, theta = self.graph.at.label(node), self.options.theta
        if node not in self.components.nodes:
            return f"{name} is out: it is not in the sample."
        shares = self.components.shares_of(node)
        holding = [at for at, members in enumerate(self.communities) if node in members]
        if not holding:
            return f"{name} is out: it is neither in nor beside the core of a query's community."
        best = max(holding, key=shares.__getitem__)
        part = "in" if shares[best] >= theta - SLACK else "beside"
        return (
            f"{name} is {part} the core of community {best + 1}, and so a member: its membership "
            f"is {shares[best]:.2f}, and the core takes {theta:g}."
        )


METHOD = Method(
    name="mlc",
    title="MLC",
    family=Family.SEVERAL,
    description="Factorises the nodes within two steps of the query, and keeps the components "
    "that reach it.",
    when="The forerunner of S-MLC. For small communities close around the query.",
    citation="Kamuhanda and He, A Nonnegative Matrix Factorization Approach for Multiple Local "
    "Community Detection, ASONAM 2018",
    options_type=Options,
    run=mlc,
    rank=3,
    weights="extension",
)
