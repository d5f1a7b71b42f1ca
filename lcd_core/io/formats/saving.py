"""Writing the binary graph file that `binary` describes."""

from __future__ import annotations

import json
import os
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path
from typing import Any, BinaryIO
from uuid import uuid4

import numpy as np
import pyarrow as pa

from lcd_core.errors import LcdError
from lcd_core.graph import Graph
from lcd_core.graph.build import inverse, link
from lcd_core.graph.names import IntegerNames, ObjectNames, TextNames
from lcd_core.graph.node_sets import NodeSets
from lcd_core.io import arrow
from lcd_core.io.drafts.numbering import natural_order
from lcd_core.io.formats.binary import PREFIX, SIGNATURE, VERSION, Arrays, aligned, checksum
from lcd_core.io.reading import Progress

_BYTES_AT_ONCE = 32 * 2**20
_OTHER_SUFFIXES = (
    *(".csv", ".tsv", ".txt", ".edges", ".edgelist", ".cmty", ".xlsx", ".mtx", ".net", ".gml"),
    *(".graphml", ".gexf", ".json", ".sif", ".gz", ".zip"),
)


@contextmanager
def replacing(destination: Any, inputs: list[Any]) -> Iterator[tuple[Path, BinaryIO]]:
    """A file that takes the destination's place only when it is whole and on the disk."""
    if not isinstance(destination, str | os.PathLike):
        raise LcdError("Give the converted file a path, such as graph.lcd.")
    path = Path(os.path.expanduser(destination))  # noqa: PTH111 (Path's raises on "~typo")
    if path.suffix.lower() in _OTHER_SUFFIXES or (path.exists() and not path.is_file()):
        raise LcdError(f"{path} is no place for a binary graph. Use a name such as graph.lcd.")
    if path.suffix != ".lcd" and any(_is_same_file(path, source) for source in inputs):
        raise LcdError(f"Writing {path} would replace an input. Use a name such as graph.lcd.")
    partial = path.with_name(f".{uuid4().hex}.partial")
    try:
        with partial.open("xb") as file:
            yield path, file
            file.flush()
            os.fsync(file.fileno())
        partial.replace(path)
    except OSError as error:
        raise LcdError(f"Can't write {path}: {error.strerror}. Choose another place.") from None
    finally:
        with suppress(OSError):
            partial.unlink()


def write_graph(graph: Graph, file: BinaryIO, progress: Progress | None) -> None:
    arrays = _arrays(_with_text_names(graph) if isinstance(graph.nodes, ObjectNames) else graph)
    entries, size = {}, 0
    for name, values in arrays.items():
        entries[name] = {
            "type": values.dtype.str,
            "at": size,
            "length": len(values),
            "checksum": checksum(values),
        }
        size += aligned(values.nbytes)
    facts = {"title": graph.title, "notes": graph.notes, "attributes": list(graph.attributes)}
    header = json.dumps({**facts, "bytes": size, "arrays": entries}).encode()
    file.write(PREFIX.pack(SIGNATURE, VERSION, len(header), zlib.crc32(header)) + header)
    _pad(file)
    for values in arrays.values():
        data = values.view(np.uint8)
        for start in range(0, len(data), _BYTES_AT_ONCE):
            file.write(data[start : start + _BYTES_AT_ONCE].data)
            if progress:
                progress("Writing", min(file.tell() / size, 1))
        _pad(file)


def _pad(file: BinaryIO) -> None:
    file.write(bytes(aligned(file.tell()) - file.tell()))


def _arrays(graph: Graph) -> Arrays:
    arrays: Arrays = {
        "indptr": graph.indptr,
        "indices": graph.indices,
        "truth.indptr": graph.true_sets.indptr,
        "truth.members": graph.true_sets.members,
    }
    if isinstance(graph.nodes, IntegerNames):
        arrays["names.values"] = graph.nodes.values
    else:
        arrays |= _column_arrays("names", graph.nodes.as_text())
    if graph.labels is not None:
        arrays |= _column_arrays("labels", graph.labels)
    for number, column in enumerate(graph.attributes.values()):
        arrays |= _column_arrays(f"attribute{number}", column)
    return arrays


def _column_arrays(name: str, column: pa.Array) -> Arrays:
    arrays: Arrays = {}
    if column.null_count:
        arrays[f"{name}.valid"] = np.packbits(arrow.to_numbers(column.is_valid()), None, "little")
    if column.type in (pa.int64(), pa.float64()):
        return {**arrays, f"{name}.values": arrow.to_numbers(column)}
    offsets, data = arrow.to_bytes(column.cast(pa.large_string()))
    return {**arrays, f"{name}.offsets": offsets, f"{name}.values": data}


def _with_text_names(graph: Graph) -> Graph:
    """A file holds names as text, whose natural order can differ from that of the objects."""
    texts = graph.nodes.as_text()
    if len(texts.unique()) < len(texts):
        raise LcdError("Two nodes are spelled alike, such as 1 and '1'. Rename one, then convert.")
    order = natural_order(texts)
    rank = inverse(order)
    sources = np.repeat(rank, np.diff(graph.indptr))
    targets = rank[graph.indices]
    once = sources < targets
    adjacency = link(graph.n_nodes, sources[once], targets[once])
    return replace(
        graph,
        indptr=adjacency.indptr,
        indices=adjacency.indices,
        nodes=TextNames(arrow.take(texts, order)),
        labels=None if graph.labels is None else arrow.take(graph.labels, order),
        attributes={title: arrow.take(cells, order) for title, cells in graph.attributes.items()},
        true_sets=NodeSets.of(rank[members] for members in graph.true_sets),
    )


def _is_same_file(path: Path, source: Any) -> bool:
    if isinstance(source, list | tuple):
        return any(_is_same_file(path, file) for file in source[:10])
    try:
        return isinstance(source, str | os.PathLike) and path.samefile(source)
    except (OSError, ValueError):
        return False
