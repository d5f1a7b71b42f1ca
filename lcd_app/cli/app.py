"""`lcd app`: load the graph, then serve the explorer from this process, which so holds it once."""

from __future__ import annotations

import gc
import os
import signal
import socket
import threading
import time
import webbrowser
from argparse import ArgumentParser, Namespace
from pathlib import Path

from lcd_app.cli.graph_arguments import add_graph_arguments, load_graph, load_options
from lcd_app.cli.interrupts import end_now, ending_on_signals
from lcd_app.session import compiler
from lcd_app.ui import SITE
from lcd_core.errors import LcdError

_LOOPBACK = "127.0.0.1"
_EVERY_ADDRESS = {"0.0.0.0": _LOOPBACK, "::": "::1"}
_USUAL_PORTS = range(8501, 8601)


def add_arguments(parser: ArgumentParser) -> None:
    add_graph_arguments(parser, optional=True)
    parser.add_argument("--port", type=int, metavar="N", help="default: 8501, or the next free one")
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser")
    parser.add_argument(
        "--host",
        default=_LOOPBACK,
        metavar="ADDRESS",
        help=f"address to listen on (default: {_LOOPBACK}, this machine only). There is no log-in",
    )
    parser.add_argument(
        "--allow-host",
        action="append",
        default=[],
        metavar="NAME",
        help="another name under which browsers reach the app, such as a proxy's",
    )
    parser.add_argument("--open", metavar="FILE", help="a saved result (JSON) to open on GRAPH")
    parser.add_argument(
        "--store",
        metavar="FOLDER",
        help="where uploads and kept communities are stored between visits, or off "
        "(default: your data folder)",
    )


def run(arguments: Namespace) -> None:
    if arguments.graph is None and load_options(arguments):
        raise LcdError("--truth and the reading options need a graph: lcd app GRAPH --truth FILE.")
    host, port = arguments.host, _free_port(arguments.host, arguments.port)

    compiler.start_if_nothing_is_compiled()
    if arguments.store:
        os.environ["LCD_STORE"] = arguments.store
    if any(name.startswith("LCD_STORE_") for name in os.environ):
        from lcd_app.session.store import Store

        Store.configured()  # A wrong setting is told now, in one line.
    if arguments.graph is not None or arguments.open:
        with ending_on_signals():
            _open_files(arguments)
    _serve(host, port, arguments)


def _serve(host: str, port: int, arguments: Namespace) -> None:
    for number in (signal.SIGINT, signal.SIGTERM):  # Until the server has visits to store.
        signal.signal(number, lambda *_: end_now(0))
    gc.disable()  # It would only slow the imports. The server turns it on again.
    from streamlit.web.cli import main as streamlit

    threading.Thread(target=_welcome, args=(host, port, arguments.no_browser), daemon=True).start()
    settings = {
        "server.address": host,
        "server.port": port,
        "server.headless": "true",
        "browser.gatherUsageStats": "false",
        # Streamlit's own greeting can ask an outside host for this machine's address.
        "logger.hideWelcomeMessage": "true",
    }
    flags = [f"--{name}={value}" for name, value in settings.items()]
    flags += [f"--server.allowedHosts={name}" for name in allowed_hosts(host, arguments.allow_host)]
    streamlit(["run", str(SITE / "app.py"), *flags], standalone_mode=False)


def allowed_hosts(host: str, others: list[str]) -> list[str]:
    """The names that browsers may use, or none to leave it to Streamlit's settings."""
    if host == _LOOPBACK and not others:
        return []
    if host in _EVERY_ADDRESS and not others:
        return ["*"]  # There is no telling under which name the user means to reach it.
    own = [] if host in _EVERY_ADDRESS else [host, socket.gethostname()]
    return [_LOOPBACK, "localhost", "::1", *own, *others]


def _open_files(arguments: Namespace) -> None:
    """Set what every visit starts with: a graph, a project, or a result on its graph."""
    from lcd_app.session import opening, projects, sources
    from lcd_app.session.state import Session
    from lcd_app.session.visits import visits
    from lcd_core.io.reading import naming

    saved = arguments.open
    if arguments.graph is not None and opening.is_saved(arguments.graph, _start(arguments.graph)):
        if saved or load_options(arguments):
            raise LcdError(f"{arguments.graph} is saved work, and opens with no other options.")
        saved = arguments.graph
    elif arguments.graph is not None:
        sources.set_launch_graph(load_graph(arguments), arguments.graph, load_options(arguments))
    if saved is None:
        return
    name, content = Path(saved).name, Path(saved).read_bytes()
    if projects.is_project(name, content):
        with naming(name):
            visits.start = projects.read_project(content).launched().open_in
    elif opening.open_saved(Session.fresh(), name, content):
        visits.start = lambda state: opening.open_saved(state, name, content)
    else:
        raise LcdError(f"{saved} is no project and no saved result.")


def _start(name: str) -> bytes:
    """Nothing is taken from a pipe, which could not be read again."""
    from lcd_app.session.opening import START_BYTES

    if not os.path.isfile(name):  # noqa: PTH113 (Path's raises on a name that is too long)
        return b""
    with Path(name).open("rb") as file:
        return file.read(START_BYTES)


def _free_port(host: str, asked: int | None) -> int:
    if asked is not None and not 0 < asked < 2**16:
        raise LcdError(f"--port must be from 1 to 65535, not {asked}.")
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    for port in _USUAL_PORTS if asked is None else [asked]:
        try:
            socket.create_server((host, port), family=family).close()
        except OSError as error:
            reason = str(error.strerror).partition(" (")[0]
        else:
            return port
    raise LcdError(f"Can't listen on {host}, port {port}: {reason}. Give another --port or --host.")


def _welcome(host: str, port: int, quietly: bool) -> None:
    """Once the server listens, say where, and open the browser."""
    import streamlit as st

    host = _EVERY_ADDRESS.get(host, host)
    while not _is_listening(host, port):
        time.sleep(0.05)
    url = f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"
    url = f"{url}/{st.get_option('server.baseUrlPath').strip('/')}".rstrip("/")
    print(f"The explorer is at {url}. Press Ctrl+C to stop it.", flush=True)
    if not quietly:
        webbrowser.open(url)


def _is_listening(host: str, port: int) -> bool:
    try:
        socket.create_connection((host, port), timeout=1).close()
    except OSError:
        return False
    return True
