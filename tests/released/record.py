"""Records what a release offers, for the tests beside this file.

Run it with the release's checkout first on the path:

    PYTHONPATH=CHECKOUT python tests/released/record.py
"""

import argparse
import ast
import hashlib
import inspect
import json
import pickle
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import lcd_core as lcd

try:
    from lcd_app.cli import program as cli
except ImportError:  # Release 0.1.0.
    from lcd_app import cli

APP_MODULES = """cli exports.cells exports.data exports.figures exports.formats commands.app
    commands.batch_arguments commands.convert commands.cover commands.detect commands.evaluate
    commands.generate commands.graph_arguments commands.info commands.methods commands.terminal
    exports.snippet canvas.bundle compare.matching scene.captions scene.palette scene.polish
    scene.truth scene.edits scene.layout scene.picture scene.view choices charts sources text"""
SAVED = {
    "karate.lcd": "convert karate karate.lcd",
    "rows.csv": "evaluate karate --method ppr,solcd --queries 6 --output rows.csv",
    "result.json": "detect karate 9 --method c-mlc --json",
    "cover.json": "cover karate --centrality coredj --json",
}


def parameters(function):
    """Each as "name", "name=default" or, after "*", by keyword only."""
    try:
        signature = inspect.signature(getattr(function, "py_func", function))
    except (TypeError, ValueError):
        return None
    words = []
    for parameter in signature.parameters.values():
        if parameter.kind is parameter.KEYWORD_ONLY and not any(w[0] == "*" for w in words):
            words.append("*")
        stars = {parameter.VAR_POSITIONAL: "*", parameter.VAR_KEYWORD: "**"}
        word = stars.get(parameter.kind, "") + parameter.name
        if parameter.default is not parameter.empty:
            is_plain = isinstance(parameter.default, str | int | float | None)
            word += f"={parameter.default!r}" if is_plain else "=..."
        words.append(word)
    return words


def defined_names(module):
    for node in ast.parse(inspect.getsource(module)).body:
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            yield node.name
        elif isinstance(node, ast.Assign | ast.AnnAssign):
            for target in getattr(node, "targets", None) or [node.target]:
                yield from (name.id for name in ast.walk(target) if isinstance(name, ast.Name))
    yield from getattr(module, "__all__", ())


def interface_of(module):
    names = {}
    for name in (name for name in defined_names(module) if name[0] != "_"):
        value = getattr(module, name)
        is_ours = str(getattr(value, "__module__", "")).startswith("lcd_") and callable(value)
        names[name] = parameters(value) if is_ours else None
        if is_ours and inspect.isclass(value):
            for part in (part for part in vars(value) if part[0] != "_"):
                member = getattr(value, part)
                names[f"{name}.{part}"] = parameters(member) if inspect.isroutine(member) else None
    return names


def interface():
    root = Path(lcd.__file__).parent
    paths = (path.relative_to(root.parent).with_suffix("") for path in sorted(root.rglob("*.py")))
    modules = [".".join(path.parts).removesuffix(".__init__") for path in paths]
    modules = [name for name in modules if "._" not in name]
    modules += [f"lcd_app.{name}" for name in APP_MODULES.split()]
    return {name: interface_of(import_module(name)) for name in modules}


def flags_of(command):
    parser = cli._parser(command)
    (commands,) = (a for a in parser._actions if isinstance(a, argparse._SubParsersAction))
    return {
        flag: repr(action.default)
        for action in commands.choices[command]._actions
        for flag in action.option_strings or [action.dest]
    }


def digest(communities):
    text = json.dumps([sorted(members) for members in communities])
    return hashlib.sha256(text.encode()).hexdigest()[:8]


def settings():
    """Each published method at its defaults, and with each other value of each choice."""
    for name, method in lcd.methods().items():
        if name != "kith":
            yield name, {}
            for option in method.options.values():
                values = (True, False) if isinstance(option.default, bool) else option.choices
                for value in (value for value in values if value != option.default):
                    if value is not None:
                        yield name, {option.name: value}


def answers():
    """A setting's digests, by sample and query."""
    graphs = {name: lcd.load(name) for name in lcd.samples()}
    for method, options in settings():
        found = {}
        for name, graph in graphs.items():
            queries = graph.nodes[:: graph.n_nodes // (3 if options else 8)]
            found[name] = " ".join(
                f"{query}:{digest(lcd.detect(graph, query, method, **options).communities)}"
                for query in queries
            )
        yield {"method": method, "options": options, "digests": found}


def covers():
    return {
        name: {c: digest(lcd.cover(lcd.load(name), c).communities) for c in lcd.centralities()}
        for name in lcd.samples()
    }


def pickled_results():
    graph = lcd.load("karate")
    return pickle.dumps({method: lcd.detect(graph, 9, method) for method in lcd.methods()})


def write(path, entries):
    """One entry a line."""
    if isinstance(entries, dict):
        lines = [f"{json.dumps(key)}: {json.dumps(value)}" for key, value in entries.items()]
        path.write_text("{\n" + ",\n".join(lines) + "\n}\n")
    else:
        path.write_text("[\n" + ",\n".join(map(json.dumps, entries)) + "\n]\n")


if __name__ == "__main__":
    folder = Path(__file__).with_name(lcd.__version__)
    write(folder / "interface.json", interface())
    write(folder / "flags.json", {command: flags_of(command) for command in cli.COMMANDS})
    options = {
        name: {key: option.default for key, option in method.options.items()}
        for name, method in lcd.methods().items()
    }
    write(folder / "options.json", options)
    write(folder / "answers.json", answers())
    write(folder / "covers.json", covers())
    (folder / "results.pickle").write_bytes(pickled_results())
    for name, words in SAVED.items():
        command = [sys.executable, "-m", "lcd_app", *words.split()]
        printed = subprocess.run(command, cwd=folder, check=True, capture_output=True).stdout
        if "--json" in words:
            (folder / name).write_bytes(printed)
