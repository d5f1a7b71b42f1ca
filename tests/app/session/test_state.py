import pytest

import lcd_core as lcd
from lcd_app.session.choices import choose, title_of
from lcd_app.session.state import Session
from lcd_app.session.viewing import Shown
from lcd_core.arrays import as_nodes

TRIANGLES = "a b\nb c\na c\nc d\nd e\ne f\nd f\n"


@pytest.fixture
def state():
    return Session.fresh()


def test_shift_click_never_empties_the_query(state):
    state.ask([0])
    state.toggle(5)
    assert state.query.tolist() == [0, 5]
    state.toggle(0)
    state.toggle(5)
    assert state.query.tolist() == [5]


@pytest.mark.parametrize(
    "change",
    [
        lambda state: state.ask([7]),
        lambda state: state.use_option("width", 1),
        lambda state: state.use_weights(True),
        lambda state: state.steer(5, True),
        lambda state: state.use_min_weight(2),
    ],
)
def test_another_question_resets_all_that_is_shown_but_the_stage(state, change):
    state.use_named("lesmis")
    state.shown.stage, state.shown.singled, state.shown.known_group = "Sweep", 1, 0
    state.move_cut(1, 5)
    change(state)
    assert state.shown == Shown(stage="Sweep")


def test_the_same_question_resets_nothing(state):
    state.move_cut(1, 5)
    state.ask(state.query.tolist())
    state.use_method(state.choice.method)
    state.use_named("karate")
    assert state.shown.cuts == {1: 5}


def test_rulings_and_the_scale_belong_to_one_query(state):
    state.use_method("kith", {"scale": 2, "width": 1})
    state.steer(5, True)
    state.use_method("solcd")
    assert not state.steering
    state.use_method("kith")
    assert state.steering.keep.tolist() == [5]
    state.ask([7])
    assert (bool(state.steering), state.choice.options) == (False, {"width": 1})


def test_undo_takes_back_one_ruling_at_a_time(state):
    for node, belongs in ((5, True), (6, False), (5, False)):
        state.steer(node, belongs)
    assert (state.steering.keep.tolist(), state.steering.drop.tolist()) == ([], [5, 6])
    state.undo_steering()
    assert (state.steering.keep.tolist(), state.steering.drop.tolist()) == ([5], [6])
    with pytest.raises(lcd.NodeError, match="is the query"):
        state.steer(state.query[0], False)


def test_the_weights_switch_outlasts_a_method_but_not_a_graph_without_weights(state):
    state.use_named("lesmis")
    state.use_weights(True)
    state.use_method("ppr")
    state.panels[0] = state.choice
    assert state.choice.label == "ppr:weights=true"
    state.use_named("karate")
    assert state.choice == state.panels[0] == choose("ppr")


def test_the_least_weight_gives_the_graph_that_load_would(state):
    text = "from,to,weight\na,b,1\nb,c,2\nc,a,3\nc,d,0.5\n"
    state.use_own(lcd.load(text), "mine.csv")
    state.use_min_weight(2)
    assert state.graph.to_frame().equals(lcd.load(text, min_weight=2).to_frame())
    assert (state.graph.n_edges, state.graph.n_nodes, state.source.graph.n_edges) == (2, 4, 4)
    state.use_min_weight(0.5)
    assert (state.min_weight, state.graph) == (None, state.source.graph)


def test_findings_stay_with_their_graph_and_follow_names_into_a_new_reading(state):
    state.use_own(lcd.load(TRIANGLES), "mine")
    kept = state.findings.keep(as_nodes([3, 4, 5]), "Right", "by hand")
    state.findings.rename(as_nodes([0, 1, 2]), "Left")
    state.use_named("karate")
    assert not state.findings
    state.use_own(lcd.load("0 a\n" + TRIANGLES), "mine")
    assert state.graph.nodes.take(kept.members if state.findings else []) == ["d", "e", "f"]
    assert state.findings.name_of(as_nodes([1, 2, 3])) == "Left"
    state.use_own(lcd.load("x y\n"), "mine")
    assert state.findings.communities == []
    state.use_own(lcd.load(TRIANGLES), "mine")
    assert state.findings.communities == [kept]


def test_a_title_has_the_options_in_words():
    assert title_of(choose("c-mlc", {"omega": 5})) == "C-MLC (starting neighbours: 5)"
    assert title_of(choose("locd", {"variant": 2, "weights": True})) == (
        "LOCD, with weights (variant 2)"
    )


def test_a_graph_does_not_open_on_an_island(state):
    path = "".join(f"{node} {node + 1}\n" for node in range(10, 17))
    state.use_own(lcd.load("1 2\n1 3\n1 4\n2 3\n2 4\n3 4\n" + path), "mine")
    assert int(state.graph.nodes[int(state.query[0])]) >= 10
