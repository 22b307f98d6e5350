"""What a finite-context model is, in one live picture, and the lessons."""

import streamlit as st

import fcm_ui  # noqa: F401 (first, and as a whole: its __init__ says why)
from fcm_ui.lessons import lesson_views
from fcm_ui.lessons.course import LESSONS
from fcm_ui.results import computed
from fcm_ui.shell import navigation
from fcm_ui.shell.page_frame import Page
from fcm_ui.state import routes, session, settings
from fcm_ui.web import components

navigation.require()
if lesson := session.get(settings.LESSON):
    Page("start", LESSONS[lesson].title)
    lesson_views.question(lesson)
    st.divider()
    lesson_views.menu()
    st.stop()

Page("start", "FCM Lab: predict the next symbol from the last few")
story, picture = st.columns([2, 3], gap="large")
with story:
    st.markdown(
        "A **finite-context model** reads a sequence one symbol at a time. It looks at the last "
        "**k** symbols, counts what has followed them before, and bets on what comes next. A small "
        "head start, **α**, keeps it from ruling anything out.\n\n"
        "Good bets cost few bits, so a model that predicts well compresses well. Such models "
        "compress genomes, and they are the ancestors of today's language models.\n\n"
        "Everything hangs on choosing k and α. Here you can see why, watch a published method "
        "succeed and fail, and try it on your own data."
    )
    lesson_views.link("context", "**Start the first lesson**", ":material/play_circle:")
    st.page_link(
        routes.page("compare"),
        label="Or bring your own sequence",
        icon=":material/upload_file:",
        query_params={"source": "upload"},
    )
with picture:
    subject = computed.typed("ABCABCABACABCABCABC")
    steps = computed.steps(subject, 1, 0.5, settings.MOST_STEPS)
    data = components.stepper_data(subject.sequence, 1, 0.5, steps)
    components.stepper(data | {"position": 6, "compact": True}, "opening_picture")

st.header(f"{len(LESSONS)} short lessons, half an hour in all", anchor=False)
lesson_views.menu()
