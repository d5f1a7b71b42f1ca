"""Every link that release 0.1.0 could write still opens the same view."""

import json
from pathlib import Path
from urllib.parse import parse_qs

import pytest

from lcd_app.session import links
from lcd_app.session.visits import Visits
from lcd_core.methods.registry import get_method
from lcd_core.options import as_text

OPTIONS = json.loads((Path(__file__).parent / "0.1.0" / "options.json").read_text())


@pytest.mark.parametrize(
    ("page", "query"),
    [
        ("explore", "graph=karate&node=9&method=c-mlc&cut=first"),
        ("explore", "graph=dolphins&node=2&node=40&method=c-mlc&omega=none"),
        ("explore", "graph=lesmis&node=12&method=kith&width=1.0"),
        ("explore", "graph=football&node=81&method=s-mlc&epsilon=auto"),
        ("compare", "graph=karate&node=9&panel=solcd&panel=locd:variant=2,threshold=0.4"),
        ("seeds", "graph=dolphins&node=40"),
        ("benchmark", "graph=karate&node=3"),
        ("data", "graph=karate&node=3"),
    ],
)
def test_a_link_opens_its_view_and_is_written_as_it_was(page, query):
    state = Visits().begin(parse_qs(query), page)
    assert (links.link_to(state), state.problems) == (parse_qs(query), [])


@pytest.mark.parametrize("method", OPTIONS)
def test_every_released_option_is_still_a_key(method):
    link = {name: [as_text(default)] for name, default in OPTIONS[method].items()}
    state = Visits().begin({"method": [method], **link}, "explore")
    assert (state.choice.method, state.problems) == (method, [])
    assert not set(get_method(method).options) & set(links.OWN_KEYS)
