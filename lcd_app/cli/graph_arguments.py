"""The arguments with which every command names its graph and says how to read it."""

from __future__ import annotations

import ast
import re
import shlex
import sys
from argparse import ArgumentParser, BooleanOptionalAction, Namespace
from typing import Any

from lcd_app.cli.terminal import printable
from lcd_core.graph import Graph
from lcd_core.io import Limits, load
from lcd_core.io.reading import FORMATS, SEPARATORS, SETTLE, TRUTH_LAYOUTS, Overrides

STANDARD_INPUT = "-"
# Kept apart from each command's own arguments, which may well have the same names.
_PREFIX = "load_"
_KEYWORD = re.compile(r"\b([a-z_]+)=(\[.*?\]|\(.*?\)|'.*?'|\w+)(?= \()")
_SWITCHES = {
    "directed": "whether each edge goes from its first node to its second",
    "two_mode": "whether an edge's two ends are different kinds of node",
    "merge_names": "whether names that differ only in spelling are one node",
}


def add_graph_arguments(parser: ArgumentParser, optional: bool = False) -> None:
    parser.add_argument(
        "graph",
        metavar="GRAPH",
        nargs="?" if optional else None,
        help="a graph file, - for standard input, or the name of a sample such as karate",
    )
    parser.add_argument(
        "--truth", metavar="FILE", help="known communities: a file, or a node attribute's name"
    )
    group = parser.add_argument_group(
        "reading the graph", "These are found from the file's content unless given."
    )

    def add(flag: str, keyword: str, explanation: str, **settings: Any) -> None:
        group.add_argument(flag, dest=_PREFIX + keyword, help=explanation, **settings)

    add("--node-table", "nodes", "a table of node labels and attributes", metavar="FILE")
    add("--graph-format", "format", f"one of {', '.join(FORMATS)}", metavar="NAME")
    add("--part", "part", "the file in an archive, or the sheet of a workbook", metavar="NAME")
    add("--encoding", "encoding", "such as utf-8 or cp1252", metavar="NAME")
    add("--separator", "separator", f"a character, or {', '.join(SEPARATORS)}", metavar="MARK")
    add("--header", "header", "whether the first row has titles", action=BooleanOptionalAction)
    add(
        "--columns",
        "columns",
        "the two ends of an edge: titles, or numbers from 1",
        nargs=2,
        metavar=("SOURCE", "TARGET"),
    )
    add("--weight", "weight", "the column or edge attribute with weights", metavar="COLUMN")
    add("--min-weight", "min_weight", "keep edges of at least this weight", type=float, metavar="X")
    add("--no-weight", "weight", "read no weights", action="store_false", default=None)
    add(
        "--count-repeats",
        "count_repeats",
        "weigh each edge by its number of rows",
        action="store_true",
        default=None,
    )
    add("--label", "label", "the node column with what nodes are called", metavar="COLUMN")
    for keyword, explanation in _SWITCHES.items():
        add(f"--{keyword.replace('_', '-')}", keyword, explanation, action=BooleanOptionalAction)
    add("--missing", "missing", "the texts that stand for no node", nargs="*", metavar="TEXT")
    add("--truth-layout", "truth_layout", f"one of {', '.join(TRUTH_LAYOUTS)}", metavar="NAME")
    add(
        "--limit",
        "limits",
        f"change a limit: {', '.join(Limits.__dataclass_fields__)}",
        action="append",
        metavar="NAME=N",
    )


def load_options(arguments: Namespace) -> dict[str, Any]:
    """The keywords for `load` that were given. They are plain values, fit for JSON."""
    keywords = ["nodes", *Overrides.__dataclass_fields__]
    given = {keyword: getattr(arguments, _PREFIX + keyword) for keyword in keywords}
    if settings := getattr(arguments, _PREFIX + "limits"):
        given["limits"] = Limits.parse(settings)
    return {
        k: value for k, value in {"truth": arguments.truth, **given}.items() if value is not None
    }


def graph_source(arguments: Namespace) -> Any:
    return sys.stdin.buffer if arguments.graph == STANDARD_INPUT else arguments.graph


def load_graph(arguments: Namespace) -> Graph:
    graph = load(graph_source(arguments), **load_options(arguments))
    print_doubts(graph)
    return graph


def print_doubts(graph: Graph) -> None:
    for doubt in graph.doubts:
        print(printable(f"Doubt: {with_flags(doubt)}"), file=sys.stderr)


def with_flags(note: str) -> str:
    """A note, with the keywords that settle a doubt spelled as flags."""
    sign, settle, ways = note.rpartition(SETTLE)
    return sign + settle + _KEYWORD.sub(_as_flag, ways) if settle else note


def _as_flag(setting: re.Match[str]) -> str:
    flag = {"format": "graph-format"}.get(setting[1], setting[1].replace("_", "-"))
    try:
        value = ast.literal_eval(setting[2])
    except (SyntaxError, ValueError):
        return setting[0]
    if isinstance(value, bool):
        return f"--{flag}" if value else f"--no-{flag}"
    values = value if isinstance(value, list | tuple) else [value]
    return shlex.join([f"--{flag}", *map(str, values)])
