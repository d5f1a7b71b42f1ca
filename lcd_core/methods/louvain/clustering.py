"""Louvain's rounds, on a whole graph or on a part of one."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from lcd_core.arrays import Counts, Floats, Nodes, Weights, frozen
from lcd_core.methods.louvain import kernels

ALL_ONES = frozen(np.empty(0), np.float32)
"""The weights of a graph that has none."""


class Network(NamedTuple):
    """Rows of neighbours. `weights` are empty when all are 1, and `volumes` may count edges that
    the rows leave out.
    """

    indptr: Counts
    indices: Nodes
    weights: Weights
    volumes: Floats


def rounds(network: Network, price: float, random: np.random.Generator) -> list[Nodes]:
    """Each node's group after each round, and then after a last pass of single nodes.

    `price` is the resolution over the graph's total volume. Groups are numbered from 0.
    """
    found: list[Nodes] = []
    folded = network
    while True:
        alone = np.arange(len(folded.volumes), dtype=np.int32)
        group = moved(folded, price, random, alone)
        if group.max() == len(group) - 1:
            break
        found.append(group[found[-1]] if found else group)
        folded = _folded(folded, group)
    return [*found, moved(network, price, random, found[-1])] if found else [group]


def moved(network: Network, price: float, random: np.random.Generator, start: Nodes) -> Nodes:
    """The groups once no single node gains by moving, numbered from 0."""
    group, order = start.copy(), random.permutation(len(start)).astype(np.int32)
    kernels.move_nodes(*network, price, order, group)
    numbers: Nodes = np.cumsum(np.bincount(group) > 0, dtype=np.int32) - 1
    return numbers[group]


def cuts_and_volumes(network: Network, group: Nodes) -> tuple[Floats, Floats]:
    """For each group, the weight of its edges to other groups, and its volume."""
    folded = _folded(network, group)
    running = np.concatenate([[0], folded.weights.cumsum(dtype=np.float64)])
    return np.diff(running[folded.indptr]), folded.volumes


def modularity(network: Network, group: Nodes, resolution: float) -> float:
    """Of a whole graph's clustering. It is 0 where there is no edge."""
    cuts, volumes = cuts_and_volumes(network, group)
    if (total := volumes.sum()) == 0:
        return 0.0
    return float(1 - cuts.sum() / total - resolution * np.square(volumes / total).sum())


def _folded(network: Network, group: Nodes) -> Network:
    volumes = np.bincount(group, network.volumes).astype(np.float64)
    indptr, indices, weights = kernels.fold(
        network.indptr, network.indices, network.weights, group, len(volumes)
    )
    used = indptr[-1]
    return Network(
        frozen(indptr, np.int64),
        frozen(indices[:used], np.int32),
        frozen(weights[:used], np.float32),
        volumes,
    )
