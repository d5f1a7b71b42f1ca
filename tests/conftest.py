import os

# The matrices here are small, and idle BLAS threads would spin on the cores that other tests need.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
os.environ.setdefault("LCD_STORE", "off")  # No test writes to the user's data folder.

import networkx as nx
import pytest

import lcd_core as lcd
from tests.graphs import HOSTILE


@pytest.fixture(scope="session")
def karate():
    return lcd.load("karate")


@pytest.fixture(scope="session")
def caves():
    """Too large to be drawn whole: a ring of 300 cliques of 10."""
    return lcd.load(nx.connected_caveman_graph(300, 10))


@pytest.fixture(scope="session")
def hostile():
    """A clique of names that are markup in one place or another, beside a plain one."""
    graph = nx.complete_graph(HOSTILE)
    graph.update(nx.complete_graph("abcde"))
    graph.add_edge(HOSTILE[-1], "a")
    return lcd.load(graph)
