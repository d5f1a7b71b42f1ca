"""Two whole jobs on Explore: a biologist's and an analyst's."""

import csv
import io
import json
from itertools import combinations
from xml.etree import ElementTree

import networkx as nx
from playwright.sync_api import expect

import lcd_core as lcd

COMPLEXES = ("MED", "RPL", "TOM", "COX", "SEC", "NUP")
NOTE = "=1+1 <img src=x> **check**"


def genes(complex_):
    return [f"{complex_}{number}" for number in range(1, 9)]


def proteins():
    """Six complexes of eight in a ring, with strong edges inside and weak ones between."""
    network = nx.Graph()
    for at, complex_ in enumerate(COMPLEXES):
        for number, gene in enumerate(genes(complex_)):
            place, change = ("nucleus", 2) if complex_ == "MED" else ("cytoplasm", 0)
            network.add_node(
                f"y.{gene[::-1]}", label=gene, place=place, change=change + number / 10
            )
        inside = combinations((f"y.{gene[::-1]}" for gene in genes(complex_)), 2)
        network.add_edges_from(inside, weight=0.9)
        network.add_edge(f"y.8{complex_[::-1]}", f"y.7{COMPLEXES[at - 1][::-1]}", weight=0.2)
    return "\n".join(nx.generate_graphml(network))


def gene_sets():
    return "".join("\t".join([f"{c} complex", "made up", *genes(c)]) + "\n" for c in COMPLEXES)


def open_tab(user, name):
    user.page.get_by_role("tab", name=name).click()
    return user.settled()


def ask(user, text):
    box = user.page.get_by_placeholder("Find a node")
    box.fill(text)
    box.press("Enter")
    return user.settled()


def press(user, name):
    user.page.get_by_role("button", name=name).first.click()
    return user.settled()


def saved(user, title):
    return user.download(user.settled().page.get_by_role("button", name=title))


def table(user, title):
    return user.page.get_by_role("table", name=title)


def test_a_biologist_goes_from_a_list_of_genes_to_kept_complexes(visit):
    user = visit().answered().upload("proteins.graphml", proteins()).answered()
    page, card = user.page, user.page.get_by_test_id("lcd-card")

    ask(user, "med1, MED2 nope1").answered("y.1DEM, y.2DEM")
    expect(page.get_by_test_id("stAlert").last).to_contain_text("Not found: nope1")
    expect(card).to_contain_text("place: nucleus")
    expect(card).to_contain_text("Unlikely to be chance")

    open_tab(user, "About")
    # All 8 of 8, where 8 of 48 have it. The median of 2.0 to 2.7 is 2.35.
    expect(table(user, "Over-represented values")).to_contain_text("place: nucleus8/86.0")
    expect(table(user, "Numbers")).to_contain_text("change2.350.35")
    expect(table(user, "Bridges").locator(".lcd-lead")).to_have_text(["MED7", "MED8"])
    press(user, "Test gene sets")
    file = {"name": "sets.gmt", "mimeType": "text/plain", "buffer": gene_sets().encode()}
    page.get_by_test_id("stPopoverBody").locator("input[type=file]").set_input_files(file)
    expect(card).to_contain_text("MED complex")
    p = lcd.describe(lcd.load(proteins().encode()), genes("MED"), gene_sets()).p_adjusted[0]
    expect(table(user, "Gene sets")).to_contain_text(f"MED complex8/86.0{p:.0e}")
    terms = saved(open_tab(user, "Export"), "Terms (CSV)").decode().splitlines()
    assert terms[1].startswith("MED complex,8,8,6.0,")

    press(user, "Rename MED complex")
    page.keyboard.type("Mediator <b>\n")
    expect(user.panels.locator(".lcd-legend")).to_contain_text("Mediator <b>")
    press(user, "Keep Mediator")
    press(user, "Appearance")
    page.get_by_role("combobox", name="Colour by").click()
    page.get_by_role("option", name="place").click()
    expect(user.panels.locator(".lcd-legend")).to_contain_text("cytoplasm")
    press(user, "Appearance")

    ask(user, "rpl3").answered("y.3LPR")
    press(user, "Keep RPL complex")
    ask(user, "rpl8").answered("y.8LPR").click_node("y.7DEM", shift=True)
    user.answered("y.7DEM, y.8LPR")
    press(user, "Keep ")
    open_tab(user, "Nearby")
    own = table(user, "Own communities").locator(".lcd-lead")
    expect(own).to_have_text(["Mediator <b>", "RPL complex"])
    open_tab(user, "Kept")
    expect(user.panels).to_contain_text("3 communities in proteins")
    expect(table(user, "Overlaps")).to_contain_text("MED7")
    kept = page.get_by_test_id("lcd-kept")
    kept.nth(2).get_by_role("button", name="Remove").click()
    expect(page.get_by_text("No two share a node")).to_be_visible()
    kept.first.get_by_label("Note").fill(NOTE)
    kept.first.get_by_label("Colour").fill("#112233")
    kept.first.get_by_label("Name").focus()

    rows = list(csv.reader(io.StringIO(saved(user, "Table (CSV)").decode("utf-8-sig"))))
    assert len(rows) == 1 + 16 and {f"'{NOTE}", "#112233", "Mediator <b>"} <= set(rows[1])
    sets = [line.split("\t") for line in saved(user, "Sets (GMT)").decode().splitlines()]
    assert [(line[0], len(line[2:])) for line in sets] == [("Mediator <b>", 8), ("RPL complex", 8)]
    assert len(nx.parse_graphml(saved(user, "Subgraph (GraphML)"))) == 16
    page.get_by_label("Figure's title").fill("Two complexes")
    page.keyboard.press("Enter")
    figure = ElementTree.fromstring(saved(user, "Figure (SVG)"))
    assert {"Two complexes", "Mediator <b>"} <= {t.text for t in figure.findall(".//{*}text")}
    assert saved(user, "Figure (PDF)").startswith(b"%PDF")

    page.reload()
    open_tab(user.answered("y.7DEM, y.8LPR"), "Kept")
    expect(kept.first.get_by_label("Note")).to_have_value(NOTE)
    assert page.locator("img[src=x]").count() == 0
    ask(user, "tom1").answered("y.1MOT")
    page.locator(".st-key-lcd-least").get_by_role("slider").press("End")
    expect(card).to_contain_text("a whole component")


