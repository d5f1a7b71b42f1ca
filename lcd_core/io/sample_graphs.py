"""The graphs that come with the package."""

from __future__ import annotations

import tomllib
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from lcd_core.graph import Graph
from lcd_core.graph.build import link
from lcd_core.graph.names import IntegerNames
from lcd_core.graph.node_sets import NodeSets
from lcd_core.graph.weights import edge_values
from lcd_core.io.arrow import from_texts

_PACKAGE = Path(__file__).parent.parent
# A wheel has the folder inside the package, and a checkout has it beside the package.
_FOLDER = (_PACKAGE if (_PACKAGE / "sample_data").is_dir() else _PACKAGE.parent) / "sample_data"


@dataclass(frozen=True)
class Sample:
    """What a sample shows, and whom to cite for it."""

    name: str
    title: str
    description: str
    credit: str


def samples() -> dict[str, Sample]:
    """The graphs that `load` knows by name.

    >>> samples()["karate"].title
    "Zachary's karate club"
    """
    entries = tomllib.loads((_FOLDER / "samples.toml").read_text(encoding="utf-8"))
    return {name: Sample(name, **entry) for name, entry in entries.items()}


def load_sample(name: str) -> Graph:
    """A sample's files are tidy and number the nodes from 1, so they need none of the readers."""
    header, *rows = (line.split("\t") for line in _lines(f"{name}.nodes.tsv"))
    columns = {title: from_texts(row[at] for row in rows) for at, title in enumerate(header) if at}
    edges = np.array([line.split() for line in _lines(f"{name}.edges")], dtype=float)
    sources, targets = edges[:, :2].T.astype(np.int32) - 1
    indptr, indices, *_ = link(len(rows), sources, targets)
    weights = edges[:, 2] if edges.shape[1] > 2 else None
    truth = [[int(member) - 1 for member in line.split()] for line in _lines(f"{name}.cmty")]
    labels = columns.pop("label", None)
    # A sample's one attribute, if it has one, names each node's known group.
    group_names = [rows[members[0]][-1] for members in truth] if columns else None
    return Graph(
        indptr,
        indices,
        IntegerNames(np.arange(1, len(rows) + 1)),
        labels=labels,
        attributes=columns,
        true_sets=NodeSets.of(truth, group_names),
        title=name,
        weights=edge_values(indptr, indices, sources, targets, weights, directed=False).weights,
    )


def _lines(file_name: str) -> list[str]:
    path = _FOLDER / file_name
    return path.read_text(encoding="utf-8").splitlines() if path.exists() else []
