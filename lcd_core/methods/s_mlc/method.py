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
biconnected component, where the paper's sample would be one edge; if no neighbour has one
either, the sample is all that is connected to the query.

With weights, the diffusion goes by them and the matrix that is factorised holds them.

>>> import lcd_core as lcd
>>> lcd.detect(lcd.load("football"), 1, method="s-mlc").details.k
11
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from lcd_core.arrays import Nodes, as_nodes
from lcd_core.graph import Graph
from lcd_core.method import Family, Method, Run
from lcd_core.methods.s_mlc.explanation import LEAST_SPARSENESS, Estimate, SmlcRun
from lcd_core.methods.steps.components import SLACK, Components
from lcd_core.methods.steps.factors import Factoriser, memberships, sparseness
from lcd_core.methods.steps.sampling import Sample, SampleOptions, take_sample
from lcd_core.options import number

PATIENCE = 9
MAX_WORK = 500_000_000
MAX_WORK_UNSAMPLED = 20_000_000_000


@dataclass(frozen=True)
class Options(SampleOptions):
    theta: float | None = number(
        None,
        "How fully a node must belong to a community to be a member. None is an even share among "
        "the communities found (1 / k).",
        low=0.001,
        high=1,
        also=(None,),
    )
    beta: float = number(
        1e-4, "How strongly each node is pushed to belong to few communities.", low=0, high=1
    )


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
        query=query,
        sample=sample,
        estimate=estimate,
        components=components,
        theta=theta,
        notes=notes,
        limited=sample.limited or estimate.limited,
    )


def _unsampled_estimate(graph: Graph, nodes: Nodes, beta: float) -> Estimate:
    """The whole graph's factors are the same for every query, so the latest are kept."""
    latest = graph.at.fact(_latest_estimate)
    estimate = latest.get(beta)
    if estimate is None:
        estimate = estimate_communities(graph, nodes, beta, MAX_WORK_UNSAMPLED)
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
    weights="extension",
)
