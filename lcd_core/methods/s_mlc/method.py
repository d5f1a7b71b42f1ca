"""S-MLC: multiple local communities by sparse non-negative matrix factorisation.

A sample around the query is factorised for k = 2, 3, ... components, up to a quarter of its nodes.
The k whose memberships are sparsest wins, if that sparseness passes 0.8; the search ends after nine
values without a gain. Every component in which the query's membership is at least `theta` is a
community.

Departures: the sparseness is averaged over the nodes (Algorithm 3 divides by k). Equation 15 is
solved by alternating non-negative least squares from NNDSVD, so that results repeat, and W's
columns are scaled to unit length before H is read. A node that no component explains counts as not
sparse, so while there are such nodes, a rise that stays under 0.8 is a gain too; else a graph of
many separate communities would get k = 1. A query that hangs on a bridge joins a neighbour's
biconnected component, where the paper's sample would be one edge.

>>> import lcd_core as lcd
>>> lcd.detect(lcd.load("football"), 1, method="s-mlc").details.k
11
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from lcd_core.arrays import Floats, Nodes, as_nodes
from lcd_core.graph import Graph
from lcd_core.method import Family, Method, Run
from lcd_core.methods.steps.components import SLACK, Components
from lcd_core.methods.steps.factors import Factoriser, memberships, sparseness
from lcd_core.methods.steps.sampling import Sample, SampleOptions, take_sample
from lcd_core.options import number
from lcd_core.stages import Curve, Series, Stage, community_groups, counted, listed

LEAST_SPARSENESS = 0.8
PATIENCE = 9
MAX_WORK = 500_000_000
MOST_WORK_UNSAMPLED = 20_000_000_000


@dataclass(frozen=True)
class Options(SampleOptions):
    theta: float | None = number(
        None,
        "The least membership that puts a node in a community; none takes 1 / k.",
        low=0.001,
        high=1,
        also=(None,),
    )
    beta: float = number(
        1e-4, "Weight of the penalty that makes memberships sparse.", low=0, high=1
    )


@dataclass(frozen=True)
class SmlcDetails:
    """`sparseness` is by each k tried; `memberships[i]` is by each member of community i."""

    k: int
    theta: float
    sample: frozenset[Any]
    sparseness: dict[int, float]
    memberships: list[dict[Any, float]]


@dataclass(frozen=True, eq=False)
class Estimate:
    """The winning memberships, and the sparseness for k = 2, 3, ..."""

    shares: Floats
    curve: list[float]
    limited: bool = False

    @property
    def k(self) -> int:
        return int(self.shares.shape[1])


def s_mlc(graph: Graph, query: int, options: Options) -> Run:
    """Sample, estimate the number of communities, then threshold the memberships."""
    if graph.at.degree(query) == 0:
        sample = Sample(as_nodes([query]), as_nodes([query]), None, [])
    else:
        sample = take_sample(graph, query, options)
    if sample.ranking is None and len(sample.nodes) > 1:
        estimate = _unsampled_estimate(graph, sample.nodes, options.beta)
    else:
        estimate = estimate_communities(graph, sample.nodes, options.beta, MAX_WORK)
    theta = options.theta or 1 / estimate.k
    sets = [sample.nodes[shares >= theta - SLACK] for shares in estimate.shares.T]
    components = Components.around(graph, query, sample.nodes, estimate.shares, sets)
    notes = list(sample.notes)
    if estimate.limited:
        notes.append(f"The search for k met its limit on work at k = {len(estimate.curve) + 1}.")
    if not components.found:
        notes.append(
            f"The highest membership of {graph.at.label(query)} is "
            f"{components.shares_of(query).max():.2f}, which is under the threshold of {theta:.2f}."
        )
    return SmlcRun(
        graph,
        components.communities,
        query,
        sample,
        estimate,
        components,
        theta,
        notes=notes,
        limited=sample.limited or estimate.limited,
    )


def _unsampled_estimate(graph: Graph, nodes: Nodes, beta: float) -> Estimate:
    """The whole graph's factors are the same for every query, so the latest are kept."""
    latest = graph.at.fact(_latest_estimate)
    estimate = latest.get(beta)
    if estimate is None:
        estimate = estimate_communities(graph, nodes, beta, MOST_WORK_UNSAMPLED)
        latest.clear()
        latest[beta] = estimate
    return estimate


def _latest_estimate(graph: Graph) -> dict[float, Estimate]:
    return {}


