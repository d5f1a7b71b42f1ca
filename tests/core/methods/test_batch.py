import pytest

import lcd_core as lcd
from tests.graphs import random_graph


@pytest.mark.parametrize(
    ("method", "options"),
    [
        ("m", {}),
        ("m", {"prune": True, "max_size": 8}),
        ("chen", {}),
        ("lfm", {"alpha": 0.8}),
        ("lfm", {"clique": True}),
        ("locd", {"variant": 4}),
    ],
)
def test_a_batch_gives_what_single_queries_give(method, options):
    network = random_graph(2)
    network.add_node(50)
    graph, queries = lcd.load(network), [*network, *reversed(list(network))]
    results = lcd.detect_many(graph, iter(queries), method, **options)
    for query, result in zip(queries, results, strict=True):
        alone = lcd.detect(graph, query, method, **options)
        assert result.to_dict() == alone.to_dict()
        assert result.why(7) == alone.why(7)
    assert results.communities == [result.communities for result in results]
    assert [result.query for result in [results[-1], *results[1:3]]] == [0, 1, 2]


def test_an_empty_batch_gives_no_results():
    batch = lcd.detect_many(lcd.load("karate"), [], method="m")
    assert list(batch) == batch.communities == []


@pytest.mark.parametrize("queries", [[5, "10"], ["5", " 10 "]])
def test_a_batch_takes_names_as_detect_does(tmp_path, queries):
    (tmp_path / "edges.txt").write_text("5 10\n10 20\n20 30\n")
    graph = lcd.load(tmp_path / "edges.txt")
    assert [result.query for result in lcd.detect_many(graph, queries, "m")] == ["5", "10"]
    for stranger in ("7", "99", "05", 5.5):
        with pytest.raises(lcd.LcdError, match="no node"):
            lcd.detect_many(graph, [*queries, stranger], "m")


@pytest.mark.parametrize(
    ("queries", "options", "cause"),
    [
        ("12", {}, "list of nodes"),
        (12, {}, "list of nodes"),
        ([1, 99], {}, "no node '99'"),
        ([[1, 2]], {}, "can't name a node"),
        ([1], {"prunes": True}, "no option 'prunes'"),
    ],
)
def test_a_mistake_is_named(queries, options, cause):
    with pytest.raises(lcd.LcdError, match=cause):
        lcd.detect_many(lcd.load("karate"), queries, method="m", **options)
