"""Weights for an LFR graph, fitted as in Lancichinetti and Fortunato's weighted benchmark.

A node aims at a strength of its degree to the power beta, of which the share mu_w is on edges that
leave its communities. An edge serves two nodes, so the aims are met only on average.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from lcd_core.arrays import Counts, Floats, Nodes
from lcd_core.generators.kernels import holds
from lcd_core.generators.lfr_settings import LfrSettings
from lcd_core.kernels.jit import kernel

_LEAST_GAIN = 0.01
"""Fitting ends with a pass that lowers the error by less than this share."""
_EXACT = 1e-12
"""An error this small, against the sum of the squared aims, is none."""


def fitted_weights(
    indptr: Counts, indices: Nodes, first: Counts, joined: Nodes, settings: LfrSettings
) -> Floats:
    """A positive weight beside each of `indices`. Node v is in `joined[first[v]:first[v + 1]]`."""
    degrees = np.diff(indptr)
    aims = np.where(degrees > 0, degrees.astype(np.float64) ** settings.beta, 0)
    inner_aims = (1 - settings.weight_mixing) * aims
    is_inner = np.zeros(len(indices), dtype=np.bool_)
    _mark_inner(indptr, indices, first, joined, is_inner)
    mirror = np.argsort(indices, kind="stable")
    weights, strengths, inner = np.zeros(len(indices)), np.zeros(len(aims)), np.zeros(len(aims))
    error = np.inf
    while error > _EXACT * np.square(aims).sum():
        _fit_once(indptr, indices, mirror, is_inner, aims, inner_aims, weights, strengths, inner)
        miss, inner_miss = strengths - aims, inner - inner_aims
        last, error = error, float((miss**2 + inner_miss**2 + (miss - inner_miss) ** 2).sum())
        if error > (1 - _LEAST_GAIN) * last:
            break
    if (is_unset := weights == 0).any():  # Both ends had enough without it.
        weights[is_unset] = weights[~is_unset].min()
    return weights


@kernel
def _mark_inner(
    indptr: Counts, indices: Nodes, first: Counts, joined: Nodes, is_inner: NDArray[Any]
) -> None:
    for u in range(len(indptr) - 1):
        for edge in range(indptr[u], indptr[u + 1]):
            v = indices[edge]
            for member in range(first[u], first[u + 1]):
                is_inner[edge] |= holds(joined, first[v], first[v + 1], joined[member])


@kernel
def _fit_once(
    indptr: Counts,
    indices: Nodes,
    mirror: Counts,
    is_inner: NDArray[Any],
    aims: Floats,
    inner_aims: Floats,
    weights: Floats,
    strengths: Floats,
    inner: Floats,
) -> None:
    """Each node in turn mends its strength, and then the part of it that is inside.

    `mirror` has the place of each edge as its other end lists it.
    """

    def change(u: int, edge: int, by: float) -> None:
        if weights[edge] + by > 0:
            weights[edge] += by
            weights[mirror[edge]] = weights[edge]
            for end in (u, np.int64(indices[edge])):
                strengths[end] += by
                inner[end] += by if is_inner[edge] else 0.0

    for u in range(len(aims)):
        degree, n_inner = indptr[u + 1] - indptr[u], 0
        missing = aims[u] - strengths[u]
        for edge in range(indptr[u], indptr[u + 1]):
            change(u, edge, missing / degree)
            n_inner += is_inner[edge]
        if n_inner:
            surplus = inner[u] - inner_aims[u]
            for edge in range(indptr[u], indptr[u + 1]):
                share = -1 / n_inner if is_inner[edge] else 1 / (degree - n_inner)
                change(u, edge, share * surplus)
