import json
import math
from xml.etree import ElementTree

import networkx as nx
import pytest
from playwright.sync_api import expect

import lcd_core as lcd
from lcd_core.drawing import palette
from tests.browser.driver import NARROW

BLUE, YELLOW, GREEN = map(palette.colour_of, ("blue", "yellow", "green"))
WHITE = "#ffffff"


def test_the_first_screen_is_karate_answered_and_above_the_fold(visit):
    user = visit().answered()
    box = user.panels.first.bounding_box()
    assert len(user.drawn_names()) == 34
    assert box["width"] > 900 and box["height"] > 600 and box["y"] + box["height"] < 900
    expect(user.page.get_by_test_id("lcd-card").first).to_contain_text("conductance")


def test_the_picture_follows_a_drag_and_a_pan_with_no_new_answer(visit):
    user = visit("/?graph=karate&node=9&method=solcd").answered("9")
    user.drag(user.position("9"), 40, 70)
    assert user.colour_of("9") == palette.QUERY
    box = user.panels.first.bounding_box()
    user.drag((box["x"] + 25, box["y"] + 400), 60, -30)
    assert user.colour_of("9") == palette.QUERY


def test_a_click_recolours_and_keeps_zoom_pan_and_drags(visit):
    user = visit("/?graph=karate&node=1&method=solcd").answered("1")
    fitted = user.position("34")
    user.page.mouse.move(*user.position("3"))
    user.page.mouse.wheel(0, 100)
    box = user.settled().panels.first.bounding_box()
    user.drag((box["x"] + 25, box["y"] + 400), 30, 12)
    zoomed = user.position("17")
    user.drag(zoomed, 10, 60)
    before = {name: user.position(name) for name in ("17", "34", "9")}
    assert before["17"] == pytest.approx((zoomed[0] + 10, zoomed[1] + 60), abs=12)
    assert before["34"] != pytest.approx(fitted, abs=5)

    user.click_node("9").answered("9")
    assert {name: user.position(name) for name in before} == before
    assert [user.colour_of(name) for name in ("9", "34", "31", "17")] == [
        palette.QUERY,
        BLUE,
        YELLOW,
        WHITE,
    ]
    assert user.page.url.endswith("?graph=karate&node=9&method=solcd")
    user.page.go_back()
    user.answered("1")


def test_hovering_tells_label_degree_role_and_why(visit):
    user = visit("/?graph=lesmis&node=Marius&method=solcd").answered("56")
    user.page.mouse.move(*user.position("12"))
    for words in ("Valjean", "Degree 36", "May-member", "is a may-member"):
        expect(user.page.locator(".lcd-tooltip")).to_contain_text(words)


def test_hovering_tells_the_attributes_as_text(visit):
    gml = 'graph [ node [ id 1 note "<b>x</b>" ] node [ id 2 ] edge [ source 1 target 2 ] ]'
    user = visit("/?method=solcd").answered().upload("notes.gml", gml)
    expect(user.panels).to_contain_text("notes.gml")
    user.page.mouse.move(*user.answered().position("1"))
    expect(user.page.locator(".lcd-tooltip")).to_contain_text("note: <b>x</b>")


def test_search_by_label_and_a_miss_that_keeps_the_picture(visit):
    user = visit("/?graph=lesmis&node=1&method=solcd").answered("1")
    box = user.page.get_by_placeholder("Find a node")
    box.fill("javer")
    user.page.get_by_role("option", name="Javert").click()
    user.answered("28")
    box.fill("Cosette")
    box.press("Enter")
    user.answered("27")
    expect(box).to_have_value("")
    box.fill("Valjan")
    box.press("Enter")
    expect(user.page.get_by_role("alert")).to_contain_text("Did you mean 'Valjean'")
    user.answered("27")


