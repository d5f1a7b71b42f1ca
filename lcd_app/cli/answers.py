"""A result as lines of plain text."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from lcd_core.arrays import Nodes
from lcd_core.graph import Graph
from lcd_core.methods.registry import get_method
from lcd_core.result import Result
from lcd_core.stages import counted

_MOST_DOUBTFUL = 3


def result_lines(result: Result) -> Iterator[str]:
    graph, title = result.graph, get_method(result.method).title
    found = counted(len(result.members), "community", "communities")
    how = ", by the edges' weights" if result.weighted else ""
    yield f"{title} finds {found} for {_listed(graph, result.query_nodes)} in {graph.title}{how}."
    for ruling, nodes in (("Kept in", result.keep_nodes), ("Kept out", result.drop_nodes)):
        if len(nodes):
            yield f"{ruling}: {_listed(graph, nodes)}"
    for at, (members, verdict) in enumerate(zip(result.members, result.verdicts, strict=True)):
        yield ""
        yield f"Community {at + 1}: {_measures(result, members)}"
        yield f"  {_listed(graph, members)}"
        yield f"  {verdict.text} {verdict.extent}".rstrip()
    if result.notes:
        yield ""
        yield from (f"Note: {note}" for note in result.notes)


def scale_lines(result: Result) -> Iterator[str]:
    """Each scale with the nodes that it adds to the one before."""
    yield ""
    scales = result.run.scales()
    if not scales:
        yield f"{get_method(result.method).title} has no scales."
    for at, members in enumerate(scales):
        is_shown = bool(result.members) and np.array_equal(members, result.members[0])
        which = " (community 1)" if is_shown else ""
        yield f"Scale {at + 1}{which}: {_measures(result, members)}"
        added = np.setdiff1d(members, scales[at - 1]) if at else members
        yield f"  {'adds ' if at else ''}{_listed(result.graph, added)}"
    if doubtful := result.run.doubtful()[:_MOST_DOUBTFUL]:
        names = _listed(result.graph, np.array(doubtful, np.int32))
        yield ""
        yield f"Most worth settling with --keep or --drop: {names}"


def rewiring_lines(p_values: list[float]) -> Iterator[str]:
    yield ""
    for number, p in enumerate(p_values, start=1):
        yield f"Rewiring test of community {number}: p = {p:.2g}"


def _measures(result: Result, members: Nodes) -> str:
    conductance = result.run.graph.at.conductance(members)
    text = f"{counted(len(members), 'node')}, conductance {conductance:.3f}"
    known, found = result.graph.true_sets, set(members.tolist())
    holding = [known[at] for node in result.query_nodes.tolist() for at in known.holding(node)]
    overlaps = [len(found.intersection(true)) / len(found.union(true)) for true in holding]
    return f"{text}, Jaccard {max(overlaps):.2f} with the truth" if overlaps else text


def _listed(graph: Graph, nodes: Nodes) -> str:
    names, labels = map(str, graph.nodes.take(nodes)), map(graph.at.label, nodes.tolist())
    return ", ".join(
        name if label == name else f"{name} ({label})"
        for name, label in zip(names, labels, strict=True)
    )
