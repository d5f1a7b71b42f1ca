"""Kith: the communities of a node, at a scale that the edges themselves decide.

A diffusion brings the query's surroundings into view. Their nodes gather in small groups, and two
groups merge unless the edges among them are evidence enough that they are two. The view doubles
until the groups that hold the query's edges stop changing. Each of those is a community, with the
nodes that it shares with other groups and without those that hang on loosely.

Several query nodes count as one node with all their edges. Communities come in the order of the
query's edges into them. Ties go by natural order. docs/kith.md has the formulas.

>>> import lcd_core as lcd
>>> result = lcd.detect(lcd.load("karate"), 34, method="kith")
>>> [len(community) for community in result.communities]
[18]
>>> round(result.details.strengths[0]["34"], 2)
0.82
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from lcd_core.arrays import Nodes
from lcd_core.graph import Graph
from lcd_core.method import Family, Method, Run
from lcd_core.methods.kith.explanation import Answer, KithRun, LoneRun
from lcd_core.methods.kith.members import communities_of
from lcd_core.methods.kith.survey import survey
from lcd_core.methods.kith.width import resized
from lcd_core.options import number
from lcd_core.stages import listed


@dataclass(frozen=True)
class Options:
    width: float = number(
        0.0,
        "Tighter to wider. 0 is the community as found; -1 is about half as large, 1 about twice.",
        low=-2,
        high=2,
    )


def kith(graph: Graph, query: Nodes, options: Options) -> Run:
    """Group the query's surroundings, and make a community of each group that it belongs to."""
    if not graph.at.degrees(query).any():
        has = "has no edge, so it is its" if len(query) == 1 else "have no edge, so they are their"
        return LoneRun(graph, [query], notes=[f"{_names(graph, query)} {has} own community."])
    seen = survey(graph, query)
    answers: dict[bytes, Answer] = {}
    for group in seen.chosen:
        for found in communities_of(graph, seen.grouping, seen.places, group):
            ranking = resized(graph, query, found.members, options.width) if options.width else None
            answer = Answer(found, ranking)
            answers.setdefault(answer.members.tobytes(), answer)
    communities = [answer.members for answer in answers.values()]
    return KithRun(
        graph,
        communities,
        query,
        seen,
        list(answers.values()),
        options.width,
        notes=[*seen.limits, *_stranger_notes(graph, query, communities)],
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
    when="Start here. It finds one community or several, on sparse and dense graphs, and there "
    "is nothing to tune.",
    citation="This project's own method, described in docs/kith.md",
    options_type=Options,
    run=kith,
    takes_several=True,
)
