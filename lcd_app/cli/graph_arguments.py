"""The arguments with which every command names its graph and says how to read it."""

from __future__ import annotations

import sys
from argparse import ArgumentParser, BooleanOptionalAction, Namespace
from typing import Any

from lcd_core.graph import Graph
from lcd_core.io import Limits, load
from lcd_core.io.reading import FORMATS, SEPARATORS, TRUTH_LAYOUTS, Overrides

STANDARD_INPUT = "-"
# Kept apart from each command's own arguments, which may well have the same names.
_PREFIX = "load_"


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
    return load(graph_source(arguments), **load_options(arguments))
