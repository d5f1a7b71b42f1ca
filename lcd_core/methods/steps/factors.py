"""Non-negative factorisations of a subgraph, from a start that makes them repeat."""

from __future__ import annotations

import numpy as np

from lcd_core.arrays import Floats, Nodes
from lcd_core.graph import Graph
from lcd_core.kernels.blas import one_blas_thread
from lcd_core.kernels.nmf import factorise
from lcd_core.methods.steps.weights import weights_at

TOLERANCE = 1e-5
MOST_ROUNDS = 200

_NOISE = 1e-9


class Factoriser:
    """Factorises the subgraph on sorted `nodes` for any number of components.

    `work` adds up the matrix entries that its rounds have passed over. Weights are scaled to a mean
    of 1 within the subgraph, so that the penalty means the same in light and heavy regions.
    """

    def __init__(self, graph: Graph, nodes: Nodes) -> None:
        self._indptr, self._indices, entries = graph.at.induced_entries(nodes)
        values = weights_at(graph, entries)
        values /= values.mean() if len(values) else 1
        self._weights = None if graph.used_weights is None else values
        adjacency = np.zeros((len(nodes), len(nodes)))
        adjacency[np.arange(len(nodes)).repeat(np.diff(self._indptr)), self._indices] = values
        self._start = nndsvd_basis(adjacency)
        self.work = 0

    def codes(self, k: int, beta: float) -> Floats:
        """H, with a row for each node, for a W whose columns have unit length."""
        basis = self._start[:, :k].copy()
        codes = np.zeros(basis.shape)
        rounds = factorise(
            self._indptr, self._indices, basis, codes, beta, TOLERANCE, MOST_ROUNDS, self._weights
        )
        self.work += rounds * k * (len(self._indices) + 10 * len(basis))
        codes *= np.sqrt((basis * basis).sum(axis=0))
        codes[codes < _NOISE] = 0
        return codes


def nndsvd_basis(adjacency: Floats) -> Floats:
    """Boutsidis and Gallopoulos's start for W: the larger one-signed part of each singular vector.

    For a symmetric matrix those are its eigenvectors, by the size of their values.
    """
    with one_blas_thread:
        values, vectors = np.linalg.eigh(adjacency)
    order = np.lexsort((-values, -np.abs(values).round(9)))
    values, vectors = values[order], vectors[:, order]
    # An eigenvector's sign is arbitrary. Between equal parts, the first node's is taken.
    first = (np.abs(vectors) > _NOISE).argmax(axis=0)
    vectors = vectors * np.sign(vectors[first, np.arange(len(values))])
    above, below = np.maximum(vectors, 0), np.maximum(-vectors, 0)
    is_above = (above**2).sum(axis=0) >= (below**2).sum(axis=0) - _NOISE
    basis: Floats = np.where(is_above, above, below) * np.sqrt(np.abs(values))
    return basis


def sparseness(codes: Floats) -> float:
    """Hoyer's sparseness, averaged over the nodes. A row of zeros counts as not sparse."""
    root = np.sqrt(codes.shape[1])
    lengths = np.sqrt((codes * codes).sum(axis=1))
    used = lengths > 0
    return float((root - codes.sum(axis=1)[used] / lengths[used]).sum() / (root - 1) / len(codes))


def memberships(codes: Floats) -> Floats:
    """Each node's row scaled to sum to 1, if it is not all zero."""
    shares: Floats = codes / np.maximum(codes.sum(axis=1, keepdims=True), _NOISE)
    return shares
