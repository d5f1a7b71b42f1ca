import json
import math
import random
from itertools import combinations

import networkx as nx
import pytest

import lcd_core as lcd
from lcd_app.cli import main
from lcd_core.arrays import as_nodes
from lcd_core.graph.node_sets import NodeSets
from lcd_core.methods.steps.diffusion import even_mass, ppr, scaled_epsilon, sweep
from lcd_core.seeding.growth import CoverOptions, grow
from lcd_core.seeding.merging import merge_overlapping
from lcd_core.seeding.ranking import rank_covers
from tests.graphs import each_random_graph, weighted_karate, with_weights
from tests.twins import seeding as twin


def merge(sets, overlap=0.65):
    merged, into = merge_overlapping(NodeSets.of(sets), 100, overlap)
    return [set(members.tolist()) for members in merged], into


@pytest.mark.parametrize(("shared", "count"), [(13, 1), (12, 2)])
def test_sets_merge_from_exactly_65_percent_of_the_smaller(shared, count):
    assert len(merge([range(30), range(30 - shared, 50 - shared)])[0]) == count


@pytest.mark.parametrize("seed", range(10))
def test_merging_matches_the_twin(seed):
    chance = random.Random(seed)
    starts = chance.choices(range(85), k=40)
    sets = [set(chance.sample(range(at, at + 15), chance.randint(1, 11))) for at in starts]
    merged, into = merge(sets)
    assert merged == twin.merged(sets, 0.65)
    assert all(members <= merged[number] for members, number in zip(sets, into, strict=True))


@each_random_graph
@pytest.mark.parametrize("ranking", ["score", "per-degree"])
@pytest.mark.parametrize(("cut", "epsilon"), [("first", "auto"), ("lowest", 0.02)])
def test_growing_many_seeds_at_once_equals_one_diffusion_and_sweep_each(
    network, ranking, cut, epsilon
):
    graph, options = lcd.load(network), CoverOptions(0.9, epsilon, ranking, cut)
    for seed, (members, limited) in enumerate(grow(options, graph, range(graph.n_nodes))):
        start = as_nodes([seed])
        tolerance = scaled_epsilon(graph, start, 1e-3) if epsilon == "auto" else epsilon
        diffusion = ppr(graph, start, even_mass(start), 0.9, tolerance)
        swept = sweep(graph, diffusion, by_degree=ranking == "per-degree")
        rise = 1.2 if cut == "first" else math.inf  # This and the 75% are the manual's.
        expected = twin.cut(network, swept.order.tolist(), rise, most_volume=0.75)
        assert sorted(members) == sorted({seed, *expected})
        assert not limited


def test_no_cut_passes_three_quarters_of_the_volume():
    """Leaving out the triangle cuts 1 of its 7 edge ends, but keeps 91 of all 98."""
    network = nx.disjoint_union(nx.complete_graph(10), nx.complete_graph(3))
    network.add_edge(9, 10)
    graph, options = lcd.load(network), CoverOptions(0.9, 1e-6, "per-degree", "lowest")
    assert lcd.detect(graph, 0, "ppr").communities == [set(range(10))]
    assert graph.at.degrees(grow(options, graph, [0])[0][0]).sum() <= 0.75 * 98


@each_random_graph
@pytest.mark.parametrize("centrality", [c.name for c in lcd.centralities().values() if c.weighted])
def test_weighted_centralities_and_seeds_follow_the_formulas(network, centrality):
    network = with_weights(network)
    graph, values = lcd.load(network), twin.centrality(network, centrality)
    assert lcd.find_seeds(graph, centrality, weights=True) == twin.seeds(network, values)


def test_a_cover_by_weights_finds_what_only_they_show():
    network = nx.cycle_graph(24)
    network.add_edges_from((u, (u + step) % 24) for u in range(24) for step in (2, 3))
    for u, v in network.edges:
        network[u][v]["weight"] = 50 if u // 6 == v // 6 else 1
    found = lcd.cover(network, "d", weights=True)
    assert set(found.communities) == {frozenset(range(at, at + 6)) for at in range(0, 24, 6)}
    assert found.weighted and found.options["weights"] and not found.notes
    # Each has 12 heavy edges inside, and 12 light ones that leave.
    assert found.scores["conductance"] == pytest.approx(12 / (2 * 12 * 50 + 12))


