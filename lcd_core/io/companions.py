"""The node tables and ground truth that came with a graph. None of them can block it."""

from __future__ import annotations

from dataclasses import replace

from lcd_core.errors import LcdError
from lcd_core.graph import Graph
from lcd_core.io.containers.documents import Document
from lcd_core.io.drafts.draft import Draft
from lcd_core.io.formats.node_tables import add_node_table
from lcd_core.io.parts import Parts
from lcd_core.io.reading import Reading, choice, quoted
from lcd_core.io.truth.attaching import add_truth
from lcd_core.stages import counted

_MOST_TRIED = 8


class Companions:
    """Tries each part in the roles that it may have, and tells what became of it."""

    def __init__(self, parts: Parts, reading: Reading) -> None:
        self.parts = parts
        self.reading = reading
        self.used: set[Document] = set()
        self.passed_over: set[Document] = set()
        self.failures: dict[Document, str] = {}

    def add_node_tables(self, draft: Draft) -> None:
        for part in self.parts.node_tables[:_MOST_TRIED]:
            n_notes = len(self.reading.notes)
            try:
                add_node_table(draft, part, self.reading, is_guess=part is not self.parts.nodes)
            except LcdError as error:
                del self.reading.notes[n_notes:]
                self.failures[part] = str(error)
            else:
                self._use(part, "nodes")

    def pass_over_node_tables(self) -> None:
        """The caller has given another."""
        self.passed_over.update(self.parts.node_tables)

    def add_truth(self, graph: Graph) -> Graph:
        """From the first part that gives any. A node table serves if it has only communities."""
        for part in self.parts.truths[:_MOST_TRIED]:
            if part in self.used and part not in self.parts.labellings:
                continue
            try:
                graph = add_truth(graph, part, self.reading)
            except LcdError as error:
                self.failures[part] = str(error).removeprefix(f"Can't read {part.place}. ")
            else:
                self._use(part, "truth")
                told = f"Took the ground truth from {quoted([part.name])}."
                return replace(graph, notes=[*graph.notes, told])
        return graph

    def report(self, graph: Graph) -> Graph:
        parts, aside = self.parts, Reading(self.reading.asked)
        left = [part for part in parts.others if part not in self.used]
        rivals = [part for part in left if part in parts.rivals]
        told = (
            f"Read the graph from {quoted([parts.graph.name])} and left out "
            f"{counted(len(left), 'other part')}: {quoted([part.name for part in left])}."
        )
        if rivals and aside.asked.part is None:
            choices = (choice(f"read {p.name}", part=p.name) for p in [parts.graph, *rivals[:3]])
            aside.doubt(f"{told} Choose the part if that is wrong.", *choices)
        elif left:
            aside.notes.append(told)
        for part in left:
            is_chosen = part.origin != parts.graph.origin and part.origin == part.name
            if part not in (*rivals, *self.passed_over) and (is_chosen or part in self.failures):
                why = self.failures.get(part, "It is no node table, and only one truth is read.")
                cause = f"Could not use {quoted([part.name])}. {why}"
                if is_chosen and aside.asked.part is None:
                    aside.doubt(cause, choice("do without it", part=parts.graph.name))
                elif part in (parts.nodes, parts.truth):
                    aside.notes.append(cause)
        self.reading.doubts += aside.doubts
        doubts = [*graph.doubts, *map(str, aside.doubts)]
        return replace(graph, notes=[*aside.notes, *graph.notes], doubts=doubts) if left else graph

    def _use(self, part: Document, role: str) -> None:
        self.used.add(part)
        self.reading.companions.setdefault(role, part.name)
