import io
import re
import shlex
import subprocess
import sys
from xml.etree import ElementTree

import networkx as nx
import pytest
from PIL import Image

import lcd_core as lcd
from lcd_app.cli import main
from lcd_core.drawing import figures, palette
from tests.graphs import HOSTILE
from tests.test_manual import code_of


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


def test_a_figure_takes_a_title_a_size_and_a_label_size():
    result = lcd.detect(lcd.load("lesmis"), "Valjean", "ppr")
    settings = {"title": "A <title>", "size": (800, 480), "label_size": 20}
    svg = ElementTree.fromstring(figures.to_svg(result, **settings))
    sizes = {text.text: text.get("font-size") for text in svg.findall(".//{*}text")}
    assert (svg.get("width"), svg.get("height")) == ("800", "480")
    assert "A <title>" in sizes and sizes["Query"] == "20.0" and sizes["Valjean"] == "21.0"
    assert Image.open(io.BytesIO(figures.to_png(result, size="400x300"))).size == (1200, 900)

    pdf = figures.to_pdf(result, **settings)
    assert re.search(rb"/MediaBox \[ ?0 0 600 360 ?\]", pdf)  # A pixel is 3/4 of a point.
    assert b"/FontFile2" in pdf and b"/Subtype /Image" not in pdf


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"size": (6, 4)}, "from 240 to 6,000 pixels"),
        ({"size": "wide"}, "such as 900x600"),
        ({"size": (900, float("nan"))}, "a width and a height"),
        ({"label_size": 0}, "from 4 to 48"),
        ({"colour_by": "height"}, "It can be club"),
        ({"dpi": 300}, "takes title, size, label_size"),
    ],
)
def test_a_bad_setting_is_refused_in_words(karate, settings, words):
    with pytest.raises(lcd.LcdError, match=words):
        figures.to_svg(lcd.detect(karate, 9, "solcd"), **settings)


def test_a_png_finds_a_font_for_a_letter_or_names_it(karate, recwarn):
    result = lcd.detect(karate, 9, "solcd")
    # Matplotlib's own DejaVu has these on every machine. Drawn as boxes they would be the same.
    armenian, georgian = (figures.to_png(result, title=text, size="240x240") for text in "աა")
    assert armenian != georgian and not recwarn
    with pytest.warns(UserWarning, match=r"No font on this machine has '\\U0010fffd'"):
        figures.to_png(result, title="a\U0010fffd", size="240x240")


def test_an_svg_shrinks_to_its_cell_and_shares_nothing_with_another(karate):
    svg = ElementTree.fromstring(figures.to_svg(lcd.detect(karate, 9, "c-mlc"), outlines=True))
    assert "max-width:100%" in svg.get("style")
    assert not [part for part in svg.iter() if {"id", "class"} & part.attrib.keys()]
    assert svg.find(".//{*}style") is None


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
    assert "Almende B.V" in page and "Permission is hereby granted" in page


@pytest.mark.parametrize("write", [figures.to_svg, figures.to_pdf, figures.to_html])
def test_a_figure_repeats(write):
    first, second = (write(lcd.detect(lcd.load("dolphins"), 40, "locd")) for _ in range(2))
    assert first == second


def test_figures_need_no_streamlit():
    code = "import sys, lcd_core.drawing.figures; sys.exit('streamlit' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


def test_the_manuals_figures_are_written(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    exec(code_of("docs/figures.md", "python"), {})
    assert main(shlex.split(code_of("docs/figures.md", "sh"))[1:]) == 0
    written = {path.name for path in tmp_path.iterdir()}
    assert written == {"nevada.pdf", "conferences.svg", "both.pdf", "nevada.png"}