def test_replay_moves_nothing_and_the_cut_recolours(visit):
    # Node 12 has one neighbour, hence one centroid, and no member is a pie.
    user = visit("/?graph=karate&node=12&method=c-mlc").answered("12")
    before, replay = user.position("34"), user.page.get_by_test_id("lcd-replay")
    assert user.colour_of("2") == GREEN
    replay.get_by_role("button", name="Replay").click()
    expect(user.panels).to_contain_text("C-MLC: Paths")
    expect(user.panels).to_contain_text("C-MLC: Centroids")
    replay.get_by_role("button", name="Sweep").click()
    expect(user.page.get_by_test_id("stPlotlyChart")).to_contain_text("Conductance")
    assert user.settled().colour_of("2") == palette.COMMUNITIES[0]
    user.page.get_by_role("slider").press("Home")
    expect(user.page.get_by_text("1 node, at")).to_be_visible()
    assert user.settled().colour_of("2") == WHITE
    assert user.position("34") == before
    expect(user.page.get_by_test_id("lcd-card")).to_contain_text("1 node")


def test_the_sentence_tells_of_the_community_that_is_singled_out(visit):
    user = visit("/?graph=karate&node=9&method=c-mlc").answered("9")
    replay = user.page.get_by_test_id("lcd-replay")
    replay.get_by_role("button", name="Diffusion").click()
    user.settled().page.get_by_test_id("lcd-card").nth(2).click()
    expect(user.panels.locator(".lcd-legend")).to_contain_text("centroid 4")
    expect(replay.locator(".lcd-sentence")).to_contain_text("centroid 4")


