"""Graphviz DOT. A node's attribute "cluster" names the cluster subgraph that first holds it."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import islice, pairwise, product
from typing import NamedTuple

from lcd_core.errors import ReadError
from lcd_core.io.containers.text import Text
from lcd_core.io.drafts.draft import Draft
from lcd_core.io.drafts.records import Records

_TOKEN = re.compile(
    r"(?:\s++|/\*.*?(?:\*/|\Z)|(?://|#)[^\n]*+)*+"
    r'(?:"((?:[^"\\]|\\.)*+)"|<((?:[^<>]|<[^<>]*+>)*+)>|(--|->|[][{}=;,:+]|\Z)'
    r'|(-?[^][{}=;,:+\s"<>/#-]++(?:(?<=[0-9][eE])[-+][0-9]++)?)|(.))',
    re.DOTALL,
)
_KEYWORDS = {"strict", "graph", "digraph", "subgraph", "node", "edge"}
_NAME, _END = "name", ""
_BYTES_AN_EDGE = 400
_MOST_DEFAULTS = 50

Facts = dict[str, str]


class _Token(NamedTuple):
    kind: str
    """A sign or a keyword as itself, and otherwise `_NAME`."""
    text: str
    end: int


def read_dot(text: Text) -> Draft:
    parser = _Parser(text)
    parser.accept("strict")
    records = parser.records
    records.is_directed = parser.accept("digraph")
    if not records.is_directed:
        parser.expect("graph")
    parser.accept(_NAME)
    parser.block({"node": {}, "edge": {}}, depth=1)
    if parser.token.kind != _END and not (parser.accept(";") and parser.token.kind == _END):
        text.reading.notes.append("Read only the first graph of the DOT file.")
    for name, facts in parser.nodes.items():
        if facts.get("label") == "\\N":  # Graphviz's word for the node's own name.
            del facts["label"]
        records.add_node(name, facts)
    return records.as_texts()


def _tokens(content: str) -> Iterator[_Token]:
    for found in _TOKEN.finditer(content):
        in_quotes, markup, sign, word, stray = found.groups()
        if in_quotes is not None:
            yield _Token(_NAME, in_quotes.replace("\\\n", "").replace('\\"', '"'), found.end())
        elif markup is not None:
            yield _Token(_NAME, re.sub("<[^>]*>", "", markup), found.end())
        elif word:
            yield _Token(word.lower() if word.lower() in _KEYWORDS else _NAME, word, found.end())
        else:
            yield _Token(stray or sign, "", found.end())


def _copied(defaults: dict[str, Facts]) -> dict[str, Facts]:
    """Each default goes to every node, so their number must be bounded."""
    return {kind: dict(islice(facts.items(), _MOST_DEFAULTS)) for kind, facts in defaults.items()}


class _Parser:
    def __init__(self, text: Text) -> None:
        self.reading = text.reading
        self.records = Records(text.reading)
        self.nodes: dict[str, Facts] = {}
        self._content = text.read()
        self._tokens = _tokens(self._content)
        self._n_edges = 0
        self.token = next(self._tokens)

    def accept(self, *kinds: str) -> bool:
        if self.token.kind not in kinds:
            return False
        self.token = next(self._tokens, self.token)
        return True

    def expect(self, kind: str) -> str:
        text = self.token.text
        if not self.accept(kind):
            line = self._content.count("\n", 0, self.token.end) + 1
            raise ReadError(f"Its DOT is cut short or damaged at line {line:,}. Export it again.")
        return text

    def block(self, defaults: dict[str, Facts], depth: int) -> tuple[list[str], Facts]:
        """The nodes between braces, and the block's own attributes."""
        self.reading.limits.check_nesting(depth)
        self.expect("{")
        defaults = _copied(defaults)
        members: dict[str, None] = {}
        own: Facts = {}
        while not self.accept("}"):
            kind = self.token.kind
            if self.accept("graph", "node", "edge"):
                (own if kind == "graph" else defaults[kind]).update(self._attributes())
                defaults = _copied(defaults)
            elif not self.accept(";", ","):
                members.update(dict.fromkeys(self._statement(defaults, own, depth)))
        return list(members), own

    def _statement(self, defaults: dict[str, Facts], own: Facts, depth: int) -> list[str]:
        first = self._name() if self.token.kind == _NAME else None
        if first is not None and self.accept("="):
            own[first] = self._name()
            return []
        ends = [self._end(first, defaults, depth)]
        while self.accept("--", "->"):
            ends.append(self._end(None, defaults, depth))
        facts = dict(islice(self._attributes().items(), _MOST_DEFAULTS))
        for name in ends[0] if len(ends) == 1 and facts else []:
            self.nodes[name].update(facts)
        facts = defaults["edge"] | facts
        direction = facts.get("dir")
        for sources, targets in pairwise(ends):
            self._n_edges += len(sources) * len(targets)
            self.reading.afford(_BYTES_AN_EDGE * self._n_edges)
            for source, target in product(sources, targets):
                pair = (target, source) if direction == "back" else (source, target)
                self.records.add_edge(
                    *pair, facts, False if direction in ("none", "both") else None
                )
        return [name for names in ends for name in names]

    def _end(self, name: str | None, defaults: dict[str, Facts], depth: int) -> list[str]:
        """A subgraph's nodes, or one node or several with commas between."""
        if name is None and self.token.kind != _NAME:
            title = self._name() if self.accept("subgraph") and self.token.kind == _NAME else ""
            members, own = self.block(defaults, depth + 1)
            for member in members if title.lower().startswith("cluster") else []:
                self.nodes[member].setdefault("cluster", own.get("label") or title)
            return members
        names = [self._name() if name is None else name]
        while (is_port := self.accept(":")) or (self.accept(",") and self.token.kind == _NAME):
            following = self._name()
            if not is_port:
                names.append(following)
        for known in names:
            if known not in self.nodes:
                self.nodes[known] = dict(defaults["node"])
        return names

    def _name(self) -> str:
        parts = [self.expect(_NAME)]
        while self.accept("+"):
            parts.append(self.expect(_NAME))
        return "".join(parts).strip()

    def _attributes(self) -> Facts:
        facts = {}
        while self.accept("["):
            while not self.accept("]"):
                key = self._name()
                facts[key] = self._name() if self.accept("=") else "true"
                self.accept(",", ";")
        return facts
