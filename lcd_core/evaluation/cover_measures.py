"""How good a set of communities over the whole graph is: the seeding paper's measures.

A cover is sets of names, in which 9 matches "9", or `NodeSets` of positions such as `Cover.sets`.
Only the pairs of communities that meet are looked at, so large covers are cheap.

>>> two_sided_f1([{"1", "2"}, {"3"}], [{1, 2}, {3}], 3)
1.0
"""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any

import numpy as np

from lcd_core.arrays import Counts, Floats
from lcd_core.errors import LcdError
from lcd_core.evaluation.counts import conductances
from lcd_core.evaluation.kernels.covers import inner_degrees
from lcd_core.evaluation.measures import Measure, Sets, spelled_alike
from lcd_core.graph import Graph
from lcd_core.graph.node_sets import NodeSets

if TYPE_CHECKING:
    from scipy.sparse import csr_array

AnyCover = NodeSets | Sets

COVER_MEASURES = {
    "coverage": Measure("Coverage", "The share of the nodes that are in some community."),
    "two_sided_f1": Measure("F1", "Each community's best F1, averaged over found and true ones."),
    "overlapping_nmi": Measure("NMI", "Overlapping NMI with the ground truth, the paper's Nvi."),
    "overlapping_modularity": Measure(
        "Modularity", "Overlapping modularity: how dense and inward-looking the communities are."
    ),
    "conductance": Measure("Conductance", "The communities' mean; lower is better.", False),
}


def coverage(cover: AnyCover, n_nodes: int) -> float:
    """The share of the nodes that are in some community."""
    if not isinstance(cover, NodeSets):
        cover, _ = _numbered(cover, [], n_nodes)
    return int(np.count_nonzero(np.bincount(cover.members))) / max(n_nodes, 1)


def two_sided_f1(cover: AnyCover, truth: AnyCover, n_nodes: int) -> float:
    """Yang and Leskovec: each community's best F1 with the other side, averaged on both sides."""
    cover, truth = _numbered(cover, truth, n_nodes)
    if not len(cover) or not len(truth):
        return 0.0
    ours, theirs, both = _intersections(cover, truth, n_nodes)
    scores = 2 * both / (cover.sizes[ours] + truth.sizes[theirs])
    best_found, best_true = np.zeros(len(cover)), np.zeros(len(truth))
    np.maximum.at(best_found, ours, scores)
    np.maximum.at(best_true, theirs, scores)
    return float(best_found.mean() + best_true.mean()) / 2


def overlapping_nmi(
    cover: AnyCover, truth: AnyCover, n_nodes: int, *, by_larger_entropy: bool = False
) -> float:
    """Lancichinetti, Fortunato and Kertész's NMI of two covers, the seeding paper's Nvi.

    With `by_larger_entropy` it is normalised as McDaid, Greene and Hurley propose, which does not
    flatter a cover of very few communities.
    """
    cover, truth = _numbered(cover, truth, n_nodes)
    if not len(cover) or not len(truth):
        return 0.0
    sides = conditional_entropies(cover, truth, n_nodes)
    larger = max(entropy.sum() for entropy, _ in sides)
    if not larger:  # Both sides hold nothing but the whole graph.
        return 1.0
    if by_larger_entropy:
        return float(sum(entropy.sum() - left.sum() for entropy, left in sides) / (2 * larger))
    unexplained = [
        np.divide(left, entropy, out=np.ones_like(left), where=entropy > 0).mean()
        for entropy, left in sides
    ]
    return float(1 - sum(unexplained) / 2)


def conditional_entropies(
    cover: NodeSets, truth: NodeSets, n_nodes: int
) -> list[tuple[Floats, Floats]]:
    """For either side, each community's entropy and what is left of it given its best match."""
    ours, theirs, both = _intersections(cover, truth, n_nodes)
    return [
        _entropies(cover.sizes, truth.sizes, ours, theirs, both, n_nodes),
        _entropies(truth.sizes, cover.sizes, theirs, ours, both, n_nodes),
    ]


def overlapping_modularity(graph: Graph, cover: AnyCover) -> float:
    """The modularity of Lázár, Ábel and Vicsek, from -1 to 1; NaN without communities.

    A member scores its edges inside less those outside, over its degree and its number of
    communities. A community scores its members' mean times its density, and these are averaged.
    The seeding paper gives no formula, but this one gives its figure for karate.
    """
    cover = _in_graph(graph, cover)
    if not len(cover):
        return float("nan")
    degrees, sizes = graph.at.degrees(cover.members), cover.sizes
    inner = _inner_degrees(graph, cover, np.ones(graph.n_nodes))
    memberships = np.bincount(cover.members)[cover.members]
    inwardness = _sums(cover, (2 * inner - degrees) / np.maximum(degrees * memberships, 1))
    density = _sums(cover, inner) / np.maximum(sizes * (sizes - 1), 1)
    return float((inwardness / sizes * density).mean())


def extended_modularity(graph: Graph, cover: AnyCover) -> float:
    """Shen's EQ: Newman's modularity, with a node in k communities counting 1/k in each."""
    cover = _in_graph(graph, cover)
    shares = 1 / np.maximum(np.bincount(cover.members, minlength=graph.n_nodes), 1)
    ends = max(2 * graph.n_edges, 1)
    inner = _sums(cover, shares[cover.members] * _inner_degrees(graph, cover, shares))
    volume = _sums(cover, shares[cover.members] * graph.at.degrees(cover.members))
    return float((inner / ends - (volume / ends) ** 2).sum())


