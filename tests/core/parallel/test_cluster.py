"""A real scheduler and two worker processes, all on loopback."""

import os
import signal
import socket
import sys
from dataclasses import replace

import dask
import pytest
from distributed import Client, LocalCluster
from pandas.testing import assert_frame_equal

import lcd_core as lcd
from lcd_app.cli import main

GRAPH = lcd.generate_lfr(600)
METHODS = ["ppr", "solcd"]


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    cluster = LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        host="127.0.0.1",
        scheduler_port=0,
        dashboard_address=None,
        worker_dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        local_directory=str(tmp_path_factory.mktemp("dask")),
    )
    with cluster:
        yield cluster


@pytest.fixture(scope="module")
def client(cluster):
    with Client(cluster.scheduler_address, set_as_default=False) as connected:
        yield connected


def scores(graph=GRAPH, truth=None, **keywords):
    return lcd.evaluate(graph, truth, METHODS, queries=400, **keywords).drop(columns="seconds")


def graphs_on_workers(client):
    def held(dask_worker):
        plugins = dask_worker.plugins
        return [plugins[name].graph.path for name in plugins if name.startswith("lcd-graph")]

    return list(client.run(held).values())


def test_rows_equal_one_machines_and_nothing_is_left_on_the_workers(client):
    assert_frame_equal(scores(client=client), scores(threads=1))
    assert graphs_on_workers(client) == [[], []]


def test_cover_by_address_equals_one_machines(client):
    remote = lcd.cover(GRAPH, "lcc", client=client.scheduler.address)
    assert remote.to_dict() == lcd.cover(GRAPH, "lcc").to_dict()


def test_workers_map_a_binary_file_and_use_the_callers_truth(client, tmp_path):
    lcd.convert(GRAPH, tmp_path / "graph.lcd")
    mapped, truth, seen = lcd.load(tmp_path / "graph.lcd"), GRAPH.truth[:4], []

    def look(done, _):
        if done == 1:
            seen.extend(graphs_on_workers(client))

    assert_frame_equal(scores(mapped, truth, client=client, progress=look), scores(mapped, truth))
    assert seen == [[mapped.path]] * 2


def test_workers_that_lack_the_file_get_the_graph(client, tmp_path):
    assert_frame_equal(scores(replace(GRAPH, path=str(tmp_path / "gone")), client=client), scores())


def test_command_takes_a_schedulers_address(client, capsys):
    words = ["evaluate", "karate", "--method", "ppr", "--scheduler", client.scheduler.address]
    assert main(words) == 0
    assert capsys.readouterr().out.splitlines()[1].split()[:2] == ["ppr", "34"]


def test_without_dask_the_remedy_is_named(client, monkeypatch):
    monkeypatch.delitem(sys.modules, "lcd_core.parallel.cluster", raising=False)
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(lcd.LcdError, match=r"pip install \".\[dask\]\""):
        scores(client=client)


@pytest.mark.parametrize("mapped", [False, True])
def test_weights_reach_the_workers(client, tmp_path, mapped):
    graph = lcd.convert("lesmis", tmp_path / "graph.lcd") if mapped else lcd.load("lesmis")
    graph = replace(graph.with_truth([graph.nodes[:30]]), path=graph.path)

    def sizes(method, **where):
        return lcd.evaluate(graph, None, [method], queries=10, **where)["size"].tolist()

    weighted = "ppr:weights=true"
    assert sizes(weighted, client=client) == sizes(weighted) != sizes("ppr")


@pytest.mark.parametrize("by_address", [False, True])
def test_another_version_of_dask_is_named(client, monkeypatch, by_address):
    theirs = dask.__version__
    monkeypatch.setattr(dask, "__version__", "2020.1.0")
    with pytest.raises(
        lcd.LcdError, match=f"scheduler has Dask {theirs}, and this machine has 2020"
    ):
        scores(client=client.scheduler.address if by_address else client)


def test_an_address_where_nothing_listens_is_named(monkeypatch):
    monkeypatch.setattr("lcd_core.parallel.cluster_checks._SECONDS_TO_CONNECT", 0.1)
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        with pytest.raises(lcd.LcdError, match="No Dask scheduler answers"):
            scores(client=f"tcp://127.0.0.1:{held.getsockname()[1]}")


def test_rows_are_the_same_when_a_worker_is_killed_midway(client):
    victim = min(client.run(os.getpid).values())

    def kill(done, _):
        if done == 40:
            os.kill(victim, signal.SIGKILL)

    assert_frame_equal(scores(client=client, progress=kill), scores())
    client.wait_for_workers(2, timeout=60)
    assert victim not in client.run(os.getpid).values()


def test_a_run_that_loses_its_last_worker_ends_and_keeps_its_rows(cluster, client, tmp_path):
    """It is the last test, since it leaves the cluster empty."""

    def dismiss(done, _):
        if done == 3:
            for worker in list(cluster.workers.values()):
                cluster.sync(worker.close)

    path = tmp_path / "rows.csv"
    with dask.config.set({"lcd.patience": 0.2}), pytest.raises(lcd.LcdError, match="no workers"):
        scores(client=client, progress=dismiss, output=path)
    assert 3 < len(path.read_text().splitlines()) < 800
    assert_frame_equal(scores(output=path), scores())
