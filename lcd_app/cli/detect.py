"""`lcd detect`: the communities of a node, printed or saved."""

from __future__ import annotations

import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import Any

from lcd_app.cli.batch_arguments import settings_of
from lcd_app.cli.graph_arguments import add_graph_arguments, load_graph
from lcd_app.cli.terminal import printable
from lcd_core.arrays import Nodes
from lcd_core.detection import detect
from lcd_core.errors import LcdError
from lcd_core.export.data import to_json
from lcd_core.export.formats import FORMATS, format_of
from lcd_core.graph import Graph
from lcd_core.methods.registry import DEFAULT_METHOD, get_method
from lcd_core.options import parse_options
from lcd_core.result import Result
from lcd_core.stages import counted


def add_arguments(parser: ArgumentParser) -> None:
    add_graph_arguments(parser)
    parser.add_argument(
        "nodes",
        metavar="NODE",
        nargs="+",
        help="a name or a unique label; some methods take several",
    )
    parser.add_argument(
        "--method",
        default=DEFAULT_METHOD,
        metavar="NAME",
        help=f"see 'lcd methods' (default: {DEFAULT_METHOD})",
    )
    parser.add_argument(
        "--set",
        action="append",
        default=[],
        metavar="KEY=VALUE",
        help="one of the method's options; can be repeated",
    )
    parser.add_argument(
        "--output",
        action="append",
        default=[],
        type=Path,
        metavar="FILE",
        help=f"also save the result, as {', '.join(FORMATS)}; can be repeated",
    )
    parser.add_argument("--json", action="store_true", help="print the whole result as JSON")
    parser.add_argument("--explain", action="store_true", help="tell how the method got there")
    parser.add_argument(
        "--why",
        action="append",
        default=[],
        metavar="NODE",
        help="tell why this node is in, or out; can be repeated",
    )


def run(arguments: Namespace) -> None:
    # Mistakes in these are found before a large graph is read.
    method = get_method(arguments.method)
    settings: dict[str, Any] = settings_of(arguments.set, "--set")
    parse_options(method.options_type, settings, method.name)
    for path in arguments.output:
        _check_output(path, arguments)

    result = detect(load_graph(arguments), arguments.nodes, method.name, **settings)
    stages = result.stages if arguments.explain else []
    explanation = [f"{stage.title}: {stage.text}" for stage in stages]
    explanation += map(result.why, arguments.why)
    for path in arguments.output:
        path.write_bytes(format_of(path).write(result))
    if arguments.json:
        print(to_json(result).decode(), end="")
    else:
        _print_result(result)
    if explanation:
        stream = sys.stderr if arguments.json else sys.stdout
        print("", *map(printable, explanation), sep="\n", file=stream)


def _check_output(path: Path, arguments: Namespace) -> None:
    format_of(path)
    if not path.parent.is_dir():
        raise LcdError(f"There is no folder {str(path.parent)!r} to write {path.name!r} in.")
    inputs = [Path(value) for value in vars(arguments).values() if isinstance(value, str)]
    if path.exists() and any(other.exists() and path.samefile(other) for other in inputs):
        raise LcdError(
            f"{str(path)!r} is one of the input files. Choose another name for --output."
        )


def _print_result(result: Result) -> None:
    graph = result.graph
    found = counted(len(result.members), "community", "communities")
    query = _listed(graph, result.query_nodes)
    lines = [f"{get_method(result.method).title} finds {found} for {query} in {graph.title}."]
    for at, members in enumerate(result.members):
        size, conductance = counted(len(members), "node"), result.conductances[at]
        lines += ["", f"Community {at + 1}: {size}, conductance {conductance:.3f}"]
        lines[-1] += _against_truth(result, members)
        lines.append(f"  {_listed(graph, members)}")
    if result.notes:
        lines += ["", *(f"Note: {note}" for note in result.notes)]
    print(*map(printable, lines), sep="\n")


def _against_truth(result: Result, members: Nodes) -> str:
    known, found = result.graph.true_sets, set(members.tolist())
    holding = [known[at] for node in result.query_nodes.tolist() for at in known.holding(node)]
    overlaps = [len(found.intersection(true)) / len(found.union(true)) for true in holding]
    return f", Jaccard {max(overlaps):.2f} with the truth" if overlaps else ""


def _listed(graph: Graph, nodes: Nodes) -> str:
    names, labels = map(str, graph.nodes.take(nodes)), map(graph.at.label, nodes.tolist())
    return ", ".join(
        name if label == name else f"{name} ({label})"
        for name, label in zip(names, labels, strict=True)
    )
