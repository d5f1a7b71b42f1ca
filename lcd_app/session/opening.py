"""Opening what was saved earlier: a project, or a result. No Streamlit."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from lcd_app.session import limits, links, records, sources
from lcd_app.session.projects import is_project, read_project
from lcd_app.session.sources import Source
from lcd_app.session.state import Session
from lcd_core.answer import RESULT_FORMAT, RESULT_FORMAT_VERSION
from lcd_core.arrays import as_nodes
from lcd_core.errors import ReadError
from lcd_core.graph import Graph
from lcd_core.io import samples
from lcd_core.io.reading import naming
from lcd_core.options import as_text
from lcd_core.stages import counted

START_BYTES = 4_096
"""So much of a file tells what it is."""
_RESULT_MARK = re.compile(rb'"format"\s*:\s*"%s"' % RESULT_FORMAT.encode())
_NAME = str | int | float | list
_RESULT_SHAPE = {
    "graph": {"title": str, "n_nodes": int, "n_edges": int},
    "query": _NAME,
    "method": str,
    "options": dict,
    "communities": [[_NAME]],
    "keep": list | None,
    "drop": list | None,
    "cuts": dict | None,
}


def is_saved(name: str, content: bytes) -> bool:
    """Whether this is a project or a result, and so for `open_saved`."""
    return is_project(name, content) or bool(_RESULT_MARK.search(content[:START_BYTES]))


def open_saved(state: Session, name: str, content: bytes) -> bool:
    """Open a project or a result, or return False if it is neither. A refusal changes nothing."""
    if not is_saved(name, content):
        return False
    with naming(name):
        if is_project(name, content):
            read_project(content).open_in(state)
        else:
            _open_result(state, name, _parsed_result(content))
    return True


def _parsed_result(content: bytes) -> dict[str, Any]:
    try:
        saved: dict[str, Any] = json.loads(content)
    except (ValueError, RecursionError):
        raise ReadError("It is a damaged result: its JSON is cut off or wrong.") from None
    records.check_shape(saved, {"format_version": int})
    records.check_version(saved["format_version"], RESULT_FORMAT_VERSION)
    records.check_shape(saved, _RESULT_SHAPE)
    return saved


def _open_result(state: Session, file: str, saved: dict[str, Any]) -> None:
    """The question is asked again. A method may have changed, so the saved answer is kept too."""
    query = saved["query"] if isinstance(saved["query"], list) else [saved["query"]]
    source, least = _source_of(state, saved, query)
    link = {name: [as_text(value)] for name, value in saved["options"].items()}
    link |= {
        "node": list(map(str, query)),
        "method": [saved["method"]],
        "min_weight": [] if least is None else [repr(least)],
        "cut_at": [f"{curve}:{size}" for curve, size in (saved.get("cuts") or {}).items()],
        **{key: list(map(str, saved.get(key) or [])) for key in ("keep", "drop")},
        "graph": [source.name],
    }
    state.use(source)
    links.follow(state, {key: values for key, values in link.items() if values})
    room = limits.KEPT_COMMUNITIES - len(state.findings.communities)
    for number, names in enumerate(filter(None, saved["communities"][:room]), start=1):
        members = as_nodes(sorted({source.graph.index(str(name)) for name in names}))
        state.findings.keep(members, f"Saved community {number}", f"{saved['method']}, in {file}")


def _source_of(state: Session, saved: Any, query: list[Any]) -> tuple[Source, float | None]:
    """The graph that has the result's size and nodes, and the least weight that was set on it."""
    title, n_nodes, n_edges = (saved["graph"][key] for key in ("title", "n_nodes", "n_edges"))
    names = {*map(str, query), *(str(name) for names in saved["communities"] for name in names)}
    for source in sorted(_at_hand(state, title), key=lambda each: each.graph.title != title):
        graph = source.graph
        if graph.n_nodes == n_nodes and all(graph.nodes.find(name) is not None for name in names):
            if graph.n_edges == n_edges:
                return source, None
            if (least := _least_weight_leaving(graph, n_edges)) is not None:
                return source, least
    raise ReadError(
        f"It is a result on {title}, with {counted(n_nodes, 'node')} and "
        f"{counted(n_edges, 'edge')}. Open that graph first, and then the result."
    )


def _at_hand(state: Session, title: str) -> Iterator[Source]:
    yield from (state.source, *state.private.values(), sources.shared())
    if title in samples():
        yield sources.shared(title)


def _least_weight_leaving(graph: Graph, n_edges: int) -> float | None:
    if graph.weights is None or not 0 < n_edges < graph.n_edges <= limits.THINNED_EDGES:
        return None
    least = float(np.partition(graph.weights, -2 * n_edges)[-2 * n_edges])
    return least if np.count_nonzero(graph.weights >= least) == 2 * n_edges else None
