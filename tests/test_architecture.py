"""Imports go one way, with no cycle. Imports inside functions count."""

import ast
from pathlib import Path

import networkx as nx
import pytest

ROOT = Path(__file__).parents[1]
FILES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for folder in ("lcd_core", "lcd_app", "pages")
    for path in (ROOT / folder).rglob("*.py")
}
# A part may import only those before it.
LAYERS = {
    "lcd_core": """version lazy compat errors arrays files mapping stopping options kernels graph
        stages method io parallel generators methods insight answer drawing export result detection
        batch evaluation seeding notebook retired""",
    "lcd_core.io": """catalogue limits reading ready_graphs arrow sample_graphs containers tables
        drafts formats truth parts companions sources loading""",
    "lcd_app": "session ui screens cli __main__",
}


def imports_of(module, for_types=True):
    tree = ast.parse(FILES[module].read_text(encoding="utf-8"))
    if not for_types:
        tree.body = [
            node
            for node in tree.body
            if not (isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING")
        ]
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            inner = (f"{node.module}.{alias.name}" for alias in node.names)
            yield from (name if name in FILES else node.module for name in inner)


def part_of(module, package):
    inside = module.startswith(f"{package}.")
    return module.removeprefix(f"{package}.").partition(".")[0] if inside else None


def test_there_is_no_cycle():
    imports = nx.DiGraph((m, other) for m in FILES for other in imports_of(m, for_types=False))
    assert [group for group in nx.strongly_connected_components(imports) if len(group) > 1] == []


@pytest.mark.parametrize("package", LAYERS)
def test_a_part_imports_only_those_before_it(package):
    order = LAYERS[package].split()
    wrong_way = [
        (module, other)
        for module in FILES
        for other in imports_of(module)
        if part_of(module, package) and part_of(other, package)
        if order.index(part_of(other, package)) > order.index(part_of(module, package))
    ]
    assert wrong_way == []


@pytest.mark.parametrize(
    ("package", "barred"),
    [
        ("lcd_core", {"lcd_app", "pages", "streamlit", "plotly", "networkit", "igraph", "infomap"}),
        ("lcd_app", {"pages", "networkit", "igraph", "infomap"}),
    ],
)
def test_barred_libraries_are_not_imported(package, barred):
    imported = {other for m in FILES if m.startswith(package) for other in imports_of(m)}
    assert {name.partition(".")[0] for name in imported} & barred == set()


def test_no_module_reaches_a_moved_one():
    imported = {other for module in FILES for other in imports_of(module)}
    assert {name for name in imported if name.startswith("lcd_")} <= FILES.keys()
