"""`lcd detect`: the communities of a node, printed or saved."""

from __future__ import annotations

import json
import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import Any

from lcd_app.cli.answers import result_lines, rewiring_lines, scale_lines
from lcd_app.cli.batch_arguments import settings_of
from lcd_app.cli.graph_arguments import add_graph_arguments, load_graph
from lcd_app.cli.terminal import printable
from lcd_core.detection import detect
from lcd_core.errors import LcdError, OptionError
from lcd_core.export.formats import FORMATS, format_of
from lcd_core.methods.registry import DEFAULT_METHOD, get_method
from lcd_core.result import Result

_FIGURE_SETTINGS = ("title", "size", "label_size", "colour_by", "size_by", "outlines", "arrowheads")


def add_arguments(parser: ArgumentParser) -> None:
    add_graph_arguments(parser)
    add = parser.add_argument
    add(
        "nodes",
        metavar="NODE",
        nargs="+",
        help="a name or a unique label; some methods take several",
    )
    add(
        "--method",
        default=DEFAULT_METHOD,
        metavar="NAME",
        help=f"see 'lcd methods' (default: {DEFAULT_METHOD})",
    )
    add(
        "--set",
        action="append",
        default=[],
        metavar="KEY=VALUE",
        help="one of the method's options; can be repeated",
    )
    add("--weights", action="store_true", help="go by the edges' weights")
    add("--keep", action="extend", nargs="+", metavar="NODE", help="nodes that belong (Kith)")
    add("--drop", action="extend", nargs="+", metavar="NODE", help="nodes that don't (Kith)")
    _add_output_arguments(parser)


def _add_output_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("what to print").add_argument
    add("--json", action="store_true", help="print the whole result as JSON")
    add("--scales", action="store_true", help="list the nested scales; --set scale=N picks one")
    add(
        "--rewiring-test",
        action="store_true",
        help="test against graphs with shuffled edges (slow)",
    )
    add("--explain", action="store_true", help="tell how the method got there")
    add(
        "--why",
        action="append",
        default=[],
        metavar="NODE",
        help="tell why this node is in, or out; can be repeated",
    )
    add = parser.add_argument_group("what to save").add_argument
    add(
        "--output",
        action="append",
        default=[],
        type=Path,
        metavar="FILE",
        help=f"save the result, as {', '.join(FORMATS)}; can be repeated",
    )
    add("--title", metavar="TEXT", help="a figure's title")
    add("--size", metavar="WxH", help="a figure's size in pixels, such as 800x600")
    add("--label-size", type=float, metavar="N", help="the size of a figure's labels in pixels")
    add("--colour-by", metavar="ATTRIBUTE", help="colour a figure's nodes by this")
    add("--size-by", metavar="ATTRIBUTE", help="size a figure's nodes by this, or by Degree")
    add("--outlines", action="store_const", const=True, help="draw a line around each community")
    add("--arrowheads", action="store_const", const=True, help="draw the edges' directions")


def run(arguments: Namespace) -> None:
    # Mistakes in these are found before a large graph is read.
    method = get_method(arguments.method)
    settings: dict[str, Any] = settings_of(arguments.set, "--set")
    if arguments.weights:
        settings["weights"] = True
    method.parse(settings)
    for path in arguments.output:
        _check_output(path, arguments)
    figure = _figure_settings(arguments)

    rulings = {"keep": arguments.keep, "drop": arguments.drop}
    result = detect(load_graph(arguments), arguments.nodes, method.name, **rulings, **settings)
    stages = result.stages if arguments.explain else []
    explanation = [f"{stage.title}: {stage.text}" for stage in stages]
    explanation += map(result.why, arguments.why)
    for path in arguments.output:
        result.save(path, **(figure if format_of(path).is_figure else {}))
    if arguments.json:
        _print_json(result, arguments)
    else:
        _print_text(result, arguments)
    if explanation:
        stream = sys.stderr if arguments.json else sys.stdout
        print("", *map(printable, explanation), sep="\n", file=stream)


def _print_json(result: Result, arguments: Namespace) -> None:
    data = result.to_dict(scales=arguments.scales)
    if arguments.rewiring_test:
        data["rewiring_p_values"] = result.rewiring_test()
    print(json.dumps(data, indent=2))


def _print_text(result: Result, arguments: Namespace) -> None:
    lines = list(result_lines(result))
    if arguments.scales:
        lines += scale_lines(result)
    if arguments.rewiring_test:
        lines += rewiring_lines(result.rewiring_test())
    print(*map(printable, lines), sep="\n")


def _figure_settings(arguments: Namespace) -> dict[str, Any]:
    given = {name: vars(arguments)[name] for name in _FIGURE_SETTINGS}
    given = {name: value for name, value in given.items() if value is not None}
    if given and not any(format_of(path).is_figure for path in arguments.output):
        flag = f"--{next(iter(given)).replace('_', '-')}"
        raise OptionError(f"{flag} is for a figure. Ask for one with --output figure.svg.")
    return {**given, "scales": arguments.scales}


def _check_output(path: Path, arguments: Namespace) -> None:
    format_of(path)
    if not path.parent.is_dir():
        raise LcdError(f"There is no folder {str(path.parent)!r} to write {path.name!r} in.")
    if any(_is_same_file(path, value) for value in vars(arguments).values()):
        raise LcdError(
            f"{str(path)!r} is one of the input files. Choose another name for --output."
        )


def _is_same_file(path: Path, other: object) -> bool:
    try:
        return isinstance(other, str) and path.samefile(other)
    except (OSError, ValueError):
        return False
