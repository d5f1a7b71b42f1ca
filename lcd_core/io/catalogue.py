"""Every format that is read, and those that are known and refused.

A new format is a file in `formats` and an entry here. Its file is imported on first use.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from importlib import import_module
from typing import Any, Literal

COMMENTS = r"(?:\s*+(?:#|%|//)[^\n]*+\n)*+\s*+"
_C_COMMENTS = r"(?:\s*+(?:(?:#|//)[^\n]*+\n|/\*.*?\*/))*+\s*+"
_XML_PROLOGUE = r"(?:\s*+(?:<\?.*?\?>|<!--.*?-->))*+\s*+"


@dataclass(frozen=True)
class Format:
    """A format is told by a `mark` at the file's start, or else by the evidence that `fits` finds.

    `reader` and `fits` name functions in `formats`. They are given what `takes` says: a `Text`, a
    `Table`, or for "bytes" a `Document` and the `Reading`.
    """

    name: str
    title: str
    reader: str
    takes: Literal["bytes", "text", "table"] = "text"
    mark: str | None = None
    fits: str | None = None
    cost: int = 20
    """About how many bytes of memory each byte of the file needs."""


CATALOGUE = (
    Format("edges", "edge list", "edge_tables.read_edges", "table", cost=8),
    Format(
        "edge-rows",
        "row of sources over a row of targets",
        "edge_rows.read_edge_rows",
        "table",
        fits="edge_rows.is_edge_rows",
    ),
    Format("adjacency-list", "adjacency list", "neighbour_lists.read_lists", "table", cost=8),
    Format(
        "matrix",
        "adjacency matrix",
        "matrices.read_matrix",
        "table",
        fits="matrices.is_matrix",
        cost=4,
    ),
    Format("sif", "SIF", "neighbour_lists.read_sif", "table"),
    Format(
        "matrix-market",
        "Matrix Market",
        "matrix_market.read_matrix_market",
        "table",
        mark=r"(?:\s*+%[^\n]*+\n)*?\s*+%+ *matrixmarket",
        cost=8,
    ),
    Format(
        "pajek",
        "Pajek",
        "pajek.read_pajek",
        mark=COMMENTS + r"(?:(?:[^*\n][^\n]*+)?\n){0,20}?[ \t]*+"
        r"\*(network|vertices|arcs|edges|links|multilayer|multiplex|intra)(list)?(?=\s)",
    ),
    Format(
        "gml",
        "GML",
        "gml.read_gml",
        mark=rf'{COMMENTS}(\w++\s++("[^"]*+"|[-+.\w]++)\s++{COMMENTS}){{0,9}}graph\s*+\[',
    ),
    Format(
        "graphml",
        "GraphML",
        "xml_graphs.read_xml",
        mark=rf"{_XML_PROLOGUE}<(!DOCTYPE\s+|\w+:)?graphml\b",
    ),
    Format(
        "gexf", "GEXF", "xml_graphs.read_xml", mark=rf"{_XML_PROLOGUE}<(!DOCTYPE\s+|\w+:)?gexf\b"
    ),
    Format(
        "xgmml", "XGMML", "xml_graphs.read_xml", mark=rf"{_XML_PROLOGUE}<(!DOCTYPE\s+)?graph[\s>]"
    ),
    Format(
        "json",
        "JSON",
        "json_graphs.read_json",
        mark=COMMENTS + r'(\{\s*+(["}]|$|\'[^\']*+\':|[0-9]++:)'
        r'|\[\s*+([\[\]{(]|"[^"\n]*+"\s*+[,\]]|-?[0-9.]++\s*+,))',
    ),
    Format(
        "dot",
        "Graphviz DOT",
        "dot.read_dot",
        mark=rf'{_C_COMMENTS}(strict\s+)?(di)?graph\b\s*+("[^"]*+"|[\w.]*+){_C_COMMENTS}\{{',
        cost=100,
    ),
    Format("gdf", "GDF", "gdf.read_gdf", mark=rf"{COMMENTS}(node|edge)def\s*>", cost=60),
    Format(
        "dl",
        "UCINET DL",
        "ucinet.read_dl",
        mark=r"\s*dl[\s,]+((n|nr|nc|nm|format)\s*=|n\s+\d+\s+(format|labels|data)\b)",
        cost=60,
    ),
    Format("vna", "NetDraw VNA", "vna.read_vna", mark=rf"{COMMENTS}\*(node|tie) data", cost=60),
    Format(
        "dimacs",
        "DIMACS",
        "dimacs.read_dimacs",
        mark=r"(\s*+c\b[^\n]*+\n)*+\s*+p[ \t]+[a-z]+[ \t]+\d+[ \t]+\d+\s",
    ),
    Format(
        "apoc",
        "Neo4j APOC CSV",
        "apoc.read_apoc",
        "table",
        mark=r'"?_id\W+_labels\W[^\n]*\b_start\W+_end\b',
    ),
    Format("metis", "METIS", "metis.read_metis", fits="metis.is_metis"),
    Format("lgl", "LGL", "lgl.read_lgl", fits="lgl.is_lgl", cost=60),
    Format(
        "multiline",
        "NetworkX multiline adjacency list",
        "multiline.read_multiline",
        fits="multiline.is_multiline",
        cost=60,
    ),
    Format("tgf", "Trivial Graph Format", "tgf.read_tgf", fits="tgf.is_tgf", cost=60),
    Format(
        "numpy",
        "NumPy or SciPy arrays",
        "numpy_files.read_numpy",
        "bytes",
        mark=r"\x93NUMPY|PK\x03\x04",  # Any other zip file has been unpacked by now.
        cost=8,
    ),
    Format("matlab", "MATLAB", "matlab.read_matlab", "bytes", mark=r"MATLAB 5\.0 MAT", cost=8),
)
BY_NAME = {entry.name: entry for entry in CATALOGUE}

REFUSED = {
    rf"{_XML_PROLOGUE}<(!doctype html|html|head|body|meta|script|title|h1|div|table)[\s>]": (
        "a web page (HTML), perhaps saved in place of the data. Download the raw file"
    ),
    r"version https://git-lfs": "a Git LFS pointer, not the data. Download the raw file",
    r"\s*<(\?xml|!DOCTYPE|!--)": "XML, but not GraphML, GEXF or XGMML",
    rf"{COMMENTS}LEDA\.GRAPH": "a LEDA file",
    r"\s*\(tlp ": "a Tulip file",
    r"\s*@startuml\b": "a PlantUML diagram",
    r"\s*(graph|flowchart) (T[BD]|BT|LR|RL);?\s*\n(?!\s*\{)": "a Mermaid diagram",
    r"\s*\(mclheader": "an MCL matrix",
    r">>(di)?graph6<<|>>sparse6<<|[:&]?(?=[^\n]*[?@~`^{}\\])[?-~]++\n\Z": "graph6 or sparse6 text",
    r"(Weighted)?AdjacencyGraph\n": "a Ligra adjacency graph",
    rf"{COMMENTS}@(prefix|base)\s": "RDF in Turtle",
    rf"{COMMENTS}@relation\s": "a Weka ARFF table",
    rf"{COMMENTS}(:?begin\s+)?(create|merge)\s*(\(\w*:|constraint\b|table\b)": "a database script",
    r"IGRAPH [\w ]*[DU][N-][W-][B-] ": "igraph's printed summary of a graph",
    r"[^\n]*+\n[ \d]++\n[rpci][sura][ae] [ \d]++\n *\(\d+i\d+\)": "a Harwell-Boeing matrix",
}
"""Texts that would otherwise pass for a table."""


def function(name: str) -> Callable[..., Any]:
    """The function that an entry names."""
    module, _, attribute = name.partition(".")
    found: Callable[..., Any] = getattr(import_module(f"lcd_core.io.formats.{module}"), attribute)
    return found
