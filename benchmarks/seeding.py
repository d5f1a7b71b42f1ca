"""Seeding against NetworKit, and merging at scale, on a large graph."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

import networkit as nk
import numpy as np

import lcd_core as lcd
from benchmarks.harness import available, best_times, edges_path, parser_with_data, to_networkit
from benchmarks.tables import markdown_table, report
from lcd_core.graph import Graph
from lcd_core.graph.node_sets import NodeSets
from lcd_core.seeding.centrality import seed_nodes
from lcd_core.seeding.growth import CoverOptions, grow
from lcd_core.seeding.merging import merge_overlapping


def seedings(name: str, graph: Graph) -> str:
    peer = to_networkit(graph)

    def all_seeds() -> list[int]:
        fresh = replace(graph)  # Without the triangles that an earlier round has kept.
        return [len(lcd.find_seeds(fresh, centrality)) for centrality in lcd.centralities()]

    ours, plain, turbo = best_times(
        all_seeds,
        lambda: nk.centrality.LocalClusteringCoefficient(peer).run(),
        lambda: nk.centrality.LocalClusteringCoefficient(peer, turbo=True).run(),
    )
    rows = [
        [name, peer_name, f"{1000 * theirs:,.0f}", f"{1000 * ours:,.0f}", f"{ours / theirs:.2f}"]
        for peer_name, theirs in (("LocalClusteringCoefficient", plain), ("the same, turbo", turbo))
    ]
    return markdown_table(
        ["graph", "NetworKit", "one run, ms", "all 11 seedings, ms", "ratio"], rows
    )


def merging(name: str, graph: Graph) -> str:
    seeds = np.random.default_rng(0).permutation(seed_nodes(graph, "de"))
    grown = [members for members, _ in grow(CoverOptions(), graph, seeds)]
    rows = []
    for count in (len(grown) // 10, len(grown)):
        merge = partial(merge_overlapping, NodeSets.of(grown[:count]), graph.n_nodes, 0.65)
        rows.append(
            [name, f"{count:,}", f"{len(merge()[0]):,}", f"{1000 * best_times(merge)[0]:,.0f}"]
        )
    return markdown_table(["graph", "seeds merged", "communities left", "ms"], rows)


PARTS = {"seedings": seedings, "merging": merging}


def main() -> None:
    parser = parser_with_data(__doc__)
    parser.add_argument("--only", choices=PARTS, help="give one table")
    arguments = parser.parse_args()
    name = available(arguments.data, "real/dblp")
    graph = lcd.load(edges_path(arguments.data, name))
    for part in [arguments.only] if arguments.only else PARTS:
        report(f"cover {part}", PARTS[part](name, graph), arguments.write)


if __name__ == "__main__":
    main()
