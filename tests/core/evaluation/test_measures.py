import random
from functools import partial
from math import isnan, log

import networkit as nk
import networkx as nx
import numpy as np
import pytest
from pytest import approx

import lcd_core as lcd
from lcd_core.evaluation import cover_measures, measures
from lcd_core.evaluation.centredness import lce, lcu
from lcd_core.graph.node_sets import NodeSets
from tests.graphs import each_random_graph, karate
from tests.twins import measures as twin

FOUND = [{1, 2, 3, 4}, {1, 7}]
TRUE = [{1, 2, 3}, {1, 7, 8, 9}, {1, 20}]
AGAINST_TRUTH = [measures.jaccard_f1, measures.precision, measures.recall, measures.f_score]


def random_sets(seed):
    chance = random.Random(seed)
    return [set(chance.sample(range(60), chance.choice([1, 2, 9, 20, 45]))) for _ in range(5)]


def test_worked_case():
    precision, recall = (3 / 4 + 1) / 2, (1 + 2 / 4 + 1 / 2) / 3
    assert measures.precision(FOUND, TRUE) == approx(precision)
    assert measures.recall(FOUND, TRUE) == approx(recall)
    assert measures.f_score(FOUND, TRUE) == measures.f1(FOUND, TRUE) == approx(28 / 37)
    assert measures.f2(FOUND, TRUE) == approx(5 * precision * recall / (4 * precision + recall))
    assert measures.count_error(FOUND, TRUE) == measures.count_error(TRUE, FOUND) == 1


def test_jaccard_f1_worked_case():
    found_side, true_side = (3 / 4 + 1 / 2) / 2, (3 / 4 + 1 / 2 + 1 / 3) / 3
    assert measures.jaccard_f1(FOUND, TRUE) == approx(2 / (1 / found_side + 1 / true_side))


@pytest.mark.parametrize("measure", [*AGAINST_TRUTH, measures.f2])
def test_no_answer_scores_0_and_the_truth_1_however_often_it_is_repeated(measure):
    assert measure([], TRUE) == measure([set()], TRUE) == measure(FOUND, []) == 0
    assert measure(TRUE, [*TRUE, [20, 1]]) == 1


@pytest.mark.parametrize("kind", [int, float, np.int64])
@pytest.mark.parametrize(
    "measure",
    [
        *AGAINST_TRUTH,
        measures.f2,
        measures.count_error,
        partial(measures.nmi, n_nodes=30),
        partial(cover_measures.two_sided_f1, n_nodes=30),
        partial(cover_measures.overlapping_nmi, n_nodes=30),
    ],
)
def test_numbers_match_the_same_names_as_text(measure, kind):
    found = [set(map(str, members)) for members in FOUND]
    true = [list(map(kind, members)) for members in TRUE]
    assert measure(found, true) == approx(measure(FOUND, TRUE))
    assert measure(found, dict(enumerate(true))) > 0


def test_a_cover_of_names_scores_as_its_positions_do():
    graph = lcd.load("karate")
    sets = graph.with_truth(FOUND).true_sets
    assert cover_measures.score_cover(graph, FOUND) == cover_measures.score_cover(graph, sets)
    assert cover_measures.coverage(FOUND, 34) == 5 / 34


def test_what_is_no_list_of_communities_is_refused_and_not_scored_0():
    with pytest.raises(lcd.LcdError, match="list of communities"):
        measures.jaccard_f1({"12", "13"}, TRUE)
    with pytest.raises(lcd.LcdError, match="positions and the other names"):
        cover_measures.two_sided_f1(NodeSets.of(FOUND), TRUE, 30)
    with pytest.raises(lcd.LcdError, match="names match"):
        cover_measures.two_sided_f1([{"a", "b"}], [{1, 2}], 2)


def test_nmi_is_danons_formula():
    table, rows, columns = [[3, 1], [0, 6]], [4, 6], [3, 7]
    above = sum(
        count * log(count * 10 / (rows[i] * columns[j]))
        for i, row in enumerate(table)
        for j, count in enumerate(row)
        if count
    )
    below = sum(size * log(size / 10) for size in rows + columns)
    assert measures.nmi([{1, 2, 3, 4}], [{1, 2, 3}], 10) == approx(-2 * above / below)
    assert measures.nmi([{0, 1}], [{0, 2}], 4) == approx(0)
    assert measures.nmi([{0, 1}], [{0, 1}], 2) == 1


