"""GML, also with what NetworkX refuses: repeated edges, missing or shared labels, raw UTF-8."""

from __future__ import annotations

import html
import re
from typing import Any

from lcd_core.errors import ReadError
from lcd_core.io.containers.text import Text
from lcd_core.io.drafts.draft import Draft
from lcd_core.io.drafts.records import Records
from lcd_core.io.reading import quoted

_SPACE = r"(?:\s++|#[^\n]*+)*+"
_STRING = r'"((?:\\"(?![ \t]*+[\n\]])|[^"])*+)"'
_ENTRY = re.compile(
    rf'{_SPACE}(?:(\])|([^\s\[\]"]++){_SPACE}(?:(\[)|{_STRING}|([^\s\[\]"]++))|(\S)|\Z)'
)
_ENTITY = re.compile(r"&#?\w{1,10};")


def read_gml(text: Text) -> Draft:
    records, content = Records(text.reading), text.read()
    blocks: list[tuple[str, dict[str, Any]]] = [("", {})]
    n_graphs = 0
    for entry in _ENTRY.finditer(content):
        closing, key, opening, string, bare, stray = entry.groups()
        if opening:
            text.reading.limits.check_nesting(len(blocks))
            blocks.append((key.lower(), {}))
            n_graphs += len(blocks) == 2 and key.lower() == "graph"
        elif key:
            _add_value(blocks[-1][1], key, bare or _unescaped(string))
        elif closing and len(blocks) > 1:
            kind, facts = blocks.pop()
            if n_graphs == 1 and len(blocks) <= 2:
                _add_block(records, kind, facts)
        elif closing or stray:
            line = content.count("\n", 0, entry.end()) + 1
            raise ReadError(f"Its GML is cut short or damaged at line {line:,}. Export it again.")
    if len(blocks) > 1:
        raise ReadError("Its GML is cut short: a bracket is never closed. Export it again.")
    if n_graphs > 1:
        text.reading.notes.append(f"Read the first of the file's {n_graphs} graphs.")
    return records.as_texts(by_label=True)


def _unescaped(string: str) -> str:
    if "&" in string:
        string = _ENTITY.sub(lambda entity: html.unescape(entity[0]), string)
    return string.replace('\\"', '"').strip()


def _add_value(facts: dict[str, Any], key: str, value: str) -> None:
    """A key that comes again makes a list."""
    if key.lower() in ("id", "label", "source", "target"):
        facts.setdefault(key.lower(), value)
    elif value != "_networkx_list_start":
        if key not in facts:
            facts[key] = value
        elif isinstance(facts[key], list):
            facts[key].append(value)
        else:
            facts[key] = [facts[key], value]


def _add_block(records: Records, kind: str, facts: dict[str, Any]) -> None:
    if kind == "graph":
        records.is_directed = facts.get("directed") == "1"
    elif kind == "node" and (facts.get("id") or facts.get("label")):
        records.add_node(facts.pop("id", "") or facts["label"], facts)
    elif kind == "edge" and facts.get("source") and facts.get("target"):
        records.add_edge(facts.pop("source"), facts.pop("target"), facts)
    elif kind in ("node", "edge"):
        needed = "an id" if kind == "node" else "a source and a target"
        raise ReadError(f"A GML {kind} needs {needed}, and one has only [{quoted(list(facts))}].")
