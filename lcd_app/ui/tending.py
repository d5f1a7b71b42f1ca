"""What a running server does beside the pages: it stores visits, and releases closed ones."""

from __future__ import annotations

import asyncio
import ctypes
import gc
import sys
import threading
import time
from contextlib import suppress

import pyarrow as pa
from streamlit import runtime

from lcd_app.session import sources, warmup
from lcd_app.session.store import Store
from lcd_app.session.visits import visits
from lcd_core import mapping

_TEND_SECONDS, _PRUNE_SECONDS = 0.5, 3_600


def start(loop: asyncio.AbstractEventLoop) -> None:
    """`loop` is the server's."""
    visits.store = Store.configured()
    warmup.compile_elsewhere()
    launched = sources.shared().graph.indices
    for work in (warmup.preload, lambda: mapping.protect(launched), lambda: _tend(loop)):
        threading.Thread(target=work, daemon=True).start()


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
