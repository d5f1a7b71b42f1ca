"""Threads, and the processes that take over from them."""

import os
import subprocess
import sys
import threading
import time
from contextlib import closing
from functools import partial
from itertools import islice

import psutil
import pytest

import lcd_core as lcd
from lcd_core.parallel import local
from lcd_core.parallel.workers import map_in_order
from lcd_core.stopping import Stop, Stopped

ENDLESS = range(10**9)
LESMIS = lcd.load("lesmis").using_weights()


@pytest.fixture(autouse=True)
def two_cores(monkeypatch):
    monkeypatch.setattr(local, "cores", lambda: 2)


def slowly(graph, items):
    """It leaves the cores idle, as a task does that waits for the interpreter's lock."""
    found = []
    for item in items:
        time.sleep(0.005)
        found.append((os.getpid(), item, facts_of(graph, item)))
    return found


def facts_of(graph, item):
    node = item % graph.n_nodes
    return graph.at.label(node), float(graph.used_weights[graph.indptr[node]])


def workers_of(process):
    return [child for child in process.children() if "processes" in " ".join(child.cmdline())]


def test_a_process_joins_a_long_run_and_its_death_costs_no_outcome():
    outcomes = []
    with closing(map_in_order(slowly, LESMIS, ENDLESS, threads=2)) as run:
        while not outcomes or outcomes[-1][0] == os.getpid():
            outcomes.append(next(run))
            assert len(outcomes) < 30_000
        psutil.Process(outcomes[-1][0]).kill()
        outcomes += islice(run, 500)
    expected = [(item, facts_of(LESMIS, item)) for item in range(len(outcomes))]
    assert [outcome[1:] for outcome in outcomes] == expected
    assert workers_of(psutil.Process()) == []


def test_a_short_run_wants_no_process(monkeypatch):
    pace = local._Pace(n_items=100, threads=2)
    monkeypatch.setattr(local, "perf_counter", partial(next, iter(range(100))))
    for seconds in [30, *[0.01] * 20]:  # The first chunk compiles.
        pace.add(1, seconds)
        assert pace.processes_wanted(n_edges=78) == 0


def test_a_task_that_does_not_pickle_stays_on_threads(monkeypatch):
    monkeypatch.setattr(local._Pace, "processes_wanted", lambda *_: 1)
    run = map_in_order(lambda *given: slowly(*given), LESMIS, range(50), threads=2)
    assert [item for _, item, _ in run] == list(range(50))
    assert workers_of(psutil.Process()) == []


@pytest.mark.parametrize("threads", [1, 2])
def test_the_callers_stop_ends_the_run_and_its_threads(threads):
    with pytest.raises(Stopped), Stop() as stop:
        threading.Timer(0.05, stop.request).start()
        list(map_in_order(slowly, LESMIS, ENDLESS, threads=threads))
    assert [thread for thread in threading.enumerate() if thread.name.startswith("lcd_")] == []


def test_a_tasks_error_reaches_the_caller():
    with pytest.raises(ZeroDivisionError):
        list(map_in_order(lambda _, items: [1 / n for n in items], LESMIS, [1, 0], threads=2))


SCRIPT = """
import os
from lcd_core.parallel import local
from lcd_core.parallel.workers import map_in_order
from tests.core.parallel.test_local import ENDLESS, LESMIS, slowly
local.cores = lambda: 2
for pid, _, _ in map_in_order(slowly, LESMIS, ENDLESS, threads=2):
    if pid != os.getpid():
        print(pid, flush=True)
        input()
"""


def test_a_killed_script_with_no_main_guard_leaves_no_process_and_no_file(tmp_path):
    (script := tmp_path / "script.py").write_text(SCRIPT)
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path), "TMPDIR": str(tmp_path)}
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, script], env=environment, **pipes) as caller:
        try:
            worker = psutil.Process(int(caller.stdout.readline()))
            assert workers_of(psutil.Process(caller.pid)) == [worker]
        finally:
            caller.kill()
    assert psutil.wait_procs([worker], timeout=30)[1] == []
    assert list(tmp_path.iterdir()) == [script]
