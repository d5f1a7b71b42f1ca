"""Files that are chosen together."""

import pytest

from lcd_app.session.state import Session
from lcd_app.session.uploads import File, open_files

EDGES = File("links.csv", b"source,target\na,b\nb,c\na,c\nc,d\nd,e\ne,f\nd,f\n")
GROUPS = File("groups.csv", b"node,group\na,left\nb,left\nc,left\nd,right\ne,right\nf,right\n")
SETS = File("sets.gmt", b"Ends\tsource\ta\tb\tf\nMiddle\tsource\tc\td\te\n")


def opened(*choices):
    state = Session.fresh()
    for files in choices:
        open_files(state, files)
    return state


@pytest.mark.parametrize(
    ("choices", "known"),
    [
        ([[EDGES, GROUPS, SETS]], ["left", "right"]),
        ([[SETS, EDGES]], ["Ends", "Middle"]),
        ([[EDGES], [SETS]], []),
    ],
)
def test_a_gmt_file_gives_gene_sets_and_stands_in_for_known_groups(choices, known):
    state = opened(*choices)
    assert list(state.findings.gene_sets.sets) == ["Ends", "Middle"]
    assert (list(state.graph.truth_names), state.graph.n_edges) == (known, 7)
    assert [*state.problems, *state.graph.doubts] == []


def test_a_gmt_file_that_does_not_fit_leaves_the_graph():
    state = opened([EDGES, GROUPS, File("other.gmt", b"Far\tsource\tx\ty\n")])
    assert state.graph.n_edges == 7 and state.findings.gene_sets is None
    [problem] = state.problems
    assert "other.gmt" in problem
