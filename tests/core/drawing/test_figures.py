import io
import re
import subprocess
import sys
from xml.etree import ElementTree

import networkx as nx
import pytest
from PIL import Image

import lcd_core as lcd
from lcd_core.drawing import figures, palette
from tests.graphs import HOSTILE


def texts_of(svg):
    return {text.text for text in ElementTree.fromstring(svg).findall(".//{*}text")}


def test_the_svg_has_every_name_and_a_legend(karate):
    texts = texts_of(figures.to_svg(lcd.detect(karate, 9, "solcd")))
    assert {*karate.nodes, "SOLCD", "Query", "May-member", "Must-member"} <= texts


def test_the_png_is_fit_for_print(karate):
    image = Image.open(io.BytesIO(figures.to_png(lcd.detect(karate, 9, "solcd"))))
    counts = {colour: count for count, colour in image.getcolors(2**24)}
    blue, yellow = (
        counts[tuple(palette.channels(palette.colour_of(tone)))] for tone in ("blue", "yellow")
    )
    assert image.width >= 3000
    assert 3 < blue / yellow < 5  # Four may-members and one must-member.


def test_names_stay_text(hostile):
    result = lcd.detect(hostile, HOSTILE[0], "ppr")
    assert set(HOSTILE) <= texts_of(figures.to_svg(result))
    page = figures.to_html(result).decode()
    assert "<img src=x" not in page
    assert page.count("</script>") == 2


def test_names_that_xml_forbids_do_not_break_the_svg():
    graph = lcd.load(nx.path_graph(["a\0b", "two\nlines", "\x0b", ""]))
    assert "two lines" in texts_of(figures.to_svg(lcd.detect(graph, "a\0b", "ppr")))


def test_the_html_links_to_nothing(caves):
    page = figures.to_html(lcd.detect(caves, 55, "c-mlc")).decode()
    assert not re.search(r"<(script|link|img)[^>]*(src|href)=\"(?!data:)", page)


@pytest.mark.parametrize("write", [figures.to_svg, figures.to_html])
def test_a_figure_repeats(write):
    first, second = (write(lcd.detect(lcd.load("dolphins"), 40, "locd")) for _ in range(2))
    assert first == second


def test_figures_need_no_streamlit():
    code = "import sys, lcd_core.drawing.figures; sys.exit('streamlit' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0
