"""What `detect` returns: an answer, with the ways to look at it and to save it."""

from __future__ import annotations

import os
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from lcd_core.answer import NO_NODES, Answer
from lcd_core.arrays import Nodes
from lcd_core.export.formats import FORMATS, format_of
from lcd_core.files import as_path, write_whole
from lcd_core.graph import Graph, conversion
from lcd_core.insight.rewiring import ROUNDS, rewiring_p_values
from lcd_core.method import Run
from lcd_core.methods.registry import get_method
from lcd_core.methods.steps import moved_cut
from lcd_core.methods.steps.restored import RestoredRun

if TYPE_CHECKING:
    import networkx as nx
    import pandas as pd


class Result(Answer):
    """The communities of one query, and how the method found them. A notebook shows its figure."""

    def to_frame(self) -> pd.DataFrame:
        """A row for each member of each community, by name. Communities are numbered from 1.

        >>> import lcd_core as lcd
        >>> frame = lcd.detect(lcd.load("karate"), 17, method="m").to_frame()
        >>> frame["node"].tolist(), frame["degree"].tolist()
        (['5', '6', '7', '11', '17'], [3, 4, 4, 3, 2])
        """
        nodes = np.concatenate([NO_NODES, *self.members])
        frame = conversion.node_frame(self.graph, nodes, taken=("community", "is_query"))
        sizes = np.array([len(members) for members in self.members], dtype=np.int64)
        frame.insert(0, "community", np.arange(1, len(sizes) + 1).repeat(sizes))
        frame.insert(4, "is_query", np.isin(nodes, self.query_nodes))
        return frame

    def to_networkx(self) -> nx.Graph:
        """The subgraph on the query and the members. Each node lists its `communities`, from 1."""
        nodes = np.unique(np.concatenate([self.query_nodes, *self.members]))
        network = conversion.to_networkx(self.graph, nodes)
        queries = self.graph.at.name_set(self.query_nodes)
        for name, facts in network.nodes(data=True):
            facts["is_query"] = name in queries
            facts["communities"] = [
                number for number, names in enumerate(self.communities, start=1) if name in names
            ]
        return network

    def save(self, path: str | os.PathLike[str], **figure: Any) -> Path:
        """Write a figure, a table, JSON or a subgraph, as the name's ending tells.

        The file appears whole or not at all. A figure takes `title`, `size` and `label_size`.
        """
        destination = as_path(path)
        write_whole(destination, format_of(destination).write(self, **figure))
        return destination

    def with_cut(self, size: int, curve: int = 1) -> Result:
        """This result with a ranking cut after `size` nodes, as the app's slider does."""
        return replace(self, run=moved_cut.with_cut(self.run, self.query_nodes, size, curve))

    def rewiring_test(self, rounds: int = ROUNDS, random_state: int = 0) -> list[float]:
        """A p-value for each community, from running the method on graphs with shuffled edges.

        It is slow, and can tell a community from chance on a graph too small for `p_values`.
        """
        search = partial(_search_again, self)
        return rewiring_p_values(self.run.graph, self.members, search, rounds, random_state)

    def _repr_svg_(self) -> str:
        return FORMATS[".svg"].write(self).decode()

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        if "keep_nodes" not in state:  # Pickled by release 0.1.0.
            old, again = self.run, partial(_run_again, self, self.graph)
            self.keep_nodes = self.drop_nodes = NO_NODES
            self.run = RestoredRun(
                self.graph, old.communities, again, notes=old.notes, limited=old.limited
            )


def _search_again(result: Result, graph: Graph) -> list[Nodes]:
    return _run_again(result, graph).communities


def _run_again(result: Result, graph: Graph) -> Run:
    method = get_method(result.method)
    options, _ = method.parse(result.options)
    start = result.query_nodes if method.takes_several else int(result.query_nodes[0])
    if method.run_steered and (result.keep or result.drop):
        ruled = result.keep_nodes, result.drop_nodes
        return method.run_steered(graph, start, options, *ruled)
    return method.run(graph, start, options)
