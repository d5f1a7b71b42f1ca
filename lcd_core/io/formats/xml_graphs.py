"""GraphML, GEXF and Cytoscape's XGMML, streamed through expat whatever their namespace."""

from __future__ import annotations

from typing import Any, NamedTuple
from xml.parsers import expat

from lcd_core.errors import ReadError
from lcd_core.io.containers.text import Text
from lcd_core.io.drafts.draft import Draft
from lcd_core.io.drafts.records import Records
from lcd_core.stages import counted

_MOST_DEFAULTS = 50
"""Each default is copied to every node, so their number must be bounded."""
_DIRECTIONS = dict.fromkeys(("true", "1", "directed"), True)
_DIRECTIONS |= dict.fromkeys(("false", "0", "undirected", "mutual"), False)


class _Item(NamedTuple):
    """A node (one name) or an edge (two) whose end tag is yet to come."""

    names: tuple[str, ...]
    facts: dict[str, Any]
    depth: int
    is_directed: bool | None


def read_xml(text: Text) -> Draft:
    handler = _Handler(Records(text.reading))
    parser = expat.ParserCreate("utf-8")  # `text` has decoded it, whatever the file declares.
    parser.buffer_text = True
    parser.StartDoctypeDeclHandler = _refuse_definitions
    parser.StartElementHandler = handler.start
    parser.EndElementHandler = handler.end
    parser.CharacterDataHandler = handler.characters
    has_begun = False
    try:
        for block in text.blocks():
            parser.Parse(block if has_begun else block.lstrip(), False)
            has_begun = has_begun or not block.isspace()
        parser.Parse(b"", True)
    except expat.ExpatError as error:
        raise ReadError(
            f"Its XML is cut short or damaged ({error}). Export or download it again."
        ) from None
    if handler.n_graphs > 1:
        text.reading.notes.append(f"Joined the file's {handler.n_graphs} graphs into one.")
    if handler.n_hyperedges:
        text.reading.notes.append(f"Ignored {counted(handler.n_hyperedges, 'hyperedge')}.")
    return handler.records.as_texts()


def _refuse_definitions(name: str, system: Any, public: Any, has_definitions: int) -> None:
    if has_definitions:
        raise ReadError(
            "Its XML defines entities of its own, which can expand without end and are never read. "
            "Remove the <!DOCTYPE ...> part, or export the graph again."
        )


class _Handler:
    """The three formats share nodes and edges, and differ in how they spell an attribute."""

    def __init__(self, records: Records) -> None:
        self.records = records
        self.n_graphs = self.n_hyperedges = 0
        self._tags: list[str] = []
        self._items: list[_Item] = []
        self._titles: dict[tuple[str, str], str] = {}
        self._defaults: dict[str, dict[str, str]] = {"node": {}, "edge": {}}
        self._owners = ["node"]
        self._title = ""
        self._text: list[str] | None = None

    def start(self, tag: str, given: dict[str, str]) -> None:
        tag = tag.rpartition(":")[2]
        parent = self._tags[-1] if self._tags else ""
        self._tags.append(tag)
        self.records.reading.limits.check_nesting(len(self._tags))
        self._text = None  # An element inside a value makes it a drawing, as yEd's are.
        if tag in ("node", "edge") and parent in ("graph", "nodes", "edges"):
            self._start_item(tag, given)
        elif tag in ("key", "attribute"):
            self._declare(tag, given)
        elif tag == "attributes":
            self._owners = ["edge" if given.get("class") == "edge" else "node"]
        elif tag == "graph":
            self.n_graphs += len(self._tags) <= 2
            kind = given.get("edgedefault") or given.get("defaultedgetype") or given.get("directed")
            self.records.is_directed |= kind in ("directed", "1")
        elif tag == "default":
            self._text = []
        elif tag == "hyperedge":
            self.n_hyperedges += 1
        elif self._items:
            self._start_value(tag, given, self._items[-1])

    def characters(self, text: str) -> None:
        if self._text is not None:
            self._text.append(text)

    def end(self, tag: str) -> None:
        if self._text is not None and (value := "".join(self._text).strip()):
            if self._tags[-1] == "default":
                for owner in self._owners:
                    if len(self._defaults[owner]) < _MOST_DEFAULTS:
                        self._defaults[owner][self._title] = value
            elif self._tags[-1] == "data":
                self._items[-1].facts[self._title] = value
            else:
                self._items[-1].facts.setdefault("label", value)
        self._text = None
        if self._items and self._items[-1].depth == len(self._tags):
            names, facts, _, is_directed = self._items.pop()
            if len(names) == 1:
                self.records.add_node(names[0], facts)
            else:
                self.records.add_edge(names[0], names[1], facts, is_directed)
        self._tags.pop()

    def _start_item(self, tag: str, given: dict[str, str]) -> None:
        needed = ("id",) if tag == "node" else ("source", "target")
        names = tuple(given.get(key, "").strip() for key in needed)
        if not all(names):
            if "xlink:href" in given:  # XGMML's mention of a node that is declared elsewhere.
                return
            raise ReadError(f"An XML <{tag}> lacks its {' or '.join(needed)}. Export it again.")
        facts = dict(self._defaults[tag])
        if (own := "label" if tag == "node" else "weight") in given:
            facts[own] = given[own]
        direction = given.get("directed") or given.get("type") or given.get("cy:directed", "")
        self._items.append(_Item(names, facts, len(self._tags), _DIRECTIONS.get(direction)))

    def _declare(self, tag: str, given: dict[str, str]) -> None:
        if tag == "key":
            owner = given.get("for", "all")
            self._owners = [kind for kind in self._defaults if owner in (kind, "all")]
        key = given.get("id", "")
        self._title = given.get("attr.name") or given.get("title") or key
        self._titles.update({(owner, key): self._title for owner in self._owners})

    def _start_value(self, tag: str, given: dict[str, str], item: _Item) -> None:
        owner = "node" if len(item.names) == 1 else "edge"
        is_own = len(self._tags) == item.depth + 1
        if tag == "data" and is_own:
            key = given.get("key", "")
            self._title, self._text = self._titles.get((owner, key), key), []
        elif tag == "NodeLabel":
            self._text = []
        elif tag == "attvalue":
            key = given.get("for") or given.get("id", "")
            item.facts[self._titles.get((owner, key), key)] = given.get("value")
        elif tag == "att" and is_own and "name" in given:
            item.facts[given["name"]] = given.get("value")
