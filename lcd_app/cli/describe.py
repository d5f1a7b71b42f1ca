"""`lcd describe`: the terms that set a community apart."""

from __future__ import annotations

import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import TYPE_CHECKING

from lcd_app.cli.graph_arguments import add_graph_arguments, load_graph
from lcd_app.cli.terminal import printable
from lcd_core.detection import detect
from lcd_core.errors import LcdError
from lcd_core.evaluation.choices import parse_choices
from lcd_core.export.cells import csv_bytes
from lcd_core.files import write_whole
from lcd_core.insight.enrichment import describe
from lcd_core.methods.registry import DEFAULT_METHOD

if TYPE_CHECKING:
    import pandas as pd

_MOST_PRINTED = 20


def add_arguments(parser: ArgumentParser) -> None:
    add_graph_arguments(parser)
    parser.add_argument(
        "nodes", nargs="+", metavar="NODE", help="the members, or one node to take its community"
    )
    parser.add_argument(
        "--sets", metavar="FILE", help="named sets as GMT (default: the nodes' attribute values)"
    )
    parser.add_argument(
        "--method",
        metavar="NAME",
        help="take the nodes as a query for this method, such as ppr:cut=first "
        f"(default for one node: {DEFAULT_METHOD})",
    )
    parser.add_argument("--weights", action="store_true", help="find the community by weights")
    parser.add_argument(
        "--min-size", default=2, metavar="N", help="test no rarer term (default: 2)"
    )
    parser.add_argument("--max-size", metavar="N", help="test no more common term")
    parser.add_argument("--output", type=Path, metavar="FILE", help="write all rows as CSV")


def run(arguments: Namespace) -> None:
    chosen = parse_choices(arguments.method or DEFAULT_METHOD)[0]
    if arguments.output and arguments.output.suffix.lower() != ".csv":
        raise LcdError(f"The table is written as CSV. End {arguments.output.name!r} with .csv.")
    graph, members = load_graph(arguments), arguments.nodes
    if not graph.attributes and arguments.sets is None:
        raise LcdError("The nodes have no attributes. Give --node-table FILE or --sets FILE.")
    if arguments.method or len(members) == 1:
        options = {"weights": arguments.weights, **chosen.options}
        result = detect(graph, members, chosen.method, **options)
        if not result.communities:
            raise LcdError(" ".join(["There is no community to describe.", *result.notes]))
        members = result.communities[0]
        print(f"The first community of {chosen.label} has {len(members):,} nodes.", file=sys.stderr)
    sizes = {"min_size": arguments.min_size, "max_size": arguments.max_size}
    table = describe(graph, members, arguments.sets, **sizes)
    if table.attrs:
        matched = "{matched:,} of the sets' {names:,} names are in the graph."
        print(matched.format(**table.attrs), file=sys.stderr)
    if arguments.output:
        write_whole(arguments.output, csv_bytes(list(table), table.itertuples(index=False)))
    print(*map(printable, _lines(table)), sep="\n")


def _lines(table: pd.DataFrame) -> list[str]:
    if table.empty:
        return ["No member has any of the terms."]
    lines = [f"{'count':>7}{'size':>9}{'fold':>9}{'p':>11}{'p_adjusted':>12}  term"]
    for term, count, size, fold, p, adjusted in table[:_MOST_PRINTED].itertuples(index=False):
        lines.append(f"{count:>7}{size:>9}{fold:>9.2f}{p:>11.3g}{adjusted:>12.3g}  {term}")
    if len(table) > _MOST_PRINTED:
        lines.append(f"{len(table) - _MOST_PRINTED:,} more rows: --output writes them all.")
    return lines
