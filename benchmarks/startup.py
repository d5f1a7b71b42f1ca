"""From launch to the first answer, by command and in the app, with and without compiled kernels."""

from __future__ import annotations

import argparse
import os
import subprocess
import sys
from collections.abc import Callable
from contextlib import AbstractContextManager
from functools import partial
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from time import perf_counter

from benchmarks.clicks import bare_server
from benchmarks.tables import ROOT, markdown_table, report
from tests.browser.driver import Server, Visitor, chromium, serving

PEER = 'python -c "import numba, pandas, scipy.sparse"'
COMMANDS = {
    PEER: ["-c", "import numba, pandas, scipy.sparse"],
    "lcd --help": ["-m", "lcd_app", "--help"],
    "lcd detect karate 1": ["-m", "lcd_app", "detect", "karate", "1"],
}
_IS_THERE = "(selector) => document.querySelector(selector) !== null"
Launch = Callable[[Path, dict[str, str]], float]
"""From a checkout and what to add to the environment, to seconds."""


def command_seconds(words: list[str], checkout: Path, settings: dict[str, str]) -> float:
    started, command = perf_counter(), [sys.executable, *words]
    subprocess.run(
        command, cwd=checkout, env=os.environ | settings, check=True, capture_output=True
    )
    return perf_counter() - started


def app_seconds(checkout: Path, settings: dict[str, str]) -> float:
    server = serving(env=settings, folder=checkout)
    return _seconds_until("[data-testid=lcd-panel][data-query]", server)


def _seconds_until(selector: str, starting: AbstractContextManager[Server]) -> float:
    """In a browser that is already open, which looks in every frame."""
    with chromium() as browser:
        started = perf_counter()
        with starting as server:
            page = Visitor(browser, server).page
            page.goto(server.url)
            page.wait_for_function(_IS_THERE, arg=selector, timeout=180_000)
            return perf_counter() - started


def first_and_later(launch: Launch, checkouts: list[Path], rounds: int) -> list[list[float]]:
    """Each checkout's medians without compiled kernels and with them. The checkouts take turns."""
    times: list[list[list[float]]] = [[[], []] for _ in checkouts]
    for _ in range(rounds):
        for checkout, kinds in zip(checkouts, times, strict=True):
            with TemporaryDirectory() as cache:
                settings = {
                    "NUMBA_CACHE_DIR": cache,
                    "PYTHONPATH": str(checkout),
                    "LCD_STORE": "off",
                }
                for kind in kinds:
                    kind.append(launch(checkout, settings))
    return [list(map(median, kinds)) for kinds in times]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--against", type=Path, help="a checkout of another release to time too")
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--write", action="store_true", help="put the table into the manual")
    arguments = parser.parse_args()
    launches: dict[str, Launch] = {
        name: partial(command_seconds, w) for name, w in COMMANDS.items()
    }
    launches["streamlit run one_button.py"] = lambda *_: _seconds_until(
        "[data-testid=stText]", bare_server()
    )
    launches["lcd app"] = app_seconds
    checkouts, rows = [ROOT, *filter(None, [arguments.against])], []
    for name, launch in launches.items():
        ours, *others = first_and_later(launch, checkouts, arguments.rounds)
        ratios = [own / other for theirs in others for own, other in zip(ours, theirs, strict=True)]
        rows.append(
            [f"`{name}`", *(f"{1000 * x:,.0f}" for x in ours), *(f"{x:.2f}" for x in ratios)]
        )
    header = [
        "command",
        "first run, ms",
        "later, ms",
        "first, against the other",
        "later, against it",
    ]
    report("startup", markdown_table(header[: len(rows[0])], rows), arguments.write)


if __name__ == "__main__":
    main()
