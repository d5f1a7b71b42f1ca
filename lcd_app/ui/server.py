"""What the server does around the pages: how it starts, whom it turns away, and how it ends.

This imports little, so that the browser can fetch its scripts while the library is still loading.
"""

from __future__ import annotations

import asyncio
import gc
import os
import signal
import threading
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from importlib import import_module
from typing import Any
from urllib.parse import urlsplit

import streamlit as st
from starlette.datastructures import Headers
from starlette.middleware import Middleware
from starlette.types import ASGIApp, Receive, Scope, Send
from streamlit import delta_generator

from lcd_core.files import remove_partial_files

_SECONDS_TO_END = 1.2
_THIS_MACHINE = ("localhost", "127.0.0.1", "::1")
_loaded = threading.Event()


def hooks() -> dict[str, Any]:
    """The keywords for `st.App`."""
    return {
        "lifespan": _lifespan,
        "middleware": [Middleware(OwnOriginOnly), Middleware(_OnceLoaded)],
        "on_script_error": _show_failure,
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


class _OnceLoaded:
    """No page runs before `_load` is done: two threads that import the same modules can clash."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "websocket" and not _loaded.is_set():
            await asyncio.to_thread(_loaded.wait)
        await self._app(scope, receive, send)


@asynccontextmanager
async def _lifespan(_: object) -> AsyncIterator[None]:
    threading.Thread(target=_load, args=(asyncio.get_running_loop(),), daemon=True).start()
    if threading.current_thread() is threading.main_thread():
        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, _end)
    yield
    _save()


def _load(loop: asyncio.AbstractEventLoop) -> None:
    # Else the first page looks up every module's file, to see if it runs without a server.
    delta_generator._use_warning_has_been_displayed = True
    gc.disable()  # Modules stay for good, so no search for garbage need ever visit them.
    try:
        from lcd_app.ui import tending

        import_module("lcd_app.ui.frame")
        gc.freeze()
        tending.start(loop)
    finally:
        gc.enable()
        _loaded.set()


def _show_failure(error: Exception) -> bool:
    from lcd_app.ui import failures

    return failures.show(error)


def _save() -> None:
    if _loaded.is_set():
        from lcd_app.session.visits import visits

        visits.save()


def _end(*_: object) -> None:
    """A polite end would wait for every upload, page and kernel. All files are written whole."""
    saving = threading.Thread(target=_save, daemon=True)
    saving.start()
    saving.join(_SECONDS_TO_END)
    remove_partial_files()
    os._exit(0)
