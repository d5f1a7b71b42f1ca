"""From a real click to the recoloured picture, as a multiple of a bare Streamlit rerun.

The bare rerun is a button and a counter, with the app's own settings, in the same browser.
"""

from __future__ import annotations

import random
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from statistics import median

from benchmarks.harness import available, edges_path, markdown_table, parser_with_data
from benchmarks.tables import report
from lcd_app.session.choices import main_choices
from lcd_core.methods.registry import DEFAULT_METHOD
from tests.browser.driver import ROOT, Server, Visitor, chromium, serving

_BARE_APP = """import streamlit as st
st.session_state.count = st.session_state.get("count", 0) + st.button("Again")
st.text(st.session_state.count)
"""
# Timed in the page, from the mouse event to the change, so that Playwright's delays stay out.
_STOPWATCH = """([selector, wanted]) => {
    let clicked;
    const start = (event) => (clicked = event.timeStamp);
    addEventListener("mouseup", start, { capture: true, once: true });
    const shows = (element) => (element.dataset.query ?? element.textContent) === wanted;
    window.stopwatch = new Promise((resolve) => {
        const observer = new MutationObserver(() => {
            if (![...document.querySelectorAll(selector)].every(shows)) return;
            observer.disconnect();
            resolve(performance.now() - clicked);
        });
        const changes = { subtree: true, childList: true, characterData: true, attributes: true };
        observer.observe(document.body, changes);
    });
}"""
_PAUSE_MS, _WARMING_CLICKS = 200, 2


def main() -> None:
    parser = parser_with_data(__doc__)
    parser.add_argument("--clicks", type=int, default=9, help="timed clicks for each row")
    parser.add_argument("--graph", type=Path, help="a large graph to take in place of DBLP")
    arguments = parser.parse_args()
    large = arguments.graph or edges_path(arguments.data, available(arguments.data, "real/dblp"))
    methods = dict.fromkeys([DEFAULT_METHOD, *(choice.method for choice in main_choices())])
    cases = [(f"karate, {DEFAULT_METHOD}", "/?graph=karate")]
    cases += [("football, c-mlc", "/?graph=football&method=c-mlc")]
    cases += [(f"{name}, Compare", f"/compare?graph={name}") for name in ("karate", "football")]
    cases += [(f"{large.stem}, {name}", f"/?method={name}") for name in methods]
    rows = []
    with serving(str(large)) as server, bare_server() as other, chromium() as browser:
        user, bare = Visitor(browser, server), Visitor(browser, other).open()
        for title, link in cases:
            user.open(link).answered(panels=4 if "compare" in link else 1)
            chance = random.Random(0)
            pairs = [
                (_time_click(user, chance), _time_rerun(bare))
                for _ in range(_WARMING_CLICKS + arguments.clicks)
            ]
            click, rerun = map(median, zip(*pairs[_WARMING_CLICKS:], strict=True))
            rows.append([title, f"{click:.0f}", f"{rerun:.0f}", f"{click / rerun:.1f}"])
    table = markdown_table(["view", "click, ms", "bare rerun, ms", "ratio"], rows)
    report("clicks", table, arguments.write)


@contextmanager
def bare_server() -> Iterator[Server]:
    with tempfile.TemporaryDirectory() as folder:
        shutil.copytree(ROOT / ".streamlit", Path(folder, ".streamlit"))
        Path(folder, "bare.py").write_text(_BARE_APP)
        with serving(script=Path(folder, "bare.py")) as server:
            yield server


def _time_click(user: Visitor, chance: random.Random) -> float:
    query = user.panels.first.get_attribute("data-query")
    name = chance.choice([name for name in user.drawn_names() if name != query])
    return _timed(user, user.position(name), "[data-testid=lcd-panel]", name)


def _time_rerun(bare: Visitor) -> float:
    box = bare.page.get_by_role("button", name="Again").bounding_box()
    assert box is not None
    wanted = str(int(bare.page.get_by_test_id("stText").inner_text()) + 1)
    return _timed(bare, (box["x"] + 10, box["y"] + 10), "[data-testid=stText]", wanted)


def _timed(user: Visitor, point: tuple[float, float], selector: str, wanted: str) -> float:
    user.page.evaluate(_STOPWATCH, [selector, wanted])
    user.page.mouse.click(*point)
    milliseconds: float = user.page.evaluate("window.stopwatch")
    user.page.mouse.move(1, 1)
    user.settled().page.wait_for_timeout(_PAUSE_MS)
    return milliseconds


if __name__ == "__main__":
    main()
