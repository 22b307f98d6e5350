"""A course with a lesson of each kind, published in a few seconds."""

import shutil
import subprocess
import sys

from fcm_cli.main import main
from fcm_ui.lessons import loading
from tests import driving

# The command as it is, but for a smaller Overview.
PUBLISH = """import sys
from fcm_cli.main import main
from fcm_ui.views.catalogue import PAGES
PAGES["overview"].on_every_site.update(k=(2, 3, 4), alpha=(0.1, 0.3), length=(1000, 100_000))
sys.exit(main())"""
MARKUP = "<u>a</u> $5 and $10 </script>"
ODD_LESSON = f"""+++
title = "{MARKUP}"
link = "/simulate?source=odd&k=1"
answers = ["{MARKUP}", ":green[b]"]
right = 2
+++
{MARKUP}

{MARKUP}?

---
{MARKUP}
"""
READING = r"""+++
title = 'Read about $\alpha$'
+++
$$\begin{pmatrix} a & b \\ c & d \end{pmatrix}$$

![A dot](dot.svg)

Try [a text](/step?text=HTTH), and then [the second sum](/?lesson=sum&variant=2).
"""
DOT = '<svg xmlns="http://www.w3.org/2000/svg" width="40" height="40"><circle r="20"/></svg>'
EXERCISE = """+++
title = "A sum"
link = "/step?step_on=sequence&length=12&alpha=1"
answer = "{cost.12}"
variants = 2
+++
What does the last of `{symbols.12}` cost?

---
It costs {cost.12} bits.
"""
LONG = rf"""+++
title = "At length"
link = "/step?text=ABAB"
slider = "step_alpha"
question_link = "/step?text=HTTH"
question_show = "costs"
answers = ['$\frac12$', "All"]
replies = ["Too few.", ""]
right = 2
+++
How many?

---
{"Words and more words. " * 200}
"""


def publish(root):
    """Return the site's folder, and what the command printed."""
    course = root / "course"
    assert main(["course", "new", str(course)]) == 0
    for path in list(course.glob("[2-9]-*.md")):
        path.unlink()
    shutil.copy(next(loading.BUILT_IN.rglob("??-price.md")), course / "2-price.md")
    own = {"3-read.md": READING, "4-sum.md": EXERCISE, "5-long.md": LONG, "6-odd.md": ODD_LESSON}
    for name, text in (own | {"dot.svg": DOT}).items():
        (course / name).write_text(text, "utf-8")
    (course / "data" / "odd.csv").write_text("state\n" + "<u>\n</script>\n<u>\n" * 20)
    (course / "data" / "unused.csv").write_text("state\n" + "private\nsecret\nsecret\n" * 20)
    site = root / "www" / "a class" / "week 1"
    command = [sys.executable, "-c", PUBLISH, "publish", site, "--course", course]
    done = subprocess.run(command, cwd=driving.ROOT, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stderr
    return site, done
