"""Servers of their own: a fresh one, one with a large graph, and one with nothing compiled."""

import os
import signal
import subprocess
import sys
from subprocess import PIPE, STDOUT

import networkx as nx
from playwright.sync_api import expect

import lcd_core as lcd
from tests.browser.driver import ROOT, free_port, serving


def test_a_deep_link_to_a_freshly_started_streamlit(visit):
    with serving(script=ROOT / "app.py") as fresh:
        user = visit("/compare?graph=dolphins&node=40&panel=solcd&panel=ppr", at=fresh)
        user.answered("40", panels=2)
        titles = ["Explore", "Compare", "Seeds", "Benchmark", "Data"]
        expect(user.page.get_by_test_id("stTopNavLink")).to_have_text(titles)


def test_a_large_mapped_graph(visit, tmp_path):
    caves = nx.connected_caveman_graph(1000, 10)
    caves.add_edges_from((0, far) for far in range(15, 10_000, 10))
    lcd.convert(nx.relabel_nodes(caves, "n{}".format), tmp_path / "caves.lcd")
    with serving(str(tmp_path / "caves.lcd")) as large:
        user, received = visit("/data", at=large), []
        user.page.on("websocket", lambda socket: socket.on("framereceived", received.append))
        user.open("/?graph=caves&node=n505&method=m").answered("n505")
        expect(user.panels).to_contain_text("of 10,000 nodes")
        shown, hub = user.drawn_names(), user.position("n0")
        user.page.mouse.dblclick(*hub)
        expect(user.panels).to_contain_text(f"Showing {len(shown) + 40} of")
        assert user.answered("n505").position("n0") == hub

        user.page.get_by_placeholder("Find a node").fill("n77")
        expect(user.page.get_by_role("option")).to_have_count(8)
        assert received and not any(b"n9998" in frame for frame in received)
        user.page.get_by_placeholder("Find a node").fill("n7777")
        user.page.keyboard.press("Enter")
        user.answered("n7777")


def test_a_new_install_shows_the_graph_and_says_that_it_is_compiling(visit, tmp_path):
    with serving(env={"NUMBA_CACHE_DIR": str(tmp_path)}) as new:
        user = visit("/?graph=karate&node=9&method=c-mlc", at=new)
        expect(user.panels).to_contain_text("Compiling C-MLC")
        assert len(user.drawn_names()) == 34


def test_the_address_has_the_base_path_and_ctrl_c_ends_a_starting_server_quietly():
    port = free_port()
    command = [sys.executable, "-m", "lcd_app", "app", "--no-browser", f"--port={port}"]
    settings = os.environ | {"STREAMLIT_SERVER_BASE_URL_PATH": "lab/lcd"}
    with subprocess.Popen(command, cwd=ROOT, env=settings, stdout=PIPE, stderr=STDOUT) as server:
        said = next(line for line in server.stdout if b"The explorer" in line)
        server.send_signal(signal.SIGINT)
        assert f"is at http://127.0.0.1:{port}/lab/lcd. ".encode() in said
        assert (b"Traceback" in server.stdout.read(), server.wait()) == (False, 0)
