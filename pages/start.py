"""What a finite-context model is, in one live picture, and the lessons."""

import streamlit as st

from fcm_plot.text.escaping import in_markdown
from fcm_ui.data import routes, session, settings
from fcm_ui.lessons import active, lesson_views
from fcm_ui.live import components
from fcm_ui.shell.page import Page
from fcm_ui.views.start.parts import parts

course = active.course()

if lesson := lesson_views.current():
    page = Page("start", in_markdown(lesson.title))
    page.draw(parts)
    with st.container(width=760):
        lesson_views.progress(lesson)
        page.show("setup")
        lesson_views.question(lesson)
    st.divider()
    lesson_views.menu(lesson)
    st.stop()

page = Page(
    "start", in_markdown(course.title) or "FCM Lab: predict the next symbol from the last few"
)
page.draw(parts)
story, picture = st.columns([2, 3], gap="large")
with story:
    page.show("story")
    with st.container(gap="small"):
        lesson_views.next_link()
        st.page_link(
            routes.page("overview"),
            label="See how k and α are chosen",
            icon=":material/dashboard:",
        )
        st.page_link(
            routes.page("compare"),
            label="Bring your own sequence",
            icon=":material/upload_file:",
            query_params=session.offered(settings.SOURCE, "upload"),
        )
with picture:
    components.stepper({"position": 6, "compact": True})

if course.lessons:
    st.header("Short lessons", anchor=False)
    with st.container(gap="small"):
        lesson_views.menu(lesson_views.upcoming())
else:
    st.header("Sequences on this server", anchor=False)
    for name, file in course.files.items():
        label, query = in_markdown(file.title), session.offered(settings.SOURCE, name)
        st.page_link(
            routes.page("overview"), label=label, icon=":material/dataset:", query_params=query
        )
