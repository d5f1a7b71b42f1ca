"""The pool of `workers.py` on a Dask cluster.

The graph travels as a worker plugin and not as scattered data. The scheduler keeps a plugin, so
a worker that replaces a dead one gets the graph too, and no task depends on a lost copy.
"""

from __future__ import annotations

import logging
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import replace
from functools import cached_property, partial
from typing import Any
from uuid import uuid4

from distributed import Client, KilledWorker, WorkerPlugin, get_worker
from distributed.utils import silence_logging_cmgr

from lcd_core.errors import LcdError
from lcd_core.graph import Graph
from lcd_core.graph.fingerprint import fingerprint
from lcd_core.io import load
from lcd_core.parallel.cluster_checks import (
    ask,
    check_versions,
    connect,
    n_threads,
    reporting_loss,
    wait_for_a_worker,
)
from lcd_core.parallel.pool import Pool, Task, Timed, run_timed
from lcd_core.stopping import check_stopped

_SECONDS_BETWEEN_LOOKS = 0.5
_SECONDS_TO_TIDY = 1


class _SentGraph(WorkerPlugin):
    def __init__(self, graph: Graph) -> None:
        self.graph = graph


class _MappedGraph(WorkerPlugin):
    """A binary graph file that each worker maps for itself, with the caller's ground truth."""

    def __init__(self, graph: Graph) -> None:
        self.path, self.true_sets = str(graph.path), graph.true_sets
        self.fingerprint = fingerprint(graph)

    @cached_property
    def graph(self) -> Graph:
        graph: Graph = replace(load(self.path), true_sets=self.true_sets)
        if fingerprint(graph) != self.fingerprint:
            raise LcdError(f"A worker has another graph at {self.path}. Copy the file to it again.")
        return graph


@contextmanager
def cluster_pool(graph: Graph, client_or_address: Any) -> Iterator[Pool]:
    """A client that is opened here is closed here; the caller's own stays open."""
    name = f"lcd-graph-{uuid4().hex}"
    with ExitStack() as stack:
        client = client_or_address
        if not isinstance(client, Client):
            client = connect(client_or_address)
            stack.callback(_close, client)
        wait_for_a_worker(client)
        check_versions(client)
        stack.callback(_take_back, client, name)
        with reporting_loss(client):
            _hand_out(client, graph, name)
        yield Pool(
            max(1, n_threads(client)), partial(_submit, client, name), partial(_collect, client)
        )


def _hand_out(client: Client, graph: Graph, name: str) -> None:
    if graph.path is not None:
        _register(client, _MappedGraph(graph), name)
        if all(client.run(_can_open, name, on_error="ignore").values()):
            return
    _register(client, _SentGraph(graph), name)


def _register(client: Client, plugin: WorkerPlugin, name: str) -> None:
    try:
        client.register_plugin(plugin, name=name)
    except OSError:  # A worker died meanwhile. The others must still get the plugin.
        client.register_plugin(plugin, name=name)


def _take_back(client: Client, name: str) -> None:
    with suppress(LcdError, ValueError):
        ask(client, partial(client.unregister_worker_plugin, name), _SECONDS_TO_TIDY)


def _close(client: Client) -> None:
    # Dask logs a traceback if the client was trying to reconnect.
    with suppress(OSError), silence_logging_cmgr(logging.CRITICAL):
        client.close(timeout=_SECONDS_TO_TIDY)


def _can_open(name: str, dask_worker: Any) -> bool:
    try:
        return isinstance(dask_worker.plugins[name].graph, Graph)
    except (LcdError, OSError):
        return False


def _run_chunk(name: str, task: Task, chunk: Sequence[Any]) -> Timed:
    plugin: Any = get_worker().plugins[name]
    return run_timed(task, plugin.graph, chunk)


def _submit(client: Client, name: str, task: Task, chunk: Sequence[Any]) -> Any:
    with reporting_loss(client):
        return client.submit(_run_chunk, name, task, chunk, pure=False)


def _collect(client: Client, future: Any) -> Timed:
    with reporting_loss(client):
        try:
            return _awaited(client, future)
        except KilledWorker as error:
            raise LcdError(
                "Several workers died on the same queries. See their logs, and give them more "
                "memory."
            ) from error
        except Exception:
            if future.status == "error":  # A worker that joined late may not fit.
                check_versions(client)
            raise


def _awaited(client: Client, future: Any) -> Timed:
    """Dask would wait for ever for a worker, so look at the cluster while the chunk is due."""
    seconds = _SECONDS_BETWEEN_LOOKS
    while True:
        check_stopped()
        was_done = future.done()
        try:
            finished: Timed = future.result(timeout=seconds)
        except TimeoutError:
            if was_done and future.status == "error":  # The task's own.
                raise
            wait_for_a_worker(client)
            if was_done:  # Fetching it takes longer.
                seconds *= 2
        else:
            return finished
