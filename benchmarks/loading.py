"""Reading DBLP against NetworKit and networkx, and the cost of `lcd convert` as files grow."""

from __future__ import annotations

import gzip
import os
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory
from time import perf_counter

import numpy as np
import pyarrow as pa
import pyarrow.csv

import lcd_core as lcd
from benchmarks.harness import available, best_times, edges_path, markdown_table, parser_with_data
from benchmarks.tables import report

EDGES_A_NODE, COMMUNITY_SIZE, MIXING = 10, 100, 0.2
_BLOCK = 5_000_000


def against_peers(path: Path, name: str) -> str:
    import networkit as nk
    import networkx as nx

    nk.setNumberOfThreads(1)
    pa.set_cpu_count(1)
    with path.open() as file:
        separator = "\t" if "\t" in file.read(10_000) else " "
    readers: dict[str, Callable[[], int]] = {
        "`lcd.load`": lambda: lcd.load(path).n_edges,
        "NetworKit `EdgeListReader`": lambda: (
            nk.graphio.EdgeListReader(separator, 0, "#", False).read(str(path)).numberOfEdges()
        ),
        "networkx `read_edgelist`": lambda: nx.read_edgelist(path).number_of_edges(),
    }
    if len(counts := {read() for read in readers.values()}) > 1:
        raise SystemExit(f"The readers disagree on the number of edges: {counts}.")
    best = dict(zip(readers, best_times(*readers.values()), strict=True))
    own = best["`lcd.load`"]
    rows = [[reader, f"{1000 * time:,.0f}", f"{time / own:.1f}"] for reader, time in best.items()]
    return markdown_table([f"reader of {name}", "ms", "against ours"], rows)


def write_planted(path: Path, edges: int) -> None:
    """Equal communities, with names and rows in random order. A few rows repeat an edge."""
    chance, n_nodes = np.random.default_rng(0), edges // EDGES_A_NODE
    names = chance.permutation(n_nodes)
    options = pa.csv.WriteOptions(include_header=False, delimiter=" ")
    with path.open("wb") as file:
        for start in range(0, int(edges * 1.08), _BLOCK):
            count = min(_BLOCK, int(edges * 1.08) - start)
            sources = chance.integers(n_nodes, size=count)
            near = sources - sources % COMMUNITY_SIZE + chance.integers(COMMUNITY_SIZE, size=count)
            far = chance.integers(n_nodes, size=count)
            targets = np.where(chance.random(count) < MIXING, far, near)
            pa.csv.write_csv(pa.table([names[sources], names[targets]], ["a", "b"]), file, options)


def converting(millions: list[int], folder: Path) -> str:
    folder.mkdir(parents=True, exist_ok=True)
    rows = []
    for size in millions:
        text, binary = folder / f"planted{size}.edges", folder / f"planted{size}.lcd"
        write_planted(text, size * 10**6)
        started = perf_counter()
        command = [sys.executable, "-m", "lcd_app", "convert", str(text), str(binary)]
        _, status, usage = os.wait4(subprocess.Popen(command, stdout=subprocess.DEVNULL).pid, 0)
        if status:
            raise SystemExit(f"Converting {text} failed.")
        converted = perf_counter()
        graph = lcd.load(binary)
        opening = perf_counter() - converted
        text.unlink()
        cost = [f"{1000 * (converted - started):,.0f}", f"{usage.ru_maxrss * 1024 / 1e9:.2f}"]
        rows.append([f"{graph.n_edges:,}", *cost, f"{1000 * opening:.0f}"])
    return markdown_table(["edges", "`lcd convert`, ms", "peak memory, GB", "opening, ms"], rows)


def main() -> None:
    parser = parser_with_data(__doc__)
    parser.add_argument("--millions", type=int, nargs="*", default=[1, 10, 100], help="of edges")
    parser.add_argument("--keep", type=Path, help="a folder in which the binary files stay")
    arguments = parser.parse_args()
    with TemporaryDirectory() as folder:
        # First, since a child's peak memory starts at what this process holds.
        if arguments.millions:
            table = converting(arguments.millions, arguments.keep or Path(folder))
            report("loading large", table, arguments.write)
        name = available(arguments.data, "real/dblp")
        dblp, plain = edges_path(arguments.data, name), Path(folder, "dblp.edges")
        content = dblp.read_bytes()
        plain.write_bytes(gzip.decompress(content) if dblp.suffix == ".gz" else content)
        report("loading peers", against_peers(plain, name), arguments.write)


if __name__ == "__main__":
    main()
