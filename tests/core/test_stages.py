import pytest

from lcd_core.stages import sizes_of


@pytest.mark.parametrize(
    ("sizes", "words"),
    [
        ([], ""),
        ([1200], "1,200"),
        ([11, 9, 8], "11, 9 and 8"),
        ([11, 9, 8, 4, 4, 5, 3, 4, 4], "3 to 11"),
        ([4] * 9, "4"),
    ],
)
def test_the_sizes_of_many_sets_are_a_range(sizes, words):
    assert sizes_of([range(size) for size in sizes]) == words
