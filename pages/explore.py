"""Click a node, see its communities and what they are about, and keep those that matter."""

from lcd_app.screens.explore.screen import picture_and_details
from lcd_app.ui import frame
from lcd_app.ui.widgets.methods import method_controls
from lcd_app.ui.widgets.toolbar import toolbar

state = frame.open_page("explore")
with toolbar(state):
    method_controls(state)
picture_and_details(state)
