"""FCM Lab's frame: the navigation and the shared controls. Run it with `streamlit run app.py`."""

from fcm_ui.shell import navigation

page = navigation.menu()
navigation.shared_controls(page)
navigation.run(page)
