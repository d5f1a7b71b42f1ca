"""What the commands that run long share: where to run, a progress line, and a table of scores."""

from __future__ import annotations

import math
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from time import monotonic
from typing import Any

from lcd_core.errors import OptionError

_SECONDS_BETWEEN_UPDATES = 0.2


def add_worker_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--threads", metavar="N", help="threads to use (default: one a core)")
    parser.add_argument(
        "--scheduler", metavar="ADDRESS", help="run on a Dask cluster, such as tcp://127.0.0.1:8786"
    )


def worker_options(arguments: Namespace) -> dict[str, Any]:
    return {"threads": arguments.threads, "client": arguments.scheduler}


def settings_of(pairs: Sequence[str], flag: str) -> dict[str, str]:
    """The values of a repeatable KEY=VALUE flag."""
    for pair in pairs:
        if "=" not in pair:
            raise OptionError(f"Write {flag} as key=value, not {pair!r}.")
    return {key.strip(): value for key, _, value in (pair.partition("=") for pair in pairs)}


@contextmanager
def progress_line(noun: str) -> Iterator[Callable[[int, int], None]]:
    """A counter that rewrites one line of a terminal, and is silent elsewhere."""
    shown_at, width, on_terminal = monotonic(), 0, sys.stderr.isatty()

    def show(done: int, total: int) -> None:
        nonlocal shown_at, width
        if on_terminal and monotonic() - shown_at > _SECONDS_BETWEEN_UPDATES:
            text = f"{done:,} of {total:,} {noun} ({done / total:.0%})"
            shown_at, width = monotonic(), max(width, len(text))
            print(f"\r{text:{width}}", end="", file=sys.stderr, flush=True)

    try:
        yield show
    finally:
        if width:
            print(f"\r{'':{width}}\r", end="", file=sys.stderr, flush=True)


def print_scores(header: Sequence[str], rows: Sequence[Sequence[Any]]) -> None:
    """Aligned columns, of which those with no known value are left out."""
    columns = [[title, *map(_cell, values)] for title, *values in zip(header, *rows, strict=True)]
    columns = [column for column in columns if set(column[1:]) != {"-"}]
    widths = [max(map(len, column)) for column in columns]
    for first, *rest in zip(*columns, strict=True):
        print(first.ljust(widths[0]), *map(str.rjust, rest, widths[1:]), sep="  ")


def _cell(value: Any) -> str:
    if isinstance(value, float):
        return "-" if math.isnan(value) else f"{value:.3f}"
    return f"{value:,}" if isinstance(value, int) else str(value)