def estimate_communities(graph: Graph, nodes: Nodes, beta: float, max_work: int) -> Estimate:
    """Algorithm 3."""
    best, best_sparseness, curve = np.ones((len(nodes), 1)), LEAST_SPARSENESS, list[float]()
    if len(nodes) // 4 <= 2:
        return Estimate(best, curve)
    factoriser, last_gain = Factoriser(graph, nodes), 1
    for k in range(2, len(nodes) // 4):
        if factoriser.work > max_work:
            return Estimate(memberships(best), curve, limited=True)
        codes = factoriser.codes(k, beta)
        curve.append(sparseness(codes))
        if curve[-1] > best_sparseness + SLACK:
            best, best_sparseness, last_gain = codes, curve[-1], k
        elif curve[-1] == max(curve) and not codes.any(axis=1).all():
            last_gain = k
        elif k - last_gain == PATIENCE:
            break
    return Estimate(memberships(best), curve)


@dataclass(eq=False)
class SmlcRun(Run):
    query: int
    sample: Sample
    estimate: Estimate
    components: Components
    theta: float

    def details(self) -> SmlcDetails:
        return SmlcDetails(
            self.estimate.k,
            self.theta,
            self.graph.at.name_set(self.sample.nodes),
            dict(enumerate(self.estimate.curve, start=2)),
            self.components.named_shares(self.graph),
        )

    def stages(self) -> list[Stage]:
        factorising = [self._choice_of_k(), self._memberships(), self._threshold()]
        return [*self.sample.stages(self.graph), *factorising, self._finished()]

    def why(self, node: int) -> str:
        name = self.graph.at.label(node)
        if reason := self.sample.exclusion(node):
            return f"{name} is out: {reason}."
        if not self.communities:
            return f"{name} is out: the query itself is in no community."
        shares = self.components.shares_of(node)[: len(self.communities)]
        best, threshold = int(shares.argmax()), f"the threshold of {self.theta:.2f}"
        if node in self.communities[best]:
            return (
                f"{name} is in: its membership in community {best + 1} is {shares[best]:.2f}, "
                f"which reaches {threshold}."
            )
        return (
            f"{name} is out: its highest membership in a community of the query is "
            f"{shares[best]:.2f}, under {threshold}."
        )

    def _choice_of_k(self) -> Stage:
        k, curve = self.estimate.k, np.array(self.estimate.curve)
        title, outline = "Number of communities", self.sample.outline()
        if not len(curve):
            size = counted(len(self.sample.nodes), "node")
            return Stage(title, f"A sample of {size} is too small to split, so k is 1.", outline)
        tried = f"Of k = 2 to {len(curve) + 1}"
        if k == 1:
            text = f"{tried}, none has a sparseness above {LEAST_SPARSENESS}, so k is 1."
        else:
            text = f"{tried}, the memberships are sparsest at k = {k}, with {curve[k - 2]:.3f}."
        line = Series("Sparseness", np.arange(2.0, len(curve) + 2), curve, k - 2 if k > 1 else None)
        chart = Curve("Number of communities, k", "Sparseness", [line], LEAST_SPARSENESS)
        return Stage(title, text, [self.components.groups(), *outline, chart])

    def _memberships(self) -> Stage:
        own = [f"{share:.2f}" for share in self.components.shares_of(self.query) if share >= 0.005]
        return Stage(
            "Memberships",
            f"Each node is shared out among {counted(self.estimate.k, 'component')}. "
            f"The query has {listed(own) or 'no share in any'}.",
            [
                self.components.scores(0, always=True),
                *map(self.components.scores, range(1, len(self.communities))),
                *self.sample.outline(),
                self.components.heat_map(),
            ],
        )

    def _threshold(self) -> Stage:
        ranked = np.arange(1.0, len(self.sample.nodes) + 1)
        lines = []
        for at, members in enumerate(self.communities):
            shares = self.components.shares[:, at]
            order = np.argsort(-shares, kind="stable")
            label, nodes = f"Community {at + 1}", self.sample.nodes[order]
            lines.append(Series(label, ranked, shares[order], len(members) - 1, at, nodes))
        chart = [Curve("Nodes, by membership", "Membership", lines, self.theta)] if lines else []
        return Stage(
            "Threshold",
            f"A node joins every component in which it has at least {self.theta:.2f}. "
            f"The query joins {len(lines)} of {self.estimate.k}.",
            [community_groups(self.communities), *self.sample.outline(), *chart],
        )

    def _finished(self) -> Stage:
        found = counted(len(self.communities), "community", "communities")
        sizes = listed([f"{len(nodes):,}" for nodes in self.communities])
        return Stage(
            "Communities",
            f"S-MLC finds {found} of {sizes} nodes." if sizes else self.notes[-1],
            [
                community_groups(self.communities),
                *self.sample.outline(),
                *map(self.components.scores, range(len(self.communities))),
            ],
        )


METHOD = Method(
    name="s-mlc",
    title="S-MLC",
    family=Family.MAIN,
    description="Samples the query's surroundings, factorises the sample into as many communities "
    "as make the memberships sparsest, and keeps those to which the query belongs.",
    when="For graded memberships and an estimate of how many communities are near, on sparse "
    'graphs. On a dense graph, set epsilon to "auto".',
    citation="Kamuhanda, Wang and He, Sparse Nonnegative Matrix Factorization for Multiple-Local-"
    "Community Detection, IEEE Transactions on Computational Social Systems 7(5), 2020",
    options_type=Options,
    run=s_mlc,
    rank=4,
)
