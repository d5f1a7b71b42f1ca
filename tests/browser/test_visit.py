"""One visit over time: pages, Back, reloads, restarts, errors, and its end."""

import os
import signal
from urllib.parse import urlsplit

import psutil
from playwright.sync_api import expect

from tests.browser.driver import FAILURES, serving

FIRST = "a b\nb c\na c\nc d\nd e\ne f\nd f\n"
SECOND = "p q\nq r\np r\nr s\n"


def test_the_picker_names_the_graph_after_a_link_and_a_second_upload(visit):
    user = visit("/?graph=football&method=solcd").answered()
    for page in ("Compare", "Benchmark", "Data", "Explore"):
        assert "football" in user.go_to(page).picked_graph().lower()
    user.upload("first.txt", FIRST).answered()
    user.upload("second.txt", SECOND).answered().click_node("s").answered("s")
    assert user.picked_graph() == "second.txt (uploaded)"


def test_back_takes_one_press_for_each_gesture(visit):
    user = visit("/?node=9&method=solcd").answered("9")
    user.click_node("17").answered("17").go_to("Compare").answered("17", panels=4)
    user.back().answered("17")
    assert urlsplit(user.page.url).path == "/"
    user.back().answered("9")
    user.page.go_forward()
    user.answered("17").back().answered("9").page.go_back()
    user.page.wait_for_url("about:blank")


def test_a_reload_and_a_restart_bring_the_upload_back_until_it_is_forgotten(visit, tmp_path):
    settings = {"LCD_STORE": str(tmp_path / "store")}
    with serving(env=settings) as server:
        user = visit("/?method=solcd", at=server).upload("first.txt", FIRST).answered()
        user.click_node("f").answered("f").page.reload()
        assert user.answered("f").drawn_names() == list("abcdef")
        address = user.page.url.removeprefix(server.url)
        stranger = visit(address.partition("&visit=")[0], at=server).answered()
        assert len(stranger.drawn_names()) == 34
        for each in (user, stranger):
            each.page.goto("about:blank")
        os.kill(server.pid, signal.SIGINT)
        psutil.Process(server.pid).wait(30)
    with serving(env=settings) as server:
        user = visit(address, at=server).answered("f").go_to("Data")
        project = user.download(user.page.get_by_role("button", name="Save project"))
        user.page.get_by_role("button", name="Forget").click()
        user.page.get_by_role("button", name="Forget this visit").click()
        user.page.wait_for_url(lambda url: "visit=" not in url)
        assert list((tmp_path / "store").iterdir()) == []
        assert "karate" in user.settled().picked_graph().lower()
        user.go_to("Explore").upload("first.lcdproj", project).answered("f")
        user.page.goto("about:blank")


def test_an_unforeseen_error_is_a_plain_message_and_the_graph_stays(visit, tmp_path):
    (tmp_path / "faulty.py").write_text(FAULTY_SERVER)
    with serving(launcher=tmp_path / "faulty.py") as server:
        user = visit("/?method=solcd", at=server).upload("first.txt", FIRST).answered()
        user.click_node("f")
        expect(user.page.locator(FAILURES).first).to_contain_text("Something went wrong")
        expect(user.page.get_by_test_id("stException")).to_have_count(0)
        user.page.get_by_role("button", name="Start this view afresh").click()
        expect(user.page.locator(FAILURES)).to_have_count(0)
        assert user.answered("f").drawn_names() == list("abcdef")


FAULTY_SERVER = """
import sys
from lcd_app.cli import main
from lcd_app.ui.querying import Querying

draw = Querying.draw

def faulty(self, *arguments, **settings):
    state = self._state
    if state.choice.method == "solcd" and state.graph.nodes[int(state.query[0])] == "f":
        raise ZeroDivisionError("oops")
    draw(self, *arguments, **settings)

Querying.draw = faulty
main(sys.argv[1:])
"""
