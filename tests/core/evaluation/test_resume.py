import csv
import signal
import subprocess
import sys
import time

import networkx as nx
import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

import lcd_core as lcd
from lcd_app.cli import main
from lcd_core.evaluation import evaluate_lfr

NAMES = ['two\nlines, "quoted"', "=SUM(A1)", "'=SUM(A1)", "-1", "Zoë"]
AWKWARD = lcd.load(nx.cycle_graph(NAMES)).with_truth([NAMES[:3]])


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