def departments():
    """Rings of five teams of six, the rings joined in a ring: 1,500 people."""
    network = nx.disjoint_union_all(nx.ring_of_cliques(5, 6) for _ in range(50))
    for ring in range(50):
        teams = range(30 * ring, 30 * ring + 30, 6)
        network.add_edges_from((a + 2, b + 3) for a, b in combinations(teams, 2))
        network.add_edge(30 * ring + 4, (30 * ring + 35) % 1500)
    return "".join(f"{u} {v}\n" for u, v in network.edges)


def test_an_analyst_finds_a_start_steps_on_and_steers(visit):
    user = visit().answered().upload("people.edges", departments()).answered()
    page, card = user.page, user.page.get_by_test_id("lcd-card")
    graph = lcd.load(departments().encode())

    page.get_by_placeholder("Find a node").click()
    expect(page.get_by_role("listbox")).to_contain_text("Hubs")
    place = page.get_by_role("option").nth(1)
    start = place.locator("span").first.inner_text()
    place.click()
    first = lcd.detect(graph, start)
    open_tab(user.answered(start), "Nearby")
    step = table(user, "Neighbours").locator("tbody tr").first
    expect(step).to_be_visible()
    n_edges, _, _, way = step.locator("td").all_inner_texts()[1:]
    ours, theirs = first.communities[0], lcd.detect(graph, way).communities[0]
    assert int(n_edges) == sum(v in theirs - ours for u in ours for v in graph.neighbors(u))
    step.click()
    open_tab(user.answered(way), "Members")
    member = table(user, "Members").locator(".lcd-lead").nth(1)
    query = member.inner_text()
    member.click()

    scales = lcd.detect(graph, query).scales
    user.answered(query).page.get_by_text("Tighter or wider").click()
    page.get_by_role("radio", name=f"{len(scales[1]):,}", exact=True).click()
    expect(card).to_contain_text(f"{len(scales[1]):,} nodes")
    assert "scale=2" in user.settled().page.url
    open_tab(user, "Export")
    assert set(json.loads(saved(user, "Result (JSON)"))["communities"][0]) == scales[1]

    ask(user, "60").answered("60").page.get_by_text("Correct it").click()
    doubtful = lcd.detect(graph, 60).doubtful[0]
    expect(page.get_by_text(f"Does {doubtful} belong?")).to_be_visible()
    press(user, "Yes")
    user.click_node("65").page.get_by_role("menuitem", name="Doesn't belong").click()
    steered = lcd.detect(graph, 60, keep=[doubtful], drop=[65]).communities[0]
    expect(page.get_by_test_id("stCode")).to_contain_text(f"keep=['{doubtful}'], drop=['65']")
    assert set(json.loads(saved(user, "Result (JSON)"))["communities"][0]) == steered
    open_tab(press(user, "Undo"), "Members")
    table(user, "Members").get_by_role("button", name="64 doesn't belong").click()
    expect(page.get_by_text(f"Ruled in: {doubtful}. Ruled out: 64.")).to_be_visible()
    page.reload()
    expect(user.answered("60").page.get_by_text("Ruled out: 64.")).to_be_visible()
