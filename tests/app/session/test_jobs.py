"""The work that the Seeds and Benchmark pages do beside the page."""

import io
import threading
import zipfile

import pytest

import lcd_core as lcd
from lcd_app.screens.benchmark import generating, plots, runs, tables
from lcd_app.screens.seeds import panels
from lcd_app.screens.seeds.covers import Covers
from lcd_app.session import sources
from lcd_app.session.jobs import Job
from lcd_core.evaluation import summarize
from lcd_core.seeding.tables import members_csv
from lcd_core.stages import Groups


def finished(source="lfr", queries=5, **changes):
    run = runs.Run(runs.Plan(sources.shared(source), ["ppr", "solcd"], queries, **changes))
    assert not run.job.is_running(300)
    return run


def test_a_job_that_nobody_holds_stops():
    ended = threading.Event()

    def forever(status):
        try:
            while True:
                status.report("working")
        finally:
            ended.set()

    Job(forever)
    assert ended.wait(30)


def test_a_mistake_in_a_job_is_its_problem():
    run = finished("karate", keywords={"memberships": "4"})
    assert "Set memberships to one of 1" in run.job.status.problem


def test_scores_are_set_out_by_the_memberships_asked_for():
    run = finished(keywords={"memberships": "1, 2+"})
    summary = summarize(run.table(), ["method", run.axis])
    chart = plots.trend_chart(summary, "nmi", run.titles, run.axis)
    assert [list(line.x) for line in chart.data] == [["1", "2+"]] * 2
    assert list(chart.data[1].error_y.array) == summary["nmi_ci"][1::2].tolist()


def test_without_ground_truth_conductance_is_the_measure():
    rows = finished("lesmis").table()
    assert tables.known_measures(rows) == ["conductance"]
    assert tables.remarks(rows) == ["10 of 10 rows had no known community to be scored against."]


def test_a_run_with_too_many_rows_is_refused(monkeypatch):
    monkeypatch.setattr(runs, "MOST_ROWS", 9)
    assert "use lcd evaluate" in finished().job.status.problem


def test_a_sweep_of_graphs_too_large_for_a_server_is_refused():
    with pytest.raises(lcd.LcdError, match="Lower n"):
        finished(varied="mu", values=["0.1"], settings={"n": 10**7})


def test_the_download_of_a_generated_graph_loads_as_that_graph(tmp_path):
    graph = lcd.generate_lfr(200)
    zipfile.ZipFile(io.BytesIO(generating.zipped(graph))).extractall(tmp_path)
    again = lcd.load(tmp_path / "lfr.edges", truth=tmp_path / "lfr.cmty")
    assert again.indices.tolist() == graph.indices.tolist()
    assert set(again.truth) == set(graph.truth)


def test_stopped_covers_go_on_when_asked_to():
    covers = Covers(lcd.load("dolphins"), {})
    covers.ask(["d"], 0)
    covers.stop()
    assert not covers.ask(["d"], 0)
    covers.rank_all()
    while covers.ask(["d"], 1):
        pass
    assert set(covers.found) == set(lcd.centralities())


def test_a_panel_of_a_large_graph_has_just_the_communities_in_view():
    found = lcd.cover(lcd.generate_lfr(5000), "ce")
    view = panels.view_around(found.graph, [found], panels.seed_of(found, 3))
    [panel] = panels.cover_panels(view, [found], truth=False)
    [groups] = [mark for mark in panel.marks if isinstance(mark, Groups)]
    visible = set(view.names)
    assert found.communities[3] <= visible
    assert set(groups.labels) == {
        f"Community {at + 1}" for at, members in enumerate(found.communities) if members & visible
    }


def test_the_members_file_marks_each_seed_once():
    lines = members_csv(lcd.cover(lcd.load("karate"))).decode().splitlines()
    assert [line for line in lines if line.endswith("True")] == ["1,34,True", "2,1,True"]
