"""FCM Lab's frame: the navigation and the shared controls. Run it with `streamlit run app.py`."""

from fcm_ui import frame

page = frame.navigation()
frame.shared_controls(page)
page.run()
