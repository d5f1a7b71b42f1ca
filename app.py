"""The explorer. Start it with `lcd app`, or with `streamlit run app.py`."""

import streamlit as st

# Streamlit imports this file once for the server, and then runs it for every view of a page.
if __name__ == "__main__":
    from lcd_app.ui.frame import page_list

    page_list().run()
else:
    from lcd_app.ui.server import hooks

    app = st.App(__file__, **hooks())
