import networkx as nx
import numpy as np
import pytest

from lcd_core.arrays import as_nodes
from lcd_core.generators.kernels import pair_stubs, seat_members, sort_rows
from tests.twins import lfr as twin


def offsets(counts):
    return np.cumsum([0, *counts])


@pytest.mark.parametrize("seed", range(8))
def test_seating_matches_the_twin(seed):
    random = np.random.default_rng(seed)
    sizes = np.array([14, 10, 7, 5, 4] if seed else [36, 4])
    counts = random.permutation([3] * 6 + [1] * 22)
    owners, shares = as_nodes(np.arange(28).repeat(counts)), random.integers(1, 9, 40)
    order = np.argsort(-shares, kind="stable")
    seats, joined = as_nodes(np.arange(len(sizes)).repeat(sizes)), as_nodes([-1] * 40)
    state = np.array([seed])
    seated = seat_members(order, owners, shares, offsets(counts), sizes, seats, joined, state)

    wishes = list(zip(owners[order], shares[order], strict=True))
    expected = twin.seat(wishes, sizes.tolist(), twin.random_below(seed))
    assert (joined[order].tolist() if seated else None) == expected
    assert len(sizes) >= 3 or not seated


@pytest.mark.parametrize("seed", range(8))
def test_wiring_matches_the_twin(seed):
    degrees = np.random.default_rng(seed).integers(1, 12, 30)
    stubs, rows = as_nodes(np.arange(30).repeat(degrees)), offsets(degrees)
    groups = rows[[0, 12, 30]]
    avoid = as_nodes(np.arange(30) % 3 if seed % 2 else [])

    def kept_apart(u, v):
        return len(avoid) and avoid[u] == avoid[v]

    expected, below = nx.empty_graph(30), twin.random_below(seed)
    for group in np.split(stubs, groups[1:2]):
        twin.pair(expected, group.tolist(), kept_apart, below)

    ends, links = rows[:-1].copy(), np.empty_like(stubs)
    pair_stubs(groups, stubs, rows, ends, links, np.arange(31), avoid, np.array([seed]))
    indptr = offsets(ends - rows[:-1])
    indices = np.empty(indptr[-1], dtype=np.int32)
    sort_rows(rows, ends, links, indptr[:-1].copy(), indices)
    found = [row.tolist() for row in np.split(indices, indptr[1:-1])]
    assert found == [sorted(expected[node]) for node in range(30)]
