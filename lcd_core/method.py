"""What a method provides: a `Method` record whose function returns a `Run`."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from enum import Enum
from typing import Any, Literal

from lcd_core.arrays import Counts, Nodes
from lcd_core.errors import OptionError
from lcd_core.graph import Graph
from lcd_core.options import Option, declared, parse_options
from lcd_core.stages import Stage

WEIGHTS = Option("bool", False, "Go by the edges' weights.", name="weights")
"""Every method takes this beside its own options."""


class Family(Enum):
    """The headings under which methods are offered, in order."""

    MAIN = "The papers' methods"
    RECOMMENDED = "Recommended"
    SEVERAL = "Baselines: several communities"
    SINGLE = "Baselines: one community"


@dataclass(eq=False)
class Run(ABC):
    """One query's answer, and what is needed to explain it later.

    `communities` are distinct, best first, each sorted. `limited` tells that a bound on the work
    was met, and `notes` then say which.
    """

    graph: Graph
    communities: list[Nodes]
    notes: list[str] = field(default_factory=list, kw_only=True)
    limited: bool = field(default=False, kw_only=True)

    @abstractmethod
    def details(self) -> Any:
        """The method's own frozen dataclass, in names."""

    @abstractmethod
    def stages(self) -> list[Stage]:
        """The steps of this run, the finished picture last."""

    @abstractmethod
    def why(self, node: int) -> str:
        """One sentence on why this node, which can be any in the graph, is in or out."""

    def scales(self) -> list[Nodes]:
        """Nested communities of the query, smallest first, if the method has them."""
        return []

    def doubtful(self) -> list[int]:
        """The nodes most worth asking the user about, if the method can be steered."""
        return []


@dataclass(frozen=True, eq=False)
class PackedRuns:
    """Runs of at most one community each: run i's is the part of `members` up to `ends[i]`."""

    members: Nodes
    ends: Counts
    unpack: Callable[[int], Run]


@dataclass(frozen=True)
class Method:
    """A registry entry.

    `run(graph, query, options)` gets the query as a position, or as sorted `Nodes` if
    `takes_several`. `rank` orders the methods of a family. `run_each` is `run` for each of many
    one-node queries, for a method that is faster in a batch; it may decline with None.
    `run_steered(graph, query, options, keep, drop)` is `run` with nodes that the user has ruled in
    and out.

    A method goes by `graph.used_weights` when that is set. `weights` tells whether its weighted
    form is "native" to it, our "extension", or "none", in which case it is never given them.
    `revision` rises when its answers change, so that saved rows are not mixed with new ones.
    """

    name: str
    title: str
    family: Family
    description: str
    when: str
    citation: str
    options_type: type
    run: Callable[[Graph, Any, Any], Run]
    takes_several: bool = False
    rank: int = 100
    run_each: Callable[[Graph, Nodes, Any], PackedRuns | None] | None = None
    run_steered: Callable[[Graph, Any, Any, Nodes, Nodes], Run] | None = None
    weights: Literal["none", "extension", "native"] = "none"
    local: bool = True
    revision: int | Callable[[Any], int] = 1

    @property
    def options(self) -> Mapping[str, Option]:
        return declared(self.options_type)  # type: ignore[arg-type]

    def parse(self, given: Mapping[str, Any]) -> tuple[Any, bool]:
        """Its own options, checked and with their defaults, and whether weights are asked for."""
        if "weight" in given:
            raise OptionError(f"{self.name} has no option 'weight'. Did you mean 'weights'?")
        if WEIGHTS.name not in given:
            return parse_options(self.options_type, given, self.name), False
        own = {name: value for name, value in given.items() if name != WEIGHTS.name}
        return parse_options(self.options_type, own, self.name), WEIGHTS.parse(given[WEIGHTS.name])

    def revision_for(self, options: Any) -> int:
        """`revision` can be a function of the checked options."""
        return self.revision(options) if callable(self.revision) else self.revision

    def changed(self, given: Mapping[str, Any]) -> dict[str, Any]:
        """Those of the given options, `weights` too, that differ from their defaults."""
        checked, weights = self.parse(given)
        own = {k: value for k, value in vars(checked).items() if value != self.options[k].default}
        return {**own, WEIGHTS.name: True} if weights else own


def distinct_best_first(graph: Graph, communities: Iterable[Nodes]) -> list[Nodes]:
    """Sorted node arrays without repeats, by rising conductance; ties keep their order."""
    distinct = list({nodes.tobytes(): nodes for nodes in communities}.values())
    return sorted(distinct, key=graph.at.conductance) if len(distinct) > 1 else distinct
