"""The script that Streamlit runs for every view: the navigation, the sidebar, and the page."""

from fcm_ui.shell import navigation

navigation.run()
