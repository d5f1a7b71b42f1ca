"""Sparse non-negative factorisation of an adjacency matrix, by alternating least squares.

Both factors have a row for each node. Most of their entries are zero, and the loops skip those.
"""

import numpy as np

from lcd_core.arrays import Counts, Floats, Nodes
from lcd_core.kernels.jit import kernel, stopped

_SWEEPS = 3
"""Passes of coordinate descent over a row, which starts from its last solution."""


@kernel
def _gram(factor: Floats, out: Floats, plus: float) -> None:
    n, k = factor.shape
    for a in range(k):
        for b in range(k):
            out[a, b] = plus
    for node in range(n):
        for a in range(k):
            value = factor[node, a]
            if value > 0:
                for b in range(k):
                    out[a, b] += value * factor[node, b]


@kernel
def _solve(
    indptr: Counts,
    indices: Nodes,
    fixed: Floats,
    gram: Floats,
    free: Floats,
    weights: Floats | None,
) -> float:
    """Improve each row of `free` towards least squares. Returns the objective's fall."""
    n, k = free.shape
    descent, inverse = np.empty(k, np.float64), np.empty(k, np.float64)
    for a in range(k):
        inverse[a] = 1 / gram[a, a] if gram[a, a] > 1e-12 else 0.0
    fall = 0.0
    for node in range(n):
        for b in range(k):
            descent[b] = 0.0
        for edge in range(indptr[node], indptr[node + 1]):
            other = np.uint32(indices[edge])
            for b in range(k):
                descent[b] += (
                    fixed[other, b] if weights is None else weights[edge] * fixed[other, b]
                )
        for a in range(k):
            value = free[node, a]
            if value > 0:
                for b in range(k):
                    descent[b] -= value * gram[a, b]
        for _ in range(_SWEEPS):
            for a in range(k):
                step = max(descent[a] * inverse[a], -free[node, a])
                if step != 0:
                    fall += step * (2 * descent[a] - step * gram[a, a])
                    free[node, a] += step
                    for b in range(k):
                        descent[b] -= step * gram[a, b]
    return fall


@kernel
def factorise(
    indptr: Counts,
    indices: Nodes,
    basis: Floats,
    codes: Floats,
    beta: float,
    tolerance: float,
    most_rounds: int,
    weights: Floats | None = None,
) -> int:
    """Minimise |A - basis codes'|^2 + beta * sum of (a row of codes' sum)^2, in place.

    Stops when a round gains less than `tolerance` times |A|^2. Returns the rounds made. A's
    entries are `weights`, or ones.
    """
    k = basis.shape[1]
    gram = np.empty((k, k), np.float64)
    square = float(len(indices))
    if weights is not None:
        square = 0.0
        for weight in weights:
            square += weight * weight
    for done in range(1, most_rounds + 1):
        _gram(basis, gram, beta)
        fall = _solve(indptr, indices, basis, gram, codes, weights)
        _gram(codes, gram, 0.0)
        fall += _solve(indptr, indices, codes, gram, basis, weights)
        if fall <= tolerance * square or stopped():
            return done
    return most_rounds
