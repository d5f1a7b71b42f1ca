"""Reaching a Dask cluster, and naming the cause when it can't do the work."""

from __future__ import annotations

import time
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager
from typing import Any

import dask.config
from distributed import Client
from distributed.versions import VersionMismatchWarning

from lcd_core.errors import LcdError
from lcd_core.parallel.pool import SECONDS_BETWEEN_CHECKS
from lcd_core.stopping import check_stopped
from lcd_core.version import __version__

_SECONDS_TO_CONNECT = 5
_PATIENCE = 15
"""Seconds without a worker, or without an answer, that end a run. Dask's setting `lcd.patience`
changes them, for a cluster whose workers wait in a queue."""


def connect(address: Any) -> Client:
    remedy = "Give a Dask Client, or a running scheduler's address such as tcp://127.0.0.1:8786."
    if not isinstance(address, str) or ":" not in address:
        raise LcdError(f"{address!r} is no scheduler's address. {remedy}")
    try:
        with warnings.catch_warnings(action="ignore", category=VersionMismatchWarning):
            return Client(address, timeout=_SECONDS_TO_CONNECT, set_as_default=False)
    except (OSError, ValueError) as error:
        raise LcdError(f"No Dask scheduler answers at {address}. {remedy}") from error
    except Exception as error:
        raise LcdError(
            f"The scheduler at {address} gave an answer that Dask {dask.__version__} can't read. "
            "Install the same versions of Python and Dask here and on the cluster."
        ) from error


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


def ask(client: Client, question: Callable[[], Any], seconds: float | None = None) -> Any:
    """The outcome of one of the client's calls, which on its own would wait for ever."""
    if client.status != "running":
        raise _lost()
    with reporting_loss(client):
        return client.sync(question, callback_timeout=seconds or _patience())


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
    own = _essential(found["client"])
    workers = {f"The worker {address}": each for address, each in found["workers"].items()}
    for place, versions in {"The scheduler": found["scheduler"], **workers}.items():
        for package, version in _essential(versions).items():
            if version != own[package]:
                raise LcdError(
                    f"{place} has {package} {version}, and this machine has {own[package]}. "
                    "Install the same version everywhere."
                )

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


def _essential(versions: Any) -> dict[str, str]:
    packages = versions.get("packages") if isinstance(versions, dict) else None
    if not packages:  # A worker that died while it was asked.
        return {}
    python = ".".join(packages["python"].split(".")[:2])
    return {"Python": python, "Dask": packages["dask"], "distributed": packages["distributed"]}


def _patience() -> float:
    return float(dask.config.get("lcd.patience", _PATIENCE))


def _lost() -> LcdError:
    return LcdError("The cluster was lost. Start it again and repeat the run.")
