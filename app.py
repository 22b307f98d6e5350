"""FCM Lab's frame: the navigation and the shared controls. Run it with `streamlit run app.py`."""

import fcm_ui  # noqa: F401 (first, and as a whole: its __init__ says why)
from fcm_ui.shell import navigation

page = navigation.menu()
navigation.shared_controls(page)
navigation.run(page)
