"""What a finite-context model is, in one live picture, and the lessons."""

import streamlit as st

from fcm_ui.lessons import lesson_views
from fcm_ui.lessons.course import LESSONS
from fcm_ui.per_page.start.frames import frames
from fcm_ui.shell.page_frame import Page
from fcm_ui.state import routes, session, settings
from fcm_ui.web import components

if lesson := session.get(settings.LESSON):
    Page("start", LESSONS[lesson].title)
    lesson_views.question(lesson)
    st.divider()
    lesson_views.menu()
    st.stop()

page = Page("start", "FCM Lab: predict the next symbol from the last few")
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
    overview = "**See the whole method on one screen**"
    st.page_link(routes.page("overview"), label=overview, icon=":material/dashboard:")
    lesson_views.link("context", "Start the first lesson", ":material/play_circle:")
    st.page_link(
        routes.page("compare"),
        label="Bring your own sequence",
        icon=":material/upload_file:",
        query_params={"source": "upload"},
    )
with picture:
    page.draw(frames)
    components.stepper({"position": 6, "compact": True})

st.header(f"{len(LESSONS)} short lessons, half an hour in all", anchor=False)
lesson_views.menu()
