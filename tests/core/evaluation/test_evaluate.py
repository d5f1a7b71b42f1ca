import threading
from statistics import fmean

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from pandas.testing import assert_frame_equal
from pytest import approx

import lcd_core as lcd
from lcd_app.cli import main
from lcd_core.evaluation import evaluate_lfr, measures, rows, summarize
from lcd_core.evaluation.experiment import Experiment, one_graph
from lcd_core.evaluation.summary import worst_rows
from lcd_core.parallel.workers import map_in_order

KARATE = lcd.load("karate")
LFR = lcd.generate_lfr(400, om=3)


def test_rows_hold_the_measures_of_each_answer():
    methods = ["c-mlc", ("ppr", {"cut": "first"})]
    table = lcd.evaluate(LFR, methods=methods, queries=20, memberships="1,3")
    assert table["method"].tolist() == ["c-mlc", "ppr:cut=first"] * 40
    for row in table.itertuples():
        options = {"method": "ppr", "cut": "first"} if ":" in row.method else {"method": "c-mlc"}
        found = lcd.detect(LFR, row.query, **options).communities
        true = [members for members in LFR.truth if row.query in members]
        assert (row.n_found, row.n_true, row.error) == (len(found), len(true), "")
        for name in ("jaccard_f1", "precision", "recall", "f_score", "f1", "f2", "count_error"):
            assert getattr(row, name) == approx(getattr(measures, name)(found, true))
        assert row.nmi == approx(measures.nmi(found, true, 400))
        assert row.size == approx(fmean(map(len, found)))
        assert row.conductance == approx(fmean(measures.conductance(LFR, each) for each in found))


def test_threads_do_not_change_the_rows():
    one, three = (lcd.evaluate(LFR, None, "c-mlc", threads=count) for count in (1, 3))
    assert_frame_equal(one.drop(columns="seconds"), three.drop(columns="seconds"))


def test_two_threads_work_at_once():
    both_here = threading.Barrier(2, timeout=30)
    arrivals = map_in_order(lambda *_: [both_here.wait()], KARATE, [0, 1], threads=2)
    assert sorted(arrivals) == [0, 1]


def test_a_stopped_run_leaves_no_thread_behind():
    experiment = Experiment(one_graph(LFR), "ppr", queries="all", threads=2)
    stream = experiment.rows()
    next(stream)
    stream.close()
    assert (experiment.done, experiment.total) == (1, 400)
    assert not [thread for thread in threading.enumerate() if thread.name.startswith("lcd_")]


def test_truth_may_cover_part_of_the_graph_in_any_collection():
    truth = ((1, 2, 3), [3, 4, "nobody"], {1, 2, 3})
    drawn = lcd.evaluate(KARATE, iter(truth), "solcd")
    assert dict(zip(drawn["query"], drawn["n_true"], strict=True)) == {
        "1": 1,
        "2": 1,
        "3": 2,
        "4": 1,
    }
    outside = lcd.evaluate(KARATE, truth, "solcd", queries=[34])
    assert outside["jaccard_f1"].isna().all()
    assert outside["conductance"].notna().all()


@pytest.mark.parametrize("kind", [int, float, np.int64])
def test_truth_of_numbers_scores_as_its_text_does(kind):
    numbers = [[kind(int(name)) for name in group] for group in KARATE.truth]
    expected, table = (lcd.evaluate(KARATE, truth, "solcd") for truth in (None, numbers))
    assert expected["jaccard_f1"].min() > 0
    assert_frame_equal(table.drop(columns="seconds"), expected.drop(columns="seconds"))


def test_truth_that_barely_matches_is_said(tmp_path, capsys):
    strangers = [[1, 2, *range(100, 110)]]
    for graph, truth in ((KARATE, strangers), (KARATE.with_truth(strangers), None)):
        with pytest.warns(UserWarning, match="10 members"):
            lcd.evaluate(graph, truth, "solcd")
    assert lcd.evaluate(KARATE.with_truth(strangers), [[1, 2, 99]], "solcd").attrs["notes"] == []
    path = tmp_path / "truth.cmty"
    path.write_text(" ".join(map(str, strangers[0])))
    assert main(["evaluate", "karate", "--truth", str(path), "--method", "solcd"]) == 0
    assert capsys.readouterr().err.count("10 members") == 1


