"""Kith: the communities of a node, at a scale that the edges themselves decide.

A diffusion brings the query's surroundings into view. Their nodes gather in small groups, and two
groups merge unless the edges among them are evidence enough that they are two. The view doubles
until the groups that hold the query's edges stop changing. Each of those is a community, with the
nodes that it shares with other groups and without those that hang on loosely.

The user can then steer the answer with nodes that do and don't belong, and choose among its scales.
Several query nodes count as one node with all their edges. Communities come in the order of the
query's edges into them. Ties go by natural order. docs/kith.md has the formulas.

>>> import lcd_core as lcd, networkx as nx
>>> ring = lcd.load(nx.ring_of_cliques(8, 5))
>>> sorted(lcd.detect(ring, 2).communities[0])
[0, 1, 2, 3, 4]
>>> sorted(lcd.detect(ring, 2, keep=[7]).communities[0])
[0, 1, 2, 3, 4, 5, 6, 7, 8, 9]
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from lcd_core.arrays import Nodes
from lcd_core.graph import Graph
from lcd_core.method import Family, Method, Run
from lcd_core.methods.kith.adjusted import ResizedRun, ScaleRun, SteeredRun
from lcd_core.methods.kith.explanation import FoundRun, LoneRun
from lcd_core.methods.kith.members import Community, communities_of
from lcd_core.methods.kith.run import KithRun, Question
from lcd_core.methods.kith.scales import MOST_SCALES
from lcd_core.methods.kith.survey import survey
from lcd_core.methods.kith.weights import tempered
from lcd_core.options import integer, number
from lcd_core.stages import listed


@dataclass(frozen=True)
class Options:
    width: float = number(
        0.0,
        "Tighter to wider. 0 is the community as found; -1 is about half as large, 1 about twice.",
        low=-2,
        high=2,
    )
    scale: int | None = integer(
        None,
        "Which of the nested scales to give, counted from the tightest. None is the first answer.",
        low=1,
        high=MOST_SCALES,
        also=(None,),
    )


def kith(graph: Graph, query: Nodes, options: Options) -> Run:
    """Group the query's surroundings, and make a community of each group that it belongs to."""
    return steered(graph, query, options, query[:0], query[:0])


def steered(graph: Graph, query: Nodes, options: Options, keep: Nodes, drop: Nodes) -> Run:
    """`kith`, or with nodes ruled in or out, the one community that best agrees with them."""
    run = found = _found(graph, Question(query, keep, drop))
    if len(keep) or len(drop):
        run = SteeredRun.of(run)
    if options.width and not isinstance(found, LoneRun):
        run = ResizedRun.of(run, options.width)
    if options.scale is not None:
        run = ScaleRun.of(run, options.scale)
    run.notes = [*found.notes, *_stranger_notes(graph, run.question.held, run.communities)]
    run.limited = found.limited
    return run


def _found(graph: Graph, question: Question) -> KithRun:
    query = question.query
    if not graph.at.degrees(query).any():
        has = "has no edge, so it is its" if len(query) == 1 else "have no edge, so they are their"
        notes = [] if len(question.keep) else [f"{_names(graph, query)} {has} own community."]
        return LoneRun(graph, [query], question, notes=notes)
    seen = survey(tempered(graph), query)
    if graph.used_weights is not None and seen.found_no_boundary:
        seen = survey(tempered(graph, clipped=False), query)
    distinct: dict[bytes, Community] = {}
    for group in seen.chosen:
        for found in communities_of(graph, seen.grouping, seen.is_query, group):
            distinct.setdefault(found.members.tobytes(), found)
    return FoundRun(
        graph,
        [found.members for found in distinct.values()],
        question,
        seen,
        list(distinct.values()),
        notes=seen.limits,
        limited=bool(seen.limits),
    )


def _stranger_notes(graph: Graph, query: Nodes, communities: list[Nodes]) -> list[str]:
    """Of several query nodes, some may be in a community only because they were asked for."""
    if len(query) == 1:
        return []
    notes = []
    for place, members in enumerate(communities, 1):
        links = np.diff(graph.at.induced(members)[0])[members.searchsorted(query)]
        if not links.all():
            strangers = _names(graph, query[links == 0])
            notes.append(f"No edge ties {strangers} to the rest of community {place}.")
    return notes


def _names(graph: Graph, nodes: Nodes) -> str:
    return listed([graph.at.label(node) for node in nodes.tolist()])


METHOD = Method(
    name="kith",
    title="Kith",
    family=Family.RECOMMENDED,
    description="Splits the query's surroundings into groups, merges those that the edges don't "
    "tell apart, and gives the groups that hold the query's edges.",
    when="Start here. It finds one community or several, on sparse and dense graphs, and you "
    "can make it tighter or wider, or steer it.",
    citation="This project's own method, described in docs/kith.md",
    options_type=Options,
    run=kith,
    takes_several=True,
    run_steered=steered,
    weights="native",
    revision=2,
)
