"""A course of three lessons, published in a few seconds."""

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
MARKUP = "<u>a</u> $x$ </script>"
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


def publish(root):
    """Return the site's folder, and what the command printed."""
    course = root / "course"
    assert main(["course", "new", str(course)]) == 0
    next(course.glob("2-*.md")).unlink()
    shutil.copy(next(loading.BUILT_IN.rglob("*-price.md")), course / "2-price.md")
    (course / "3-odd.md").write_text(ODD_LESSON, "utf-8")
    (course / "data" / "odd.csv").write_text("state\n" + "<u>\n</script>\n<u>\n" * 20)
    (course / "data" / "unused.csv").write_text("state\n" + "private\nsecret\nsecret\n" * 20)
    site = root / "www" / "a class" / "week 1"
    command = [sys.executable, "-c", PUBLISH, "publish", site, "--course", course]
    done = subprocess.run(command, cwd=driving.ROOT, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stderr
    return site, done
