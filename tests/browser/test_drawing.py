import numpy as np
import pytest
from playwright.sync_api import expect

import lcd_core as lcd
from tests.browser.driver import NARROW


def test_on_a_phone_the_legend_lies_below_every_node(visit):
    user = visit("/?graph=karate&node=9&method=c-mlc", size=NARROW).answered("9")
    lowest = max(user.position(name)[1] for name in user.drawn_names())
    assert lowest + 12 < user.page.locator(".lcd-legend").bounding_box()["y"]


def test_a_new_answer_takes_the_frame_and_its_nodes_can_be_dragged(visit):
    user = visit("/?graph=football&node=1&method=m").answered("1")
    before = user.position("2")
    user.click_node("2").answered("2")
    x, y = user.position("2")
    assert (x, y) != pytest.approx(before, abs=20)
    other = user.position("1")
    user.drag((x, y), 30, -20)
    assert user.position("2") == pytest.approx((x + 30, y - 20), abs=8)
    assert user.position("1") == pytest.approx(other, abs=1)


def test_an_edge_tells_its_weight(visit):
    user = visit("/?graph=lesmis&node=Myriel&method=m&weights=true").answered()
    graph = lcd.load("lesmis")
    ends = [user.position(str(graph.node(label).name)) for label in ("Myriel", "Napoleon")]
    user.page.mouse.move(*np.mean(ends, axis=0).tolist())
    expect(user.page.locator(".lcd-tooltip")).to_contain_text("Weight 1")
