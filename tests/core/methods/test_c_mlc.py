"""The paper has no worked example. The values on karate are from a plain reading of its text."""

from functools import partial

import networkx as nx
import pytest

import lcd_core as lcd
from lcd_core.arrays import as_nodes
from lcd_core.evaluation.measures import jaccard_f1
from lcd_core.methods.c_mlc.method import starting_mass
from lcd_core.methods.c_mlc.paths import MOST_PATHS, Explorer
from tests.graphs import each_random_graph, karate
from tests.twins import c_mlc as twin
from tests.twins import diffusion


def c_mlc(network, query, **options):
    return lcd.detect(lcd.load(network), query, method="c-mlc", **options)


def count_paths(result):
    return sum(map(len, result.details.paths.values()))


def test_paths_and_centroids_on_karate():
    assert c_mlc(karate(), 9).details.paths == {
        4: [[9, 1, 8, 4], [9, 3, 8, 4]],
        9: [[9, 31]],
        24: [[9, 33, 30, 24]],
        34: [[9, 34, 31]],
    }


def test_similarity_on_karate():
    graph = lcd.load(karate())
    similarity = Explorer(graph, 0.5, None, 0).similarity(graph.index(4), graph.index(8))
    assert similarity == pytest.approx(5 / 7)


def test_starting_mass():
    seeds = as_nodes([1, 2, 3, 4, 5])
    assert starting_mass(seeds, 2, 5) == pytest.approx([0.1, 0.4, 0.1, 0.1, 0.3])
    assert starting_mass(seeds, 2, 2) == pytest.approx([0.1, 0.6, 0.1, 0.1, 0.1])


@each_random_graph
def test_equals_the_plain_reading(network):
    spread = partial(diffusion.push, alpha=0.9, epsilon=0.001)
    for query in sorted(network, key=network.degree)[-1:10:-13]:
        result = c_mlc(network, query, omega=None, gamma=None, alpha=0.9)
        assert result.details.paths == twin.paths_by_centroid(network, query)
        assert set(result.communities) == twin.communities(network, query, spread)


def test_the_heat_kernel_takes_the_authors_steps_and_threshold():
    network = nx.Graph(nx.planted_partition_graph(30, 12, 0.6, 0.002, seed=1))
    spread = partial(diffusion.heat_kernel, t=80, epsilon=0.01, as_in_c_mlc=True)
    result = c_mlc(network, 0, diffusion="hk", omega=None)
    assert set(result.communities) == twin.communities(network, 0, spread)


def test_the_heat_kernel_at_its_defaults_does_not_flood_a_mixed_graph():
    """The paper finds it barely affected by mu. A flood of half the graph scores under 0.1."""
    graph = lcd.generate_lfr(5000, mu=0.3, on=100)
    scores = [
        jaccard_f1(
            lcd.detect(graph, query, "c-mlc", diffusion="hk").communities,
            [members for members in graph.truth if query in members],
        )
        for query in list(graph)[::250]
    ]
    assert sum(scores) / len(scores) > 0.5


@pytest.mark.parametrize("options", [{}, {"diffusion": "hk", "t": 10}])
def test_a_node_in_two_cliques_gets_both(options):
    network = nx.disjoint_union_all([nx.complete_graph(12)] * 2 + [nx.complete_graph(30)])
    network.add_edges_from(("shared", node) for node in (0, 1, 12, 13))
    found = c_mlc(network, "shared", cut="first", **options).communities
    assert set(found) == {frozenset({"shared", *range(at, at + 12)}) for at in (0, 12)}


def test_identical_communities_come_once_with_all_their_centroids():
    """Every diffusion fills the query's small component, whose conductance is 0."""
    result = c_mlc(nx.union(karate(), nx.complete_graph(range(35, 60))), 9, epsilon=1e-5)
    assert result.communities == [set(karate())]
    assert result.details.centroids == [[4, 9, 24, 34]]


def test_omega_samples_neighbours_by_the_random_state():
    assert count_paths(c_mlc(karate(), 34)) == 10
    assert count_paths(c_mlc(karate(), 34, omega=None)) == 17
    assert c_mlc(karate(), 34, random_state=1).details != c_mlc(karate(), 34).details


def test_a_hub_meets_the_limit_on_paths():
    result = c_mlc(nx.star_graph(MOST_PATHS + 1), 0, omega=None)
    assert (result.limited, count_paths(result)) == (True, MOST_PATHS)
    assert f"limit of {MOST_PATHS} paths" in result.notes[0]
