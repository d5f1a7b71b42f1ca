"""What Explore says of an answer, without a browser."""

import json

import networkx as nx
import numpy as np
import pytest
from streamlit.testing.v1 import AppTest

import lcd_core as lcd
from lcd_app.screens.explore import cards
from lcd_app.screens.explore.exports import snippet
from lcd_app.screens.explore.finding import Finding
from lcd_app.screens.explore.kept import overlap_columns
from lcd_app.screens.explore.members import member_columns
from lcd_app.screens.explore.stage_charts import charts_of
from lcd_app.session.findings import Findings
from lcd_app.session.several import detect_several
from lcd_app.session.state import Session
from lcd_app.ui import SITE
from lcd_core.arrays import as_nodes
from lcd_core.drawing.picture import Picture
from lcd_core.drawing.view import view_for
from lcd_core.stages import Curve, HeatMap, Scatter
from tests.graphs import HOSTILE


def read(graph, node, method):
    state = Session.fresh()
    state.use_own(graph, "graph")
    state.use_method(method)
    return Finding(state, lcd.detect(graph, node, method))


@pytest.mark.parametrize("method", lcd.methods())
def test_every_stage_of_every_method_can_be_shown(method, hostile, caves):
    lonely = lcd.load(np.diag([1, 0], 1) + np.diag([1, 0], -1))
    for graph, node in [(hostile, HOSTILE[0]), (caves, 55), (lonely, 2)]:
        finding = read(graph, node, method)
        view = view_for([finding.result])
        for members in finding.result.members:
            columns = member_columns(finding.result, members, None)
            assert {len(column.texts(range(len(members)))) for column in columns} == {len(members)}
        for number, stage in enumerate(finding.result.stages):
            finding.go_to(number)
            panel = finding.panel(view, "")
            assert finding.stage is stage
            assert json.dumps(Picture(view, panel).to_data(), allow_nan=False)
            charts = charts_of(graph, panel)
            assert len(charts) <= sum(isinstance(m, Curve | Scatter | HeatMap) for m in stage.marks)
            assert not any("<img" in repr(chart.to_dict()) for chart in charts)


def test_the_member_table_has_roles_degrees_and_attributes():
    result = lcd.detect(lcd.load("karate"), 9, "solcd")
    table = {c.title: c.values for c in member_columns(result, result.members[0], None)}
    assert table["Node"] == ["1", "3", "9", "31", "33", "34"]
    assert table["Role"][:2] + table["Role"][3:4] == ["May-member", "May-member", "Must-member"]
    assert table["Degree"] == [16, 10, 5, 4, 12, 17]
    assert table["club"][::5] == ["Mr. Hi", "Officer"]


def test_a_community_is_named_by_a_clear_term_until_the_user_names_it():
    network = nx.ring_of_cliques(6, 5)
    nx.set_node_attributes(network, {n: "north" if n < 5 else "south" for n in network}, "side")
    graph = lcd.load(network)
    # All of any other clique are "south" too, but so is nearly everyone.
    assert read(graph, 12, "max-clique").names == ["Community 1"]
    finding = read(graph, 2, "max-clique")
    assert finding.name_of(finding.result.members[0]) == "side: north"
    finding.state.findings.rename(finding.result.members[0], "Ours")
    assert finding.names == ["Ours"]


def test_a_cards_match_is_with_the_querys_own_group_as_on_benchmark():
    graph = lcd.load("football")
    for query in graph.nodes[::5]:
        result = lcd.detect(graph, query, "m")
        [own] = [at for at, group in enumerate(graph.truth) if query in group]
        found, known = result.communities[0], graph.truth[own]
        match = f"match {len(found & known) / len(found | known):.2f} with {graph.truth_names[own]}"
        assert cards.facts(result, 0)[-1][0] == match


def test_a_further_community_is_named_by_the_group_that_it_is_like():
    graph = lcd.load("karate")
    result, officer = lcd.detect(graph, 3), graph.truth[graph.truth_names.index("Officer")]
    [(number, found)] = [(at, c) for at, c in enumerate(result.communities) if "34" in c]
    likeness = len(found & officer) / len(found | officer)
    assert cards.facts(result, number)[-1][0] == f"most like Officer ({likeness:.2f})"


def test_several_cards_come_with_the_score_of_them_all():
    graph = lcd.load("karate")
    scored = lcd.evaluate(graph, methods=["c-mlc"], queries=["9"])["jaccard_f1"][0]
    shown = cards.overall_score(lcd.detect(graph, 9, "c-mlc")).rpartition(" ")[2]
    assert float(shown) == pytest.approx(scored, abs=5e-4)


def test_overlaps_count_the_shared_nodes_most_first():
    graph = lcd.load("karate")
    findings = Findings().on(graph)
    for name, members in {"a": [0, 1, 2, 3], "b": [3, 4], "c": [1, 2, 9], "d": [20]}.items():
        findings.keep(as_nodes(members), name, "")
    rows = zip(*(c.values for c in overlap_columns(graph, findings.communities)), strict=True)
    assert list(rows) == [("a and c", 2, 2 / 5, "2, 3"), ("a and b", 1, 1 / 5, "4")]


def test_the_python_for_several_runs_finds_the_same_communities():
    state = Session.fresh()
    result = detect_several(state.graph, as_nodes([16, 24]), "solcd", {})
    printed = []
    exec(snippet(state, result), {"print": printed.extend})
    assert len(printed) == 2 and set(printed) == set(result.communities)


@pytest.mark.parametrize("node", ["alone", HOSTILE[0]])
def test_every_tab_opens_on_awkward_input(node):
    network = nx.complete_graph(HOSTILE)
    network.add_node("alone")
    nx.set_edge_attributes(
        network, {edge: 1 + at for at, edge in enumerate(network.edges)}, "weight"
    )
    nx.set_node_attributes(network, dict(zip(HOSTILE, HOSTILE[:2] * 9, strict=False)), HOSTILE[1])
    nx.set_node_attributes(network, {HOSTILE[0]: np.inf, HOSTILE[1]: 0.5, "alone": 2.5}, "Degree")
    app = AppTest.from_file(str(SITE / "app.py"), default_timeout=300).run()
    state = app.session_state["lcd-session"]
    state.use_own(lcd.load(network), "graph")
    state.ask([state.graph.index(node)])
    state.findings.keep(state.query, HOSTILE[0], "")
    state.findings.keep(as_nodes([]), "Lost in a new reading", "")
    state.looks.scales = state.looks.correcting = app.session_state["lcd-look-is-open"] = True
    state.looks.colour_by, state.looks.size_by = HOSTILE[1], "an attribute that is gone"
    for tab in ("Members", "About", "Nearby", "Why?", "Export", "Kept"):
        app.session_state["lcd-tab-open"], state.shown.together = tab, tab == "Kept"
        app.run()
        assert not app.exception and not app.error
        assert app.session_state["lcd-tab-open"] == tab
