"""Reaching a Dask cluster, and naming the cause when it can't do the work."""

from __future__ import annotations

import asyncio
import sys
import time
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, ThreadPoolExecutor
from contextlib import contextmanager
from typing import Any

import dask.config
import distributed
from distributed import Client, Security, rpc
from distributed.versions import VersionMismatchWarning

from lcd_core.errors import LcdError
from lcd_core.parallel.pool import SECONDS_BETWEEN_CHECKS
from lcd_core.stopping import check_stopped
from lcd_core.version import __version__

_SECONDS_TO_CONNECT = 3
_SECONDS_TO_ANSWER = 20
_PATIENCE = 15
"""Seconds without a worker that end a run. Dask's setting `lcd.patience` changes them, for
a cluster whose workers wait in a queue."""


def connect(address: Any) -> Client:
    remedy = "Give a Dask Client, or a running scheduler's address such as tcp://127.0.0.1:8786."
    if not isinstance(address, str) or ":" not in address:
        raise LcdError(f"{address!r} is no scheduler's address. {remedy}")
    try:
        # A client of another version fails to connect, and then hangs. So ask without one.
        with ThreadPoolExecutor(1) as thread:  # A notebook's own thread has an event loop.
            versions = thread.submit(asyncio.run, _scheduler_versions(address)).result()
        _compare("The scheduler", versions)
        with warnings.catch_warnings(action="ignore", category=VersionMismatchWarning):
            return Client(address, set_as_default=False)
    except LcdError:
        raise
    except Exception as error:  # Whatever listens there can answer anything.
        raise LcdError(f"No Dask scheduler answers at {address}. {remedy}") from error


async def _scheduler_versions(address: str) -> Any:
    security = Security().get_connection_args("client")
    async with rpc(address, timeout=_SECONDS_TO_CONNECT, connection_args=security) as scheduler:
        return await asyncio.wait_for(scheduler.versions(), _SECONDS_TO_ANSWER)


@contextmanager
def reporting_loss(client: Client) -> Iterator[None]:
    try:
        yield
    except LcdError:
        raise
    except Exception as error:
        if client.status == "running" and not isinstance(error, CancelledError | OSError):
            raise
        raise _lost() from error


def ask(client: Client, question: Callable[[], Any], seconds: float = _SECONDS_TO_ANSWER) -> Any:
    """The outcome of one of the client's calls, which on its own would wait for ever."""
    if client.status != "running":
        raise _lost()
    with reporting_loss(client):
        return client.sync(question, callback_timeout=seconds)


def n_threads(client: Client) -> int:
    return sum(ask(client, client.nthreads).values())


def wait_for_a_worker(client: Client) -> None:
    deadline = time.monotonic() + _patience()
    while not n_threads(client):
        if time.monotonic() > deadline:
            raise LcdError(
                f"The cluster has no workers, after a wait of {_patience():g} seconds. Start one "
                "with 'dask worker' and repeat the run."
            )
        check_stopped()
        time.sleep(SECONDS_BETWEEN_CHECKS)


def check_versions(client: Client) -> None:
    """Python's and Dask's first: only where they agree can a function be sent to ask for ours."""
    found = ask(client, client.get_versions)
    _compare("The scheduler", found["scheduler"])
    for address, versions in found["workers"].items():
        _compare(f"The worker {address}", versions)

    def installed_version() -> str | None:  # Nested, so that it travels without this module.
        from importlib import import_module, util

        return import_module("lcd_core").__version__ if util.find_spec("lcd_core") else None

    with reporting_loss(client):
        installed = client.run(installed_version, on_error="ignore")
    for worker, version in installed.items():
        if version != __version__:
            raise LcdError(
                f"The worker {worker} has {version or 'no version'} of this library. "
                f"Install version {__version__} on every worker."
            )


def _compare(place: str, versions: Any) -> None:
    if not isinstance(versions, dict) or "packages" not in versions:
        return  # A worker that died while it was asked.
    packages = versions["packages"]
    python = ".".join(packages["python"].split(".")[:2])
    for name, theirs, ours in (
        ("Python", python, f"{sys.version_info.major}.{sys.version_info.minor}"),
        ("Dask", packages["dask"], dask.__version__),
        ("distributed", packages["distributed"], distributed.__version__),
    ):
        if theirs != ours:
            raise LcdError(
                f"{place} has {name} {theirs}, and this machine has {ours}. "
                "Install the same version everywhere."
            )


def _patience() -> float:
    return float(dask.config.get("lcd.patience", _PATIENCE))


def _lost() -> LcdError:
    return LcdError("The cluster was lost, or does not answer. Start it again and repeat the run.")
