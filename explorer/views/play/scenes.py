"""The board while a game by hand is under way, here and in a challenge."""

from collections.abc import Sequence

from explorer.drawing.board.scene import Action, ActionBar, Card, Pane, Scene
from explorer.views.play import wording
from ffp2core.play import HandGame, threat_chances

_MOST_PIPS = 12
_MOST_ARRIVALS_TO_SIT_OUT = 3


def undo_action(possible: bool) -> Action:
    return Action("undo", "Undo", disabled=not possible, keys=("ctrl+z", "Backspace"))


def turn_scene(
    game: HandGame, actions: Sequence[Action], card: Card, hinted: Sequence[int] = ()
) -> Scene:
    """The `actions` stand before those that let time pass."""
    spread = Action("spread", "Let it spread", primary=True, keys=(" ",), help="Space")
    count = game.left + len(game.placed)
    pips = [index >= game.left for index in range(count)] if count <= _MOST_PIPS else []
    chances = threat_chances(game) if game.instance.is_random else None
    return Scene(
        [Pane(game.timeline, lit=hinted, chances=chances)],
        # In a timed game even the first firefighters find that something has spread.
        pinned=2 * game.step + (game.instance.is_timed or bool(game.placed)),
        strip=False,
        threats=True,
        whole=True,
        lit_label="Hint",
        card=card,
        bar=ActionBar(wording.prompt(game), [*actions, *_ways_to_wait(game), spread], pips),
    )


def _ways_to_wait(game: HandGame) -> list[Action]:
    """Under chance they must not tell how long the game will go on."""
    instance = game.instance
    finish = Action("finish", "To the end", help="Place nobody else")
    if instance.is_random:
        wait = Action("wait", "Wait", keys=("w",), help="Place nobody until a node is reached")
        return [wait, finish] if instance.retry or instance.is_timed else []
    is_long = game.timeline.num_steps - game.step > _MOST_ARRIVALS_TO_SIT_OUT
    return [finish] if instance.is_timed and is_long else []
