"""The visits that this server has open: resuming, storing and releasing them. No Streamlit."""

from __future__ import annotations

import logging
import secrets
import threading
from collections.abc import Callable
from dataclasses import dataclass
from time import monotonic

from lcd_app.session import links, records, sources
from lcd_app.session.records import Record
from lcd_app.session.state import Session
from lcd_app.session.store import Store, file_name
from lcd_core.errors import LcdError

GRACE_SECONDS = 15
"""How long a tab may be gone before its work and memory are released. A reload is back by then."""
_log = logging.getLogger(__name__)


@dataclass
class _Tab:
    state: Session
    used: float
    seen: float


class Visits:
    """Tabs with one token share their graphs and findings, and each has a view of its own.

    `start` prepares a visit that resumes no other, as with the project given at launch.
    """

    def __init__(self, store: Store | None = None) -> None:
        self.store = store
        self.start: Callable[[Session], object] = lambda state: None
        self._tabs: dict[str, _Tab] = {}
        self._saved: dict[str, Record] = {}
        self._writing = threading.Lock()

    def begin(self, link: links.Link, page: str) -> Session:
        """The state for a tab that has just opened at this address."""
        state, token = Session.fresh(), link.get(links.TOKEN, [""])[-1]
        state.page = page
        if not token or not self._resume(state, token, link):
            self.start(state)
        if {**link, links.TOKEN: []} != {**links.link_to(state), links.TOKEN: []}:
            links.follow(state, link)
        return state

    def address(self, tab: str, state: Session) -> dict[str, list[str]]:
        """The link to the view, with a token once there is more to keep than a link can say."""
        self._tabs[tab] = _Tab(state, monotonic(), monotonic())
        if not state.token and (state.private or any(state.all_findings.values())):
            state.token = secrets.token_urlsafe(18)
        return links.link_to(state) | ({links.TOKEN: [state.token]} if state.token else {})

    def save(self) -> None:
        """Store each visit that has changed, as the tab that was last used has it."""
        with self._writing:
            latest = {tab.state.token: tab.state for tab in self._by_use() if tab.state.token}
            self._saved = {token: self._saved[token] for token in self._saved.keys() & latest}
            for state in latest.values():
                try:
                    self._save(state)
                except Exception:  # A page may be changing the state. The next round tries again.
                    _log.debug("A visit was not stored", exc_info=True)

    def release_closed(self, is_open: Callable[[str], bool]) -> list[str]:
        """Let go of the tabs that have been closed for `GRACE_SECONDS`, and name them."""
        now, closed = monotonic(), []
        for name, tab in list(self._tabs.items()):
            if is_open(name):
                tab.seen = now
            elif now - tab.seen >= GRACE_SECONDS:
                self._tabs.pop(name).state.become(Session.fresh())
                closed.append(name)
        return closed

    def forget(self, state: Session) -> None:
        """Remove the visit from the disk, and empty every tab that shows it."""
        with self._writing:
            token = state.token
            if self.store and token:
                self.store.forget(token)
            for each in {state, *self._states_of(token)}:
                each.become(Session.fresh())

    def _by_use(self) -> list[_Tab]:
        return sorted(self._tabs.copy().values(), key=lambda tab: tab.used)

    def _states_of(self, token: str) -> list[Session]:
        return [tab.state for tab in self._by_use() if token and tab.state.token == token]

    def _resume(self, state: Session, token: str, link: links.Link) -> bool:
        try:
            if others := self._states_of(token):
                record = records.record_of(others[-1], {})
                state.private, state.all_findings = others[-1].private, others[-1].all_findings
            elif stored := self.store and self.store.open(token):
                record, state.private = stored
                records.restore_findings(state, record)
            else:
                if link.get("graph", [""])[-1] not in sources.PRIVATE:  # That has its own words.
                    state.problems.append("The communities kept in this visit are not stored.")
                return False
        except LcdError as error:  # Without the token, nothing is written over it.
            state.problems.append(f"This visit was stored, but can't be opened. {error}")
            return False
        state.token = token
        records.restore_view(state, record)
        return True

    def _save(self, state: Session) -> None:
        private = dict(state.private)
        files = {name: file_name(source.graph) for name, source in private.items()}
        record = records.record_of(state, files)
        if self.store is None or record == self._saved.get(state.token):
            return
        try:
            graphs = {files[name]: source.graph for name, source in private.items()}
            self.store.save(state.token, record, graphs)
            state.not_stored = ""
        except LcdError as error:
            if not state.not_stored:
                state.problems.append(f"This visit is not stored. {error} Save it as a project.")
            state.not_stored = str(error)
        self._saved[state.token] = record


visits = Visits()
"""This process's. It gets its store when a server starts."""
