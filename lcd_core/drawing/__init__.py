"""From marks to a scene, and from a scene to a figure. No Streamlit."""
