import networkx as nx
import numpy as np
import pytest

import lcd_core as lcd
from lcd_core.kernels.nmf import factorise
from lcd_core.methods.steps.factors import memberships, nndsvd_basis, sparseness
from tests.graphs import each_random_graph, with_weights
from tests.twins import factors as twin


def factorised(network, start, beta, rounds):
    graph, basis, codes = lcd.load(network), start.copy(), np.zeros(start.shape)
    weights = graph.weights.copy() if graph.weighted else None
    factorise(graph.indptr, graph.indices, basis, codes, beta, 0.0, rounds, weights)
    return basis, codes


@each_random_graph
@pytest.mark.parametrize(("beta", "weights"), [(1e-4, False), (0.1, False), (1e-4, True)])
def test_follows_exact_alternating_least_squares(network, beta, weights):
    network = with_weights(network) if weights else network
    adjacency = nx.to_numpy_array(network, sorted(network))
    start = nndsvd_basis(adjacency)[:, :3]
    ours, exact = factorised(network, start, beta, 40), twin.factorise(adjacency, start, beta, 40)
    assert min(ours[0].min(), ours[1].min()) >= 0
    assert twin.objective(adjacency, *ours, beta) == pytest.approx(
        twin.objective(adjacency, *exact, beta), rel=1e-3
    )


def test_two_cliques_are_two_components():
    network = nx.disjoint_union(nx.complete_graph(6), nx.complete_graph(4))
    start = nndsvd_basis(nx.to_numpy_array(network))[:, :2]
    shares = memberships(factorised(network, start, 1e-4, 50)[1])
    assert shares == pytest.approx(np.array([[1, 0]] * 6 + [[0, 1]] * 4))


def test_sparseness_is_hoyers():
    assert sparseness(np.array([[0, 5.0, 0, 0]])) == 1
    assert sparseness(np.ones((3, 4))) == 0
    # (sqrt(4) - 7 / 5) / (sqrt(4) - 1), averaged with a row of zeros.
    assert sparseness(np.array([[3.0, 4, 0, 0], [0, 0, 0, 0]])) == pytest.approx(0.3)
