"""`explore`: the app on a graph from Python, in a process of its own."""

from __future__ import annotations

import atexit
import html
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any
from urllib.parse import urlencode

from lcd_core.detection import as_graph, positions_of
from lcd_core.errors import LcdError
from lcd_core.io import convert

_ADDRESS = re.compile(r"The explorer is at (\S+)\. ")
_PATIENCE = 120


class Explorer:
    """A running app at `url`. It ends with `stop()`, with a `with` block, or with this Python."""

    def __init__(
        self, process: subprocess.Popen[bytes], folder: tempfile.TemporaryDirectory[str]
    ) -> None:
        self.url = ""
        self._process, self._folder = process, folder
        atexit.register(self.stop)

    def stop(self) -> None:
        atexit.unregister(self.stop)
        try:
            self._process.communicate(timeout=5)  # The app ends when its input does.
        except subprocess.TimeoutExpired:
            self._process.kill()
            self._process.wait()
        except ValueError:  # Stopped before.
            pass
        self._folder.cleanup()

    def __enter__(self) -> Explorer:
        return self

    def __exit__(self, *error: object) -> None:
        self.stop()

    def __repr__(self) -> str:
        return f"<Explorer at {self.url}>"

    def _repr_html_(self) -> str:
        url = html.escape(self.url)
        return f'The explorer is at <a href="{url}" target="_blank">{url}</a>'


def explore(
    graph: Any, query: Any = None, *, port: int | None = None, browser: bool = True
) -> Explorer:
    """Open the app on a `Graph`, or on anything that `load` reads, and return once it is up.

    It listens on 127.0.0.1 only, and starts at `query` if one is given.
    """
    graph = as_graph(graph)
    names = [] if query is None else graph.nodes.take(positions_of(graph, query))
    folder = tempfile.TemporaryDirectory(prefix="lcd-", ignore_cleanup_errors=True)
    file, log = Path(folder.name, "graph.lcd"), Path(folder.name, "log")
    convert(graph, file)
    # -P keeps the user's own files, such as a random.py, from being imported.
    command = [sys.executable, "-P", "-c", _LAUNCH, str(Path(__file__).parents[1]), folder.name]
    command += ["app", str(file), "--no-browser", *([] if port is None else [f"--port={port}"])]
    with log.open("wb") as output:
        process = subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=output, stderr=output, start_new_session=True
        )
    explorer = Explorer(process, folder)
    try:
        explorer.url = _wait_for_address(process, log)
    except BaseException:
        explorer.stop()
        raise
    if names:
        explorer.url += "/?" + urlencode([("node", str(name)) for name in names])
    if browser:
        import threading
        import webbrowser

        threading.Thread(target=webbrowser.open, args=(explorer.url,), daemon=True).start()
    return explorer


_LAUNCH = """
import sys
sys.path.append(sys.argv[1])
from lcd_app.cli.child import main
main(sys.argv[2], sys.argv[3:])
"""


def _wait_for_address(process: subprocess.Popen[bytes], log: Path) -> str:
    deadline = time.monotonic() + _PATIENCE
    while process.poll() is None and time.monotonic() < deadline:
        if found := _ADDRESS.search(log.read_text(errors="replace")):
            return found[1]
        time.sleep(0.05)
    said = log.read_text(errors="replace").strip().splitlines() or ["It gave no reason."]
    raise LcdError(f"The explorer did not start. {said[-1].removeprefix('lcd: ')}")
