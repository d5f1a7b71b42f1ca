"""What a user has gathered on one graph: kept communities, names for communities, gene sets."""

from __future__ import annotations

import hashlib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from uuid import uuid4

from lcd_app.session import limits
from lcd_core.arrays import Nodes, as_nodes
from lcd_core.drawing.palette import COMMUNITIES
from lcd_core.errors import LcdError
from lcd_core.graph import Graph
from lcd_core.graph.names import Names
from lcd_core.insight.gene_sets import MatchedSets, match_sets, read_gmt


@dataclass(eq=False)
class Kept:
    """A kept community. `origin` says in words how it was found, and `key` suits a widget.

    `names` are its members as text, and outlast a new reading of the file. `members` are the
    sorted positions of those that the present graph has.
    """

    name: str
    colour: str
    note: str
    origin: str
    names: list[str]
    members: Nodes = field(default_factory=lambda: as_nodes([]))
    key: str = field(default_factory=lambda: uuid4().hex)


@dataclass(eq=False)
class GeneSets:
    """The sets of a GMT file. `matched` has them on the present graph, unless none fits it."""

    file: str
    sets: Mapping[str, list[str]]
    matched: MatchedSets | None = None


@dataclass(eq=False)
class Findings:
    """It holds names, not positions, so that it can be saved and put `on` another reading.

    `absent` are kept communities of which this reading has no member.
    """

    communities: list[Kept] = field(default_factory=list)
    renames: dict[str, str] = field(default_factory=dict)
    gene_sets: GeneSets | None = None
    absent: list[Kept] = field(default_factory=list)
    _nodes: Names | None = None
    _labels: object = None

    def __bool__(self) -> bool:
        return bool(self.communities or self.absent or self.renames or self.gene_sets)

    def on(self, graph: Graph) -> Findings:
        """Work out the positions, unless they are this graph's already."""
        if self._nodes is not graph.nodes or self._labels is not graph.labels:
            every = [*self.communities, *self.absent]
            for kept in every:
                places = map(graph.nodes.find, kept.names)
                kept.members = as_nodes(sorted({at for at in places if at is not None}))
            self.communities = [kept for kept in every if len(kept.members)]
            self.absent = [kept for kept in every if not len(kept.members)]
            if self.gene_sets:
                try:
                    self.gene_sets.matched = match_sets(graph, self.gene_sets.sets)
                except LcdError:
                    self.gene_sets.matched = None
            self._nodes, self._labels = graph.nodes, graph.labels
        return self

    def add(self, other: Findings) -> None:
        """Take in saved findings. Of what both have, the user's present version stays."""
        known = {frozenset(kept.names) for kept in [*self.communities, *self.absent]}
        self.communities += [k for k in other.communities if frozenset(k.names) not in known]
        self.renames = {**other.renames, **self.renames}
        self.gene_sets = self.gene_sets or other.gene_sets
        self._nodes = None

    def keep(self, members: Nodes, name: str, origin: str) -> Kept:
        """Add a community in a colour that no other has, unless it is kept already."""
        if known := self.find(members):
            return known
        if len(self.communities) >= limits.KEPT_COMMUNITIES:
            raise LcdError(
                f"The app keeps up to {limits.KEPT_COMMUNITIES} communities of a graph. "
                "Remove one first."
            )
        colours = [kept.colour for kept in self.communities]
        colour = min(COMMUNITIES, key=colours.count)
        self.communities.append(Kept(name, colour, "", origin, self._names(members), members))
        return self.communities[-1]

    def find(self, members: Nodes) -> Kept | None:
        """The kept community with just these members."""
        wanted = as_nodes(members).tobytes()
        return next((kept for kept in self.communities if kept.members.tobytes() == wanted), None)

    def remove(self, unwanted: Kept) -> None:
        self.communities = [kept for kept in self.communities if kept is not unwanted]

    def name_of(self, members: Nodes) -> str | None:
        """What the user has called the community with just these members, if anything."""
        if kept := self.find(members):
            return kept.name
        return self.renames.get(_digest(self._names(members))) if self.renames else None

    def rename(self, members: Nodes, name: str) -> None:
        """An empty name gives a community that is not kept its automatic one again."""
        name = name.strip()
        if kept := self.find(members):
            kept.name = name or kept.name
        elif name:
            self.renames[_digest(self._names(members))] = name
        else:
            self.renames.pop(_digest(self._names(members)), None)

    def use_gene_sets(self, graph: Graph, file: str, content: bytes) -> None:
        """Read a GMT file. A failure raises `LcdError` and changes nothing."""
        sets = read_gmt(content)
        self.gene_sets = GeneSets(file, sets, match_sets(graph, sets))

    def _names(self, members: Nodes) -> list[str]:
        assert self._nodes is not None
        return [str(name) for name in self._nodes.take(members)]


def _digest(names: Iterable[str]) -> str:
    return hashlib.sha256("\0".join(names).encode(errors="replace")).hexdigest()[:32]
