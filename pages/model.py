"""The fitted model at work."""

from fcm_ui.shell.page_frame import Page

page = Page("model", "What has the model learned?")
