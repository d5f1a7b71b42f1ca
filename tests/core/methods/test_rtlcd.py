import networkx as nx
import pytest

import lcd_core as lcd
from tests.graphs import each_random_graph, karate
from tests.twins import growth

AROUND_1 = {*range(1, 9), 11, 12, 13, 14, 17, 18, 20, 22}


def test_both_sides_of_karate():
    left, right = (lcd.detect(karate(), query, "rtlcd") for query in (17, 25))
    assert (left.details.masses, left.communities) == ({17: 3, 6: 7, 1: 34}, [AROUND_1])
    assert list(right.details.masses) == [25, 32, 34]
    assert right.communities == [set(karate()) - AROUND_1]
    assert left.why(17) == "17 is in: it joined in round 2, after its parent 6."


@each_random_graph
def test_agrees_with_its_plain_twin(network):
    graph = lcd.load(network)
    for query in range(0, len(network), 20):
        assert lcd.detect(graph, query, "rtlcd").communities == [growth.rtlcd(network, query)]


@pytest.mark.parametrize("bound", [{"max_size": 5}, {"max_work": 5}, {"max_work": 900}])
def test_at_a_bound_it_keeps_the_query_and_says_so(bound):
    graph = lcd.load(nx.wheel_graph(60))
    result = lcd.detect(graph, 59, "rtlcd", **bound)
    assert result.limited and "limit" in result.notes[0]
    assert 59 in result.communities[0] and len(result.communities[0]) < 60
    assert lcd.detect(graph, 59, "rtlcd").communities == [set(range(60))]


def test_it_is_called_a_reconstruction():
    method, result = lcd.methods()["rtlcd"], lcd.detect(karate(), 17, "rtlcd")
    for text in (method.title, method.description, method.citation, result.stages[-1].text):
        assert "reconstruction" in text
