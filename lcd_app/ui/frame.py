"""What every page has around it: the page list, the styles, the link and its messages."""

from __future__ import annotations

from functools import cache
from pathlib import Path
from typing import Any, NoReturn

import streamlit as st
from streamlit.runtime.scriptrunner import ScriptRunContext, get_script_run_ctx

from lcd_app.session import links, sources
from lcd_app.session.state import KEY, Session, session
from lcd_app.session.visits import visits
from lcd_app.ui import SITE, text
from lcd_app.ui.canvas.component import load_library
from lcd_core import mapping
from lcd_core.errors import ReadError

_HERE = Path(__file__).parent
_PAGES = ("explore", "compare", "seeds", "benchmark", "data")
_HAS_PAGE_LIST = "lcd-has-page-list"


def page_list() -> Any:
    """Show the pages across the top, and return the one that was asked for."""
    st.session_state[_HAS_PAGE_LIST] = True
    # No icons: the browser would fetch a page's icon from a font server.
    pages = [st.Page(_path(name), title=name.title()) for name in _PAGES]
    return st.navigation(pages, position="top")


def open_page(name: str) -> Session:
    """The first call of every page, with the name of its file. It returns the user's state."""
    if _HAS_PAGE_LIST not in st.session_state:
        # A deep link to a freshly started server runs the page without app.py.
        page_list()
        st.rerun()
    st.set_page_config(
        page_title=f"{name.title()} · Local communities", page_icon=_file("logo.svg"), layout="wide"
    )
    st.logo(_file("logo.svg"))
    st.html(f"<style>{_file('frame.css')}</style>")
    load_library()
    with st.container(key="lcd-hidden-history"):
        st.components.v2.component("lcd_history", js=_file("history.js"))(key="lcd-history")
    # Always there, since an element that came and went would remount all that follows it.
    with st.container(key="lcd-messages"):
        state = _state_at_address(name)
        write_link(state)
        for problem in dict.fromkeys(state.problems):
            text.warning(problem)
        if state.see_page:
            link_to_page(state.see_page, f"Check it on the {state.see_page.title()} page")
        state.problems, state.see_page = [], ""
    return state


def write_link(state: Session) -> None:
    """Put the view into the address bar. A fragment that changes the view calls this itself."""
    link = visits.address(_this_run().session_id, state)
    if link != _address():
        st.query_params.from_dict(link)


def _state_at_address(page: str) -> Session:
    """The address is followed when a tab opens, and on Back or Forward. Else the state leads."""
    if KEY not in st.session_state:
        with st.spinner("Opening the graph"):
            st.session_state[KEY] = visits.begin(_address(), page)
    state = session()
    has_arrived, state.page = state.page != page, page
    try:
        mapping.check_unchanged(state.source.graph.indices)
    except ReadError as error:
        state.problems.append(str(error))
        state.use(sources.shared())
    if has_arrived:
        state.on_leaving()
    # Another tab of this visit may have replaced the upload.
    state.use(state.private.get(state.source.name, state.source))
    if has_arrived or _this_run().is_history_navigation:
        links.follow(state, _address())
    return state


def _address() -> dict[str, list[str]]:
    return {key: st.query_params.get_all(key) for key in st.query_params}


def _this_run() -> ScriptRunContext:
    run = get_script_run_ctx()
    assert run is not None
    return run


def go_to(page: str) -> NoReturn:
    """Switch to another page. Call it from a page's body, not from a callback."""
    st.switch_page(_path(page))


def link_to_page(page: str, label: str) -> None:
    st.page_link(_path(page), label=label, icon=":material/arrow_forward:")


def _path(page: str) -> Path:
    return SITE / "pages" / f"{page}.py"


@cache
def _file(name: str) -> str:
    return (_HERE / name).read_text(encoding="utf-8")
