"""What every page has around it: the page list, the styles, the link and its messages."""

from __future__ import annotations

from functools import cache
from pathlib import Path
from typing import Any, NoReturn

import streamlit as st

from lcd_app.session import links
from lcd_app.session.state import Session, session
from lcd_app.ui import text
from lcd_app.ui.canvas.component import load_library

_HERE = Path(__file__).parent
# A wheel has app.py and pages/ inside the package, and a checkout has them beside it.
SITE = _HERE.parent / "site" if (_HERE.parent / "site").is_dir() else _HERE.parents[1]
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
        page_title=f"{name.title()} · Local communities", page_icon=_logo(), layout="wide"
    )
    st.logo(_logo())
    st.html(_styles())
    load_library()
    state = session()
    arrived = state.page != name
    state.page = name
    given = {key: st.query_params.get_all(key) for key in st.query_params}
    if not state.link or (not arrived and links.was_changed_by_browser(state, given)):
        with st.spinner("Opening the graph"):
            links.follow(state, given)
    write_link(state)
    # Always there, since an element that came and went would remount all that follows it.
    with st.container(key="lcd-messages"):
        while state.problems:
            text.warning(state.problems.pop(0))
    return state


def write_link(state: Session) -> None:
    """Put the view into the address bar. A fragment that changes the query calls this itself."""
    state.link = links.link_to(state)
    if state.link != {key: st.query_params.get_all(key) for key in st.query_params}:
        st.query_params.from_dict(state.link)


def go_to(page: str) -> NoReturn:
    """Switch to another page. Call it from a page's body, not from a callback."""
    st.switch_page(_path(page))


def link_to_page(page: str, label: str) -> None:
    st.page_link(_path(page), label=label, icon=":material/arrow_forward:")


def _path(page: str) -> Path:
    return SITE / "pages" / f"{page}.py"


@cache
def _logo() -> str:
    return (_HERE / "logo.svg").read_text(encoding="utf-8")


@cache
def _styles() -> str:
    return f"<style>{(_HERE / 'frame.css').read_text(encoding='utf-8')}</style>"
