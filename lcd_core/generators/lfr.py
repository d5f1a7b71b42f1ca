"""LFR benchmark graphs with overlapping nodes (Lancichinetti and Fortunato, 2009)."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.random import Generator

from lcd_core.arrays import Counts, Floats, Nodes, as_nodes
from lcd_core.errors import OptionError
from lcd_core.generators.kernels import pair_stubs, place_members, sort_rows
from lcd_core.generators.lfr_settings import (
    LfrSettings,
    checked_settings,
    degree_chances,
    power_law,
)
from lcd_core.generators.lfr_weights import fitted_weights
from lcd_core.graph import Graph
from lcd_core.graph.names import IntegerNames
from lcd_core.graph.node_sets import NodeSets

_ATTEMPTS = 20
_MOST_LOST = 0.1
"""The share of the drawn edges that may fail to fit before the settings are refused."""


@dataclass(frozen=True)
class _Memberships:
    """Node v's memberships are `first[v]:first[v + 1]`: a community and a share of edges each."""

    sizes: Counts
    first: Counts
    owners: Nodes
    joined: Nodes
    shares: Counts


def generate_lfr(
    n: int = LfrSettings.n,
    *,
    mu: float = LfrSettings.mu,
    on: int | str = LfrSettings.on,
    om: int = LfrSettings.om,
    average_degree: float = LfrSettings.average_degree,
    max_degree: int = LfrSettings.max_degree,
    min_community: int = LfrSettings.min_community,
    max_community: int = LfrSettings.max_community,
    degree_exponent: float = LfrSettings.degree_exponent,
    size_exponent: float = LfrSettings.size_exponent,
    random_state: int = LfrSettings.random_state,
    weights: bool = LfrSettings.weights,
    mu_w: float | str = LfrSettings.mu_w,
    beta: float = LfrSettings.beta,
    **settings: Any,
) -> Graph:
    """A random graph with planted, overlapping communities, which are its `truth`.

    Degrees and community sizes follow power laws. A share `mu` of each node's edges leaves its
    communities. `on` nodes are in `om` communities each, and split their other edges evenly among
    them. Nodes are named "1" to n.

    With `weights`, or with a value for `mu_w` or `beta`, the same edges get weights. A node's add
    up to its degree to the power `beta`, and a share `mu_w` of them leaves its communities.

    Where a node has more edges than its community has room for, the authors' program merges
    communities. Here the sizes stay in range, and the node goes without those edges.

    >>> graph = generate_lfr(500, mu=0.2, on=50, om=3)
    >>> graph.n_nodes, sum(map(len, graph.truth))
    (500, 600)
    """
    named = {name: value for name, value in locals().items() if name != "settings"}
    chosen = checked_settings({**named, **settings})
    random = np.random.default_rng(chosen.random_state)
    state = np.array([random.integers(2**62)], dtype=np.int64)
    degrees = _draw(degree_chances(chosen), chosen.n, random)
    inner = np.floor((1 - chosen.mu) * degrees + random.random(chosen.n)).astype(np.int64)
    placed = _place(chosen, inner, random, state)
    _check_kept(placed.shares.sum(), inner.sum(), "Raise min_community, or lower average_degree.")
    indptr, indices = _wire(placed, degrees, degrees - inner, state)
    _check_kept(
        len(indices), degrees.sum(), "Lower max_degree, or change min_community and max_community."
    )
    members = placed.owners[np.argsort(placed.joined, kind="stable")]
    about = f"n {chosen.n:,}, mu {chosen.mu:g}, on {chosen.on:,}, om {chosen.om}"
    edge_weights = None
    if chosen.weights:
        about += f", mu_w {chosen.weight_mixing:g}"
        edge_weights = fitted_weights(indptr, indices, placed.first, placed.joined, chosen)
    return Graph(
        indptr,
        indices,
        IntegerNames(np.arange(1, chosen.n + 1)),
        true_sets=NodeSets(_offsets(placed.sizes), members),
        title=f"LFR ({about})",
        weights=edge_weights,
    )


