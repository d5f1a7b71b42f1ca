"""NetworkX's multiline adjacency list: a node and a count, then so many lines of neighbours."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from itertools import islice

from lcd_core.errors import ReadError
from lcd_core.io.containers.text import Text
from lcd_core.io.drafts.draft import Draft
from lcd_core.io.drafts.records import Records
from lcd_core.io.reading import quoted

_NODE = re.compile(r"(.+)[ \t,]([0-9]{1,9})")
_NEIGHBOUR = re.compile(r"([^{]+?)(?:[ \t,](\{.*\}))?")
_WEIGHT = re.compile(r"""['"]weight['"]: (?:np\.\w+\()?([-+.0-9eE]+)""")


def is_multiline(text: Text) -> bool:
    lines = list(_data_lines(text.head.split("\n")))
    at = n_neighbours = 0
    while at < len(lines):
        if not (node := _NODE.fullmatch(lines[at])):
            return False
        below = lines[at + 1 : at + 1 + int(node[2])]
        if not all(line.endswith("}") or not re.search(r"[\s,;]", line) for line in below):
            return False
        at, n_neighbours = at + 1 + int(node[2]), n_neighbours + len(below)
    return n_neighbours > 1 and (at == len(lines) or not text.is_whole)


def read_multiline(text: Text) -> Draft:
    records, lines = Records(text.reading), _data_lines(text.lines())
    for line in lines:
        node = _NODE.fullmatch(line)
        below = [
            _NEIGHBOUR.fullmatch(other) for other in islice(lines, int(node[2]) if node else 0)
        ]
        if not node or len(below) < int(node[2]) or not all(below):
            raise ReadError(f"The multiline list is cut short or damaged at {quoted([line])}.")
        records.mention(node[1])
        for neighbour in filter(None, below):
            weight = _WEIGHT.search(neighbour[2] or "")
            records.add_edge(node[1], neighbour[1], {"weight": weight[1]} if weight else {})
    return records.as_texts()


def _data_lines(lines: Iterable[str]) -> Iterator[str]:
    return (line for line in map(str.strip, lines) if line and line[0] != "#")
