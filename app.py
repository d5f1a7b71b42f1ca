"""The explorer. Start it with `lcd app`, or with `streamlit run app.py`."""

from lcd_app.ui.frame import page_list

page_list().run()
