"""What the Benchmark page runs, without a browser."""

import io
import threading
import tracemalloc
import zipfile

import networkx as nx
import pandas as pd
import pytest

import lcd_core as lcd
from lcd_app.screens.benchmark import generating, plots, runs, tables
from lcd_app.screens.benchmark.plan import SWEPT_SETTINGS, Kind, Plan, Queries, Weights
from lcd_app.screens.benchmark.runs import AT, SERIES
from lcd_app.session import limits
from lcd_app.session.state import Session
from lcd_core.evaluation.measures import MEASURES
from lcd_core.evaluation.summary import remarks, summarize
from lcd_core.generators.lfr_settings import LfrSettings
from lcd_core.options import declared


def on(graph):
    state = Session.fresh()
    state.use_own(lcd.load(graph), "graph")
    return state


def finished(state=None, **changes):
    run = runs.start(
        Plan(**{"methods": ["ppr", "solcd"], "count": 5, **changes}), state or on("lfr")
    )
    assert not run.job.is_running(300)
    return run


def chart_of(run, measure="nmi"):
    summary = summarize(run.table(), [SERIES, AT])
    return summary, plots.trend_chart(summary, measure, "", run.titles, run.axis)


def test_a_mistake_in_a_job_is_its_problem():
    run = finished(on("karate"), queries=Queries.BY_GROUPS, memberships="4")
    assert "Set memberships to one of 1" in run.job.status.problem


def test_scores_are_set_out_by_the_memberships_asked_for():
    summary, chart = chart_of(finished(queries=Queries.BY_GROUPS))
    assert [list(line.x) for line in chart.data] == [["1", "2+"]] * 2
    assert list(chart.data[1].error_y.array) == summary["nmi_ci"][1::2].tolist()


def test_an_options_values_make_a_line_and_another_method_a_level_one():
    run = finished(kind=Kind.OPTION, option="ppr.alpha", typed={"ppr.alpha": "0.9, 0.5"})
    swept, level = chart_of(run)[1].data
    methods = ["ppr:alpha=0.5", "ppr:alpha=0.9", "solcd"]
    low, high, other = summarize(lcd.evaluate(run.graph, methods=methods, queries=5))["nmi"]
    assert (list(swept.x), list(swept.y)) == ([0.5, 0.9], [low, high])
    assert list(level.y) == [other, other]
    assert pd.read_csv(io.BytesIO(run.csv()))["alpha"][:2].tolist() == [0.9, 0.5]


def test_the_values_offered_for_every_option_and_setting_are_allowed():
    plan = Plan(methods=list(lcd.methods()))
    for swept, option in plan.options().items():
        values = [option.parse(word) for word in plan.values(swept)]
        assert len(values) > 1, swept
        for value in values:
            limits.check_options({option.name: value})
    assert {*SWEPT_SETTINGS, "weights"} == set(declared(LfrSettings))
    for setting in SWEPT_SETTINGS:
        for value in plan.values(setting):
            generating.checked_for_app({setting: value})


def test_covers_are_set_out_along_the_sweep():
    plan = {"centralities": ["ce"], "typed": {"mu": "0.4 0.1"}, "lfr": {"n": 300}}
    run = finished(kind=Kind.COVERS, **plan)
    table = tables.cover_table(run.table(), "coverage", run)
    covers = [lcd.cover(lcd.generate_lfr(300, mu=mu), "ce") for mu in (0.1, 0.4)]
    assert table["F1"].tolist() == [found.scores["two_sided_f1"] for found in covers]


@pytest.mark.parametrize(
    ("weights", "labels"),
    [
        (Weights.ON, ["ppr:weights=true", "ocs"]),
        (Weights.BOTH, ["ppr", "ppr:weights=true", "ocs"]),
    ],
)
def test_weights_are_used_where_the_graph_and_the_method_have_them(weights, labels):
    plan = Plan(methods=["ppr", "ocs"], weights=weights)
    assert [each.label for each in plan.choices(lcd.load(nx.karate_club_graph()))] == labels
    assert [each.label for each in plan.choices(lcd.load("karate"))] == ["ppr", "ocs"]


def test_without_ground_truth_conductance_is_the_measure():
    rows = finished(on("lesmis")).table()
    assert tables.known_measures(rows, MEASURES) == ["conductance"]
    assert remarks(rows) == ["10 of 10 rows had no known community to be scored against."]


def test_a_run_with_too_many_rows_is_refused(monkeypatch):
    monkeypatch.setattr(runs, "MOST_ROWS", 9)
    assert "use lcd evaluate" in finished().job.status.problem


def test_a_swept_option_keeps_to_the_apps_limits():
    with pytest.raises(lcd.LcdError, match="In the app, max_size"):
        finished(kind=Kind.OPTION, methods=["m"], option="m.max_size", typed={"m.max_size": "1e7"})


@pytest.mark.parametrize(
    "settings",
    [
        {"n": 200_000_000, "max_degree": 100_000_000},
        {"n": 10**6, "average_degree": 1000, "max_degree": 900_000},
        {"n": 10**6, "on": 10**6, "om": 1000},
    ],
)
def test_a_graph_too_large_for_a_server_is_refused_before_it_takes_memory(settings):
    state = on("karate")
    tracemalloc.start()
    try:
        with pytest.raises(lcd.LcdError, match="use lcd generate"):
            finished(state, kind=Kind.GRAPHS, lfr=settings)
        assert tracemalloc.get_traced_memory()[1] < 1_000_000
    finally:
        tracemalloc.stop()


def test_a_run_that_its_page_lets_go_of_ends():
    before = set(threading.enumerate())
    run = runs.start(Plan(Kind.GRAPHS, ["ppr"], count=1000, lfr={"n": 5000}), on("karate"))
    rows, total, threads = run.rows, 5 * 1000, set(threading.enumerate()) - before
    del run
    for thread in threads:
        thread.join(60)
    assert len(rows) < total
    assert not any(thread.is_alive() for thread in threads)


def test_the_download_of_a_generated_graph_loads_as_that_graph(tmp_path):
    graph = lcd.generate_lfr(200)
    zipfile.ZipFile(io.BytesIO(generating.zipped(graph))).extractall(tmp_path)
    again = lcd.load(tmp_path / "lfr.edges", truth=tmp_path / "lfr.cmty")
    assert again.indices.tolist() == graph.indices.tolist()
    assert set(again.truth) == set(graph.truth)
