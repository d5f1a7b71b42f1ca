"""Ten browser sessions click at once on one server: are the answers right, and is memory level?

Half of them explore DBLP, and half a graph of their own. Every answer's cards are checked against
the library.
"""

from __future__ import annotations

import random
from dataclasses import dataclass

import networkx as nx
import psutil
from playwright.sync_api import expect

import lcd_core as lcd
from benchmarks.harness import available, edges_path, markdown_table, parser_with_data
from benchmarks.tables import report
from lcd_app.screens.explore.finding import MOST_CARDS
from lcd_app.session.choices import main_choices
from lcd_core.graph import Graph
from lcd_core.methods.registry import DEFAULT_METHOD
from tests.browser.driver import Visitor, chromium, serving

_REPORTS = 4
_ANSWER_SHOWN = """([name, expected]) =>
    document.querySelector("[data-testid=lcd-panel]").dataset.query === name &&
    [...document.querySelectorAll(".lcd-card")]
        .map((card) => [...card.querySelectorAll(".lcd-facts span")].slice(0, 2))
        .map((facts) => facts.map((fact) => fact.textContent.replace(/[^\\d.]/g, "")).join(" "))
        .join() === expected"""


@dataclass
class User:
    visitor: Visitor
    graph: Graph
    method: str
    asked: str = ""

    def click(self, chance: random.Random) -> None:
        names = self.visitor.drawn_names()
        assert all(name in self.graph.nodes for name in names), "Another user's node is drawn."
        self.asked = chance.choice([name for name in names if name != self.asked])
        self.visitor.page.mouse.click(*self.visitor.position(self.asked))
        self.visitor.page.mouse.move(1, 1)

    def wait_for_the_right_answer(self) -> None:
        result = lcd.detect(self.graph, self.asked, self.method)
        cards = zip(result.members[:MOST_CARDS], result.conductances, strict=False)
        expected = ",".join(f"{len(nodes)} {conductance:.3f}" for nodes, conductance in cards)
        self.visitor.page.wait_for_function(_ANSWER_SHOWN, arg=[self.asked, expected], polling=50)


def main() -> None:
    parser = parser_with_data(__doc__)
    parser.add_argument("--users", type=int, default=10)
    parser.add_argument("--clicks", type=int, default=200, help="in all; 1000 for the full check")
    arguments = parser.parse_args()
    path = edges_path(arguments.data, available(arguments.data, "real/dblp"))
    dblp, chance, rows = lcd.load(path), random.Random(0), []
    with serving(str(path)) as server, chromium() as browser:
        users = [
            _arrive(Visitor(browser, server, (1100, 700)), number, dblp)
            for number in range(arguments.users)
        ]
        rounds = max(1, arguments.clicks // len(users))
        for done in range(1, rounds + 1):
            for user in users:
                user.click(chance)
            for user in users:
                user.wait_for_the_right_answer()
            if done % max(1, rounds // _REPORTS) == 0:
                megabytes = psutil.Process(server.pid).memory_info().rss / 1e6
                rows.append([done * len(users), f"{megabytes:.0f}"])
        for user in users:
            user.visitor.close()
            assert not user.visitor.faults, user.visitor.faults
    report(
        "users",
        markdown_table(["right answers so far", "server memory, MB"], rows),
        arguments.write,
    )


def _arrive(visitor: Visitor, number: int, dblp: Graph) -> User:
    methods = [DEFAULT_METHOD, *(choice.method for choice in main_choices())]
    method = methods[number % len(methods)]
    visitor.open(f"/?method={method}").answered()
    if number % 2 == 0:
        return User(visitor, dblp, method)
    caves = nx.relaxed_caveman_graph(8, 9, 0.15, seed=number)
    edges = [(f"user{number}-{u}", f"user{number}-{v}") for u, v in caves.edges if u != v]
    visitor.upload(f"own{number}.edges", "".join(f"{u} {v}\n" for u, v in edges))
    expect(visitor.panels).to_contain_text(f"own{number}")
    return User(visitor.answered(), lcd.load(edges), method)


if __name__ == "__main__":
    main()
