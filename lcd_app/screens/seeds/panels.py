"""What the Seeds page draws: a panel for each cover, on one view. No Streamlit."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from lcd_core.arrays import Counts, Nodes, as_nodes, gather_rows
from lcd_core.drawing.matching import matched_colours
from lcd_core.drawing.panel import Panel
from lcd_core.drawing.view import NO_NODES, WHOLE_GRAPH, View, view_of
from lcd_core.evaluation.cover_measures import COVER_MEASURES
from lcd_core.graph import Graph
from lcd_core.graph.node_sets import NodeSets
from lcd_core.method import WEIGHTS
from lcd_core.seeding import Cover, centralities
from lcd_core.stages import Groups, Role, counted, listed

_NODES_AROUND = 220
_READABLE_SIZE = 40
_MOST_SHAPES = 4


def is_drawn_whole(graph: Graph) -> bool:
    return graph.n_nodes <= WHOLE_GRAPH


def has_shapes(graph: Graph) -> bool:
    """Whether the known communities are few enough for each to have a shape."""
    return len(graph.true_sets) <= _MOST_SHAPES


def seed_of(found: Cover, community: int) -> int:
    """The first of the seeds from which a community grew."""
    return int(found.seed_nodes[(found.seed_sets == community).argmax()])


def readable_community(found: Cover) -> int:
    """The community to open a large graph with: one of a size that draws well."""
    return int(np.abs(found.sets.sizes - _READABLE_SIZE).argmin())


def view_around(graph: Graph, covers: Sequence[Cover], node: int) -> View:
    """The node's communities in each cover, and those next to them in the first."""
    weights = any(WEIGHTS.name in found.options for found in covers)
    if is_drawn_whole(graph):
        return view_of(graph, weights=weights)
    centre = as_nodes([node])
    members = [found.sets[at] for found in covers for at in found.sets.holding(node)[:3]]
    core = np.unique(np.concatenate([centre, *members]))
    rim = gather_rows(graph.indptr, graph.indices, core[:_NODES_AROUND])[1]
    room = _NODES_AROUND - len(core)
    for found in covers[:1]:
        for number in _meeting(found.sets, np.setdiff1d(rim, core)):
            if found.sets.sizes[number] <= room:
                members.append(found.sets[number])
                room -= len(members[-1])
    return view_of(graph, centre, members, weights=weights)


def cover_panels(view: View, covers: Sequence[Cover], truth: bool) -> list[Panel]:
    """A community that several covers find has the same colour in each.

    With `truth`, the known communities are shapes if they are few, and else a last panel.
    """
    known, as_shapes = view.graph.true_sets, has_shapes(view.graph)
    drawn = [found.sets for found in covers]
    if truth and not as_shapes:
        drawn.append(known)
    numbers = [_meeting(sets, view.nodes) for sets in drawn]
    members = [[sets[at] for at in shown] for sets, shown in zip(drawn, numbers, strict=True)]
    colours, panels = matched_colours(members, NO_NODES), []
    for at, found in enumerate(covers):
        panel = _coloured(
            view, [f"Community {number + 1}" for number in numbers[at]], members[at], colours[at]
        )
        seeds = np.intersect1d(found.seed_nodes, view.nodes)
        panels.append(
            replace(
                panel,
                marks=[
                    *panel.marks,
                    Role("Seed", seeds, "ink", "ring"),
                    Role("", seeds, "ink", "large"),
                ],
                title=title_of(found.centrality),
                subtitle=" · ".join(filter(None, [_outcome(found), view.what_is_hidden()])),
                truth=truth and as_shapes,
                why=partial(why, found),
                facts=[("covered", f"{found.scores['coverage']:.0%}"), *_quality(found)],
                weights=WEIGHTS.name in found.options,
                has_picker=True,
            )
        )
    if len(drawn) > len(covers):
        panel = _coloured(
            view, [view.graph.truth_names[at] for at in numbers[-1]], members[-1], colours[-1]
        )
        subtitle = counted(len(known), "community", "communities")
        panels.append(replace(panel, title="Known groups", subtitle=subtitle))
    return panels


def _coloured(view: View, labels: list[str], members: list[Nodes], matched: list[int]) -> Panel:
    uncovered = np.setdiff1d(view.nodes, np.concatenate([NO_NODES, *members]))
    return Panel(
        [Groups(labels, members), Role("In none", uncovered, len(members))],
        colours=[*matched, *range(len(matched), len(members)), "blank"],
    )


def title_of(centrality: str) -> str:
    return centralities()[centrality].title


def title_with_symbol(centrality: str) -> str:
    return f"{title_of(centrality)} [{centrality}]"


def why(found: Cover, node: int) -> str:
    numbers = [str(number + 1) for number in found.sets.holding(node).tolist()]
    noun = "community" if len(numbers) == 1 else "communities"
    place = f"In {noun} {listed(numbers)}." if numbers else "No seed's community reaches it."
    seed = "A seed: no neighbour is more central. " if node in found.seed_nodes else ""
    return f"{seed}{place} Click to explore it."


def _outcome(found: Cover) -> str:
    communities = counted(len(found.sets), "community", "communities")
    return f"{counted(len(found.seed_nodes), 'seed')}, {communities}"


def _quality(found: Cover) -> list[tuple[str, str]]:
    """The match with the known groups if there are any, and else the modularity."""
    name = "two_sided_f1" if len(found.graph.true_sets) else "overlapping_modularity"
    return [(COVER_MEASURES[name].title, f"{found.scores[name]:.2f}")]


def _meeting(sets: NodeSets, nodes: Nodes) -> Counts:
    """The numbers of the sets that hold any of `nodes`, those that hold most first."""
    owners = sets.indptr.searchsorted(np.flatnonzero(np.isin(sets.members, nodes)), "right") - 1
    numbers, counts = np.unique(owners, return_counts=True)
    return numbers[np.argsort(-counts, kind="stable")]
