"""What `detect` does for every method: queries, options, results, and locality."""

import tracemalloc
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import networkx as nx
import numpy as np
import pytest
from scipy import sparse

import lcd_core as lcd
from lcd_core import options
from lcd_core.errors import OptionError
from lcd_core.method import Family


@dataclass(frozen=True)
class Example:
    share: float = options.number(0.5, "A share.", low=0, high=1, also=("auto",))
    count: int = options.integer(3, "A count.", low=1, also=(None,))
    prune: bool = options.flag(False, "A flag.")
    variant: int = options.choice((6, 1, 2), "A choice.")


def parsed(**given):
    return options.parse_options(Example, given, "example")


def test_options_are_read_from_values_and_from_text():
    assert parsed() == Example(0.5, 3, False, 6)
    assert parsed(share="1e-1", count="None", prune="yes", variant="2") == Example(
        0.1, None, True, 2
    )
    assert parsed(share="AUTO", count=np.int64(4), prune=np.True_) == Example("auto", 4, True, 6)


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"share": 1.5}, "share must be a number at least 0 and at most 1, or auto, not 1.5"),
        ({"count": 2.5}, "count must be a whole number at least 1, or none"),
        ({"count": "inf"}, "count must be"),
        ({"count": 10**400}, "count must be"),
        ({"prune": "maybe"}, "prune must be true or false"),
        ({"variant": 7}, "variant must be one of 6, 1, 2"),
        ({"shar": 1}, "example has no option 'shar'. Did you mean 'share'"),
    ],
)
def test_a_bad_option_names_what_is_allowed(given, message):
    with pytest.raises(OptionError, match=message):
        parsed(**given)


def test_the_papers_methods_come_first_and_the_default_is_the_recommended_one():
    assert list(lcd.methods())[:4] == ["c-mlc", "solcd", "locd", "s-mlc"]
    default = lcd.detect(lcd.load("karate"), 1).method
    assert lcd.methods()[default].family is Family.RECOMMENDED


def test_method_names_take_any_case():
    assert lcd.detect(lcd.load("karate"), 1, method="C_MLC").method == "c-mlc"


@pytest.mark.parametrize(
    ("graph", "query", "message"),
    [
        (7, 0, "Give a sample's name, a path"),
        (lcd.load("karate"), [], "The query is empty"),
        (lcd.load("karate"), [[1]], "A list can't name a node"),
        (lcd.load("karate"), None, "There is no node 'None'"),
    ],
)
def test_a_bad_query_is_an_lcd_error(graph, query, message):
    with pytest.raises(lcd.LcdError, match=message):
        lcd.detect(graph, query)


def test_networkx_takes_the_communities():
    network = nx.les_miserables_graph()
    result = lcd.detect(lcd.load(network), "Myriel", method="ppr", cut="first")
    assert result.conductances == [pytest.approx(nx.conductance(network, result.communities[0]))]


@pytest.mark.parametrize("method", lcd.methods())
def test_threads_that_share_a_graph_get_the_single_thread_answers(method):
    graph = lcd.load("polbooks")

    def answer(query):
        return lcd.detect(graph, query, method=method).communities

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(answer, range(1, 13))) == list(map(answer, range(1, 13)))


@pytest.fixture(scope="module")
def many_clubs():
    """Half a million nodes, and twice as many."""
    club = nx.to_scipy_sparse_array(nx.karate_club_graph(), weight=None)
    copies = (sparse.eye_array(count) for count in (15_000, 30_000))
    return [lcd.load(sparse.kron(each, club, format="csr")) for each in copies]


def peak_bytes_of_a_query(graph, method):
    assert lcd.detect(graph, 8, method=method).stages
    tracemalloc.start()
    try:
        assert lcd.detect(graph, 34 + 8, method=method).stages
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


# Louvain is marked as not local, and looks through the whole clustering for each query.
@pytest.mark.parametrize("method", [name for name in lcd.methods() if name != "louvain"])
def test_a_query_allocates_nothing_of_the_size_of_the_graph(many_clubs, method):
    smaller, larger = (peak_bytes_of_a_query(graph, method) for graph in many_clubs)
    assert larger - smaller < many_clubs[0].n_nodes / 4


FIXED_BUFFERS = pytest.mark.xfail(strict=True, reason="Its epsilon reserves 11 MB on any graph.")


@pytest.mark.parametrize(
    "method",
    [pytest.param(name, marks=[FIXED_BUFFERS] * (name == "multicom")) for name in lcd.methods()],
)
def test_a_query_allocates_less_than_one_array_of_a_million_nodes(many_clubs, method):
    assert peak_bytes_of_a_query(many_clubs[1], method) < 4 * many_clubs[1].n_nodes
