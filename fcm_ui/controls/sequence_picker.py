"""The widgets of the sidebar that need a server, and the sequence that a user has chosen there."""

from fcm_core.sequences.twists import TWISTS
from fcm_ui.controls import paste_and_upload, widgets
from fcm_ui.data import session, settings

HANDLERS: widgets.Handlers = {
    "paste": lambda label, scene: paste_and_upload.paste_box(),
    "upload": lambda label, scene: paste_and_upload.upload_box(),
    "draw_again": lambda label, scene: widgets.draw_again(label, settings.SEED, width="stretch"),
    "seed": lambda label, scene: widgets.seed_box(label, settings.SEED),
}


def drop_an_unfit_amount() -> None:
    """Reset the twist's amount, with a notice, if a link gave one that the twist cannot take."""
    scene = session.scene()
    (twist, amount), given = scene.twist, scene[settings.AMOUNT]
    if scene[settings.SOURCE] != "simulated" or twist is None or amount is None:
        return
    if given != settings.AMOUNT.default and not (kind := TWISTS[twist]).fits(given):
        number = "a whole number" if kind.is_whole else "a number"
        session.notify(
            f"The link's amount = “{given:g}” was not used: for {twist} it must be {number} from "
            f"{kind.low} to {kind.high:,}. It fell back to {amount:g}."
        )
        session.put(settings.AMOUNT, settings.AMOUNT.default)


def read() -> None:
    """Read a new paste or upload. While one is awaited or refused, the last sequence stays."""
    if given := paste_and_upload.given(session.get(settings.SOURCE)):
        given.read()
        if given.subject:
            session.own()["on_show"] = given.subject
    session.own()["on_show"] = session.scene().view.subject
