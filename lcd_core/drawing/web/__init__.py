"""The browser's painter, for the app's canvas and the standalone HTML page."""
