"""`lcd cover`: communities over the whole graph, from local seeds."""

from __future__ import annotations

import json
from argparse import ArgumentParser, Namespace
from typing import TYPE_CHECKING, Any

from lcd_app.cli.batch_arguments import (
    add_worker_arguments,
    print_scores,
    progress_line,
    settings_of,
    worker_options,
)
from lcd_app.cli.graph_arguments import add_graph_arguments, load_graph
from lcd_app.cli.terminal import printable
from lcd_core.errors import OptionError

if TYPE_CHECKING:
    from lcd_core.seeding import Cover

_MOST_COMMUNITIES, _MOST_NAMES = 20, 40


def add_arguments(parser: ArgumentParser) -> None:
    add_graph_arguments(parser)
    parser.add_argument(
        "--centrality",
        default="coredj",
        metavar="NAME",
        help="d, extd, accd, nm, ce, de, lcc, coredc, coredj (the default), coredp or coredpa; "
        "'all' ranks them in a table",
    )
    parser.add_argument(
        "--set",
        action="append",
        default=[],
        metavar="KEY=VALUE",
        help="alpha, epsilon, ranking, cut or overlap; can be repeated",
    )
    parser.add_argument("--weights", action="store_true", help="go by the edges' weights")
    shown = parser.add_mutually_exclusive_group()
    shown.add_argument("--seeds", action="store_true", help="print only the seeds, one a line")
    shown.add_argument("--json", action="store_true", help="print the whole answer as JSON")
    add_worker_arguments(parser)


def run(arguments: Namespace) -> None:
    from lcd_core.options import parse_options
    from lcd_core.seeding import centralities, cover, find_seeds
    from lcd_core.seeding.centrality import get_centrality
    from lcd_core.seeding.growth import CoverOptions
    from lcd_core.seeding.ranking import cover_row, load_kernels

    options = vars(parse_options(CoverOptions, settings_of(arguments.set, "--set"), "cover"))
    if arguments.weights:
        options["weights"] = True
    every = arguments.centrality.lower() == "all"
    names = list(centralities()) if every else [get_centrality(arguments.centrality).name]
    if every and arguments.seeds:
        raise OptionError("--seeds lists the seeds of one centrality. Name it with --centrality.")
    graph = load_graph(arguments)

    def grown(name: str) -> Cover:
        load_kernels()
        with progress_line(f"{name} seeds") as progress:
            return cover(graph, name, progress=progress, **worker_options(arguments), **options)

    if arguments.seeds:
        seeds = find_seeds(graph, names[0], weights=arguments.weights)
        print(*(printable(str(seed)) for seed in seeds), sep="\n")
    elif arguments.json:
        covers = [grown(name).to_dict() for name in names]
        print(json.dumps(covers if every else covers[0]))
    elif every:
        _print_ranking([cover_row(grown(name)) for name in names])
    else:
        _print_cover(grown(names[0]))


def _print_ranking(rows: list[dict[str, Any]]) -> None:
    from lcd_core.seeding.ranking import rank_covers
    from lcd_core.seeding.tables import HEADINGS

    table = rank_covers(rows)
    print_scores([HEADINGS[name] for name in table], list(table.itertuples(index=False)))


def _print_cover(found: Cover) -> None:
    from lcd_core.seeding.ranking import cover_row
    from lcd_core.seeding.tables import HEADINGS
    from lcd_core.stages import counted

    row = cover_row(found)
    print_scores([HEADINGS[name] for name in row], [list(row.values())])
    print(f"\nSeeds: {_listed(found, found.seed_nodes)}")
    for number in range(min(len(found.sets), _MOST_COMMUNITIES)):
        members = found.sets[number]
        print(
            f"Community {number + 1} ({counted(len(members), 'node')}): {_listed(found, members)}"
        )
    if len(found.sets) > _MOST_COMMUNITIES:
        print(f"... and {len(found.sets) - _MOST_COMMUNITIES:,} more. --json gives them all.")
    for note in found.notes:
        print(printable(f"Note: {note}"))


def _listed(found: Cover, nodes: Any) -> str:
    names = printable(", ".join(map(str, found.graph.nodes.take(nodes[:_MOST_NAMES]))))
    return names + (f", and {len(nodes) - _MOST_NAMES:,} more" if len(nodes) > _MOST_NAMES else "")
