"""The paper from left to right: k* from pami, α* from the likelihood, and what they cost."""

from fcm_ui.shell.page import show
from fcm_ui.views.overview.declaration import PAGE

show(PAGE)
