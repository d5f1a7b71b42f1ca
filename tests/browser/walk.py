"""A random walk through the real app. After each step, all that it shows must match the library."""

import json
import random
import time
from collections import Counter
from functools import cache
from urllib.parse import parse_qs, urlencode, urlsplit

import networkx as nx
from playwright.sync_api import Error

import lcd_core as lcd
from lcd_app.session.several import detect_several
from lcd_core.detection import positions_of
from lcd_core.io import samples
from tests.browser.driver import FAILURES

SAMPLES = ("karate", "dolphins", "lesmis")
METHODS = {"kith": "Kith", "c-mlc": "C-MLC", "solcd": "SOLCD", "locd": "LOCD", "s-mlc": "S-MLC"}
PAGES = ("Explore", "Compare", "Seeds", "Benchmark", "Data")
OWN_KEYS = {"graph", "node", "method", "keep", "drop", "cut_at", "min_weight", "visit"}
PATIENCE_SECONDS = 60
SHOWN = """(failures) => {
    const all = (selector) => [...document.querySelectorAll(selector)];
    const texts = (selector) => all(selector).map((each) => each.innerText);
    const panels = all("[data-testid=lcd-panel]");
    return {
        url: location.href,
        before: navigation.entries()[navigation.currentEntry.index - 1]?.url ?? "",
        idle: all("[data-testid=stApp]")[0]?.dataset.testScriptState === "notRunning",
        failures: texts(failures),
        picker: all(".st-key-lcd-graph input")[0]?.value,
        method: texts(".st-key-lcd-method :is([aria-checked=true], [aria-pressed=true])"),
        queries: panels.map((panel) => panel.dataset.query ?? null),
        names: panels[0]?.nodeNames() ?? [],
        cards: texts("[data-testid=lcd-card]"),
        kept: all(".lcd-keep").map((button) => button.ariaPressed === "true"),
        singled: all(".lcd-name[aria-pressed=true]").length > 0,
        stage: all(".lcd-chip").findIndex((chip) => chip.ariaCurrent),
        sentence: all(".lcd-sentence")[0]?.textContent,
    };
}"""
UNCOLOURED = """(panel, names) => {
    const canvas = panel.querySelector(".lcd-stage canvas");
    const box = canvas.getBoundingClientRect();
    return names.filter((name) => {
        const { x, y } = panel.nodePosition(name);
        const { data } = canvas.getContext("2d").getImageData(x - box.x - 6, y - box.y - 6, 12, 12);
        let coloured = 0;
        for (let at = 0; at < data.length; at += 4) {
            const pixel = data.slice(at, at + 3);
            coloured += data[at + 3] === 255 && Math.max(...pixel) - Math.min(...pixel) > 15;
        }
        return coloured < 12;
    });
}"""


def edge_list(name):
    """Two graphs with the same names, so that a stale one would not give itself away."""
    weighted = name == "weighted.csv"
    graph = nx.relaxed_caveman_graph(*((4, 6) if weighted else (3, 8)), 0.2, seed=1)
    rows = (f"n{a},n{b}" + (f",{1 + (a * b) % 5}" if weighted else "") for a, b in graph.edges)
    return "\n".join(["source,target,weight" if weighted else "source,target", *rows])


@cache
def graph_of(name):
    return lcd.load(name if name in SAMPLES else edge_list(name))


@cache
def answer(graph_name, query):
    link, graph = parse_qs(query), graph_of(graph_name)
    if "min_weight" in link:
        graph = graph.with_min_weight(float(link["min_weight"][0]))
    options = {key: values[0] for key, values in link.items() if key not in OWN_KEYS}
    nodes, keep, drop = (positions_of(graph, link.get(key, [])) for key in ("node", "keep", "drop"))
    result = detect_several(graph, nodes, link["method"][0], options, keep, drop)
    for cut in link.get("cut_at", []):
        curve, size = map(int, cut.split(":"))
        result = result.with_cut(size, curve)
    return result