def test_with_weights_the_answers_and_the_conductance_go_by_them():
    network = nx.karate_club_graph()
    graph = lcd.load(network)
    table = lcd.evaluate(graph, methods=["ppr", "ocs"], queries=[0, 24], weights=True)
    for row in table.itertuples():
        found = lcd.detect(graph, row.query, row.method, weights=True).communities
        by_weight = [nx.conductance(network, members, weight="weight") for members in found]
        assert (row.size, row.conductance) == approx((fmean(map(len, found)), fmean(by_weight)))
        assert ("no weighted form" in row.notes) == (row.method == "ocs")


def test_one_method_can_be_set_against_itself_with_weights():
    graph = lcd.load(nx.karate_club_graph())

    def conductances(methods, **keywords):
        return lcd.evaluate(graph, None, methods, queries=[0], **keywords)["conductance"].tolist()

    plain, weighted = conductances("ppr") + conductances("ppr", weights=True)
    assert plain != weighted
    assert conductances(["ppr", "ppr:weights=true"]) == [plain, weighted]
    assert conductances(["ppr", "ppr:weights=false"], weights=True) == [weighted, plain]


def test_a_sweep_of_an_option_is_that_method_at_each_value():
    sweep = {"locd.alpha": [0.1, 1]}
    table = lcd.evaluate(LFR, methods=["locd:variant=5", "ppr"], queries=3, sweep=sweep)
    labels = ["locd:variant=5,alpha=0.1", "locd:variant=5,alpha=1.0", "ppr"]
    by_hand = lcd.evaluate(LFR, methods=labels, queries=3).drop(columns="seconds")
    assert_frame_equal(table[by_hand.columns], by_hand)
    assert table["base_method"].tolist() == ["locd:variant=5", "locd:variant=5", "ppr"] * 3
    assert table["alpha"].fillna(0).tolist() == [0.1, 1, 0] * 3


def test_covers_across_a_sweep_are_those_of_each_graph(tmp_path):
    path = tmp_path / "covers.csv"
    words = ["--sweep", "mu=0.1,0.4", "--lfr", "n=300", "--covers", "ce,d", "-o", str(path)]
    assert main(["evaluate", *words]) == 0
    table, alone = pd.read_csv(path), lcd.cover(lcd.generate_lfr(300, mu=0.4), "ce")
    assert table["mu"].tolist() == [0.1, 0.1, 0.4, 0.4]
    assert table.loc[2, list(alone.scores)].tolist() == approx(list(alone.scores.values()))


def test_true_sizes_leave_out_other_communities():
    table = lcd.evaluate(KARATE, [[1, 2], [1, 2, 3]], "solcd", queries=[1], true_sizes=(3, 9))
    assert table["n_true"].tolist() == [1]


def test_queries_are_drawn_for_each_number_of_memberships():
    table = lcd.evaluate(LFR, methods="solcd", queries=5, memberships=[1, "2+"])
    assert table["n_true"].tolist() == [1] * 5 + [3] * 5


def test_drawing_repeats_and_more_queries_keep_the_earlier_ones():
    def drawn(count, state):
        return lcd.evaluate(LFR, None, "solcd", queries=count, random_state=state)["query"].tolist()

    assert drawn(5, 1) == drawn(9, 1)[:5] != drawn(5, 2)


def test_queries_from_a_file(tmp_path):
    path = tmp_path / "queries.txt"
    path.write_text("# who\nNew York\n\nOslo, Rome\nOslo\nLima Atlantis\n", encoding="utf-8-sig")
    graph = lcd.load(nx.path_graph(["New York", "Oslo", "Rome", "Lima"]))
    table = lcd.evaluate(graph, methods="solcd", queries=path)
    assert table["query"].tolist() == ["New York", "Oslo", "Rome", "Lima", "Atlantis"]
    assert table["error"].str.contains("no node 'Atlantis'").tolist() == [False] * 4 + [True]


def test_a_query_that_fails_is_a_row_that_scores_0(monkeypatch):
    def detect_at(graph, query, *rest, real=rows.detect_at):
        if query[0] == 0:
            raise MemoryError("too large")
        return real(graph, query, *rest)

    monkeypatch.setattr(rows, "detect_at", detect_at)
    table = lcd.evaluate(KARATE, methods="solcd", queries=[34, 1, 12])
    assert table["error"].tolist() == ["", "MemoryError: too large", ""]
    assert table["jaccard_f1"][1] == 0
    assert worst_rows(table, "jaccard_f1", 2)["query"].tolist() == ["1", "12"]
    [line] = summarize(table).itertuples()
    assert (line.queries, line.failed) == (3, 1)
    assert line.jaccard_f1 == pytest.approx(table["jaccard_f1"].sum() / 3)


