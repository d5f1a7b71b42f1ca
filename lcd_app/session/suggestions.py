"""What the search box offers: matches, a pasted list, known groups, places to start."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np

from lcd_app.session.limits import LINKED_NODES
from lcd_core.drawing.captions import shortened
from lcd_core.drawing.view import WHOLE_GRAPH
from lcd_core.errors import NodeError
from lcd_core.graph import Graph, lookup
from lcd_core.graph.lists import NodeList, read_list
from lcd_core.insight.starts import good_seeds, group_centre, hubs
from lcd_core.stages import counted, listed

MOST_MATCHES = 8
_OF_EACH_KIND = 4
_LONGEST_NAME, _LONGEST_LIST = 500, 50_000
_MOST_TOLD = 40
_AROUND_A_MATCH = 20


@dataclass(frozen=True)
class Pick:
    """Nodes to ask about, the known `group` that they stand for, and what a list left out."""

    nodes: list[int]
    group: int | None = None
    problem: str = ""

    def fits(self, graph: Graph) -> bool:
        """A choice comes back from the browser, perhaps after the graph has changed."""
        has_nodes = bool(self.nodes) and all(0 <= node < graph.n_nodes for node in self.nodes)
        return has_nodes and (self.group is None or 0 <= self.group < len(graph.true_sets))


@dataclass(frozen=True)
class Suggestion:
    label: str
    detail: str
    choice: Pick
    heading: str = ""


@dataclass(frozen=True)
class Offer:
    """`certain` is what Enter takes, if the text leaves no doubt."""

    suggestions: list[Suggestion] = field(default_factory=list)
    problem: str = ""
    certain: Pick | None = None


def is_large(graph: Graph) -> bool:
    return graph.n_nodes > WHOLE_GRAPH


def offer_for(graph: Graph, typed: str, for_query: bool, is_final: bool) -> Offer:
    """Only a box `for_query` takes lists and known groups. `is_final` means Enter was pressed."""
    text = typed.strip()
    if not text:
        return Offer(graph.at.fact(places_to_start) if for_query and is_large(graph) else [])
    hits = lookup.hits(graph, text, MOST_MATCHES) if len(text) <= _LONGEST_NAME else []
    found = [_of_hit(graph, hit, text) for hit in hits]
    if (node := _meant(graph, text, hits)) is not None:
        return Offer(found, certain=Pick([node]) if is_final else None)
    if for_query:
        found += _groups_named(graph, text)
        pasted = read_list(graph, text[:_LONGEST_LIST]) if _has_parts(text) else NodeList()
        if len(pasted.nodes) > 1 or (not found and (pasted.nodes or len(pasted) > 1)):
            return _of_list(graph, pasted, found, is_final, is_cut=len(text) > _LONGEST_LIST)
    if is_final and len(found) == 1:
        return Offer(found, certain=found[0].choice)
    is_open = bool(found) and (not is_final or not hits)
    return Offer(found, "" if is_open else _why_not_found(graph, text[:_LONGEST_NAME]))


def places_to_start(graph: Graph) -> list[Suggestion]:
    kinds = {"Good seeds": good_seeds(graph, _OF_EACH_KIND), "Hubs": hubs(graph, _OF_EACH_KIND)}
    places = [
        Suggestion(graph.at.label(node), _degree(graph, node), Pick([node]), heading)
        for heading, nodes in kinds.items()
        for node in nodes.tolist()
    ]
    # A group of some dozens makes the best first picture.
    handy = np.argsort(np.abs(graph.true_sets.sizes - 40), kind="stable")[:_OF_EACH_KIND]
    return places + [_of_group(graph, number) for number in handy.tolist()]


def _meant(graph: Graph, text: str, hits: list[lookup.Hit]) -> int | None:
    """The one node with just this name, label or alias, in this letter case or else in another."""
    exact = lookup.find(graph, text) if hits else None
    alike = [hit for hit in hits if hit.value.casefold() == text.casefold()]
    named = [hit for hit in alike if hit.field in ("name", "label")] or alike
    return named[0].node if exact is None and len(named) == 1 else exact


def _has_parts(text: str) -> bool:
    return len(text.split()) > 1 or any(sign in text for sign in ",;'\"")


def _degree(graph: Graph, node: int) -> str:
    return f"degree\N{NO-BREAK SPACE}{graph.at.degree(node):,}"


def _of_hit(graph: Graph, hit: lookup.Hit, text: str) -> Suggestion:
    label, name = graph.at.label(hit.node), str(graph.nodes[hit.node])
    if hit.value in (label, name):
        matched = "" if label == name else name
    else:
        at = hit.value.lower().find(text.lower())
        start = hit.value.rfind(" ", 0, max(0, at - _AROUND_A_MATCH)) + 1
        excerpt = shortened(hit.value[start:], at - start + len(text) + _AROUND_A_MATCH)
        matched = f"{hit.field}: {'…' if start else ''}{excerpt}"
    detail = " · ".join(filter(None, [matched, _degree(graph, hit.node)]))
    return Suggestion(label, detail, Pick([hit.node]))


def _groups_named(graph: Graph, text: str) -> list[Suggestion]:
    names, wanted = graph.true_sets.names or [], text.casefold()
    fitting = [number for number, name in enumerate(names) if wanted in name.casefold()]
    fitting.sort(key=lambda number: len(names[number]))
    return [_of_group(graph, number) for number in fitting[:_OF_EACH_KIND]]


def _of_group(graph: Graph, number: int) -> Suggestion:
    size = counted(int(graph.true_sets.sizes[number]), "member")
    choice = Pick([group_centre(graph, number)], number)
    return Suggestion(graph.truth_names[number], size, choice, "Known groups")


def _of_list(
    graph: Graph, pasted: NodeList, others: list[Suggestion], is_final: bool, is_cut: bool
) -> Offer:
    nodes, problems = pasted.nodes[:LINKED_NODES], []
    if pasted.missing:
        problems.append(f"Not found: {listed(pasted.missing, _MOST_TOLD)}.")
    if pasted.ambiguous:
        shared = listed(pasted.ambiguous, _MOST_TOLD)
        problems.append(f"Left out, since several nodes are called so: {shared}.")
    if is_cut or len(nodes) < len(pasted.nodes):
        problems.append(f"The list is too long, so its first {len(nodes)} nodes are taken.")
    problem = " ".join(problems)
    if not nodes:
        return Offer(others, problem)
    choice = Pick(nodes, problem=problem)
    labels = listed([graph.at.label(node) for node in nodes], 3)
    whole = Suggestion(f"Ask about {counted(len(nodes), 'node')}", labels, choice)
    return Offer([whole, *others], problem, choice if is_final else None)


def _why_not_found(graph: Graph, text: str) -> str:
    try:
        graph.index(text)
    except NodeError as error:
        return str(error)
    return ""
