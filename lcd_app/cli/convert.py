"""`lcd convert`: write any graph as a binary file that opens at once."""

from __future__ import annotations

import re
import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path
from time import monotonic

from lcd_app.cli.graph_arguments import (
    STANDARD_INPUT,
    add_graph_arguments,
    graph_source,
    load_options,
    print_doubts,
)
from lcd_app.cli.terminal import printable
from lcd_core.errors import OptionError
from lcd_core.io import convert
from lcd_core.stages import counted

_BAR_WIDTH = 30
_STEPS = {
    "Unpacking": (0.0, 0.1),
    "Reading": (0.1, 0.65),
    "Numbering nodes": (0.65, 0.72),
    "Sorting edges": (0.72, 0.93),
    "Writing": (0.93, 1.0),
}
"""Where on the bar each step starts and ends."""


def add_arguments(parser: ArgumentParser) -> None:
    add_graph_arguments(parser)
    parser.add_argument(
        "destination",
        metavar="OUTPUT",
        nargs="?",
        help="the file to write (default: GRAPH's name with .lcd, in this folder)",
    )
    parser.add_argument("-o", "--output", metavar="FILE", help="the same as OUTPUT")


def run(arguments: Namespace) -> None:
    destination = arguments.output or arguments.destination or _default_name(arguments.graph)
    bar = ProgressBar()
    try:
        graph = convert(
            graph_source(arguments), destination, progress=bar, **load_options(arguments)
        )
    finally:
        bar.clear()
    for note in graph.notes:
        if note not in graph.doubts:
            print(printable(note))
    print_doubts(graph)
    truth = f", {len(graph.true_sets):,} known communities" if len(graph.true_sets) else ""
    print(
        f"Wrote {destination}: {counted(graph.n_nodes, 'node')}, "
        f"{counted(graph.n_edges, 'edge')}{truth}."
    )


class ProgressBar:
    """Redrawn in place on a terminal. In a log it is a line every few seconds."""

    def __init__(self) -> None:
        self._on_terminal = sys.stderr.isatty()
        self._shown_at = monotonic()
        self._step = self._line = ""
        self._done = 0.0

    def __call__(self, step: str, share: float) -> None:
        start, end = _STEPS[step]
        self._done = max(self._done, start + min(share, 1) * (end - start))
        is_due = monotonic() - self._shown_at > (0.1 if self._on_terminal else 3)
        if is_due or (step != self._step and (self._on_terminal or self._line)):
            filled = "#" * round(_BAR_WIDTH * self._done)
            self._line = f"[{filled:.<{_BAR_WIDTH}}] {self._done:4.0%} {step:16}"
            self._step, self._shown_at = step, monotonic()
            print(self._line, end="\r" if self._on_terminal else "\n", file=sys.stderr, flush=True)

    def clear(self) -> None:
        if self._on_terminal and self._line:
            print(" " * len(self._line), end="\r", file=sys.stderr, flush=True)


def _default_name(graph: str) -> str:
    if graph == STANDARD_INPUT:
        raise OptionError("Name the file to write, as in 'lcd convert - graph.lcd'.")
    return re.sub(r"(\.\w+)?(\.gz|\.bz2|\.xz)?$", "", Path(graph).name, count=1) + ".lcd"
