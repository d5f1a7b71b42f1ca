"""The graphs of an experiment: one with its ground truth, or a series of generated ones."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from os import PathLike
from typing import Any

from lcd_core.detection import as_graph
from lcd_core.errors import LcdError, OptionError
from lcd_core.evaluation.measures import spelling
from lcd_core.evaluation.rows import COLUMNS
from lcd_core.generators.lfr import generate_lfr
from lcd_core.generators.lfr_settings import WEIGHT_SETTINGS, LfrSettings, checked_settings
from lcd_core.graph import Graph
from lcd_core.graph.fingerprint import fingerprint, text_digest
from lcd_core.options import as_text, declared


@dataclass(frozen=True)
class Subjects:
    """The graphs of an experiment, made when their turn comes.

    In a sweep, graph i has `values[i]` for the setting `varied`, which is a column of the rows.
    `digest` tells them from other graphs, weights aside, and `weights_digest` by their weights too.
    `doubts` are reasons to distrust the scores.
    """

    makers: Sequence[Callable[[], Graph]]
    digest: Callable[[], str]
    varied: str | None = None
    values: Sequence[Any] = ()
    weights_digest: Callable[[], str] | None = None
    doubts: Sequence[str] = ()

    @property
    def columns(self) -> dict[str, type]:
        extra = {self.varied: type(self.values[0])} if self.varied else {}
        return {"graph": str, **extra, **COLUMNS}


def one_graph(graph: Graph, truth: Any = None) -> Subjects:
    """`truth` is sets of names or a file of them; without it, the graph's own is used."""
    graph = as_graph(graph)
    doubts = [doubt for doubt in graph.doubts if "ground truth" in doubt]
    if truth is not None:
        graph, doubts = _with_truth(graph, truth)
    return Subjects(
        makers=[lambda: graph],
        digest=partial(fingerprint, graph, weights=False),
        weights_digest=partial(fingerprint, graph),
        doubts=doubts,
    )


def lfr_sweep(varied: str, values: Iterable[Any], settings: Mapping[str, Any]) -> Subjects:
    """LFR graphs that differ in one setting. All their settings are checked now."""
    if varied not in declared(LfrSettings):
        known = ", ".join(declared(LfrSettings))
        raise OptionError(f"An LFR graph has no setting {varied!r}. Sweep one of {known}.")
    if varied in WEIGHT_SETTINGS:
        settings = {**settings, "weights": True}
    checked = [checked_settings({**settings, varied: value}) for value in as_list(values)]
    by_value = {getattr(each, varied): each for each in checked}
    if not by_value:
        raise OptionError(f"The sweep has no values. Give at least one for {varied}.")
    if len(set(map(type, by_value))) > 1:
        raise OptionError(f"Give only numbers in a sweep of {varied}.")
    fixed = vars(checked[0]) | {varied: None}
    of_edges = {name: value for name, value in fixed.items() if name not in WEIGHT_SETTINGS}
    return Subjects(
        makers=[partial(_swept_graph, each, varied) for each in by_value.values()],
        digest=partial(text_digest, varied, of_edges),
        varied=varied,
        values=list(by_value),
        weights_digest=partial(text_digest, fixed),
    )


def as_list(values: Any) -> list[Any]:
    """A collection's entries, or a single value as the only one."""
    is_several = isinstance(values, Iterable) and not isinstance(values, str)
    return list(values) if is_several else [values]


def _swept_graph(settings: LfrSettings, varied: str) -> Graph:
    title = f"LFR, {varied} {as_text(getattr(settings, varied))}"
    return replace(generate_lfr(**vars(settings)), title=title)


def _with_truth(graph: Graph, truth: Any) -> tuple[Graph, list[str]]:
    """The graph with this ground truth, and a doubt if the two barely match."""
    if isinstance(truth, str | PathLike):
        from lcd_core.io import load_communities

        truth = load_communities(truth)
    given = as_list(truth.values() if isinstance(truth, Mapping) else truth)
    sets = [_findable(graph, members) for members in given]
    joined = replace(graph.with_truth(sets), path=graph.path)
    if sets and not len(joined.true_sets):
        raise LcdError("No node of the ground truth is in the graph. Check that names match.")
    return joined, joined.doubts[len(graph.doubts) :]


def _findable(graph: Graph, members: Any) -> Any:
    """pandas turns a column of integers with a gap into floats, so 9.0 stands for "9"."""
    if isinstance(members, str | bytes) or not isinstance(members, Iterable):
        return members
    return [
        spelling(name) if isinstance(name, float) and graph.nodes.find(name) is None else name
        for name in members
    ]
