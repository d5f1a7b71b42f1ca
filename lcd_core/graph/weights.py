"""How the weights and directions of a file's rows become those of a simple graph's edges.

- Rows that repeat an edge in the same direction add up.
- Two opposite rows add up too, unless every such pair agrees in weight. Then the file lists its
  edges from both ends, as a symmetric matrix does, and each counts once.
- In a directed graph, a row without a direction is an arc each way, and weighs once.
- No weight removes an edge. Zero and negative weights become the least positive one, infinite
  ones the greatest, and missing ones the median.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from lcd_core.arrays import Counts, Floats, Nodes, Weights

_GREATEST = 1e250
"""A weight past this counts as infinite, so that every sum of weights is finite."""
_LEAST_SHARE = 1e-15
"""Methods take a weight as at least this share of the greatest, so that its square is not 0."""


class EdgeValues(NamedTuple):
    """`Graph.weights` and `Graph.arcs`, and notes on what was changed to make them."""

    weights: Floats | None
    arcs: NDArray[Any] | None
    notes: list[str]


def edge_values(
    indptr: Counts,
    indices: Nodes,
    sources: NDArray[Any],
    targets: NDArray[Any],
    weights: Floats | None,
    directed: bool,
    two_way: NDArray[np.bool_] | None = None,
    add_opposites: bool = False,
) -> EdgeValues:
    """For the graph that `link` made of these `sources` and `targets`, with a weight for each.

    `two_way` marks the rows that have no direction. With `add_opposites`, opposite rows add up
    even if they agree.
    """
    if weights is None and not directed:
        return EdgeValues(None, None, [])
    is_edge = sources != targets
    if not is_edge.all():
        sources, targets = sources[is_edge], targets[is_edge]
        weights = None if weights is None else weights[is_edge]
        two_way = None if two_way is None else two_way[is_edge]
    notes: list[str] = []
    if weights is not None:
        weights, notes = _made_positive(weights)
    if weights is None and not directed:
        return EdgeValues(None, None, notes)

    def sums(rows: Any) -> NDArray[Any]:
        chosen = None if weights is None else weights[rows]
        return _sums_by_entry(indptr, indices, sources[rows], targets[rows], chosen)

    arcs = sums(slice(None) if two_way is None else ~two_way)
    totals, how = None, list[str]()
    if weights is not None or two_way is not None:
        opposite = np.argsort(indices, kind="stable")
        totals, how = _both_ways(arcs, arcs[opposite], add_opposites)
        if two_way is not None:
            plain = sums(two_way)
            plain, _ = _both_ways(plain, plain[opposite], add_opposites)
            arcs, totals = arcs + plain, totals + plain
    if weights is not None and totals is not None and (totals != 1).any():
        return EdgeValues(totals, arcs if directed else None, notes + how)
    return EdgeValues(None, (arcs > 0).view(np.uint8) if directed else None, notes)


def scaled_to_mean_one(weights: Floats | None) -> Weights | None:
    """None if all are equal. Single precision hides the rounding that a change of unit brings."""
    if weights is None or len(weights) == 0 or weights.min() == (greatest := weights.max()):
        return None
    scaled = np.empty(len(weights), np.float32)
    np.divide(weights, greatest, out=scaled, casting="same_kind")
    np.maximum(scaled, _LEAST_SHARE, out=scaled)
    scaled /= np.float32(scaled.mean(dtype=np.float64))
    return scaled


def _made_positive(weights: Floats) -> tuple[Floats | None, list[str]]:
    is_good = (weights > 0) & (weights <= _GREATEST)
    if is_good.all():
        return weights, []
    if not is_good.any():
        return None, ["Ignored the weights, since none is a positive number."]
    good, mended, notes = weights[is_good], weights.astype(np.float64), []
    for is_bad, kind, rule, value in (
        (weights <= 0, "zero or negative", "least positive", good.min()),
        (weights > _GREATEST, "infinite", "greatest finite", good.max()),
        (np.isnan(weights), "missing", "median", np.median(good)),
    ):
        if count := int(np.count_nonzero(is_bad)):
            mended[is_bad] = value
            noun = "weight" if count == 1 else "weights"
            notes.append(f"Set {count:,} {kind} {noun} to the {rule} one, {value:g}.")
    return mended, notes


def _sums_by_entry(
    indptr: Counts,
    indices: Nodes,
    sources: NDArray[Any],
    targets: NDArray[Any],
    weights: Floats | None,
) -> NDArray[Any]:
    """For each entry of `indices`, the total weight of the rows that go its way."""
    entries = np.repeat(np.arange(len(indptr) - 1, dtype=np.int64) << 31, np.diff(indptr))
    entries |= indices
    rows = sources.astype(np.int64) << 31
    rows |= targets
    order = rows.argsort()  # A search for sorted values is several times as fast.
    places = entries.searchsorted(rows[order])
    del entries, rows
    return np.bincount(places, None if weights is None else weights[order], len(indices))


def _both_ways(outward: Floats, inward: Floats, always_add: bool) -> tuple[Floats, list[str]]:
    mutual = (outward > 0) & (inward > 0)
    if not mutual.any():
        return outward + inward, []
    if not always_add and np.allclose(outward[mutual], inward[mutual], rtol=1e-6, atol=0):
        return np.maximum(outward, inward), []
    return outward + inward, ["Added up the weights of the edges that went both ways."]