def test_lce_and_lcu_on_a_clique():
    table = lcd.evaluate(lcd.load(nx.complete_graph(4)), methods="solcd", lce=True)
    assert summarize(table)[["lce", "lcu"]].values.tolist() == [[1, 1 / 4]]


def test_a_sweep_scores_each_generated_graph():
    table = evaluate_lfr("mu", [0.1, 0.5], "ppr", settings={"n": 300}, queries=8)
    alone = lcd.evaluate(lcd.generate_lfr(300, mu=0.5), methods="ppr", queries=8)
    assert table["mu"].tolist() == [0.1] * 8 + [0.5] * 8
    assert table["jaccard_f1"].tolist()[8:] == alone["jaccard_f1"].tolist()


@pytest.mark.parametrize(
    ("keywords", "cause"),
    [
        ({"methods": []}, "No method was chosen"),
        ({"methods": ["prr"]}, "Did you mean 'ppr'"),
        ({"methods": ["ppr:alpha=7"]}, "alpha must be"),
        ({"methods": ["ppr:alpha"]}, "key=value"),
        ({"methods": [3]}, "is no method"),
        ({"queries": 0}, "queries must be"),
        ({"queries": []}, "empty"),
        ({"queries": "missing.txt"}, "can't be read"),
        ({"memberships": 4}, "Set memberships to one of 1"),
        ({"memberships": "two"}, "memberships must be"),
        ({"queries": [1], "memberships": 1}, "drawn queries"),
        ({"true_sizes": (9, 3)}, "least and a greatest"),
        ({"true_sizes": (2, 3)}, "Widen"),
        ({"truth": [["a", "b"]]}, "No node of the ground truth"),
        ({"random_state": -1}, "random_state must be"),
        ({"weights": "heavy"}, "weights must be"),
        ({"sweep": {"alfa": [0.5]}}, "Did you mean 'alpha'"),
        ({"sweep": {"locd.alpha": [0.5]}}, "None of the chosen"),
        ({"sweep": {"alpha": []}}, "no values"),
        ({"sweep": {"alpha": [7]}}, "alpha must be"),
        ({"sweep": "alpha"}, "one option with its values"),
        ({"client": 8786}, "no scheduler's address"),
    ],
)
def test_mistakes_are_named(keywords, cause):
    with pytest.raises(lcd.LcdError, match=cause):
        lcd.evaluate(KARATE, **{"methods": "ppr", **keywords})


def test_command_prints_a_summary_and_writes_the_rows(tmp_path, capsys):
    methods = ["ppr:alpha=0.8,cut=first", "solcd"]
    path = tmp_path / "rows.csv"
    words = [
        "evaluate",
        "karate",
        "--method",
        ",".join(methods),
        "--queries",
        "all",
        "-o",
        str(path),
    ]
    assert main(words) == 0
    expected = lcd.evaluate(KARATE, methods=methods, queries="all")
    assert pd.read_csv(path)["nmi"].tolist() == pytest.approx(expected["nmi"].tolist())
    line = capsys.readouterr().out.splitlines()[2].split()
    assert line[:3] == ["solcd", "34", f"{expected['jaccard_f1'][1::2].mean():.3f}"]


def test_command_sweeps(capsys):
    assert main(["evaluate", "--sweep", "om=2,4", "--lfr", "n=300", "--method", "solcd"]) == 0
    lines = capsys.readouterr().out.splitlines()
    assert [line.split()[:2] for line in lines[1:]] == [["solcd", "2"], ["solcd", "4"]]


def test_command_sweeps_an_option_and_says_what_became_of_weights(capsys):
    words = ["karate", "--method", "ppr,ocs", "--sweep", "cut=first,lowest", "--weights"]
    assert main(["evaluate", *words, "--queries", "2"]) == 0
    _, *lines, unweighted, ignoring = capsys.readouterr().out.splitlines()
    assert [line.split()[0] for line in lines] == ["ppr:cut=first", "ppr:cut=lowest", "ocs"]
    assert unweighted == "6 of 6 rows asked for weights, but the graph has none."
    assert lcd.methods()["ocs"].title in ignoring


@pytest.mark.parametrize(
    "words", [[], ["karate", "--sweep", "mu=0.1"], ["--sweep", "mu=2"], ["--sweep", "nu=1"]]
)
def test_command_names_a_mistake(words, capsys):
    assert main(["evaluate", *words]) == 2
    assert capsys.readouterr().err.count("\n") == 1
