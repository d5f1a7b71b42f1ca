import networkx as nx
import numpy as np
import pytest
from scipy.linalg import expm

import lcd_core as lcd
from lcd_core.arrays import as_nodes
from lcd_core.methods.steps import diffusion
from tests.graphs import each_random_graph, karate, with_weights
from tests.twins import diffusion as twin


def start_in(network):
    seeds = sorted(sorted(network, key=network.degree)[len(network) // 2 :: 9])
    return dict.fromkeys(seeds, 1 / len(seeds))


def spread(function, network, mass, *settings):
    found = function(lcd.load(network), as_nodes(mass), np.array([*mass.values()]), *settings)
    return dict(zip(found.nodes.tolist(), found.scores.tolist(), strict=True))


def as_vector(scores, size):
    return np.array([scores.get(node, 0) for node in range(size)])


@each_random_graph
@pytest.mark.parametrize(("alpha", "epsilon"), [(0.9, 1e-4), (0.99, 1e-3), (0.5, 0.2)])
def test_push_equals_its_twin(network, alpha, epsilon):
    mass = start_in(network)
    expected = twin.push(network, mass, alpha, epsilon)
    assert spread(diffusion.ppr, network, mass, alpha, epsilon) == pytest.approx(expected)


@each_random_graph
@pytest.mark.parametrize(("t", "epsilon"), [(5, 1e-2), (2, 0.5), (30, 1e-2)])
def test_heat_kernel_equals_its_twin(network, t, epsilon):
    mass = start_in(network)
    expected = twin.heat_kernel(network, mass, t, epsilon)
    assert spread(diffusion.heat_kernel, network, mass, t, epsilon) == pytest.approx(expected)


def test_both_are_within_epsilon_an_edge_of_the_exact_vector():
    network = nx.convert_node_labels_to_integers(karate(), ordering="sorted")
    adjacency, unit = nx.to_numpy_array(network, range(34)), np.eye(34)
    degrees = adjacency.sum(axis=0)
    walk = adjacency / degrees
    pagerank = 0.1 * np.linalg.solve(unit - 0.9 * (unit + walk) / 2, unit[8])
    pushed = as_vector(spread(diffusion.ppr, network, {8: 1.0}, 0.9, 1e-4), 34)
    assert ((pushed <= pagerank) & (pagerank - pushed <= 1e-4 * degrees)).all()
    heat = expm(-5 * (unit - walk))[:, 8]
    relaxed = as_vector(spread(diffusion.heat_kernel, network, {8: 1.0}, 5, 1e-3), 34)
    assert (abs(heat - relaxed) <= 1e-3 * degrees).all()


@pytest.mark.parametrize(
    ("function", "plain", "setting"),
    [(diffusion.ppr, twin.push, 0.9), (diffusion.heat_kernel, twin.heat_kernel, 2)],
)
def test_a_hub_that_outgrows_the_first_allocation(function, plain, setting):
    network = nx.star_graph(3000)
    expected = plain(network, {0: 1.0}, setting, 0.5)
    assert spread(function, network, {0: 1.0}, setting, 0.5) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("function", "setting"), [(diffusion.ppr, 0.99), (diffusion.heat_kernel, 80)]
)
def test_stops_at_the_limit_on_work(function, setting):
    arguments = lcd.load(nx.path_graph(200)), as_nodes([0]), np.ones(1), setting, 1e-9
    whole, cut_short = function(*arguments), function(*arguments, max_work=50)
    assert (whole.limited, cut_short.limited) == (False, True)
    assert len(cut_short.nodes) <= 50 < len(whole.nodes)


@each_random_graph
def test_sweep_equals_its_twin(network):
    # Few distinct scores, so that there are ties.
    scores = np.random.default_rng(0).integers(1, 4, len(network)).astype(float)
    scored = diffusion.Diffusion(as_nodes(range(len(network))), scores, False)
    found = diffusion.sweep(lcd.load(network), scored)
    order, curve = twin.sweep(network, dict(enumerate(scores)))
    assert found.order.tolist() == order
    assert found.conductances.tolist() == pytest.approx(curve)


@pytest.mark.parametrize(
    ("curve", "size"),
    [
        ([1, 0.5, 0.6, 0.2], 2),
        ([1, 0.5, 0.52, 0.4, 0.5, 0.1], 4),
        ([1, 0.8, 0.6], 3),
        ([1], 1),
    ],
)
def test_first_minimum_passes_over_small_bumps(curve, size):
    assert diffusion.first_minimum(np.array(curve, dtype=float)) == size


@each_random_graph
def test_with_weights_both_diffusions_and_the_sweep_equal_their_twins(network):
    network = with_weights(network, lambda chance: chance.uniform(0.1, 5))
    graph = lcd.load(network).using_weights()
    mean = network.size("weight") / network.size()
    for edge in network.edges.values():
        edge["weight"] /= mean
    mass = start_in(network)
    seeds, shares = as_nodes(mass), np.array(list(mass.values()))
    for function, plain, setting in (
        (diffusion.ppr, twin.push, 0.9),
        (diffusion.heat_kernel, twin.heat_kernel, 5),
    ):
        found = function(graph, seeds, shares, setting, 1e-3)
        scores = dict(zip(found.nodes.tolist(), found.scores.tolist(), strict=True))
        assert scores == pytest.approx(plain(network, mass, setting, 1e-3), rel=1e-5)
        swept = diffusion.sweep(graph, found)
        prefixes = [swept.order[: size + 1].tolist() for size in range(len(scores))]
        assert swept.keys == pytest.approx(
            [scores[n] / twin.strength(network, n) for n in swept.order]
        )
        assert swept.conductances == pytest.approx(
            [twin.conductance(network, p) for p in prefixes], rel=1e-5
        )
