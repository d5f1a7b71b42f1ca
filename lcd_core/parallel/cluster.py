"""The pool of `workers.py` on a Dask cluster.

The graph travels as a worker plugin and not as scattered data. The scheduler keeps a plugin, so
a worker that replaces a dead one gets the graph too, and no task depends on a lost copy.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from concurrent.futures import CancelledError
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import replace
from functools import cached_property
from typing import Any
from uuid import uuid4

from distributed import Client, KilledWorker, WorkerPlugin, get_worker

from lcd_core.errors import LcdError
from lcd_core.graph import Graph
from lcd_core.graph.fingerprint import fingerprint
from lcd_core.io import load
from lcd_core.parallel.pool import Pool, Task, Timed, run_timed
from lcd_core.version import __version__

_PATIENCE = 30
"""Seconds to wait for a first worker."""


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
            client = stack.enter_context(_connect(client_or_address))
        _check_workers(client)
        stack.callback(_take_back, client, name)
        _hand_out(client, graph, name)
        yield Pool(
            max(1, sum(client.nthreads().values())),
            lambda task, chunk: client.submit(_run_chunk, name, task, chunk, pure=False),
            _collect,
        )


def _connect(address: Any) -> Client:
    remedy = "Give a Dask Client, or a running scheduler's address such as tcp://127.0.0.1:8786."
    if not isinstance(address, str) or ":" not in address:
        raise LcdError(f"{address!r} is no scheduler's address. {remedy}")
    try:
        return Client(address, set_as_default=False)
    except (OSError, ValueError) as error:
        raise LcdError(f"No Dask scheduler answers at {address}. {remedy}") from error


def _check_workers(client: Client) -> None:
    try:
        client.wait_for_workers(1, timeout=_PATIENCE)
    except TimeoutError as error:
        raise LcdError("The cluster has no workers. Start one with 'dask worker'.") from error

    def installed_version() -> str | None:  # Nested, so that it travels without this module.
        from importlib import import_module, util

        return import_module("lcd_core").__version__ if util.find_spec("lcd_core") else None

    for worker, version in client.run(installed_version, on_error="ignore").items():
        if version != __version__:
            raise LcdError(
                f"The worker {worker} has {version or 'no version'} of this library. "
                f"Install version {__version__} on every worker."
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
    with suppress(OSError, ValueError, RuntimeError):
        if client.status == "running":
            client.unregister_worker_plugin(name)


def _can_open(name: str, dask_worker: Any) -> bool:
    try:
        return isinstance(dask_worker.plugins[name].graph, Graph)
    except (LcdError, OSError):
        return False


def _run_chunk(name: str, task: Task, chunk: Sequence[Any]) -> Timed:
    plugin: Any = get_worker().plugins[name]
    return run_timed(task, plugin.graph, chunk)


def _collect(future: Any) -> Timed:
    try:
        finished: Timed = future.result()
    except KilledWorker as error:
        raise LcdError(
            "Several workers died on the same queries. See their logs, and give them more memory."
        ) from error
    except (CancelledError, OSError) as error:
        raise LcdError("The cluster was lost. Start it again and repeat the run.") from error
    return finished
