"""Contact sheets of Explore and Compare, for judging the pictures by eye.

    python -m benchmarks.contact_sheet sheets
    python -m benchmarks.contact_sheet sheets karate my.edges --pages explore --themes dark

Each graph is shown for a typical node and for its hub, fresh and after five clicks. There is one
sheet for each page, theme and window, with a row for each graph.
"""

from __future__ import annotations

import argparse
import io
import random
from collections import defaultdict
from collections.abc import Iterator
from contextlib import nullcontext
from itertools import product
from pathlib import Path
from urllib.parse import urlencode

import numpy as np
from PIL import Image, ImageDraw

import lcd_core as lcd
from tests.browser.driver import Visitor, chromium, serving

SAMPLES = ("karate", "dolphins", "football", "polbooks", "lesmis", "netscience", "lfr")
PAGES = {"explore": ("/", 1), "compare": ("/compare", 4)}
CLICKS = 5
TILE_WIDTH, CAPTION = 720, 18


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path, help="where the sheets and their screenshots go")
    parser.add_argument("graphs", nargs="*", default=SAMPLES, help="samples' names, or files")
    parser.add_argument("--pages", nargs="+", choices=list(PAGES), default=list(PAGES))
    parser.add_argument("--themes", nargs="+", choices=("light", "dark"), default=("light", "dark"))
    parser.add_argument("--windows", nargs="+", default=("1440x900", "1280x720"))
    arguments = parser.parse_args()
    arguments.folder.mkdir(parents=True, exist_ok=True)
    settings = list(product(arguments.pages, arguments.themes, arguments.windows))
    rows: dict[str, list[list[Image.Image]]] = defaultdict(list)
    with chromium() as browser, serving() as samples:
        for source in arguments.graphs:
            graph, name = lcd.load(source), Path(source).name
            link = {"graph": source} if source in SAMPLES else {}
            with nullcontext(samples) if link else serving(str(Path(source).resolve())) as server:
                for page, theme, window in settings:
                    width, height = map(int, window.split("x"))
                    user = Visitor(browser, server, (width, height), dark=theme == "dark")
                    sheet, row = f"{page}-{theme}-{window}", []
                    for moment, shot in screenshots(user, graph, page, link):
                        (arguments.folder / f"{sheet}-{name}-{moment}.png").write_bytes(shot)
                        row.append(tile(shot, f"{name}: {moment}"))
                    rows[sheet].append(row)
                    user.close()
                    print(sheet, name, *user.faults)
    for sheet, tiles in rows.items():
        pasted(tiles).save(arguments.folder / f"{sheet}.png")


def screenshots(
    user: Visitor, graph: lcd.Graph, page: str, link: dict[str, str]
) -> Iterator[tuple[str, bytes]]:
    path, panels = PAGES[page]
    by_degree = np.argsort(np.diff(graph.indptr), kind="stable")
    for kind, node in (("typical", by_degree[len(by_degree) * 2 // 3]), ("hub", by_degree[-1])):
        name, chance = str(graph.nodes[int(node)]), random.Random(0)
        user.open(f"{path}?{urlencode({**link, 'node': name})}").answered(name, panels)
        yield kind, at_rest(user, name)
        for _ in range(CLICKS):
            name = chance.choice(user.drawn_names())
            user.click_node(name).answered(name, panels)
        yield f"{kind}-after-clicks", at_rest(user, name)


def at_rest(user: Visitor, name: str) -> bytes:
    user.page.mouse.move(0, 0)
    user.position(name)  # Asking for a position ends a glide.
    return user.settled().page.screenshot()


def tile(shot: bytes, caption: str) -> Image.Image:
    image = Image.open(io.BytesIO(shot))
    image.thumbnail((TILE_WIDTH, 10 * TILE_WIDTH), Image.Resampling.LANCZOS)
    framed = Image.new("RGB", (image.width, image.height + CAPTION), "#444444")
    framed.paste(image, (0, CAPTION))
    ImageDraw.Draw(framed).text((4, 2), caption, "white", font_size=13)
    return framed


def pasted(rows: list[list[Image.Image]]) -> Image.Image:
    width, height = rows[0][0].size
    sheet = Image.new("RGB", (width * len(rows[0]), height * len(rows)))
    for down, row in enumerate(rows):
        for across, image in enumerate(row):
            sheet.paste(image, (across * width, down * height))
    return sheet


if __name__ == "__main__":
    main()
