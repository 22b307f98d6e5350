"""The words that the other pages use."""

from fcm_ui.shell.page import show
from fcm_ui.views.glossary.declaration import PAGE

show(PAGE)
