"""A real server on loopback and a real Chromium, for the browser tests and the benchmarks."""

from __future__ import annotations

import os
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import urlsplit

from playwright.sync_api import Browser, FilePayload, Locator, Page, expect, sync_playwright

ROOT = Path(__file__).parents[2]
WIDE, NARROW = (1440, 900), (420, 860)
PATIENCE = 180_000
"""Milliseconds. The first answer of a new install waits for the compiler."""
_LOOPBACK_ONLY = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"
FAILURES = "[data-testid=stException], [class*=st-key-lcd-failure]"
_BROWSERS = (
    "chromium-headless-shell",  # The lightest: it builds no window for each visitor.
    "chromium",
    "chromium-browser",
    "google-chrome",
    "google-chrome-stable",
)


@dataclass(frozen=True)
class Server:
    url: str
    pid: int


def free_port() -> int:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return int(probe.getsockname()[1])


@contextmanager
def serving(
    *arguments: str,
    script: Path | None = None,
    env: dict[str, str] | None = None,
    folder: Path = ROOT,
    launcher: Path | None = None,
) -> Iterator[Server]:
    """Run `lcd app` with these arguments, or `streamlit run` on a script.

    It stores its visits in a temporary folder, unless `env` has LCD_STORE. A `launcher` is a
    script that stands in for the `lcd` command.
    """
    port = free_port()
    command = [str(launcher)] if launcher else ["-m", "lcd_app"]
    command += ["app", *arguments, "--port", str(port), "--no-browser"]
    if script:
        command = ["-m", "streamlit", "run", str(script), f"--server.port={port}"]
        command += ["--server.address=127.0.0.1", "--server.headless=true"]
        command += ["--browser.gatherUsageStats=false"]
    with tempfile.TemporaryFile("w+") as log, tempfile.TemporaryDirectory() as store:
        process = subprocess.Popen(
            [sys.executable, *command],
            cwd=folder,
            env=os.environ | {"LCD_STORE": store} | (env or {}),
            stdout=log,
            stderr=subprocess.STDOUT,
        )
        try:
            while not _is_listening(port):
                if process.poll() is not None:
                    raise RuntimeError("The server ended before it listened.")
                time.sleep(0.05)
            yield Server(f"http://127.0.0.1:{port}", process.pid)
        finally:
            process.kill()
            process.wait()
            log.seek(0)
            if "Traceback" in (output := log.read()) or process.returncode > 0:
                print(output, file=sys.stderr)


def _is_listening(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


@contextmanager
def chromium() -> Iterator[Browser]:
    """The system's Chromium, or else Playwright's own."""
    path = next(filter(None, map(shutil.which, _BROWSERS)), None)
    expect.set_options(timeout=60_000)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path, args=[_LOOPBACK_ONLY])
        yield browser
        browser.close()


