"""Louvain: cluster the whole graph by modularity, and give the query's cluster.

Nodes move to the neighbouring cluster where they add most to modularity, each cluster is folded
into one node, and so on until nothing moves. We depart from the paper in three ways: a node is
looked at again only after a neighbour has moved; a last pass moves single nodes once more; and a
community is the part of the query's cluster that is connected to it. Nodes are visited in a
shuffled order with a fixed seed, so the answer repeats.

>>> import lcd_core as lcd
>>> result = lcd.detect(lcd.load("karate"), 17, method="louvain")
>>> sorted(result.communities[0], key=int), round(result.details.modularity, 2)
(['5', '6', '7', '11', '17'], 0.42)
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lcd_core.arrays import Floats, Nodes, as_nodes, gather_rows
from lcd_core.graph import Graph
from lcd_core.method import Family, Method, Run
from lcd_core.methods.louvain.clustering import ALL_ONES, Network, modularity, rounds
from lcd_core.methods.steps.weights import strengths, weights_at
from lcd_core.options import number
from lcd_core.stages import Groups, Stage, community_groups, counted

_MOST_CLUSTERS_SHOWN = 12
_MOST_KEPT = 4


@dataclass(frozen=True)
class Options:
    resolution: float = number(
        1.0, "Higher gives smaller communities, and lower larger ones.", low=0.001, high=100_000
    )


@dataclass(frozen=True)
class LouvainDetails:
    """The whole clustering's `modularity`, at the resolution used, and its number of clusters."""

    modularity: float
    n_clusters: int


@dataclass(frozen=True, eq=False)
class Clustering:
    """Each node's cluster after the `first` round and in the end."""

    first: Nodes
    final: Nodes
    n_rounds: int
    modularity: float


@dataclass(eq=False)
class LouvainRun(Run):
    query: int
    clustering: Clustering

    def details(self) -> LouvainDetails:
        return LouvainDetails(self.clustering.modularity, int(self.clustering.final.max()) + 1)

    def stages(self) -> list[Stage]:
        clustering, members = self.clustering, self.communities[0]
        return [
            Stage(
                "First round",
                "Every node of the graph joins the neighbours that it is linked to most beyond "
                f"chance. That makes {counted(int(clustering.first.max()) + 1, 'small cluster')}. "
                "The largest near the query are coloured.",
                [self._nearby(clustering.first, "Small cluster")],
            ),
            Stage(
                "All rounds",
                "Each cluster then moves as one node. After "
                f"{counted(clustering.n_rounds, 'round')} the graph has "
                f"{counted(self.details().n_clusters, 'cluster')}, with a modularity of "
                f"{clustering.modularity:.3f}.",
                [self._nearby(clustering.final, "Cluster")],
            ),
            Stage(
                "Community",
                f"The community is the query's cluster, of {counted(len(members), 'node')}.",
                [community_groups(self.communities, "green")],
            ),
        ]

    def why(self, node: int) -> str:
        graph, final = self.graph, self.clustering.final
        name, theirs = graph.at.label(node), final[graph.at.adjacent(node)]
        if node == self.query:
            return f"{name} is the query, and the community is its cluster."
        inside = np.count_nonzero(theirs == final[self.query])
        has = f"it has {inside:,} of its {counted(len(theirs), 'edge')} in the query's cluster"
        if node in self.communities[0]:
            return f"{name} is in: {has}{self._by_weight(node)}."
        if final[node] == final[self.query]:
            return f"{name} is out: no path within their cluster ties it to the query."
        return (
            f"{name} is out: {has}{self._by_weight(node)}, and "
            f"{np.count_nonzero(theirs == final[node]):,} in its own, of "
            f"{counted(int(np.count_nonzero(final == final[node])), 'node')}."
        )

    def _by_weight(self, node: int) -> str:
        graph, final = self.graph, self.clustering.final
        entries = np.arange(graph.indptr[node], graph.indptr[node + 1])
        if graph.used_weights is None or not len(entries):
            return ""
        weights, inside = weights_at(graph, entries), final[graph.indices[entries]]
        return f" ({weights[inside == final[self.query]].sum() / weights.sum():.0%} by weight)"

    @cached_property
    def _around(self) -> Nodes:
        """The members, and each of their neighbours as often as it is one."""
        members = self.communities[0]
        ends = gather_rows(self.graph.indptr, self.graph.indices, members)[1]
        return np.concatenate([members, ends])

    def _nearby(self, cluster: Nodes, noun: str) -> Groups:
        met = np.bincount(cluster[self._around])
        met[cluster[self.query]] = met.max() + 1
        shown = np.argsort(-met, kind="stable")[: min(_MOST_CLUSTERS_SHOWN, np.count_nonzero(met))]
        sets = [as_nodes(np.flatnonzero(cluster == number)) for number in shown]
        return Groups([f"{noun} {number + 1}" for number in range(len(sets))], sets)


def louvain(graph: Graph, query: int, options: Options) -> Run:
    # Imported here, since listing the methods must not wait for SciPy.
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import connected_components

    clustering = clustering_of(graph, options.resolution)
    cluster = as_nodes(np.flatnonzero(clustering.final == clustering.final[query]))
    indptr, indices = graph.at.induced(cluster)
    inside = csr_array((np.ones(len(indices)), indices, indptr), shape=(len(cluster),) * 2)
    part = connected_components(inside, connection="strong")[1]
    members = cluster[part == part[cluster.searchsorted(query)]]
    return LouvainRun(graph, [members], query, clustering)


def clustering_of(graph: Graph, resolution: float) -> Clustering:
    """A graph keeps its last few, since each is as large as its list of nodes."""
    kept = graph.at.fact(_no_clusterings)
    clustering = kept[resolution] = kept.get(resolution) or _clustered(graph, resolution)
    for old in list(kept)[:-_MOST_KEPT]:
        kept.pop(old, None)
    return clustering


def _no_clusterings(_: Graph) -> dict[float, Clustering]:
    return {}


def _clustered(graph: Graph, resolution: float) -> Clustering:
    volumes: Floats = strengths(graph, np.arange(graph.n_nodes, dtype=np.int32)).astype(np.float64)
    weights = ALL_ONES if graph.used_weights is None else graph.used_weights
    network = Network(graph.indptr, graph.indices, weights, volumes)
    found = rounds(network, resolution / (volumes.sum() or 1.0), np.random.default_rng(0))
    score = modularity(network, found[-1], resolution)
    return Clustering(found[0], found[-1], max(len(found) - 1, 1), score)


METHOD = Method(
    name="louvain",
    title="Louvain",
    family=Family.SINGLE,
    description="Clusters the whole graph by modularity, and gives the query's cluster.",
    when="To see what a clustering of the whole graph would say. It is not local: the first query "
    "reads every edge, and later ones look the answer up.",
    citation="Blondel, Guillaume, Lambiotte and Lefebvre, Fast unfolding of communities in large "
    "networks, Journal of Statistical Mechanics, 2008",
    options_type=Options,
    run=louvain,
    weights="native",
    local=False,
)
