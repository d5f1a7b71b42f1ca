"""The public ways in: `load`, `load_communities` and `convert`."""

from __future__ import annotations

import os
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from lcd_core.graph import Graph
from lcd_core.io.limits import Limits
from lcd_core.io.reading import Overrides, Progress, Reading
from lcd_core.io.ready_graphs import as_asked, check_overrides
from lcd_core.io.sample_graphs import load_sample, samples

GivenLimits = Limits | Mapping[str, int] | None


def load(
    source: Any,
    *,
    truth: Any = None,
    nodes: Any = None,
    limits: GivenLimits = None,
    progress: Progress | None = None,
    **overrides: Any,
) -> Graph:
    """Read a graph. Whatever was changed, ignored or assumed on the way is in its `notes`.

    `source` is a sample's name, a path, an open file, a file's bytes or its text; a list of files
    that belong together; or a networkx graph, a matrix, a DataFrame, a list of pairs or a dict
    of neighbours. `truth` is a file of communities, a node attribute's name, a collection of sets,
    or a dict from node to community. `nodes` is a table of labels and attributes.

    The format and dialect are told from the content. These keywords override what is found:
    `format`, `part` (of an archive or workbook), `encoding`, `separator`, `header`, `columns`
    (two titles, or numbers counted from 1), `weight` (a column, or False for none), `label` (a
    node column), `directed`, `two_mode`, `merge_names`, `missing` and `truth_layout`.
    `min_weight` keeps only the edges that weigh at least so much, and `count_repeats` makes an
    edge's weight the number of its rows. Each of the graph's `doubts` says which to set.

    >>> load("karate")
    <Graph 'karate': 34 nodes, 78 edges>
    >>> graph = load("From;To;Score\\nAnn;Bo;0,9\\nBo;Cy;0,2\\n", min_weight=0.5)
    >>> graph.nodes, graph.neighbors("Bo")
    (['Ann', 'Bo', 'Cy'], ['Ann'])
    """
    return read(source, _reading(Overrides.of(overrides), limits, progress), truth, nodes)


def load_communities(
    source: Any, *, layout: str | None = None, limits: GivenLimits = None
) -> list[frozenset[Any]]:
    """Read known communities, as sets of names.

    `layout` is told from the content unless given: "lines" (a community a line), "named-lines"
    (the same, each after its name) or "table" (a node and then its communities a line);
    or, for nodes numbered from 1, "labels" or "matrix".

    >>> [sorted(found) for found in load_communities("node,team\\na,red\\nb,red\\nc,blue\\n")]
    [['c'], ['a', 'b']]
    """
    from lcd_core.io.truth.attaching import read_communities

    reading = _reading(Overrides(truth_layout=layout), limits, None)
    return [frozenset(members) for members in read_communities(source, reading, None)]


def convert(source: Any, destination: str | os.PathLike[str], **options: Any) -> Graph:
    """Write whatever `load` reads as a binary file that opens at once, and return it opened.

    The options are those of `load`. The file appears whole or not at all.
    """
    from lcd_core.io.formats.saving import replacing, write_graph

    inputs = [source, options.get("truth"), options.get("nodes")]
    with replacing(destination, inputs) as (path, file):
        graph = load(source, **options)
        if graph.title == Graph.title:  # A Python object has no name, but its file does.
            graph = replace(graph, title=path.name)
        write_graph(graph, file, options.get("progress"))
        del graph  # Windows can't replace a file that is still mapped.
    return load(path, limits=Limits(file_bytes=path.stat().st_size))


def read(source: Any, reading: Reading, truth: Any = None, nodes: Any = None) -> Graph:
    """`load`, for a caller that wants to see in `reading` what was found, also after a failure."""
    if isinstance(source, Graph) or (isinstance(source, str) and source in samples()):
        check_overrides(reading.asked, "a sample or a graph that is already read", nodes)
        graph = as_asked(
            source if isinstance(source, Graph) else load_sample(source), reading.asked
        )
    else:
        from lcd_core.io.sources import read_source

        graph = read_source(source, reading, nodes)
    if truth is not None:
        from lcd_core.io.truth.attaching import add_truth

        graph = add_truth(graph, truth, reading)
    return graph


def _reading(asked: Overrides, limits: GivenLimits, progress: Progress | None) -> Reading:
    reading = Reading(asked, Limits.of(limits))
    reading.progress = progress or reading.progress
    return reading
