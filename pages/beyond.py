"""Context trees and mixtures."""

from fcm_ui.shell.page_frame import Page

page = Page("beyond", "Why choose one k at all?")