class Visitor:
    """One user, in a browser profile of their own. `faults` gathers what must never happen."""

    def __init__(
        self,
        browser: Browser,
        server: Server,
        size: tuple[int, int] = WIDE,
        dark: bool = False,
        density: float = 1,
    ) -> None:
        self.server, self.faults = server, list[str]()
        self.page: Page = browser.new_page(
            viewport={"width": size[0], "height": size[1]},
            color_scheme="dark" if dark else "light",
            device_scale_factor=density,
        )
        self.page.set_default_timeout(60_000)
        self.page.on("pageerror", lambda error: self.faults.append(f"Script error: {error}"))
        self.page.on("dialog", lambda dialog: self.faults.append(f"Dialog: {dialog.message}"))
        self.page.on("request", lambda request: self._check_address(request.url))

    def _check_address(self, url: str) -> None:
        if urlsplit(url).scheme in ("http", "https") and not url.startswith(self.server.url):
            self.faults.append(f"Request to {url}")

    def open(self, path: str = "/") -> Visitor:
        self.page.goto(self.server.url + path)
        self.page.get_by_test_id("stMainBlockContainer").get_by_test_id(
            "stElementContainer"
        ).last.wait_for(state="attached")
        return self.settled()

    def settled(self) -> Visitor:
        """Wait until the page's script has run. Also the pause that gestures need between them."""
        self.page.wait_for_timeout(150)
        app = self.page.get_by_test_id("stApp")
        expect(app).to_have_attribute("data-test-script-state", "notRunning", timeout=PATIENCE)
        return self

    def go_to(self, title: str) -> Visitor:
        """Follow the page list."""
        self.page.get_by_test_id("stTopNavLink").filter(has_text=title).first.click()
        return self.settled()

    def back(self) -> Visitor:
        self.page.go_back()
        return self.settled()

    def picked_graph(self) -> str:
        """What the graph picker says."""
        return self.page.locator(".st-key-lcd-graph input").input_value()

    @property
    def panels(self) -> Locator:
        return self.page.get_by_test_id("lcd-panel")

    def answered(self, query: str | None = None, panels: int = 1) -> Visitor:
        """Wait until this many panels are painted for the query, or for any query."""
        self.page.wait_for_function(
            """([query, count, failures]) =>
                [...document.querySelectorAll("[data-testid=lcd-panel]")]
                .map((panel) => panel.dataset.query)
                .filter((shown) => shown !== undefined && shown === (query ?? shown))
                .length >= count || document.querySelector(failures)""",
            arg=[query, panels, FAILURES],
            timeout=PATIENCE,
        )
        assert not self.page.locator(FAILURES).all_inner_texts()
        return self.settled()

    def position(self, name: str, panel: int = 0) -> tuple[float, float]:
        point = self.panels.nth(panel).evaluate("(panel, name) => panel.nodePosition(name)", name)
        assert point, f"Node {name} is not drawn."
        return point["x"], point["y"]

    def click_node(self, name: str, panel: int = 0, shift: bool = False) -> Visitor:
        """A real mouse event."""
        self.panels.nth(panel).scroll_into_view_if_needed()
        if shift:
            self.page.keyboard.down("Shift")
        self.page.mouse.click(*self.position(name, panel))
        if shift:
            self.page.keyboard.up("Shift")
        return self

    def colour_of(self, name: str, panel: int = 0) -> str:
        """The commonest colour among the pixels at a node, as "#rrggbb"."""
        colour: str = self.panels.nth(panel).evaluate(_COMMONEST_COLOUR, name)
        return colour

    def drag(self, start: tuple[float, float], right: float, down: float) -> Visitor:
        self.page.mouse.move(*start)
        self.page.mouse.down()
        self.page.mouse.move(start[0] + right, start[1] + down, steps=6)
        self.page.mouse.up()
        return self.settled()

    def drawn_names(self) -> list[str]:
        names: list[str] = self.panels.first.evaluate("(panel) => panel.nodeNames()")
        return names

    def upload(self, name: str, content: str | bytes) -> Visitor:
        """Give a file to the Upload menu of Explore or Compare."""
        self.page.get_by_test_id("stPopoverButton").filter(has_text="Upload").first.click()
        data = content.encode() if isinstance(content, str) else content
        file: FilePayload = {"name": name, "mimeType": "text/plain", "buffer": data}
        menu = self.page.get_by_test_id("stPopoverBody")
        menu.locator("input[type=file]").set_input_files(file)
        menu.wait_for(state="detached")  # It closes when the server has read the file.
        return self.settled()

    def download(self, button: Locator) -> bytes:
        with self.page.expect_download() as started:
            button.click()
        return Path(started.value.path()).read_bytes()

    def close(self) -> None:
        self.faults += self.page.locator(FAILURES).all_inner_texts()
        self.page.context.close()


_COMMONEST_COLOUR = """(panel, name) => {
    const canvas = panel.querySelector(".lcd-stage canvas");
    const [box, { x, y }] = [canvas.getBoundingClientRect(), panel.nodePosition(name)];
    const density = canvas.width / box.width;
    const [left, top, side] = [x - box.left - 7, y - box.top - 7, 14].map((at) => at * density);
    const { data } = canvas.getContext("2d").getImageData(left, top, side, side);
    const counts = new Map();
    for (let at = 0; at < data.length; at += 4) {
        if (data[at + 3] < 255) continue;
        const hex = [...data.slice(at, at + 3)].map((part) => part.toString(16).padStart(2, "0"));
        const colour = `#${hex.join("")}`;
        counts.set(colour, (counts.get(colour) ?? 0) + 1);
    }
    return [...counts].sort((a, b) => b[1] - a[1])[0][0];
}"""
