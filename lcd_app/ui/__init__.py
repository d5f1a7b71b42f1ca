"""What the screens share: the frame, widgets, charts and the canvas."""
