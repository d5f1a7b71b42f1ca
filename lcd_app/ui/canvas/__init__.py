"""The clickable picture, as a Streamlit component."""
