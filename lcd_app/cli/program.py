"""The `lcd` command. Only the chosen command's module is imported, so that help is instant."""

from __future__ import annotations

import argparse
import io
import os
import sys
import warnings
from collections.abc import Sequence
from contextlib import nullcontext
from importlib import import_module
from typing import NoReturn

from lcd_app.cli.interrupts import Interrupted, ending_on_signals
from lcd_app.cli.terminal import printable
from lcd_core import LcdError, __version__

COMMANDS = {
    "app": "open the explorer in the browser",
    "detect": "find the communities of a node",
    "describe": "tell which attributes or gene sets set a community apart",
    "info": "describe a graph and how it was read",
    "methods": "list the methods, or one method's options",
    "cover": "choose seeds over the whole graph and grow a community from each",
    "evaluate": "score methods against known communities",
    "generate": "make an LFR graph with overlapping communities",
    "convert": "write a graph as a binary file that opens at once",
    "verify": "check every byte of a binary file",
}
USER_ERROR, INTERRUPTED = 2, 130


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise LcdError(f"{message[:1].upper()}{message[1:]}. See '{self.prog} --help'.")


def _parser(chosen: str | None) -> argparse.ArgumentParser:
    parser = _Parser(prog="lcd", description="Local community detection.")
    parser.add_argument("--version", action="version", version=f"lcd {__version__}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND")
    for name, summary in COMMANDS.items():
        # An abbreviation that works today would break when a flag is added.
        command = commands.add_parser(
            name,
            help=summary,
            description=f"{summary[0].upper()}{summary[1:]}.",
            allow_abbrev=False,
        )
        if name == chosen:
            import_module(f"lcd_app.cli.{name}").add_arguments(command)
    return parser


def _run(words: Sequence[str]) -> None:
    parser = _parser(words[0] if words else None)
    arguments = parser.parse_args(words)
    if arguments.command is None:
        parser.print_help()
    else:
        import_module(f"lcd_app.cli.{arguments.command}").run(arguments)
    sys.stdout.flush()


def _tell(message: object, *_: object, **__: object) -> None:
    print("lcd:", printable(" ".join(str(message).splitlines())), file=sys.stderr)


def _status_of(words: Sequence[str]) -> int:
    try:
        # The server has its own way to end.
        with (
            nullcontext() if "app" in words[:1] else ending_on_signals(),
            warnings.catch_warnings(),
        ):
            warnings.showwarning = _tell
            _run(words)
    except LcdError as error:
        _tell(error)
    except BrokenPipeError:  # The reader, such as `head`, has seen enough.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except OSError as error:
        where = f"{error.filename}: " if error.filename else ""
        _tell(f"{where}{error.strerror or error}.")
    except MemoryError:
        _tell("There is not enough memory for this. Close other programs, or ask for less.")
    except Interrupted as interrupt:
        return interrupt.status
    else:
        return 0
    return USER_ERROR


def main(words: Sequence[str] | None = None) -> int:
    """Run one command and return the exit status."""
    if isinstance(sys.stdout, io.TextIOWrapper):  # A console's code page may lack a name's letters.
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        status = _status_of(sys.argv[1:] if words is None else words)
    except KeyboardInterrupt:
        status = INTERRUPTED
    if words is None and status > USER_ERROR:  # Python would wait for a thread that is compiling.
        os._exit(status)
    return status
