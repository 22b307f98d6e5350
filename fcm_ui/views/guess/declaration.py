"""Guess: an exercise in which the reader guesses the hidden k and α, and is scored in bits."""

from fcm_ui.controls import sliders
from fcm_ui.data import settings
from fcm_ui.data.scene import Scene
from fcm_ui.data.warm_up import USUAL
from fcm_ui.live.layout import Columns, Control, Layout, Row, Slider
from fcm_ui.views.guess import puzzles
from fcm_ui.views.guess.parts import parts, scored_guess
from fcm_ui.views.page import Page
from fcm_ui.views.pieces import Sentence, optional

_LENGTH = Slider(
    "Length T",
    settings.PUZZLE_LENGTH,
    "A shorter sequence gives fainter clues.",
    stops=(1_000, 10_000, 100_000),
    width=150,
)
_K = Slider(
    "Your k",
    settings.GUESS_K,
    "k is the last lag at which the curve is clearly above the dotted line.",
    between=(0, puzzles.DEEPEST, 1),
)
_ALPHA = sliders.alpha(
    "Your α",
    settings.GUESS_ALPHA,
    "The smaller α is, the more one symbol rules each context at the true k.",
)


def layout(scene: Scene) -> Layout:
    clues: Layout = ["sequence", Columns(["excess", "contexts"]), optional("best-by-order")]
    answer: Layout = [
        Row([_LENGTH, Control("new_puzzle", "New puzzle")], gap="medium"),
        _K,
        _ALPHA,
        Control("score", "Score my guess"),
        Sentence(),
        optional("scores"),
    ]
    return [Columns([clues, answer], widths=[7, 3], gap="large")]


def python(scene: Scene) -> str:
    guess = scored_guess(scene)
    assert guess
    puzzle = puzzles.puzzle(scene[settings.PUZZLE], scene[settings.PUZZLE_LENGTH])
    return puzzles.snippet(puzzle, *guess)


PAGE = Page(
    name="guess",
    title="Guess",
    menu="Learn",
    question="Can you guess the hidden k and α?",
    cases={"Faint clues": "puzzle_length=1000", "Clear clues": "puzzle_length=100000"},
    layout=layout,
    parts=parts,
    sliders=[_LENGTH, _K, _ALPHA],
    kernels=(*USUAL, "chance"),
    python=python,
    has_result=lambda scene: bool(scored_guess(scene)),  # the Python would give the answer away
    main_charts=("excess", "contexts"),
    main_controls=("guess_k", "guess_alpha", "score"),
)
