"""`lcd generate`: write an LFR graph and its communities."""

from __future__ import annotations

from argparse import SUPPRESS, ArgumentParser, Namespace
from pathlib import Path

from lcd_core.errors import LcdError
from lcd_core.files import as_path, writing_whole
from lcd_core.generators.lfr_settings import LfrSettings, checked_settings
from lcd_core.options import as_text, declared

_SECOND_NAMES = {"n": ["--nodes"], "random_state": ["--seed"]}


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "output",
        metavar="OUTPUT",
        help="writes OUTPUT.edges and OUTPUT.cmty, or one binary file if OUTPUT ends in .lcd",
    )
    for name, option in declared(LfrSettings).items():
        flags = [f"--{name.replace('_', '-')}", *_SECOND_NAMES.get(name, [])]
        if option.kind == "bool":
            parser.add_argument(*flags, action="store_true", default=SUPPRESS, help=option.help)
            continue
        parser.add_argument(
            *flags,
            dest=name,
            default=SUPPRESS,
            metavar="N" if option.kind == "int" else "X",
            help=f"{option.help} Default: {as_text(option.default)}.",
        )
    parser.add_argument("--force", action="store_true", help="replace files that exist")


def run(arguments: Namespace) -> None:
    from lcd_core.generators.lfr import generate_lfr
    from lcd_core.generators.lfr_files import write_communities, write_edges

    given = {
        name: value for name, value in vars(arguments).items() if name in declared(LfrSettings)
    }
    settings = checked_settings(given)
    paths = _paths(arguments.output, arguments.force)
    graph = generate_lfr(**vars(settings))
    if len(paths) == 1:
        from lcd_core.io import convert

        convert(graph, paths[0])
    else:
        # Neither file is replaced until both are written, so that they belong together.
        with writing_whole(paths[0]) as edges, writing_whole(paths[1]) as communities:
            write_edges(graph, edges)
            edges.flush()
            write_communities(graph, communities)
    print(
        f"Wrote {graph.n_nodes:,} nodes, {graph.n_edges:,} edges and {len(graph.true_sets):,} "
        f"communities. Open them with: lcd app {' --truth '.join(map(str, paths))}"
    )


def _paths(output: str, force: bool) -> list[Path]:
    path = as_path(output)
    if path.is_dir() or not path.parent.is_dir():
        raise LcdError(f"{output!r} is no file's name in an existing folder. Try 'lfr'.")
    if path.suffix == ".lcd":
        paths = [path]
    elif path.suffix in (".edges", ".txt", ".edgelist"):
        paths = [path, path.with_suffix(".cmty")]
    else:
        paths = [Path(f"{path}.edges"), Path(f"{path}.cmty")]
    for each in paths:
        if each.exists() and not force:
            raise LcdError(f"{each} exists. Choose another name, or replace it with --force.")
    return paths