def test_the_keyboard_goes_from_node_to_node_and_asks(visit):
    user = visit("/?graph=karate&node=9&method=solcd").answered("9")
    page, ring = user.page, user.page.locator(".lcd-focus")

    def ringed():
        box = ring.bounding_box()
        middle = (box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
        return min(user.drawn_names(), key=lambda name: math.dist(user.position(name), middle))

    page.get_by_role("button", name="Zoom in").focus()
    page.keyboard.press("Shift+Tab")
    assert ringed() == "9"
    page.keyboard.press("ArrowLeft")
    assert user.position(ringed())[0] < user.position("9")[0]
    page.keyboard.press("Home")
    page.keyboard.press("PageDown")
    page.keyboard.press("Enter")
    user.answered("10")
    page.keyboard.press("PageDown")
    page.keyboard.press("m")
    page.keyboard.press("ArrowDown")
    expect(page.get_by_role("menuitem", name="Add to the query")).to_be_focused()
    page.keyboard.press("Enter")
    user.answered("10, 11")


def test_a_clicked_node_is_marked_before_the_server_answers(visit):
    user = visit("/?graph=karate&node=9&method=solcd").answered("9")
    user.page.evaluate("""() => addEventListener("click", () => {
        const shown = document.querySelector("[data-testid=lcd-panel]").dataset.query;
        window.seen = [shown, document.querySelector(".lcd-pressed").getBoundingClientRect()];
    })""")
    x, y = user.position("17")
    query, box = user.click_node("17").answered("17").page.evaluate("window.seen")
    assert query == "9" and box["left"] < x < box["right"] and box["top"] < y < box["bottom"]
    expect(user.page.locator(".lcd-pressed")).to_be_hidden()


def test_a_small_graph_offers_the_rewiring_test(visit):
    user = visit("/?graph=karate&node=17&method=m").answered("17")
    card = user.page.get_by_test_id("lcd-card")
    expect(card).to_contain_text("too small to tell")
    card.get_by_role("button", name="Run the rewiring test").click()
    [p] = lcd.detect(lcd.load("karate"), 17, "m").rewiring_test()
    expect(card).to_contain_text(f"rewiring test, p = {p:.2g}")


def test_a_card_singles_its_community_out(visit):
    user = visit("/?graph=karate&node=9&method=c-mlc").answered("9")
    third = lcd.detect(lcd.load("karate"), 9, "c-mlc").communities[2]
    user.page.get_by_test_id("lcd-card").nth(2).click()
    expect(user.page.locator(".lcd-name").nth(2)).to_have_attribute("aria-pressed", "true")
    user.settled()
    assert {name for name in user.drawn_names() if user.colour_of(name) == GREEN} == third - {"9"}


def test_shift_click_adds_a_node_also_for_a_method_that_takes_one(visit):
    user = visit("/?graph=karate&node=1&method=solcd").answered("1")
    expect(user.page.locator(".lcd-hint")).to_contain_text("shift-click")
    user.click_node("2", shift=True).answered("1, 2")
    expect(user.page.get_by_text("SOLCD takes one node, so it ran from 1")).to_be_visible()
    user.page.get_by_role("button", name="More").click()
    user.page.get_by_role("radio", name="Personalised PageRank").click()
    expect(user.panels.locator(".lcd-title")).to_have_text("Personalised PageRank")
    user.page.reload()
    user.answered("1, 2")


def test_a_bad_link_is_told_beside_a_picture(visit):
    user = visit("/?graph=karate&node=99&method=nope").answered()
    expect(user.page.get_by_test_id("stAlert")).to_contain_text(
        ["no node '99'", "no method 'nope'"]
    )


def test_downloads(visit, tmp_path):
    user = visit("/?graph=karate&node=9&method=solcd").answered("9")
    user.page.get_by_role("tab", name="Export").click()

    def saved(title):
        return user.download(user.settled().page.get_by_role("button", name=title))

    texts = {
        text.text for text in ElementTree.fromstring(saved("Figure (SVG)")).findall(".//{*}text")
    }
    assert {"9", "34", "Query", "May-member", "Must-member"} <= texts
    assert saved("Figure (PNG)").startswith(b"\x89PNG")
    assert json.loads(saved("Result (JSON)"))["communities"] == [["1", "3", "9", "31", "33", "34"]]
    expect(user.page.get_by_test_id("stCode")).to_contain_text(
        "lcd.detect(graph, '9', method='solcd')"
    )

    (tmp_path / "page.html").write_bytes(saved("Interactive page (HTML)"))
    user.page.context.set_offline(True)
    user.page.goto((tmp_path / "page.html").as_uri())
    expect(user.panels).to_have_attribute("data-query", "9")
    assert user.colour_of("31") == YELLOW
    user.page.mouse.move(*user.position("31"))
    expect(user.page.locator(".lcd-tooltip")).to_contain_text("is a must-member")
    expect(user.page.locator(".lcd-tooltip")).to_contain_text("club: Officer")
    user.page.get_by_role("button", name="Influence").click()
    expect(user.panels).to_contain_text("SOLCD: Influence")


def test_a_narrow_dark_window(visit):
    user = visit("/?graph=karate&node=9&method=solcd", size=NARROW, dark=True).answered("9")
    assert user.colour_of("17") == palette.THEMES["dark"]["blank"]
    assert all(0 < user.position(name)[0] < NARROW[0] for name in user.drawn_names())
    user.click_node("34").answered("34")


def test_a_control_appears_only_where_it_applies(visit):
    user = visit("/?method=solcd").answered()
    page = user.page
    page.get_by_role("button", name="Appearance").click()
    expect(page.get_by_text("Outline the communities")).to_be_visible()
    for absent in ("Arrowheads", "Least weight", "Correct it", "Tighter or wider"):
        expect(page.get_by_text(absent)).to_have_count(0)

    page.get_by_label("Size by").first.click()
    page.get_by_role("option", name="Degree").click()
    expect(page.get_by_text("Outline the communities")).to_have_count(0)

    arcs = nx.DiGraph([("a", "b"), ("b", "c"), ("c", "a"), ("c", "d")])
    user.upload("arcs.graphml", "\n".join(nx.generate_graphml(arcs)))
    expect(user.panels).to_contain_text("arcs.graphml")
    plain = user.answered().download(page.get_by_role("button", name="Save as SVG"))
    expect(page.get_by_text("Colour by")).to_have_count(0)
    page.get_by_text("Arrowheads").click()
    expect(page.get_by_label("Arrowheads")).to_be_checked()
    assert len(user.settled().download(page.get_by_role("button", name="Save as SVG"))) > len(plain)
