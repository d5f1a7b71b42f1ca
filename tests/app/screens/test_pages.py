"""The pages without a browser. tests/browser clicks on them."""

import socket

import pytest
from streamlit.testing.v1 import AppTest

import lcd_core as lcd
from lcd_app.cli import main
from lcd_app.session.state import OF_ONE_QUERY
from lcd_app.ui import SITE
from lcd_core.method import Family


def opened(**link):
    app = AppTest.from_file(str(SITE / "app.py"), default_timeout=300)
    app.query_params.update(link)
    assert not app.run().exception
    return app


@pytest.mark.parametrize("method", lcd.methods().values(), ids=lambda method: method.name)
def test_every_method_opens_with_a_widget_for_each_option(method):
    app = opened(method=method.name)
    in_menu = method.options.keys() - OF_ONE_QUERY
    assert all(f"explore-{method.name}-{name}" in app.session_state for name in in_menu)
    assert app.session_state["lcd-session"].choice.label == method.name


def test_the_papers_four_are_in_front_and_then_the_recommended_one():
    labels = opened().button_group(key="lcd-method").options
    families = [method.family for method in lcd.methods().values()]
    assert [label.replace("\\", "") for label in labels[:4]] == ["C-MLC", "SOLCD", "LOCD", "S-MLC"]
    assert ["recommended" in label for label in labels[4:]] == [True] * families.count(
        Family.RECOMMENDED
    )


def test_a_value_out_of_range_is_refused_and_the_last_good_one_stays():
    app = opened(method="ppr", alpha="0.8")
    app.text_input(key="explore-ppr-alpha").set_value("1.5").run()
    assert "alpha must be" in app.error[0].value
    assert app.session_state["lcd-session"].choice.options == {"alpha": 0.8}


def test_a_method_keeps_its_options_while_another_is_shown():
    app = opened(method="locd", variant="2")
    app.button_group(key="lcd-method").set_value("solcd").run()
    app.button_group(key="lcd-method").set_value("locd").run()
    assert app.session_state["lcd-session"].choice.options == {"variant": 2}


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["no-such.edges"], "no-such.edges"),
        (["--truth", "x"], "need a graph"),
        (["--port", "0"], "--port"),
    ],
)
def test_a_mistake_at_launch_is_one_line(words, cause, capsys):
    assert main(["app", *words, "--no-browser"]) == 2
    assert cause in capsys.readouterr().err


def test_a_port_in_use_is_named(capsys):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        assert main(["app", "--port", str(port), "--no-browser"]) == 2
    assert f"port {port}" in capsys.readouterr().err
