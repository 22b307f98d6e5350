import importlib
import sys

import pytest

from fcm_core.models import coding


@pytest.fixture
def without_constriction():
    with pytest.MonkeyPatch.context() as patch:
        patch.setitem(sys.modules, "constriction", None)
        importlib.reload(coding)
        yield
    importlib.reload(coding)


def test_without_its_coder_the_button_is_off_and_says_why(without_constriction, visit):
    app = visit("compare?source=rain")
    buttons = {button.label.split()[0]: button.disabled for button in app.test.button}
    assert (buttons["Encode"], buttons["Run"]) == (True, False)
    assert "constriction library, is not installed" in app.text
