"""`lcd info`: a graph's counts, and what the reader changed or ignored."""

from __future__ import annotations

import json
from argparse import ArgumentParser, Namespace
from typing import Any

import numpy as np

from lcd_app.cli.graph_arguments import add_graph_arguments, load_graph
from lcd_app.cli.terminal import printable
from lcd_app.screens.data.overview import component_sizes
from lcd_core.graph import Graph


def add_arguments(parser: ArgumentParser) -> None:
    add_graph_arguments(parser)
    parser.add_argument("--json", action="store_true", help="print the description as JSON")


def run(arguments: Namespace) -> None:
    facts = _facts(load_graph(arguments))
    if arguments.json:
        print(json.dumps(facts, indent=2))
    else:
        print(*map(printable, _lines(facts)), sep="\n")


def _facts(graph: Graph) -> dict[str, Any]:
    degrees, sizes = np.diff(graph.indptr), component_sizes(graph)
    return {
        "format": "lcd-info",
        "format_version": 1,
        "title": graph.title,
        "n_nodes": graph.n_nodes,
        "n_edges": graph.n_edges,
        "mean_degree": 2 * graph.n_edges / max(graph.n_nodes, 1),
        "highest_degree": int(degrees.max(initial=0)),
        "n_isolated": int(np.count_nonzero(degrees == 0)),
        "n_components": len(sizes),
        "largest_component": int(sizes.max(initial=0)),
        "has_labels": graph.labels is not None,
        "attributes": list(graph.attributes),
        "n_true_communities": len(graph.true_sets),
        "n_nodes_in_truth": len(np.unique(graph.true_sets.members)),
        "weighted": graph.weighted,
        "directed": graph.directed,
        "doubts": list(graph.doubts),
        "notes": list(graph.notes),
    }


def _lines(facts: dict[str, Any]) -> list[str]:
    truth = "{n_true_communities:,} communities, over {n_nodes_in_truth:,} nodes"
    rows = {
        "Graph": facts["title"],
        "Nodes": "{n_nodes:,} ({n_isolated:,} with no edge)".format(**facts),
        "Edges": "{n_edges:,}".format(**facts),
        "Degree": "mean {mean_degree:.1f}, highest {highest_degree:,}".format(**facts),
        "Components": "{n_components:,} (the largest has {largest_component:,})".format(**facts),
        "Weights": "yes" if facts["weighted"] else "none",
        "Directions": "yes" if facts["directed"] else "none",
        "Labels": "yes" if facts["has_labels"] else "none",
        "Attributes": ", ".join(facts["attributes"]) or "none",
        "Ground truth": truth.format(**facts) if facts["n_true_communities"] else "none",
    }
    return [f"{title:14}{text}" for title, text in rows.items()] + [
        f"Note: {note}" for note in facts["notes"] if note not in facts["doubts"]
    ]
