"""Prepare the benchmarks' graphs: samples, generated graphs and, on request, public ones.

A graph is NAME.edges, its communities NAME.cmty and its queries NAME.queries. What is there stays.
"""

from __future__ import annotations

import argparse
import shutil
import tarfile
from collections.abc import Iterable
from http.client import HTTPException
from pathlib import Path
from typing import Any
from urllib.request import urlopen

import numpy as np

import lcd_core as lcd
from benchmarks.recipes import GENERATED, PUBLIC, SAMPLES, SNAP, Public
from lcd_core.evaluation.measures import TRUE_SIZES
from lcd_core.files import write_whole, writing_whole
from lcd_core.graph import Graph

DEFAULT_FOLDER = Path(__file__).parents[1] / "benchmark-data"
ENDINGS = (".edges", ".edges.gz")
_QUERIES_OF_A_KIND = 50


def has_graph(data: Path, name: str) -> bool:
    return any((data / f"{name}{ending}").exists() for ending in ENDINGS)


def prepare_offline(data: Path) -> None:
    for name in SAMPLES:
        if not has_graph(data, f"real/{name}"):
            save(lcd.load(name), data, f"real/{name}")
    for name, settings in GENERATED.items():
        if not has_graph(data, name):
            save(lcd.generate_lfr(**settings), data, name)


def copy_prepared(folder: Path, data: Path) -> None:
    """Take each GROUP/NAME.edges of a folder, with what lies beside it, and choose its queries."""
    for edges in sorted(path for ending in ENDINGS for path in folder.glob(f"*/*{ending}")):
        stem = edges.name.removesuffix(".gz").removesuffix(".edges")
        name = f"{edges.parent.name}/{stem}"
        (data / name).parent.mkdir(parents=True, exist_ok=True)
        for ending in (".cmty", ".queries", ".nodes.csv", *ENDINGS):
            if (source := folder / f"{name}{ending}").exists():
                write_whole(data / f"{name}{ending}", source.read_bytes())
        truth = folder / f"{name}.cmty"
        if truth.exists() and not (folder / f"{name}.queries").exists():
            graph = lcd.load(edges).with_truth(lcd.load_communities(truth, layout="lines"))
            _write_lines(data / f"{name}.queries", choose_queries(graph))


def prepare_public(data: Path, originals: Path, address: str | None) -> list[str]:
    """From the publisher's files in `originals`, fetching from `address` those that it lacks.

    Returns what went wrong. One graph's failure does not stop the others.
    """
    problems = []
    for name, public in PUBLIC.items():
        if has_graph(data, name):
            continue
        paths = {file: originals / Path(file).name for file in (public.edges, public.communities)}
        try:
            for file, path in paths.items():
                if address and not path.exists():
                    _download(f"{address.rstrip('/')}/{file}", path)
            if all(path.exists() for path in paths.values()):
                save(_read_public(public, *paths.values()), data, name)
        except (lcd.LcdError, tarfile.TarError, EOFError, OSError) as error:
            problems.append(f"Left out {name}. {error}")
    return problems


def choose_queries(graph: Graph) -> list[Any]:
    """Up to 50 random nodes in one community of 3 to 1,000 members, then up to 50 in several."""
    low, high = TRUE_SIZES
    distinct = {nodes.tobytes(): nodes for nodes in graph.true_sets if low <= len(nodes) <= high}
    counts = np.bincount(np.concatenate([np.zeros(0, int), *distinct.values()]), None, len(graph))
    counts[np.diff(graph.indptr) == 0] = 0
    random = np.random.default_rng(0)
    kinds = (np.flatnonzero(is_kind) for is_kind in (counts == 1, counts > 1))
    chosen = [np.sort(random.permutation(nodes)[:_QUERIES_OF_A_KIND]) for nodes in kinds]
    return graph.nodes.take(np.concatenate(chosen))


def save(graph: Graph, data: Path, name: str) -> None:
    (data / name).parent.mkdir(parents=True, exist_ok=True)
    sets = (" ".join(graph.nodes.take(members)) for members in graph.true_sets)
    _write_lines(data / f"{name}.cmty", sets)
    _write_lines(data / f"{name}.queries", choose_queries(graph))
    with writing_whole(data / f"{name}.edges") as file:  # Last, since it marks a graph as there.
        graph.to_frame().to_csv(file, sep=" ", header=False, index=False)


def _write_lines(path: Path, lines: Iterable[str]) -> None:
    write_whole(path, "".join(f"{line}\n" for line in lines).encode())


def _download(url: str, path: Path) -> None:
    print(f"Fetching {url}", flush=True)
    path.parent.mkdir(parents=True, exist_ok=True)
    try:
        with urlopen(url, timeout=60) as response, writing_whole(path) as file:
            shutil.copyfileobj(response, file)
            if getattr(response, "length", None):
                raise HTTPException("the download was cut short")
    except (OSError, HTTPException) as error:
        raise lcd.LcdError(f"Can't fetch {url}: {error}.") from None


def _read_public(public: Public, edges: Path, communities: Path) -> Graph:
    if public.layout == "circles":  # An archive with a file of named circles for each ego.
        with tarfile.open(communities) as archive:
            names = sorted(name for name in archive.getnames() if name.endswith(".circles"))
            files = filter(None, map(archive.extractfile, names))
            lines = [line.split()[1:] for file in files for line in file]
        return lcd.load(edges).with_truth([name.decode() for name in line] for line in lines)
    return lcd.load(edges).with_truth(lcd.load_communities(communities, layout=public.layout))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, default=DEFAULT_FOLDER, help="the folder to fill")
    parser.add_argument(
        "--download",
        nargs="?",
        const=SNAP,
        metavar="ADDRESS",
        help="fetch the public graphs from SNAP, or from a mirror of it",
    )
    parser.add_argument(
        "--from",
        dest="folder",
        type=Path,
        help="a folder with the publisher's files, or with graphs as GROUP/NAME.edges and .cmty",
    )
    arguments = parser.parse_args()
    data, problems = arguments.data, []
    if arguments.folder:
        if not arguments.folder.is_dir():
            parser.error(f"{arguments.folder} is no folder")
        copy_prepared(arguments.folder, data)
        problems += prepare_public(data, arguments.folder, None)
    problems += prepare_public(data, data / "downloads", arguments.download)
    prepare_offline(data)
    print(f"{data} has {len([*data.glob('*/*.queries')])} graphs.")
    if problems:
        raise SystemExit("\n".join(problems))


if __name__ == "__main__":
    main()
