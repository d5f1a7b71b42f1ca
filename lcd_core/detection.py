"""`detect`: check the query and the options, then run one method."""

from __future__ import annotations

from collections.abc import Collection, Hashable, Iterable, Iterator, Mapping
from functools import lru_cache
from time import perf_counter
from typing import Any, NamedTuple

import numpy as np

from lcd_core.answer import NO_NODES
from lcd_core.arrays import Nodes, as_nodes
from lcd_core.errors import NodeError, OptionError
from lcd_core.graph import Graph
from lcd_core.method import WEIGHTS, Method, Run
from lcd_core.methods.registry import DEFAULT_METHOD, get_method, methods
from lcd_core.result import Result

_PLAIN_NAMES = (str, int, bytes)


def detect(
    graph: Any,
    query: Any,
    method: str = DEFAULT_METHOD,
    *,
    weights: bool = False,
    keep: Any = None,
    drop: Any = None,
    **options: Any,
) -> Result:
    """Find the communities of a node.

    `graph` is a `Graph`, or anything that `load` reads. For several queries, load it once.
    `query` is a name or a unique label, or a list or set of them for a method that takes several.
    With `weights` the method goes by the edges' weights. `keep` and `drop` steer Kith with nodes
    that do and don't belong. `methods()` lists the methods and their options.

    >>> import lcd_core as lcd
    >>> result = lcd.detect(lcd.load("karate"), 9, method="solcd")
    >>> sorted(result.communities[0], key=int)
    ['1', '3', '9', '31', '33', '34']
    """
    graph = as_graph(graph)
    if type(query) in _PLAIN_NAMES and (position := graph.nodes.find(query)) is not None:
        nodes = np.empty(1, np.int32)  # The usual case, at the least cost.
        nodes[0] = position
    elif len(nodes := positions_of(graph, query)) == 0:
        raise NodeError("The query is empty. Give at least one node.")
    if weights is not False:
        options[WEIGHTS.name] = weights
    if keep is None and drop is None:
        return detect_at(graph, nodes, method, options)
    kept, dropped = (NO_NODES if n is None else positions_of(graph, n) for n in (keep, drop))
    return detect_at(graph, nodes, method, options, kept, dropped)


def as_graph(graph: object) -> Graph:
    if isinstance(graph, Graph):
        if graph.mapped_file is not None:
            graph.mapped_file.check_unchanged()
        return graph
    from lcd_core.io import load

    return load(graph)


class Call(NamedTuple):
    """A method with its checked options, and the graph as that method is to see it."""

    method: Method
    options: Any
    weights: bool
    graph: Graph

    def result(self, graph: Graph, query: Nodes, run: Run, seconds: float, *ruled: Nodes) -> Result:
        options = self.options.__dict__.copy()
        if self.weights:
            options[WEIGHTS.name] = True
            if not graph.weighted:
                run.notes = [*run.notes, "The graph has no weights, so all edges count alike."]
            elif self.method.weights == "none":
                note = f"{self.method.title} has no weighted form, so it ignored the weights."
                run.notes = [*run.notes, note]
        return Result(graph, self.method.name, options, query, run, seconds, *ruled)


def prepare(graph: Graph, method: str, options: Mapping[str, Any]) -> Call:
    if graph.mapped_file is not None:
        graph.mapped_file.check_unchanged()
    if options or type(method) is not str:
        chosen = get_method(method)
        checked, weights = chosen.parse(options)
    else:
        (chosen, checked), weights = _with_defaults(method), False
    return Call(chosen, checked, weights, graph.using_weights(weights and chosen.weights != "none"))


@lru_cache
def _with_defaults(method: str) -> tuple[Method, Any]:
    """Making the options takes as long as a small query. They are frozen, so all can share them."""
    chosen = get_method(method)
    return chosen, chosen.options_type()


def detect_at(
    graph: Graph,
    query: Nodes,
    method: str,
    options: Mapping[str, Any],
    keep: Nodes = NO_NODES,
    drop: Nodes = NO_NODES,
) -> Result:
    """`detect` for nodes given as sorted positions in `graph.nodes`. `weights` is an option."""
    call = prepare(graph, method, options)
    chosen = call.method
    if not chosen.takes_several and len(query) > 1:
        others = _names_of(other for other in methods().values() if other.takes_several)
        raise OptionError(f"{chosen.title} takes one node. For several nodes, use one of {others}.")
    start = query if chosen.takes_several else int(query[0])
    started = perf_counter()
    if len(keep) == len(drop) == 0:
        run = chosen.run(call.graph, start, call.options)
    elif chosen.run_steered is None:
        others = _names_of(other for other in methods().values() if other.run_steered)
        raise OptionError(f"{chosen.title} can't be steered. For keep and drop, use {others}.")
    else:
        _check_rulings(graph, query, keep, drop)
        run = chosen.run_steered(call.graph, start, call.options, keep, drop)
    return call.result(graph, query, run, perf_counter() - started, keep, drop)


def positions_of(graph: Graph, names: Any) -> Nodes:
    """The sorted positions of one name or label, or of a collection of them."""
    names = list(names) if isinstance(names, Iterator) else names
    # A tuple or a frozenset can be one node's name, as in networkx's grid graphs.
    is_one_name = (
        isinstance(names, _PLAIN_NAMES)
        or not isinstance(names, Collection)
        or (isinstance(names, Hashable) and graph.nodes.find(names) is not None)
    )
    if is_one_name:
        return np.array([graph.index(names)], np.int32)
    return as_nodes(sorted({graph.index(name) for name in names}))


def _check_rulings(graph: Graph, query: Nodes, keep: Nodes, drop: Nodes) -> None:
    for nodes, role in ((query, "the query"), (keep, "kept")):
        if len(both := np.intersect1d(nodes, drop)):
            raise NodeError(f"{graph.at.label(both[0])!r} is {role}, so it can't be dropped.")


def _names_of(chosen: Iterable[Method]) -> str:
    return ", ".join(method.name for method in chosen)
