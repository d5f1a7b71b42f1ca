"""From a pasted list to nodes: names or labels, split by commas, lines or spaces, in any case."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import chain
from typing import TYPE_CHECKING, Any

from lcd_core.graph.lookup import encodable, naming_columns, text_attributes, where

if TYPE_CHECKING:
    from lcd_core.graph.graph import Graph

_WORD = re.compile(r"[^\s,;]+")
_SEPARATOR = re.compile(r"[,;\t\r\n]")
_WRAPPING = "\"'`[](){}“”‘’"
_MOST_WORDS = 8
"""In one name or label."""


@dataclass(frozen=True)
class NodeList:
    """`nodes` are positions, in the order given. `ambiguous` entries fit several nodes."""

    nodes: list[int] = field(default_factory=list)
    missing: list[str] = field(default_factory=list)
    ambiguous: list[str] = field(default_factory=list)

    def __len__(self) -> int:
        return len(self.nodes) + len(self.missing) + len(self.ambiguous)


def read_list(graph: Graph, text: str) -> NodeList:
    """An entry is the longest run of words that names a node, so a label may hold spaces or commas.

    >>> import lcd_core as lcd
    >>> graph = lcd.load("lesmis")
    >>> found = read_list(graph, "valjean, COSETTE Hamlet")
    >>> [graph.at.label(node) for node in found.nodes], found.missing
    (['Valjean', 'Cosette'], ['Hamlet'])
    """
    text = encodable(text)
    words = [word for word in _WORD.finditer(text) if word[0].strip(_WRAPPING) or word[0] in graph]
    runs = [
        [text[first.start() : last.end()] for last in words[at : at + _MOST_WORDS]]
        for at, first in enumerate(words)
    ]
    spelled = _spellings(graph, {form for run in chain(*runs) for form in _forms(run)})
    spaces_split = not _SEPARATOR.search(text.strip())
    nodes, ambiguous = [], []
    missing: list[tuple[int, int]] = []
    at = 0
    while at < len(words):
        length, fitting = _longest_known(runs[at], spelled)
        start, end = words[at].span()
        if len(fitting) == 1:
            nodes += fitting
        elif fitting:
            ambiguous.append(runs[at][length - 1])
        elif missing and not spaces_split and not text[missing[-1][1] : start].strip(" "):
            missing[-1] = (missing[-1][0], end)
        else:
            missing.append((start, end))
        at += length
    unknown = (text[start:end].strip(_WRAPPING) for start, end in missing)
    return NodeList(_distinct(nodes), _distinct(unknown), _distinct(ambiguous))


def _distinct(items: Iterable[Any]) -> list[Any]:
    return list(dict.fromkeys(items))


def _forms(entry: str) -> tuple[str, str]:
    return entry, entry.strip(_WRAPPING)


def _longest_known(runs: list[str], spelled: dict[str, list[int]]) -> tuple[int, list[int]]:
    for length in range(len(runs), 0, -1):
        for form in _forms(runs[length - 1]):
            if form in spelled:
                return length, spelled[form]
    return 1, []


def _spellings(graph: Graph, entries: set[str]) -> dict[str, list[int]]:
    """The nodes that each entry may mean. A name beats a label, and the same case beats another.

    An attribute counts last, and only where it picks out one node, as an alias does.
    """
    import pyarrow as pa
    import pyarrow.compute as pc

    typed = pa.array(sorted(entries), pa.large_string())
    lowered = pc.utf8_lower(typed)
    spelled: dict[str, list[int]] = {}
    for columns, is_alias in ((naming_columns(graph), False), (text_attributes(graph), True)):
        for wanted in (typed, lowered):
            for _, column in columns:
                compared = column if wanted is typed else pc.utf8_lower(column)
                holders = defaultdict(list)
                rows = where(pc.is_in(compared, wanted.cast(compared.type)))
                for node, value in zip(rows.tolist(), compared.take(rows).to_pylist(), strict=True):
                    holders[value].append(node)
                for entry, key in zip(typed.to_pylist(), wanted.to_pylist(), strict=True):
                    if key in holders and (len(holders[key]) == 1 or not is_alias):
                        spelled.setdefault(entry, holders[key])
    return spelled