def mean_conductance(graph: Graph, cover: AnyCover) -> float:
    """The communities' average conductance, by weight on `graph.using_weights()`; NaN for none."""
    cover = _in_graph(graph, cover)
    return sum(conductances(graph, cover)) / len(cover) if len(cover) else float("nan")


def score_cover(graph: Graph, cover: AnyCover) -> dict[str, float]:
    """All five measures. The two that need ground truth are NaN for a graph that has none."""
    cover, truth, unknown = _in_graph(graph, cover), graph.true_sets, float("nan")
    return {
        "coverage": coverage(cover, graph.n_nodes),
        "two_sided_f1": two_sided_f1(cover, truth, graph.n_nodes) if len(truth) else unknown,
        "overlapping_nmi": overlapping_nmi(cover, truth, graph.n_nodes) if len(truth) else unknown,
        "overlapping_modularity": overlapping_modularity(graph, cover),
        "conductance": mean_conductance(graph, cover),
    }


def _in_graph(graph: Graph, cover: AnyCover) -> NodeSets:
    if isinstance(cover, NodeSets):
        return cover
    sets, _ = spelled_alike(cover, [])
    return NodeSets.of(map(graph.index, members) for members in sets)


def _numbered(cover: AnyCover, truth: AnyCover, n_nodes: int) -> tuple[NodeSets, NodeSets]:
    """Both as positions, which for sets of names are the names' places of first mention."""
    if isinstance(cover, NodeSets) and isinstance(truth, NodeSets):
        return cover, truth
    if isinstance(cover, NodeSets) or isinstance(truth, NodeSets):
        raise LcdError(
            "One cover has positions and the other names. Give Cover.communities, not Cover.sets."
        )
    places: dict[Any, int] = {}
    ours, theirs = (
        NodeSets.of([places.setdefault(name, len(places)) for name in names] for names in side)
        for side in spelled_alike(cover, truth)
    )
    if len(places) > n_nodes:
        raise LcdError(
            f"The covers name {len(places):,} nodes, but the graph has {n_nodes:,}. "
            "Check that their names match."
        )
    return ours, theirs


def _inner_degrees(graph: Graph, cover: NodeSets, weights: Floats) -> Floats:
    inner = np.zeros(len(cover.members))
    with graph.at.scratch() as inside:
        inner_degrees(
            graph.indptr, graph.indices, cover.indptr, cover.members, weights, inside, inner
        )
    return inner


def _sums(cover: NodeSets, of_members: Any) -> Any:
    return np.bincount(np.repeat(np.arange(len(cover)), cover.sizes), of_members, len(cover))


def _incidence(sets: NodeSets, n_nodes: int) -> csr_array:
    from scipy.sparse import csr_array

    ones = np.ones(len(sets.members), dtype=np.int32)
    return csr_array((ones, sets.members, sets.indptr), shape=(len(sets), n_nodes))


def _intersections(cover: NodeSets, truth: NodeSets, n_nodes: int) -> tuple[Counts, Counts, Counts]:
    table = (_incidence(cover, n_nodes) @ _incidence(truth, n_nodes).T).tocoo()
    return table.row.astype(np.int64), table.col.astype(np.int64), table.data.astype(np.int64)


def _term(count: Any, n_nodes: int) -> Floats:
    share = count / n_nodes
    terms: Floats = -share * np.log(np.where(share > 0, share, 1))
    return terms


def _entropies(
    sizes: Counts, other_sizes: Counts, own: Counts, other: Counts, both: Counts, n_nodes: int
) -> tuple[Floats, Floats]:
    entropy = _term(sizes, n_nodes) + _term(n_nodes - sizes, n_nodes)
    left = entropy.copy()
    apart_own, apart_other = _disjoint_pairs(sizes, other_sizes, own, other, n_nodes)
    own, other = np.concatenate((own, apart_own)), np.concatenate((other, apart_other))
    both = np.concatenate((both, np.zeros_like(apart_own)))
    a, b = sizes[own], other_sizes[other]
    agree = _term(both, n_nodes) + _term(n_nodes - a - b + both, n_nodes)
    differ = _term(a - both, n_nodes) + _term(b - both, n_nodes)
    given = agree + differ - _term(b, n_nodes) - _term(n_nodes - b, n_nodes)
    alike = agree > differ  # Else the other community is nearer to this one's complement.
    np.minimum.at(left, own[alike], np.maximum(given[alike], 0))
    return entropy, left


def _disjoint_pairs(
    sizes: Counts, other_sizes: Counts, own: Counts, other: Counts, n_nodes: int
) -> tuple[Counts, Counts]:
    """Disjoint communities can pass for alike only if one has more than 1/e of the nodes."""
    width = len(other_sizes)
    large, other_large = (np.flatnonzero(side > n_nodes / math.e) for side in (sizes, other_sizes))
    pairs = np.concatenate(
        (
            np.add.outer(large * width, np.arange(width)).ravel(),
            np.add.outer(np.arange(len(sizes)) * width, other_large).ravel(),
        )
    )
    if len(pairs):
        pairs = np.setdiff1d(pairs, own * width + other)
    return pairs // width, pairs % width
