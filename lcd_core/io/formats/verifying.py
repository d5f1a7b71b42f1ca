"""Checking a binary graph file whole, whatever is remembered of it."""

from __future__ import annotations

import os
from pathlib import Path
from typing import NamedTuple

from lcd_core.errors import ReadError
from lcd_core.graph import Graph
from lcd_core.io.formats import binary, marks
from lcd_core.io.reading import naming
from lcd_core.mapping import MappedFile


class Verified(NamedTuple):
    """`every_byte` tells whether the checksums cover all, as those of a large version 1 don't."""

    graph: Graph
    version: int
    every_byte: bool


def verify(path: Path) -> Verified:
    """Raises a `ReadError` for damage, and later starts then refuse the file too."""
    with naming(str(path)):
        try:
            with path.open("rb") as file:
                if file.read(4) != binary.SIGNATURE[:4]:
                    raise ReadError("It is damaged, or not a file that 'lcd convert' wrote.")
                data, status = MappedFile(file.fileno(), path), os.fstat(file.fileno())
        except OSError as error:
            raise ReadError(f"{error.strerror}.") from None
        marks.forget(status)
        graph = binary.read_graph(data, whole=True)
    if binary.is_mapped(status.st_size):
        marks.remember(status)
    return Verified(graph, binary.PREFIX.unpack_from(data)[1], not binary.lacks_checksums(data))
