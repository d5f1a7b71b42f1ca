"""What the server does around the pages: it tends the visits, turns strangers away, and ends."""

from __future__ import annotations

import asyncio
import ctypes
import gc
import os
import signal
import sys
import threading
import time
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress
from typing import Any
from urllib.parse import urlsplit

import pyarrow as pa
import streamlit as st
from starlette.datastructures import Headers
from starlette.middleware import Middleware
from starlette.types import ASGIApp, Receive, Scope, Send
from streamlit import runtime

from lcd_app.session import sources, warmup
from lcd_app.session.store import Store
from lcd_app.session.visits import visits
from lcd_app.ui import failures
from lcd_core import mapping
from lcd_core.files import remove_partial_files

_TEND_SECONDS, _PRUNE_SECONDS = 0.5, 3_600
_SECONDS_TO_END = 1.2
_THIS_MACHINE = ("localhost", "127.0.0.1", "::1")


def hooks() -> dict[str, Any]:
    """The keywords for `st.App`."""
    return {
        "lifespan": _lifespan,
        "middleware": [Middleware(OwnOriginOnly)],
        "on_script_error": failures.show,
    }


class OwnOriginOnly:
    """Refuses a socket that a page of another site opens.

    Streamlit refuses it too, but first asks checkip.amazonaws.com for this machine's address.
    """

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "websocket" and not _is_welcome(Headers(scope=scope)):
            await send({"type": "websocket.close", "code": 1008})
        else:
            await self._app(scope, receive, send)


def _is_welcome(headers: Headers) -> bool:
    if "origin" not in headers or not st.get_option("server.enableCORS"):
        return True
    named = [*st.get_option("server.corsAllowedOrigins"), st.get_option("browser.serverAddress")]
    try:
        origin = urlsplit(headers["origin"])
        hosts = [urlsplit(name if "//" in name else f"//{name}").hostname for name in named]
    except ValueError:
        return False
    return origin.netloc == headers.get("host") or origin.hostname in (*_THIS_MACHINE, *hosts)


@asynccontextmanager
async def _lifespan(_: object) -> AsyncIterator[None]:
    visits.store = Store.configured()
    warmup.compile_elsewhere()
    threading.Thread(target=_tend, args=(asyncio.get_running_loop(),), daemon=True).start()
    threading.Thread(target=warmup.preload, daemon=True).start()
    launched = sources.shared().graph.indices
    threading.Thread(target=mapping.protect, args=(launched,), daemon=True).start()
    if threading.current_thread() is threading.main_thread():
        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, _end)
    yield
    visits.save()


def _end(*_: object) -> None:
    """A polite end would wait for every upload, page and kernel. All files are written whole."""
    saving = threading.Thread(target=visits.save, daemon=True)
    saving.start()
    saving.join(_SECONDS_TO_END)
    remove_partial_files()
    os._exit(0)


def _tend(loop: asyncio.AbstractEventLoop) -> None:
    server, pruned = runtime.get_instance(), -float(_PRUNE_SECONDS)
    while True:
        time.sleep(_TEND_SECONDS)
        visits.save()
        if closed := visits.release_closed(server.is_active_session):
            asyncio.run_coroutine_threadsafe(_close(server, closed), loop).result()
            time.sleep(_TEND_SECONDS)  # Their queries and jobs are ending.
            _return_memory()
        if visits.store and time.monotonic() - pruned >= _PRUNE_SECONDS:
            visits.store.prune()
            pruned = time.monotonic()


def _return_memory() -> None:
    gc.collect()
    pa.default_memory_pool().release_unused()
    if sys.platform == "linux":  # glibc holds on to what threads have freed.
        with suppress(AttributeError):
            ctypes.CDLL(None).malloc_trim(0)


async def _close(server: runtime.Runtime, tabs: list[str]) -> None:
    """Streamlit would drop them only when later visitors crowd them out."""
    for tab in tabs:
        # Its loop also holds on to the last session that it served, so that one is emptied.
        with suppress(AttributeError):
            session = server._session_mgr.get_session_info(tab).session  # type: ignore[union-attr]
            session._session_state = type(session.session_state)()
            session._fragment_storage.clear()
        server.close_session(tab)
