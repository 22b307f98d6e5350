"""The fitted model at work: its table, its long run, its surprises, and its score on other data."""

from functools import partial

from fcm_ui.controls import per_sequence
from fcm_ui.data import session, settings
from fcm_ui.shell.page import show
from fcm_ui.views.model import model_controls, second_upload
from fcm_ui.views.model.declaration import PAGE

per_sequence.forget_with_the_sequence(
    "model",
    *(settings.MODEL_K, settings.MODEL_ALPHA, settings.CONTEXT, settings.REACH, settings.FIND),
    *(settings.TABLE_PAGE, settings.ZOOM, settings.AROUND, settings.RANK, settings.SNIPPET),
)
second_upload.read()

show(
    PAGE,
    refit=model_controls.refit,
    # The table
    search=model_controls.search,
    table_page=model_controls.table_page,
    context=model_controls.context,
    choose_context=partial(model_controls.choose_context, session.scene()),
    copy_table=model_controls.copy_table,
    edit_table=model_controls.edit_table,
    # Ahead
    earlier_context=model_controls.earlier_context,
    reach=model_controls.reach,
    # Surprises
    rank=model_controls.rank,
    choose_rank=partial(session.take, settings.RANK),
    choose_position=partial(session.take, settings.AROUND),
    # Other data
    second_upload=second_upload.box,
    second_reading=second_upload.how_it_was_read,
    choose_k=partial(session.take, settings.MODEL_K),
)
