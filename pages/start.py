"""What a finite-context model is, in one live picture, and the lessons."""

from fcm_ui.shell.page import show
from fcm_ui.views.start.declaration import PAGE

show(PAGE)
