"""Repeat the five papers' experiments, for docs/reproduction.md."""

from __future__ import annotations

import tomllib
from pathlib import Path
from time import process_time

from benchmarks.data import DEFAULT_FOLDER
from benchmarks.harness import parser_with_data
from benchmarks.reproduction import c_mlc, locd, s_mlc, seeding, solcd
from benchmarks.reproduction.runs import Runs
from benchmarks.tables import report

PUBLISHED = Path(__file__).with_name("reproduction") / "published.toml"
PAPERS = {"c-mlc": c_mlc, "s-mlc": s_mlc, "locd": locd, "solcd": solcd, "seeding": seeding}
"""Each has `tables` for the manual and `details` that are only printed."""


def main() -> None:
    parser = parser_with_data(__doc__)
    add = parser.add_argument
    add("--only", action="append", choices=PAPERS, help="redo one paper's tables")
    add("--queries", type=int, default=100, help="the most queries a graph (default: 100)")
    add("--details", action="store_true", help="also print the full tables and the side trials")
    add("--rows", type=Path, default=DEFAULT_FOLDER / "rows", help="keeps the finished rows")
    arguments = parser.parse_args()
    published = tomllib.loads(PUBLISHED.read_text(encoding="utf-8"))
    runs = Runs(arguments.data, arguments.rows, arguments.queries)
    for name in arguments.only or PAPERS:
        paper, started = PAPERS[name], process_time()
        for title, table in paper.tables(runs, published.get(name)):
            report(title, table, arguments.write)
        if arguments.details:
            for title, table in paper.details(runs, published.get(name)):
                report(title, table, write=False)
        print(f"{name}: {process_time() - started:.0f} s of processor time\n", flush=True)


if __name__ == "__main__":
    main()
