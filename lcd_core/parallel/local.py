"""The pool of `workers.py` on this machine: threads, which hand a long run over to processes.

Threads start at once, but methods with much Python between their kernels wait for the
interpreter's lock. A process takes a second or two to start. So every run begins on threads. If it
proves long and leaves cores idle, processes start meanwhile, and once one is warm it does a
thread's chunks. Whatever goes wrong with a process, the threads do its work.
"""

from __future__ import annotations

import os
import threading
from collections import deque
from collections.abc import Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import contextmanager, suppress
from queue import Empty, SimpleQueue
from statistics import median
from tempfile import TemporaryFile
from time import perf_counter, process_time
from typing import Any, NamedTuple

from lcd_core.graph import Graph
from lcd_core.parallel.pool import SECONDS_BETWEEN_CHECKS, Pool, Task, Timed, run_timed
from lcd_core.parallel.processes import SharedGraph, WorkerProcess
from lcd_core.stopping import Stop, Stopped, check_stopped

_SECONDS_A_PROCESS = 2.0
"""A process is started for each so many seconds that the threads would still need."""
_EDGES_COPIED_A_SECOND = 40e6
_BUSY_SHARE = 0.92
"""Threads that keep the cores this busy have nothing to gain."""
_CHUNKS_JUDGED = 8
_LONGEST_WARM_UP = 1.0
_SECONDS_TO_WIND_DOWN = 0.5


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@contextmanager
def local_pool(graph: Graph, threads: int, n_items: int) -> Iterator[Pool]:
    workers = _Workers(graph, threads, n_items)
    try:
        yield Pool(threads, workers.submit, workers.collect)
    finally:
        workers.close()


class _Sample(NamedTuple):
    """The clocks when a chunk was collected, and how long its items took."""

    wall: float
    cpu: float
    seconds_an_item: float


class _Pace:
    """Judges by the latest chunks, since the first ones also load their kernels."""

    def __init__(self, n_items: int, threads: int) -> None:
        self._left, self._threads, self._cores = n_items, threads, min(threads, cores())
        self._samples: deque[_Sample] = deque(maxlen=_CHUNKS_JUDGED)

    def add(self, n_items: int, seconds: float) -> None:
        self._left -= n_items
        self._samples.append(_Sample(perf_counter(), process_time(), seconds / max(n_items, 1)))

    def processes_wanted(self, n_edges: int) -> int:
        first, last = self._samples[0], self._samples[-1]
        wall, cpu = last.wall - first.wall, last.cpu - first.cpu
        is_telling = len(self._samples) == _CHUNKS_JUDGED and wall > SECONDS_BETWEEN_CHECKS
        if not is_telling or cpu > _BUSY_SHARE * self._cores * wall:
            return 0
        seconds = self._left * median(s.seconds_an_item for s in self._samples) / self._threads
        worth_starting = (seconds - n_edges / _EDGES_COPIED_A_SECOND) // _SECONDS_A_PROCESS
        return max(0, min(self._cores - 1, int(worth_starting)))  # This process works on too.


class _Workers:
    def __init__(self, graph: Graph, threads: int, n_items: int) -> None:
        self._graph, self._pace, self._stop = graph, _Pace(n_items, threads), Stop()
        self._threads = ThreadPoolExecutor(threads, thread_name_prefix="lcd")
        self._submitted: dict[Future[Timed], tuple[Task, Sequence[Any]]] = {}
        self._starter: threading.Thread | None = None
        self._processes: list[WorkerProcess] = []
        self._processes_lock = threading.Lock()
        self._idle: SimpleQueue[WorkerProcess] = SimpleQueue()

    def submit(self, task: Task, chunk: Sequence[Any]) -> Future[Timed]:
        future = self._threads.submit(self._run, task, chunk)
        self._submitted[future] = task, chunk
        return future

    def collect(self, future: Future[Timed]) -> Timed:
        while not wait([future], SECONDS_BETWEEN_CHECKS).done:
            check_stopped()
        outcomes, seconds = future.result()
        task, chunk = self._submitted.pop(future)
        if self._starter is None:
            self._pace.add(len(chunk), seconds)
            if count := self._pace.processes_wanted(self._graph.n_edges):
                warm_up = chunk if seconds < _LONGEST_WARM_UP else []
                self._starter = threading.Thread(
                    target=self._start, args=(count, task, warm_up), name="lcd-start", daemon=True
                )
                self._starter.start()
        return outcomes, seconds

    def close(self) -> None:
        with self._processes_lock:
            self._stop.request()
        self._threads.shutdown(wait=False, cancel_futures=True)
        for process in self._processes:
            process.close()
        # A thread that is compiling can't be stopped. It ends by itself, with its first kernel.
        running = [future for future in self._submitted if not future.cancelled()]
        if not wait(running, _SECONDS_TO_WIND_DOWN).not_done:
            self._threads.shutdown()
        if self._starter:
            self._starter.join(_SECONDS_TO_WIND_DOWN)

    def _run(self, task: Task, chunk: Sequence[Any]) -> Timed:
        with self._stop:
            with suppress(Empty):
                process = self._idle.get_nowait()
                if finished := self._run_in(process, task, chunk):
                    return finished
            return run_timed(task, self._graph, chunk)

    def _run_in(self, process: WorkerProcess, task: Task, chunk: Sequence[Any]) -> Timed | None:
        try:
            finished = process.run(task, chunk)
        except Exception:
            process.close()
            return None
        self._idle.put(process)
        return finished

    def _start(self, count: int, task: Task, warm_up: Sequence[Any]) -> None:
        """Each process first repeats a finished chunk, so that nobody waits while it loads."""
        with suppress(Exception, Stopped), self._stop, TemporaryFile() as file:
            shared = SharedGraph.write(self._graph, file)
            for _ in range(count):
                with self._processes_lock:
                    check_stopped()
                    self._processes.append(WorkerProcess(file))

            def prepare(process: WorkerProcess) -> None:
                process.open_graph(shared)
                self._run_in(process, task, warm_up)

            with ThreadPoolExecutor(count, thread_name_prefix="lcd-start") as starters:
                starters.map(prepare, self._processes)
