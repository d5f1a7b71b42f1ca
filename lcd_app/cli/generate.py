"""`lcd generate`: write an LFR graph and its communities."""

from __future__ import annotations

from argparse import SUPPRESS, ArgumentParser, Namespace
from collections.abc import Callable
from pathlib import Path
from typing import BinaryIO

from lcd_core.errors import LcdError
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
        parser.add_argument(
            f"--{name.replace('_', '-')}",
            *_SECOND_NAMES.get(name, []),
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
        _write(paths[0], lambda file: write_edges(graph, file))
        _write(paths[1], lambda file: write_communities(graph, file))
    print(
        f"Wrote {graph.n_nodes:,} nodes, {graph.n_edges:,} edges and {len(graph.true_sets):,} "
        f"communities. Open them with: lcd app {' --truth '.join(map(str, paths))}"
    )


def _paths(output: str, force: bool) -> list[Path]:
    path = Path(output)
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


def _write(path: Path, write: Callable[[BinaryIO], None]) -> None:
    """Half an edge list would still be read as a graph, so it gets its name only when whole."""
    partial = path.with_name(f".{path.name}.partial")
    try:
        with partial.open("wb") as file:
            write(file)
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)
