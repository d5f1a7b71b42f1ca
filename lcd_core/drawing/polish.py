"""What a small graph can afford: even edge lengths, and no node lying on another's edge."""

from __future__ import annotations

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import shortest_path

from lcd_core.arrays import Floats, Nodes


def evened(points: Floats, lengths: sparse.csr_array, steps: int = 120) -> Floats:
    """Stress majorisation: straight distances come to match those along edges of these lengths."""
    wanted = shortest_path(lengths, method="D")
    reached = np.isfinite(wanted)
    wanted[~reached] = 0.6 * wanted[reached].max() + lengths.data.mean()
    np.fill_diagonal(wanted, np.inf)
    weights = wanted**-2.0
    inverse = np.linalg.pinv(np.diag(weights.sum(axis=1)) - weights, hermitian=True)
    places = points[:, 0] + 1j * points[:, 1]
    for _ in range(steps):
        pull = 1 / (wanted * np.maximum(np.abs(places[:, None] - places), 1e-9))
        flat = np.column_stack((places.real, places.imag))
        moved = inverse @ (pull.sum(axis=1)[:, None] * flat - pull @ flat)
        places = moved[:, 0] + 1j * moved[:, 1]
    return np.column_stack((places.real, places.imag))


def off_edges(points: Floats, edges: Nodes, clearance: float) -> Floats:
    """A step that moves each node away from the edges that pass it, and those edges from it."""
    places = points[:, 0] + 1j * points[:, 1]
    u, v = edges.T
    along = places[v] - places[u]
    length = np.maximum(np.abs(along), 1e-9)
    # Each node in the frame of each edge: the real part along it, the imaginary part across.
    seen = (places[:, None] - places[u]) * (along.conj() / length)
    is_near = (np.abs(seen.imag) < clearance) & (seen.real > 1) & (seen.real < length - 1)
    node, edge = np.nonzero(is_near)
    across, share = seen.imag[node, edge], seen.real[node, edge] / length[edge]
    push = np.copysign(clearance - np.abs(across), across) * 1j * along[edge] / length[edge]
    shift = np.zeros(len(places), dtype=complex)
    np.add.at(shift, node, push)
    np.add.at(shift, u[edge], -push * (1 - share))
    np.add.at(shift, v[edge], -push * share)
    shift *= 0.3 / np.maximum(np.abs(shift) / clearance, 1)
    return points + np.column_stack((shift.real, shift.imag))