class Walk:
    """Each step is a method that returns what the address and the page must then say."""

    def __init__(self, user, seed):
        self.user, self.page, self.chance = user, user.page, random.Random(seed)
        self.uploads, self.kept, self.taken = {}, {}, []
        self.next_upload = None
        self.wait_until_right({})

    def go(self, count):
        """Of the steps that can be taken, one that has had less than its share comes first."""
        times = Counter()
        for _ in range(count):
            shares = self.possible_steps()
            step = min(shares, key=lambda step: (times[step] + self.chance.random()) / shares[step])
            times[step] += 1
            self.taken.append(f"{step.__name__} from {self.shown['url']}")
            self.wait_until_right(step())

    def possible_steps(self):
        shown = self.shown
        shares = {self.switch_page: 2, self.switch_graph: 1, self.follow_link: 1, self.reload: 1}
        # An entry from before the first kept thing starts another visit if it loads anew.
        if "node" in self.before and self.before.get("visit", [None])[0] == self.token:
            shares[self.back] = 2
        if self.at in ("Explore", "Compare"):
            shares |= {self.click: 4, self.upload: 1}
        if self.at == "Explore":
            shares |= {self.switch_method: 2, self.step: 1, self.move_cut: 1, self.export: 1}
            if graph_of(self.graph_name).weighted:
                shares[self.switch_weights] = 1
            if len(shown["cards"]) > 1 and not shown["singled"]:
                shares[self.single_out] = 1
            if shown["kept"][:1] == [False]:
                shares[self.keep] = 1
        return shares

    def wait_until_right(self, wanted):
        deadline = time.monotonic() + PATIENCE_SECONDS
        while True:
            self.page.wait_for_timeout(100)
            try:
                self.look()
                return self.check(wanted)
            except (AssertionError, LookupError, Error, lcd.LcdError) as error:
                if self.shown["failures"] or time.monotonic() > deadline:
                    error.add_note("\n".join([*self.taken[-12:], json.dumps(self.shown)]))
                    raise

    def look(self):
        self.shown = self.page.evaluate(SHOWN, FAILURES)
        self.address = urlsplit(self.shown["url"])
        self.link = parse_qs(self.address.query)
        self.before = parse_qs(urlsplit(self.shown["before"]).query)
        self.at = self.address.path.strip("/").title() or "Explore"
        self.token = self.link.get("visit", [None])[0]
        if self.next_upload and self.next_upload in (self.shown["picker"] or ""):
            self.uploads[self.token], self.next_upload = self.next_upload, None

    @property
    def graph_name(self):
        [name] = self.link["graph"]
        return self.uploads[self.token] if name == "upload" else name

    @property
    def result(self):
        return answer(self.graph_name, self.address.query)

    def check(self, wanted):
        shown, name = self.shown, self.graph_name
        assert (shown["failures"], self.user.faults, self.next_upload) == ([], [], None)
        assert shown["idle"]
        facts = {**self.link, **shown, "page": self.at, "method": self.link.get("method")}
        assert {key: facts.get(key) for key in wanted} == wanted
        assert shown["picker"] == (
            samples()[name].title if name in SAMPLES else f"{name} (uploaded)"
        )
        if self.at in ("Explore", "Compare"):
            assert shown["queries"] == self.link["node"] * len(self.link.get("panel", [1]))
            assert set(shown["names"]) == set(graph_of(name))
        if self.at == "Explore":
            self.check_answer(self.result)

    def check_answer(self, result):
        shown = self.shown
        assert [text.split()[0] for text in shown["method"]] == [METHODS[result.method]]
        assert len(shown["cards"]) == len(result.communities)
        for card, members, conductance in zip(
            shown["cards"], result.communities, result.conductances, strict=True
        ):
            assert f"{len(members)} node" in card
            assert f"{conductance:.2f}" in card or f"{conductance:.3f}" in card
        kept = self.kept.get((self.token, self.graph_name), set())
        assert shown["kept"] == [members in kept for members in result.communities]
        if not shown["singled"]:
            assert shown["sentence"] == result.stages[shown["stage"]].text
            if shown["stage"] == len(result.stages) - 1:
                members = sorted(set().union(*result.communities))
                assert self.user.panels.evaluate(UNCOLOURED, members) == []

    def click(self):
        name = self.chance.choice(self.shown["names"])
        self.user.click_node(name)
        return {"node": [name]}

    def switch_page(self):
        page = self.chance.choice(PAGES[1:]) if self.at == "Explore" else "Explore"
        self.page.get_by_test_id("stTopNavLink").filter(has_text=page).first.click()
        return {"page": page, "graph": self.link["graph"], "node": self.link["node"]}

    def switch_method(self):
        method = self.chance.choice([name for name in METHODS if [name] != self.link["method"]])
        self.page.locator(".st-key-lcd-method button", has_text=METHODS[method]).click()
        return {"method": [method], "node": self.link["node"], "cut_at": None}

    def switch_graph(self):
        titles = {name: samples()[name].title for name in SAMPLES}
        titles |= {"upload": "(uploaded)"} if self.token in self.uploads else {}
        name = self.chance.choice([name for name in titles if [name] != self.link["graph"]])
        self.page.locator(".st-key-lcd-graph input").click()
        self.page.get_by_role("option", name=titles[name]).click()
        return {"graph": [name]}

    def switch_weights(self):
        self.page.locator(".st-key-lcd-weights label").first.click()
        return {"weights": None if "weights" in self.link else ["true"]}

    def step(self, stage=None):
        stage = self.chance.randrange(len(self.result.stages)) if stage is None else stage
        self.page.locator(".lcd-chip").nth(stage).click()
        return {"stage": stage, "cut_at": self.link.get("cut_at")}

    def move_cut(self):
        if self.link["method"] != ["c-mlc"]:
            self.page.locator(".st-key-lcd-method button", has_text="C-MLC").click()
            self.wait_until_right({"method": ["c-mlc"]})
        titles = [stage.title for stage in self.result.stages]
        if "Sweep" not in titles:
            return {}
        self.wait_until_right(self.step(titles.index("Sweep")))
        slider = self.page.locator(".st-key-lcd-cut").get_by_role("slider")
        slider.press("ArrowRight" if slider.input_value() == "1" else "ArrowLeft")
        self.page.wait_for_url(lambda url: url != self.shown["url"])
        return {"node": self.link["node"]}

    def single_out(self):
        self.page.locator(".lcd-name").nth(self.chance.randrange(2)).click()
        return {"singled": True}

    def keep(self):
        self.page.locator(".lcd-keep").first.click()
        self.page.wait_for_url(lambda url: "visit=" in url)
        self.look()
        key = (self.token, self.graph_name)
        self.kept.setdefault(key, set()).add(self.result.communities[0])
        return {}

    def export(self):
        self.page.get_by_role("tab", name="Export").click()
        button = self.page.get_by_role("button", name="JSON")
        saved = json.loads(self.user.settled().download(button))
        assert saved["communities"] == self.result.to_dict()["communities"], self.taken[-12:]
        self.page.get_by_role("tab", name="Members").click()
        return {}

    def upload(self):
        is_plain = self.uploads.get(self.token) == "plain.csv"
        self.next_upload = "weighted.csv" if is_plain else "plain.csv"
        self.user.upload(self.next_upload, edge_list(self.next_upload))
        return {"graph": ["upload"]}

    def follow_link(self):
        name, method = self.chance.choice(SAMPLES), self.chance.choice(list(METHODS))
        node, other = self.chance.sample(list(graph_of(name)), 2)
        link = {"graph": [name], "node": [node], "method": [method]}
        link |= {self.chance.choice(["keep", "drop"]): [other]} if method == "kith" else {}
        link |= {"weights": ["true"], "min_weight": ["2.0"]} if graph_of(name).weighted else {}
        link |= {"visit": [self.token]} if self.token else {}
        self.page.goto(f"{self.user.server.url}/?{urlencode(link, doseq=True)}")
        return link

    def back(self):
        assert self.shown["before"] != self.shown["url"], self.taken[-12:]
        self.page.go_back()
        # It may mean the upload before this one, which has the same nodes but other weights.
        if self.before["graph"] == ["upload"]:
            return {key: self.before[key] for key in ("graph", "node")}
        return self.before

    def reload(self):
        self.page.reload()
        return {**self.link, "page": self.at}
