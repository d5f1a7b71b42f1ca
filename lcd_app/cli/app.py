"""`lcd app`: load the graph, then serve the explorer from this process, which so holds it once."""

from __future__ import annotations

import socket
import threading
import time
import webbrowser
from argparse import ArgumentParser, Namespace

from lcd_app.cli.graph_arguments import add_graph_arguments, load_graph, load_options
from lcd_core.errors import LcdError

_LOOPBACK = "127.0.0.1"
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


def run(arguments: Namespace) -> None:
    if arguments.graph is None and load_options(arguments):
        raise LcdError("--truth and the reading options need a graph: lcd app GRAPH --truth FILE.")
    host, port = arguments.host, _free_port(arguments.host, arguments.port)

    from lcd_app.session import sources

    if arguments.graph is not None:
        sources.set_launch_graph(load_graph(arguments), arguments.graph, load_options(arguments))

    from streamlit.web.cli import main as streamlit

    from lcd_app.ui.frame import SITE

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
    streamlit(["run", str(SITE / "app.py"), *flags], standalone_mode=False)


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
    """Once the server listens, say where, and prepare the first answer while the browser opens."""
    from lcd_app.session import warmup

    host = {"0.0.0.0": _LOOPBACK, "::": "::1"}.get(host, host)
    while not _is_listening(host, port):
        time.sleep(0.05)
    url = f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"
    print(f"The explorer is at {url}. Press Ctrl+C to stop it.", flush=True)
    if not quietly:
        threading.Thread(target=webbrowser.open, args=(url,), daemon=True).start()
    warmup.preload()


def _is_listening(host: str, port: int) -> bool:
    try:
        socket.create_connection((host, port), timeout=1).close()
    except OSError:
        return False
    return True