def test_conductance_matches_networkx():
    members = {1, 2, 3, 4, 8, 14}
    expected = nx.conductance(karate(), members)
    assert measures.conductance(lcd.load("karate"), members) == approx(expected)


def test_conductance_by_weight_is_the_worked_case():
    graph, members = lcd.load(nx.karate_club_graph()), {4, 5, 6, 10, 16}
    assert measures.conductance(graph, members, weights=True) == approx(11 / 49)
    assert cover_measures.mean_conductance(graph.using_weights(), [members]) == approx(11 / 49)
    assert cover_measures.mean_conductance(graph, [members]) == 4 / 16


@each_random_graph
def test_lce_matches_the_twin(network):
    graph, chance = lcd.load(network), random.Random(0)
    for _ in range(8):
        members = chance.sample(sorted(network), 6)
        scores = [lce(graph, query, members) for query in members]
        assert scores == [twin.lce(network, query, members) for query in members]


def test_lce_and_lcu_of_nothing():
    assert lce(lcd.load("karate"), 1, [2, 3]) == 0
    assert isnan(lcu(["a"], [0]))


def test_the_seeding_papers_karate_figure_gets_its_published_scores():
    """The cover of Figure 2 as section 6.2 describes it, and its scores in Tables 5 to 7."""
    club = set(range(1, 35))
    instructors = {1, 2, 3, 4, 5, 6, 7, 8, 11, 12, 13, 14, 17, 18, 20, 22}
    graph = lcd.load(karate()).with_truth([instructors, club - instructors])
    cover = [(side | {3, 9}) - {10, 12, 17, 25, 26} for side in graph.truth]
    scores = cover_measures.score_cover(graph, graph.with_truth(cover).true_sets)
    assert list(scores.values()) == approx([0.853, 0.893, 0.535, 0.205, 0.198], abs=5e-4)


@pytest.mark.parametrize("seed", range(12))
def test_cover_measures_match_their_twins(seed):
    found, true = random_sets(seed), random_sets(seed + 100)
    arguments = NodeSets.of(found), NodeSets.of(true), 60
    assert cover_measures.two_sided_f1(*arguments) == approx(twin.two_sided_f1(found, true))
    assert cover_measures.overlapping_nmi(*arguments) == approx(
        twin.overlapping_nmi(found, true, 60)
    )


def test_overlapping_nmi_counts_a_large_community_that_a_small_one_avoids():
    found, true = [{0}], [set(range(1, 41))]
    expected = twin.overlapping_nmi(found, true, 60)
    assert expected > 0
    score = cover_measures.overlapping_nmi(NodeSets.of(found), NodeSets.of(true), 60)
    assert score == approx(expected)


def test_mcdaids_nmi_matches_networkit():
    def peer_cover(sets):
        cover = nk.Cover(60)
        cover.setUpperBound(len(sets))
        for number, members in enumerate(sets):
            for node in members:
                cover.addToSubset(number, node)
        return cover

    found = [set(range(at, at + 14)) for at in range(0, 45, 11)]
    true = [set(range(at, at + 15)) for at in range(0, 45, 15)]
    peer = nk.community.OverlappingNMIDistance()
    distance = peer.getDissimilarity(nk.Graph(60), peer_cover(found), peer_cover(true))
    score = cover_measures.overlapping_nmi(
        NodeSets.of(found), NodeSets.of(true), 60, by_larger_entropy=True
    )
    assert score == approx(1 - distance)


@each_random_graph
def test_on_a_partition_extended_modularity_is_newmans(network):
    parts = [set(sorted(network)[at::3]) for at in range(3)]
    graph, sets = lcd.load(network), NodeSets.of(parts)
    assert cover_measures.extended_modularity(graph, sets) == approx(
        nx.community.modularity(network, parts)
    )
    expected = sum(nx.conductance(network, part) for part in parts) / 3
    assert cover_measures.mean_conductance(graph, sets) == approx(expected)


def test_modularities_of_two_triangles_that_share_a_node():
    graph = lcd.load(nx.Graph([(0, 1), (1, 2), (0, 2), (2, 3), (3, 4), (2, 4)]))
    sets = NodeSets.of([{0, 1, 2}, {2, 3, 4}])
    assert cover_measures.overlapping_modularity(graph, sets) == approx(2 / 3)
    assert cover_measures.extended_modularity(graph, sets) == approx(2 * (4 / 12 - (6 / 12) ** 2))
