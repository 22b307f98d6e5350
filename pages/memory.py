"""The best order against its rivals: what else would explain the sequence, and in how many bits."""

from functools import partial

from fcm_ui.data import session, settings
from fcm_ui.shell.page import show
from fcm_ui.views.memory.declaration import PAGE

show(PAGE, choose_rival=partial(session.take, settings.RIVAL))
