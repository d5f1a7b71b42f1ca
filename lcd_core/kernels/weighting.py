"""Edge weights as kernels take them: a `Weighting`, or None if all edges count alike.

numba compiles a kernel apart for None, with the branches for weights left out.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from lcd_core.arrays import Counts, Floats, Weights, frozen

ROUNDING = 1e-6
"""Weights have single precision, so sums of them that differ by less than this share are equal."""


class Weighting(NamedTuple):
    """`edges` stands beside `indices`. A node's strength is the sum of its edges' weights."""

    edges: Weights
    strengths: Floats
    total: float


def weighting_of(indptr: Counts, edges: Weights) -> Weighting:
    strengths = np.zeros(len(indptr) - 1)
    linked = indptr[:-1] < indptr[1:]
    strengths[linked] = np.add.reduceat(edges, indptr[:-1][linked], dtype=np.float64)
    total = float(strengths.sum())
    return Weighting(frozen(edges, np.float32), frozen(strengths, np.float64), total)
