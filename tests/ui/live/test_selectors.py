import re
from importlib.resources import files
from pathlib import Path

from fcm_ui.live import scripts


def test_streamlit_still_has_each_name_by_which_our_scripts_and_styles_find_its_elements():
    texts = (path for path in scripts.files().values() if path.suffix != ".woff2")
    ours = "".join(path.read_text("utf-8") for path in texts)
    names = set(re.findall(r'(?:data-testid="?|[ ",(]\.)(st[A-Z]\w+)', ours))
    assert {"stApp", "stHeader", "stAlert", "stElementContainer"} <= names
    for script in Path(str(files("streamlit") / "static")).rglob("*.js"):
        names -= set(re.findall(r"""["'` ](st[A-Z]\w+)(?=["'` ])""", script.read_text("utf-8")))
    assert names == set()
