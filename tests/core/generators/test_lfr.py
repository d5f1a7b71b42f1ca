import random
from collections import Counter

import numpy as np
import pytest
from pytest import approx

import lcd_core as lcd
from lcd_app.cli import main
from lcd_core.graph.fingerprint import fingerprint

SEEDING_PAPER = {"n": 2000, "average_degree": 20, "max_degree": 120, "min_community": 60}
S_MLC_G3 = {
    "on": 20,
    "average_degree": 5,
    "max_degree": 15,
    "min_community": 3,
    "max_community": 20,
}


def edges(graph):
    return [(u, v) for u in range(graph.n_nodes) for v in graph.at.adjacent(u).tolist()]


def mixing(graph):
    held = [set(graph.true_sets.holding(node).tolist()) for node in range(graph.n_nodes)]
    return np.mean([held[u].isdisjoint(held[v]) for u, v in edges(graph)])


def assert_sound(graph, settings):
    pairs = edges(graph)
    assert pairs == sorted({(v, u) for u, v in pairs if u != v})
    assert np.diff(graph.indptr).max() <= settings.get("max_degree", 50)
    sizes = list(map(len, graph.truth))
    assert sizes == graph.true_sets.sizes.tolist()
    assert settings.get("min_community", 20) <= min(sizes)
    assert max(sizes) <= settings.get("max_community", 100)
    on = settings.get("on", graph.n_nodes // 10)
    memberships = Counter(np.bincount(graph.true_sets.members).tolist())
    assert memberships == Counter({1: graph.n_nodes - on}) + Counter({settings.get("om", 2): on})


@pytest.mark.parametrize(
    "settings",
    [
        {"n": 3000, "mu": 0.1},
        {"n": 3000, "mu": 0.4, "om": 8},
        {"n": 3000, "mu": 1.0, "on": 0},
        {"n": 3000, "mu": 0.3, "on": 3000, "om": 3},
        {**SEEDING_PAPER, "mu": 0.0, "om": 3},
        {**S_MLC_G3, "mu": 0.0},
    ],
)
def test_a_graph_is_what_was_asked_for(settings):
    graph = lcd.generate_lfr(**settings)
    assert_sound(graph, settings)
    degrees = np.diff(graph.indptr)
    assert degrees.min() >= 1
    assert degrees.mean() == approx(settings.get("average_degree", 10), rel=0.05)
    assert mixing(graph) == approx(settings["mu"], abs=0.01)


@pytest.mark.parametrize("seed", range(40))
def test_odd_settings_give_a_sound_graph_or_a_reason(seed):
    pick = random.Random(seed).choice
    n, smallest = pick([12, 40, 150]), pick([2, 5, 10])
    settings = {
        "mu": pick([0, 0.2, 0.9]),
        "on": pick([0, 3, n]),
        "om": pick([1, 2, 5]),
        "average_degree": pick([2, 4]),
        "max_degree": pick([4, 8]),
        "min_community": smallest,
        "max_community": min(n, smallest + pick([0, 7, 200])),
    }
    try:
        graph = lcd.generate_lfr(n, **settings)
    except lcd.LcdError as error:
        assert any(name in str(error) for name in settings)
    else:
        assert_sound(graph, settings)


def test_degrees_and_sizes_follow_their_power_laws():
    graph = lcd.generate_lfr(60_000, mu=0.5, degree_exponent=2.5, size_exponent=2)

    def slope(values, low, high):
        counts = np.bincount(values)[low:high]
        return np.polyfit(np.log(np.arange(low, high)), np.log(counts), 1)[0]

    assert slope(np.diff(graph.indptr), 8, 40) == approx(-2.5, abs=0.1)
    assert slope(graph.true_sets.sizes, 20, 60) == approx(-2, abs=0.35)


def test_the_random_state_fixes_the_graph():
    first, again, other = (lcd.generate_lfr(300, random_state=state) for state in (1, 1, 2))
    assert edges(first) == edges(again) != edges(other)
    assert first.truth == again.truth


def test_a_seed_gives_the_graph_of_the_first_release():
    """The digests are those that release 0.1.0 prints."""
    assert fingerprint(lcd.generate_lfr()) == "fc635b6fa544"
    assert fingerprint(lcd.generate_lfr(500, mu=0.4, om=4, random_state=7)) == "3bda3b247de5"


def inner_degrees(graph):
    """For each community and node, the node's neighbours in it if it is a member."""
    held = np.zeros((len(graph.true_sets), graph.n_nodes))
    for number, members in enumerate(graph.true_sets):
        held[number, members] = 1
    return held, held @ graph.to_scipy() * held


def test_each_node_and_not_just_the_mean_has_the_mixing():
    graph = lcd.generate_lfr(2000, mu=0.3, on=0)
    inner, degrees = inner_degrees(graph)[1].sum(axis=0), np.diff(graph.indptr)
    assert np.mean(abs(inner - 0.7 * degrees) < 1) > 0.95  # Rounding, and a few that don't fit.


def test_an_overlapping_node_splits_its_edges_evenly():
    held, inner = inner_degrees(lcd.generate_lfr(2000, mu=0.2, on=40, om=3, average_degree=20))
    shares = [inner[held[:, node] > 0, node] for node in np.flatnonzero(held.sum(axis=0) == 3)]
    assert np.mean([np.ptp(each) <= 1 for each in shares]) > 0.85


def test_edges_between_communities_fall_at_random():
    """As in a configuration model, two communities share edges by the product of their ends."""
    graph = lcd.generate_lfr(2000, mu=0.5, on=0, average_degree=20)
    held, _ = inner_degrees(graph)
    between = held @ graph.to_scipy() @ held.T
    np.fill_diagonal(between, 0)
    ends, pairs = between.sum(axis=0), np.triu_indices(len(held), 1)
    expected = np.outer(ends, ends)[pairs]
    expected *= between[pairs].sum() / expected.sum()
    assert np.mean((between[pairs] - expected) ** 2 / expected) == approx(1, abs=0.25)


@pytest.mark.parametrize(
    ("settings", "mu_w", "beta"),
    [
        ({"weights": True, "mu": 0.3}, 0.3, 1.5),
        ({"mu": 0.5, "mu_w": 0.1}, 0.1, 1.5),
        ({"mu": 0.2, "mu_w": 0.4, "beta": 1.0, "om": 4}, 0.4, 1.0),
    ],
)
def test_weights_have_the_strengths_and_the_mixing_asked_for(settings, mu_w, beta):
    graph = lcd.generate_lfr(average_degree=20, **settings)
    plain = {name: settings[name] for name in ("mu", "om") if name in settings}
    assert fingerprint(graph, False) == fingerprint(lcd.generate_lfr(average_degree=20, **plain))
    matrix, held = graph.to_scipy().toarray(), inner_degrees(graph)[0]
    assert graph.weights.min() > 0
    assert (matrix == matrix.T).all()
    strengths = matrix.sum(axis=0)
    assert np.median(abs(strengths / np.diff(graph.indptr) ** beta - 1)) < 0.05
    assert matrix[held.T @ held == 0].sum() / strengths.sum() == approx(mu_w, abs=0.02)


@pytest.mark.parametrize("settings", [{"mu": 0, "mu_w": 1}, {"mu_w": 0}, {"beta": 5}, {"beta": 0}])
def test_aims_that_cannot_be_met_still_give_positive_weights(settings):
    weights = lcd.generate_lfr(300, **settings).weights
    assert 0 < weights.min() <= weights.max() < np.inf


@pytest.mark.parametrize(
    ("settings", "remedy"),
    [
        ({"mu": 1.5}, "mu must be"),
        ({"n": 40}, "max_degree is 50"),
        ({"n": 80}, "max_community is 100"),
        ({"on": 2000}, "Lower on"),
        ({"om": 80, "on": 1}, "Lower om"),
        ({"average_degree": 60}, "Lower average_degree"),
        ({"average_degree": 1.5}, "Raise average_degree"),
        ({"min_community": 200}, "Lower min_community"),
        ({"max_community": 22}, "Raise max_community to 46"),
        ({"min_community": 60, "max_community": 60}, "add up"),
        ({"n": 10**8, "average_degree": 40}, "Lower n"),
        ({"min_community": 2, "size_exponent": 4}, "Raise min_community"),
        ({"k": 10}, "no option 'k'"),
    ],
)
def test_impossible_settings_name_the_one_to_change(settings, remedy):
    with pytest.raises(lcd.LcdError, match=remedy):
        lcd.generate_lfr(**settings)


@pytest.mark.parametrize("name", ["lfr.edges", "lfr.lcd"])
def test_command_writes_the_librarys_graph(name, tmp_path):
    path = tmp_path / name
    assert main(["generate", str(path), "--n", "300", "--om", "3", "--seed", "5"]) == 0
    written = lcd.load(path, truth=tmp_path / "lfr.cmty" if path.suffix == ".edges" else None)
    expected = lcd.generate_lfr(300, om=3, random_state=5)
    assert edges(written) == edges(expected)
    assert set(written.truth) == set(expected.truth)


@pytest.mark.parametrize("name", ["lfr.edges", "lfr.lcd"])
def test_command_writes_the_weights(name, tmp_path):
    assert main(["generate", str(tmp_path / name), "--n", "300", "--weights"]) == 0
    expected = lcd.generate_lfr(300, weights=True).weights
    assert lcd.load(tmp_path / name).weights.tolist() == expected.tolist()


def test_command_replaces_a_file_only_when_told_to(tmp_path, capsys):
    mine = tmp_path / "lfr.cmty"
    mine.write_text("mine")
    assert main(["generate", str(tmp_path / "lfr")]) == 2
    assert "--force" in capsys.readouterr().err
    assert mine.read_text() == "mine"
    assert main(["generate", str(tmp_path / "lfr"), "--force"]) == 0
    assert sorted(path.name for path in tmp_path.iterdir()) == ["lfr.cmty", "lfr.edges"]
