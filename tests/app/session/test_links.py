import pytest

import lcd_core as lcd
from lcd_app.session import links, sources
from lcd_app.session.choices import choose
from lcd_app.session.state import Session


def followed(page="explore", **link):
    state = Session.fresh()
    state.page = page
    links.follow(
        state, {key: [value] if isinstance(value, str) else value for key, value in link.items()}
    )
    return state


def test_a_link_restores_graph_nodes_method_and_options():
    link = {"graph": ["dolphins"], "node": ["2", "40"], "method": ["c-mlc"], "omega": ["none"]}
    state = followed(**link)
    assert (state.graph.n_nodes, state.query.tolist()) == (62, [1, 39])
    assert (state.choice.options, state.problems) == ({"omega": None}, [])
    assert links.link_to(state) == link


def test_a_link_restores_compares_panels():
    state = followed("compare", panel=["locd:variant=2,threshold=0.4", "locd", "ppr"])
    assert state.panels[0] == choose("locd", {"threshold": 0.4, "variant": 2})
    assert followed("compare", **links.link_to(state)).panels == state.panels


@pytest.mark.parametrize(("labels", "count"), [(["ppr"], 2), (["no", "nor"], 2), (["ppr"] * 9, 4)])
def test_compare_always_has_two_to_four_panels(labels, count):
    assert len(followed("compare", panel=labels).panels) == count


@pytest.mark.parametrize(
    ("link", "cause"),
    [
        ({"graph": "lesmis", "node": "Valjan"}, "Did you mean 'Valjean'"),
        ({"method": "c-mcl"}, "There is no method 'c-mcl'"),
        ({"method": "ppr", "alpha": "7"}, "alpha must be"),
        ({"method": "ppr", "alfa": "0.5"}, "no option 'alfa'"),
        ({"method": "lfm", "max_work": "10000000000"}, "In the app, max_work is at most"),
        ({"weights": "true"}, "karate has no weights"),
        ({"min_weight": "2"}, "no weights to compare"),
        ({"graph": "lesmis", "min_weight": "nan"}, "min_weight must be a number"),
        ({"method": "ppr", "keep": "1"}, "can't be steered"),
        ({"node": "1", "drop": "1"}, "is the query"),
        ({"keep": "nobody"}, "nobody"),
        ({"cut_at": "1:x"}, "cut_at must be"),
        ({"known_group": "3"}, "at most 2"),
        ({"graph": "upload"}, "uploaded in another visit"),
    ],
)
def test_a_bad_link_names_the_cause_and_still_gives_a_view(link, cause):
    state = followed(**link)
    [problem] = state.problems
    assert cause in problem
    assert len(state.query) == 1


def test_one_bad_option_costs_no_other():
    state = followed(method="ppr", alpha="7", cut="first", utm_source="mail")
    assert (state.choice.options, len(state.problems)) == ({"cut": "first"}, 1)


def test_a_link_cannot_name_a_path(tmp_path):
    (tmp_path / "own.edges").write_text("a b\n")
    state = followed(graph=str(tmp_path / "own.edges"), node="a")
    assert state.graph.title == "karate"
    assert "There is no graph" in state.problems[0]


def test_sessions_share_a_sample_but_not_an_upload(hostile):
    first, second = Session.fresh(), Session.fresh()
    assert first.graph is second.graph
    first.use_own(hostile, "mine.csv")
    links.follow(second, links.link_to(first))
    assert second.graph.title == "karate"


def test_a_generated_graph_does_not_replace_the_upload(hostile, caves):
    state = Session.fresh()
    state.use_own(hostile, "mine.csv")
    state.use_generated(caves, "made.edges")
    state.use_named(sources.UPLOAD)
    assert state.graph is hostile


def test_a_launch_file_does_not_hide_the_sample_of_its_name(monkeypatch, tmp_path):
    monkeypatch.setattr(sources, "_launched", [])
    path = tmp_path / "karate.edges"
    path.write_text("1 2\n")
    sources.set_launch_graph(lcd.load(path), str(path), {})
    assert Session.fresh().graph.n_nodes == followed(graph="karate-file").graph.n_nodes == 2
    assert followed(graph="karate").graph.n_nodes == 34


@pytest.mark.parametrize(
    "link",
    [
        {
            "method": "kith",
            "scale": "2",
            "weights": "true",
            "keep": ["27"],
            "drop": ["28"],
        },
        {"method": "c-mlc", "min_weight": "2.0", "cut_at": ["1:7", "2:3"]},
    ],
)
def test_a_link_holds_weights_steering_and_cuts_and_back_takes_them_away(link):
    plain = {"graph": ["lesmis"], "node": ["56"], "method": [link["method"]]}
    state = followed(**plain | link)
    listed = {key: [value] if isinstance(value, str) else value for key, value in link.items()}
    assert (links.link_to(state), state.problems) == (plain | listed, [])
    links.follow(state, plain)
    assert links.link_to(state) == plain


def test_weights_in_a_link_to_compare_are_for_every_panel():
    state = followed("compare", graph="lesmis", weights="true", panel=["ppr", "hk"])
    assert [choice.label for choice in state.panels] == ["ppr:weights=true", "hk:weights=true"]
