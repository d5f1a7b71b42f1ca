"""The server's end of the processes that compile for it. It imports no numba, to start early."""

from __future__ import annotations

import os
import pickle
import subprocess
import sys
import threading
from concurrent.futures import Future
from contextlib import suppress
from functools import cache
from pathlib import Path
from queue import Empty, SimpleQueue
from typing import Any

_ROOT = Path(__file__).parents[2]
_IDLE_SECONDS = 3
_awaited: set[Future[None]] = set()


def is_compiling() -> bool:
    """Whether some thread is waiting for a kernel."""
    return bool(_awaited)


def compile_kernel(name: str, signature: Any) -> None:
    """Return once "module:function" is in the cache, or can't be put there."""
    done = _ask(name, signature)
    _awaited.add(done)
    done.result()
    _awaited.discard(done)


def start_if_nothing_is_compiled() -> None:
    """On a new install, compile for the first answer while the server is still starting."""
    folder = os.environ.get("NUMBA_CACHE_DIR") or _ROOT / "lcd_core" / "kernels"
    if next(Path(folder).glob("*/*.nbc"), None) is None:
        _ask(None, None)


def _ask(name: str | None, signature: Any) -> Future[None]:
    done: Future[None] = Future()
    _requests().put((pickle.dumps((name, signature)), done))
    return done


@cache
def _requests() -> SimpleQueue[tuple[bytes, Future[None]]]:
    requests: SimpleQueue[tuple[bytes, Future[None]]] = SimpleQueue()
    threading.Thread(target=_feed, args=(requests,), daemon=True).start()
    return requests


def _feed(requests: SimpleQueue[tuple[bytes, Future[None]]]) -> None:
    """One process lives for as long as requests keep coming. Then another compiles ahead."""
    process, ahead = None, None
    while True:
        try:
            request, done = requests.get(timeout=_IDLE_SECONDS if process else None)
        except Empty:
            assert process
            with suppress(OSError):
                process.communicate()
                ahead = ahead or _start("ahead")
            process = None
            continue
        with suppress(OSError):
            process = process if process and process.poll() is None else _start("asked")
            assert process.stdin and process.stdout
            process.stdin.write(request)
            process.stdin.flush()
            process.stdout.readline()
        done.set_result(None)


def _start(job: str) -> subprocess.Popen[bytes]:
    # -P keeps the user's own files, such as a random.py, from being imported.
    paths = [path for path in sys.path if Path(path).absolute() == _ROOT or not _is_here(path)]
    launch = f"import sys; sys.path[:] = {paths!r}; from lcd_app.session import compiling"
    return subprocess.Popen(
        [sys.executable, "-P", "-c", f"{launch}; compiling.{job}()"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
    )


def _is_here(path: str) -> bool:
    return Path(path).absolute() == Path.cwd()
