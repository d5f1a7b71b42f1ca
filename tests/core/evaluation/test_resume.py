import csv
import errno
import shutil
import signal
import subprocess
import sys
import time
from dataclasses import replace
from pathlib import Path
from types import SimpleNamespace

import networkx as nx
import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

import lcd_core as lcd
from lcd_app.cli import main
from lcd_core.evaluation import choices, evaluate_lfr, locking

NAMES = ['two\nlines, "quoted"', "=SUM(A1)", "'=SUM(A1)", "-1", "Zoë"]
AWKWARD = lcd.load(nx.cycle_graph(NAMES)).with_truth([NAMES[:3]])


HERE = Path(__file__).parent


def weighted(heaviest):
    network = nx.cycle_graph(NAMES)
    nx.set_edge_attributes(network, 1, "weight")
    network.edges[NAMES[0], NAMES[1]]["weight"] = heaviest
    return lcd.load(network).with_truth([NAMES[:3]])


def run(path, graph=AWKWARD, methods="solcd", **keywords):
    return lcd.evaluate(graph, methods=methods, queries=NAMES, output=path, threads=1, **keywords)


def records(path):
    return pd.read_csv(path, dtype=str).drop(columns="seconds")


def test_a_file_cut_anywhere_resumes_to_the_same_rows(tmp_path):
    whole, cut = tmp_path / "whole.csv", tmp_path / "cut.csv"
    expected, contents = run(whole), whole.read_bytes()
    breaks = [at + 1 for at, byte in enumerate(contents) if byte == ord("\n")]
    for length in [*range(0, len(contents), 37), *breaks]:
        cut.write_bytes(contents[:length])
        assert_frame_equal(run(cut).drop(columns="seconds"), expected.drop(columns="seconds"))
        assert_frame_equal(records(cut), records(whole))


def test_finished_rows_are_not_run_again_and_new_methods_are_added(tmp_path):
    path = tmp_path / "rows.csv"
    first, contents = run(path), path.read_bytes()
    assert_frame_equal(run(path), first, check_exact=True)
    assert path.read_bytes() == contents
    run(path, methods=["ppr", "solcd"])
    assert records(path)["method"].tolist() == ["solcd"] * 5 + ["ppr"] * 5


def test_a_sweep_resumes_with_more_values(tmp_path):
    path = tmp_path / "rows.csv"
    for values in ([0.3], [0.1, 0.3]):
        evaluate_lfr("mu", values, "solcd", settings={"n": 300}, queries=2, output=path)
    assert records(path)["mu"].tolist() == ["0.3", "0.3", "0.1", "0.1"]


def test_no_name_becomes_a_formula(tmp_path):
    run(tmp_path / "rows.csv")
    with (tmp_path / "rows.csv").open(newline="", encoding="utf-8") as file:
        names = [row["query"] for row in csv.DictReader(file)]
    assert names == [NAMES[0], "'=SUM(A1)", "''=SUM(A1)", "-1", "Zoë"]


@pytest.mark.parametrize(
    "change", [{"graph": AWKWARD.with_truth([NAMES])}, {"true_sizes": (1, 2)}, {"lce": True}]
)
def test_another_runs_file_is_left_alone(change, tmp_path):
    path = tmp_path / "rows.csv"
    run(path)
    contents = path.read_bytes()
    with pytest.raises(lcd.LcdError, match="another graph, ground truth or setting"):
        run(path, **change)
    assert path.read_bytes() == contents


@pytest.mark.parametrize(
    ("graph", "weights", "cause"),
    [(weighted(9), True, "other weights"), (weighted(5), False, "rows of ppr with weights")],
)
def test_rows_of_other_weights_are_never_taken(graph, weights, cause, tmp_path):
    path = tmp_path / "rows.csv"
    first, contents = run(path, weighted(5), "ppr", weights=True), path.read_bytes()
    with pytest.raises(lcd.LcdError, match=cause):
        run(path, graph, "ppr", weights=weights)
    assert_frame_equal(run(path, weighted(5), "ppr", weights=True), first, check_exact=True)
    assert path.read_bytes() == contents


