"""`lcd verify`: check every byte of binary graph files."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from pathlib import Path

from lcd_app.cli.terminal import printable
from lcd_core.errors import LcdError
from lcd_core.io.formats.verifying import verify
from lcd_core.stages import counted


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "files", metavar="FILE", nargs="+", type=Path, help="a file that 'lcd convert' wrote"
    )


def run(arguments: Namespace) -> None:
    faults = []
    for path in arguments.files:
        try:
            print(printable(_report(path)))
        except LcdError as error:
            faults.append(str(error))
    if faults:
        raise LcdError(" ".join(faults))


def _report(path: Path) -> str:
    graph, version, every_byte = verify(path)
    size = f"{counted(graph.n_nodes, 'node')}, {counted(graph.n_edges, 'edge')}"
    if every_byte:
        return f"{path} is intact: version {version}, {size}."
    return (
        f"{path} shows no damage: version {version}, {size}. Its edges are consistent, but that "
        "version has checksums of only a sample of each large part. Convert it again for all."
    )
