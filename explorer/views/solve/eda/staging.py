"""What the board shows of an EDA run: the best plan so far, a chosen one, or all at once."""

from dataclasses import replace

import numpy as np

from explorer.drawing.board.component import Position
from explorer.drawing.board.overlays import defence_map
from explorer.drawing.board.scene import Overlay, Pane, Scene
from explorer.tab.state import State
from explorer.views.solve.eda.playhead import SAMPLE
from explorer.views.solve.eda.study import Study
from explorer.views.solve.standings import loss_phrase, outcome_note
from ffp2core import Timeline
from ffp2core.play import defence_shares
from ffp2core.result import Progress
from ffp2core.simulation import play_order


class Staging:
    """The board is sent a game or a map again only if it is a new object, so these are kept."""

    def __init__(self, state: State) -> None:
        self._state = state
        self._played: Timeline | None = None
        self._overlay: tuple[object, Overlay | None] = (None, None)

    def staged(self, scene: Scene, study: Study, point: Progress | None) -> Scene:
        """`scene` shows the run's end, and `point` is the generation on show if that is earlier."""
        assert study.frame is not None
        pane, best = scene.panes[0], study.best_so_far()
        if study.chosen:
            pane = self._pane(study.chosen.name, study.chosen.order)
        elif best is None:
            pane = self._pane("A random order", study.frame.generation.samples[0])
        elif point:
            pane = self._pane(
                "The best so far", best, None if study.head.stage == SAMPLE else point
            )
        overlay = self._population(study) if study.shows_population and not study.chosen else None
        pinned = Position.at_end(pane.timeline).frame
        return replace(scene, panes=[pane], pinned=pinned, overlay=overlay, restless=True)

    def _pane(self, name: str, order: np.ndarray, point: Progress | None = None) -> Pane:
        instance, seed, game = self._state.instance, self._state.seed, self._played
        if not (game and (game.instance, game.seed) == (instance, seed) and _plays(game, order)):
            game = self._played = play_order(instance, order, seed=seed)
        if not instance.is_random:
            return Pane(game, f"{name}: {loss_phrase(game.loss, None)}")
        expected = f": {loss_phrase(point.loss, point.error)}" if point else ""
        return Pane(game, name + expected + outcome_note(game))

    def _population(self, study: Study) -> Overlay | None:
        assert study.frame is not None
        generation, state = study.frame.generation, self._state
        orders = generation.samples if study.head.stage == SAMPLE else generation.members
        key = (generation, study.head.stage == SAMPLE, state.seed, state.look)
        if key != self._overlay[0]:
            games = [play_order(state.instance, order, seed=state.seed) for order in orders]
            shares = defence_shares(games)
            self._overlay = key, defence_map(games[0], shares, "Plans that defend it", state.look)
        return self._overlay[1]


def _plays(game: Timeline, order: np.ndarray) -> bool:
    return np.array_equal(game.order, order)
