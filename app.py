"""The explorer. Start it with `lcd app`, or with `streamlit run app.py`."""

import streamlit as st

from lcd_app.ui import frame, server

# Streamlit imports this file once for the server, and then runs it for every view of a page.
if __name__ == "__main__":
    frame.page_list().run()
else:
    app = st.App(__file__, **server.hooks())
