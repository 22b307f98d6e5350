"""What if one setting were different? Many draws at each of its values."""

from fcm_ui.data.sweep_plan import plan_of
from fcm_ui.shell.page import Page, formula
from fcm_ui.views.sweep import controls
from fcm_ui.views.sweep.parts import parts
from fcm_ui.views.sweep.snippet import snippet

page = Page("sweep", "What does it take to find k and α?")
page.view(summary_in_sidebar=True)
with page.controls():
    controls.choices()
scene = page.draw(parts)
plan = plan_of(scene)
page.show("sweep", on_click=None if plan.fit else controls.open_point)
page.say()
page.show("draws")
formula(
    "How the curves are made",
    r"""
At each point, many sequences are drawn with the sidebar's other settings. Each method then
chooses $k$ and $\alpha$ from the sequence alone, as on Compare.

- The evidence answers $k = 0$ where a sequence is too short to tell from random. The two-step and
  the grid must name a $k$ above 0, so they can be right by luck.
- A **ring** marks such a point. There, the method chooses the true $k$ at least four fifths as
  often from independent, equally likely symbols. For the two-step, that is pami's false peak.
- **Error of α\*** is the distance from the method's $\alpha$ to the true one.
- **Bits lost** is the method's bitrate less that of the best $k$ and $\alpha$ for the sequence.
""",
)
page.finish(snippet(plan.design, plan.watched(scene), plan.source_code))