def test_a_cover_says_when_weights_could_not_be_used():
    assert "without the weights" in lcd.cover(weighted_karate(), "lcc", weights=True).notes[-1]
    plain, asked = lcd.cover("karate"), lcd.cover("karate", weights=True)
    assert asked.communities == plain.communities and not asked.weighted
    assert "no weights" in asked.notes[-1]


def test_karate_is_covered_as_in_the_papers_figure_2():
    """Section 6.2: members 3 and 9 are in both communities, and five members are in none."""
    first, second = lcd.cover(lcd.load("karate"), "d").communities
    assert first & second == {"3", "9"}
    assert set(map(str, range(1, 35))) - first - second == {"10", "12", "17", "25", "26"}


@pytest.mark.parametrize("centrality", lcd.centralities())
def test_no_community_is_all_of_karate_but_for_one_small_group(centrality):
    assert max(map(len, lcd.cover(lcd.load("karate"), centrality).communities)) < 29


def test_a_ring_of_cliques_is_covered_by_its_cliques():
    found = lcd.cover(lcd.load(nx.ring_of_cliques(8, 6)), "lcc")
    assert set(found.communities) == {frozenset(range(at, at + 6)) for at in range(0, 48, 6)}


@each_random_graph
def test_every_seed_is_covered_and_no_two_communities_could_merge(network):
    found = lcd.cover(lcd.load(network), "lcc")
    for seed, number in zip(found.seeds, found.seed_sets, strict=True):
        assert seed in found.communities[number]
    for larger, smaller in combinations(found.communities, 2):
        assert len(larger) >= len(smaller) > len(larger & smaller) / 0.65


def test_threads_do_not_change_the_cover():
    graph = lcd.generate_lfr(600)
    assert (
        lcd.cover(graph, "de", threads=1).to_dict() == lcd.cover(graph, "de", threads=3).to_dict()
    )


def test_a_node_with_no_edge_is_its_own_community():
    found = lcd.cover(lcd.load(nx.disjoint_union_all(map(nx.complete_graph, [4, 3, 1]))))
    assert found.communities == [{0, 1, 2, 3}, {4, 5, 6}, {7}]
    assert found.notes == []


def test_seeds_that_do_not_grow_are_reported():
    assert "2 seeds did not grow" in lcd.cover(lcd.load("karate"), epsilon=0.9).notes[0]


def test_progress_counts_the_seeds():
    calls = []
    lcd.cover(lcd.load("karate"), "ce", progress=lambda *counts: calls.append(counts))
    assert calls == [(1, 4), (2, 4), (3, 4), (4, 4)]


def test_mean_rank_follows_the_papers_rule():
    def row(name, coverage, conductance):
        unknown = {"two_sided_f1": float("nan"), "overlapping_nmi": float("nan")}
        scores = {"coverage": coverage, "conductance": conductance, "overlapping_modularity": 0.1}
        return {"centrality": name, **unknown, **scores}

    table = rank_covers([row("d", 0.5, 0.3), row("ce", 0.9, 0.1), row("de", 0.9, 0.2)])
    assert table["centrality"].tolist() == ["ce", "de", "d"]
    assert table["mean_rank"].tolist() == pytest.approx([1, 4 / 3, 2])


def test_command_prints_the_librarys_cover(capsys):
    assert main(["cover", "dolphins", "--centrality", "ce", "--set", "cut=lowest", "--json"]) == 0
    expected = lcd.cover(lcd.load("dolphins"), "ce", cut="lowest")
    assert json.loads(capsys.readouterr().out) == expected.to_dict()


def test_command_lists_seeds_and_ranks_centralities(capsys):
    main(["cover", "karate", "--seeds"])
    assert capsys.readouterr().out == "1\n34\n"
    main(["cover", "karate"])
    assert "Seeds: 1, 34\nCommunity 1" in capsys.readouterr().out
    main(["cover", "lesmis", "--centrality", "all"])
    header, *lines = capsys.readouterr().out.splitlines()
    assert {line.split()[0] for line in lines} == set(lcd.centralities())
    assert "Coverage" in header


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["--centrality", "dd"], "no centrality"),
        (["--set", "alpha=1"], "alpha must be"),
        (["--set", "threads=2"], "no option"),
        (["--threads", "0"], "threads must be"),
        (["--centrality", "all", "--seeds"], "one centrality"),
    ],
)
def test_command_names_a_mistake(words, cause, capsys):
    assert main(["cover", "karate", *words]) == 2
    assert cause in capsys.readouterr().err