def test_rows_of_an_older_revision_are_kept_apart_and_said(tmp_path, monkeypatch):
    path = tmp_path / "rows.csv"
    first = run(path, methods=["ppr", "solcd"])
    before = pd.read_csv(path)
    revised = {**lcd.methods(), "ppr": replace(lcd.methods()["ppr"], revision=9)}
    monkeypatch.setattr(choices, "get_method", revised.get)
    with pytest.warns(UserWarning, match=r"5 rows from another revision of ppr"):
        second = run(path, methods=["ppr", "solcd"])
    after = pd.read_csv(path)
    assert after["method"].tolist() == ["ppr (revision 1)", "solcd"] * 5 + ["ppr"] * 5
    assert_frame_equal(after[:10].drop(columns="method"), before.drop(columns="method"))
    assert (second["seconds"] == first["seconds"])[1::2].all()
    assert second["seconds"][::2].tolist() == pytest.approx(after["seconds"][10:].tolist())
    contents = path.read_bytes()
    assert run(path, methods=["ppr", "solcd"]).attrs["notes"] == []
    assert path.read_bytes() == contents


def test_only_the_corrected_form_of_a_method_has_a_new_revision():
    assert [each.revision for each in choices.parse_choices(["c-mlc", "c-mlc:diffusion=hk"])] == [
        1,
        2,
    ]


def test_a_version_1_file_goes_on_where_the_graph_now_has_weights(tmp_path):
    path = Path(shutil.copy(HERE / "version1_lesmis.csv", tmp_path))
    then, graph = path.read_bytes(), lcd.load("lesmis")
    graph = replace(graph, weights=graph.indices * 0 + 2.0)
    lcd.evaluate(graph, methods=["solcd", "ppr:weights=true"], queries=2, output=path)
    assert path.read_bytes().startswith(then)
    assert records(path)["method"].tolist() == ["solcd"] * 2 + ["ppr:weights=true"] * 2


def test_a_version_1_sweep_goes_on(tmp_path):
    path = shutil.copy(HERE / "version1_sweep.csv", tmp_path)
    evaluate_lfr("mu", [0.3, 0.5], "solcd", settings={"n": 300}, queries=2, output=path)
    assert records(path)["mu"].tolist() == ["0.3", "0.3", "0.5", "0.5"]


def test_a_last_row_without_its_line_end_is_kept(tmp_path):
    path = tmp_path / "rows.csv"
    run(path)
    contents = path.read_bytes()
    path.write_bytes(contents.rstrip())
    run(path, methods="ppr")
    assert path.read_bytes().startswith(contents)


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [(b",-1,", b',"-1,', "damaged row"), (b",v2-", b",v3-", "version 3, from a later release")],
)
def test_a_file_that_cannot_be_read_whole_is_left_alone(old, new, cause, tmp_path):
    path = tmp_path / "rows.csv"
    run(path)
    path.write_bytes(changed := path.read_bytes().replace(old, new))
    with pytest.raises(lcd.LcdError, match=cause):
        run(path)
    assert path.read_bytes() == changed


def test_the_lock_on_windows(tmp_path, monkeypatch):
    """A stand-in for msvcrt, which fails with EACCES on bytes that are locked."""
    held = []

    def lock_bytes(descriptor, mode, count):
        if held:
            raise OSError(errno.EACCES, "Permission denied")
        held.append((mode, count))

    monkeypatch.setitem(sys.modules, "msvcrt", SimpleNamespace(locking=lock_bytes, LK_NBLCK=2))
    monkeypatch.setattr(locking, "sys", SimpleNamespace(platform="win32"))
    with pytest.raises(lcd.LcdError, match="Another run"):
        run(tmp_path / "rows.csv", progress=lambda *_: run(tmp_path / "rows.csv"))
    assert held == [(2, 1)]
    assert len(records(tmp_path / "rows.csv")) == 1


def test_a_foreign_file_is_left_alone(tmp_path):
    path = tmp_path / "thesis.csv"
    path.write_text("a,b")
    with pytest.raises(lcd.LcdError, match="something other"):
        run(path)
    assert path.read_text() == "a,b"


def test_two_runs_cannot_share_a_file(tmp_path):
    with pytest.raises(lcd.LcdError, match="Another run"):
        run(tmp_path / "rows.csv", progress=lambda *_: run(tmp_path / "rows.csv"))


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGKILL])
def test_an_interrupted_command_loses_and_repeats_nothing(stop, tmp_path):
    path = tmp_path / "rows.csv"
    words = ["evaluate", "--sweep", "n=1500", "--method", "solcd", "--queries", "all"]
    command = [sys.executable, "-m", "lcd_app", *words, "--output", str(path)]
    with subprocess.Popen(
        command, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.default_int_handler)
    ) as process:
        while process.poll() is None and not (path.exists() and path.stat().st_size > 3000):
            time.sleep(0.002)
        process.send_signal(stop)
    kept = path.read_bytes()
    assert 5 < kept.count(b"\n") < 1500
    assert main(command[3:]) == 0
    assert path.read_bytes().startswith(kept)
    assert records(path)["query"].tolist() == [str(node) for node in range(1, 1501)]