def _check_kept(kept: int, drawn: int, remedy: str) -> None:
    if kept < (1 - _MOST_LOST) * drawn:
        raise OptionError(
            f"{1 - kept / drawn:.0%} of the edges don't fit the communities. {remedy}"
        )


def _offsets(counts: Counts) -> Counts:
    return np.concatenate(([0], np.cumsum(counts)))


def _draw(chances: Floats, count: int, random: Generator) -> Counts:
    cumulative = np.cumsum(chances)
    return cumulative.searchsorted(random.random(count) * cumulative[-1], "right")


def _community_sizes(settings: LfrSettings, random: Generator) -> Counts:
    """Sizes in range that add up to the number of memberships, largest first."""
    low, high, total = settings.min_community, settings.max_community, settings.memberships
    sizes = _draw(power_law(low, high, settings.size_exponent), total // low, random)
    count = int(np.cumsum(sizes).searchsorted(total, "right"))
    sizes = sizes[: max(count, -(-total // high), settings.om if settings.on else 1)]
    while gap := total - int(sizes.sum()):
        movable = np.flatnonzero(sizes < high if gap > 0 else sizes > low)
        sizes[random.permutation(movable)[: abs(gap)]] += np.sign(gap)
    return -np.sort(-sizes)


def _membership_counts(
    settings: LfrSettings, inner: Counts, sizes: Counts, random: Generator
) -> Counts:
    """As in the authors' program, a node that fits few communities is likelier to overlap."""
    fitting_places = _offsets(sizes)[(-sizes).searchsorted(-inner)]
    race = random.standard_exponential(settings.n) * fitting_places
    counts = np.ones(settings.n, dtype=np.int64)
    counts[np.lexsort((-inner, race))[: settings.on]] = settings.om
    return counts


def _place(settings: LfrSettings, inner: Counts, random: Generator, state: Counts) -> _Memberships:
    for _ in range(_ATTEMPTS):
        sizes = _community_sizes(settings, random)
        counts = _membership_counts(settings, inner, sizes, random)
        first = _offsets(counts)
        owners = np.repeat(np.arange(settings.n, dtype=np.int32), counts)
        # An even split, the node's first memberships taking the remainder.
        shares = (inner[owners] + first[owners + 1] - np.arange(len(owners)) - 1) // counts[owners]
        order = np.argsort(-shares, kind="stable")
        places = np.repeat(np.arange(len(sizes), dtype=np.int32), sizes)
        joined = np.full(len(owners), -1, dtype=np.int32)
        if place_members(order, owners, shares, first, sizes, places, joined, state):
            return _Memberships(sizes, first, owners, joined, np.minimum(shares, sizes[joined] - 1))
    raise OptionError(
        f"The communities are too few and too large to put {settings.on:,} nodes in "
        f"{settings.om} each. Lower om or max_community."
    )


def _even_shares(placed: _Memberships, order: Counts) -> Counts:
    """The shares in `order`, less one at the largest of each community whose sum is odd."""
    shares = placed.shares[order]
    starts = _offsets(placed.sizes)[:-1]
    shares[starts] -= np.add.reduceat(shares, starts) % 2
    return shares


def _wire(
    placed: _Memberships, degrees: Counts, outer: Counts, state: Counts
) -> tuple[Counts, Nodes]:
    """A configuration model inside each community, and one between them."""
    rows = _offsets(degrees)
    ends = rows[:-1].copy()
    links = np.empty(rows[-1], dtype=np.int32)
    order = np.lexsort((-placed.shares, placed.joined))
    shares = _even_shares(placed, order)
    nodes = np.arange(len(degrees), dtype=np.int32)
    for groups, owners, counts, avoid in (
        (_offsets(shares)[_offsets(placed.sizes)], placed.owners[order], shares, as_nodes([])),
        (np.array([0, outer.sum()]), nodes, outer, placed.joined),
    ):
        pair_stubs(groups, np.repeat(owners, counts), rows, ends, links, placed.first, avoid, state)
    indptr = _offsets(ends - rows[:-1])
    indices = np.empty(indptr[-1], dtype=np.int32)
    sort_rows(rows, ends, links, indptr[:-1].copy(), indices)
    return indptr, indices
