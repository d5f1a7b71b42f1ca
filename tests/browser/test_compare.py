from xml.etree import ElementTree

import pytest
from playwright.sync_api import expect

from lcd_core.drawing import palette


def offsets(user, name):
    """Where a node is within each panel."""
    corners = [panel.bounding_box() for panel in user.panels.all()]
    points = [user.position(name, panel) for panel in range(len(corners))]
    return [(x - box["x"], y - box["y"]) for (x, y), box in zip(points, corners, strict=True)]


def test_four_linked_panels(visit):
    user = visit("/compare?graph=karate&node=9").answered("9", panels=4)
    expect(user.page.locator(".lcd-title")).to_have_text(["C-MLC", "SOLCD", "LOCD", "S-MLC"])
    before = offsets(user, "17")[0]
    user.page.mouse.move(*user.position("3", panel=1))
    user.page.mouse.wheel(0, 100)
    user.settled().drag(user.position("17", panel=2), 0, 50)
    user.click_node("1", panel=3).answered("1", panels=4)
    after = offsets(user, "17")
    assert after[0] != pytest.approx(before, abs=20)
    assert all(point == pytest.approx(after[0], abs=1) for point in after)
    assert {user.colour_of("1", panel) for panel in range(4)} == {palette.QUERY}

    svg = ElementTree.fromstring(
        user.download(user.page.get_by_role("button", name="Figure (SVG)"))
    )
    assert {"C-MLC", "SOLCD", "LOCD", "S-MLC"} <= {text.text for text in svg.findall(".//{*}text")}
    expect(user.page.get_by_test_id("stPlotlyChart")).to_contain_text("1.00")
    user.page.get_by_role("tab", name="Consensus").click()
    expect(user.panels.nth(4)).to_contain_text("4 of 4 methods")


def test_a_method_against_itself_and_one_that_cannot_answer(visit):
    user = visit("/compare?graph=karate&node=1&node=2&panel=ppr&panel=ppr:alpha=0.8&panel=solcd")
    user.answered("1, 2", panels=3)
    expect(user.panels.nth(1)).to_contain_text("alpha 0.8")
    expect(user.panels.nth(2)).to_contain_text("SOLCD takes one node")
    assert user.colour_of("4", 0) == user.colour_of("4", 1) == palette.COMMUNITIES[0]
    user.page.locator(".st-key-lcd-panel-2-remove button").first.click()
    expect(user.panels).to_have_count(2)
    user.page.get_by_role("button", name="Add a panel").click()
    expect(user.panels).to_have_count(3)


def test_the_graph_and_query_follow_from_page_to_page(visit):
    user = visit("/?graph=dolphins&node=2&method=solcd").answered("2")
    user.click_node("40").answered("40").go_to("Compare").answered("40", panels=4)
    user.click_node("15").answered("15", panels=4).go_to("Explore")
    expect(user.panels).to_have_count(1)
    expect(user.answered("15").panels).to_contain_text("Grin in dolphins")
