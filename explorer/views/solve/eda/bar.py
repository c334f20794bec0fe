"""The prompt and the buttons under the board, which follow the playhead rather than the solver."""

from collections.abc import Sequence

from explorer.drawing.board.scene import Action, ActionBar
from explorer.views.solve.contest import Contest
from explorer.views.solve.eda.playhead import Playhead
from explorer.views.solve.eda.study import Study
from explorer.views.solve.standings import effort
from ffp2core.result import Progress

TRANSPORT = ("start", "pause", "resume", "stop")


def bar_for(
    study: Study, usual: ActionBar, contest: Contest | None, point: Progress | None
) -> ActionBar:
    """`usual` is the solver's own, and `point` the generation on show unless that is the end."""
    head = study.head
    transport = _transport(head, usual.actions)
    if study.picked:
        text, onwards = "Two plans chosen.", Action("compare", "Compare them", primary=True)
        if len(study.picked) == 1:
            text = "Click a second plan to compare them."
            onwards = Action("replay picked", "Replay this plan")
        return ActionBar(text, [*transport * head.growing, onwards, Action("unpick", "Clear")])
    others = [action for action in usual.actions if action.name not in TRANSPORT]
    swap = Action("population", "Show best plan" if study.shows_population else "Show population")
    return ActionBar(_status(head, usual.text, contest, point), [*transport, *others, swap])


def _transport(head: Playhead, usual: Sequence[Action]) -> list[Action]:
    pause = Action("pause", "Pause") if head.playing else Action("resume", "Resume", True)
    if head.growing:
        return [pause, *(action for action in usual if action.name == "stop")]
    if head.playing or not head.has_ended:
        return [pause, Action("stop", "Skip to end")]
    start = Action("start", "Start", primary=head.is_at_end)
    return [start] if head.is_at_end else [pause, start]


def _status(head: Playhead, usual: str, contest: Contest | None, point: Progress | None) -> str:
    if point is None or (contest and (contest.error or (contest.stopping and contest.running))):
        return usual
    phase = "Playing back" if head.playing else "Paused"
    if contest and contest.running and not contest.paused:
        solver_phase = usual.partition(" · ")[0]
        phase = solver_phase if head.playing else "Paused here, while the solver runs on"
    return f"{phase} · {effort(point)}"
