"""Edit: change the instance on the graph."""

from panel.viewable import Viewable

from explorer.drawing.board.component import Gesture
from explorer.drawing.board.scene import Action, ActionBar, Card, Pane, Scene
from explorer.drawing.board.why import node_title
from explorer.drawing.board.wording import time_name
from explorer.drawing.layouts import Drawing
from explorer.server import warm_up
from explorer.server.hosting import PAGE_LIMITS
from explorer.shell.view import View
from explorer.tab.state import Work, on_instance
from explorer.views.edit.edge_form import edge_near
from explorer.views.edit.sidebar import Sidebar
from ffp2core import Instance, play
from ffp2core.game import BURNING, DEFENDED, FLOODED
from ffp2core.result import result_of
from ffp2core.text import capitalised, counted, loss_text

_FLAGS = {"fire": BURNING, "flood": FLOODED, "defence": DEFENDED}
_PROMPTS = {
    "select": "Click a node to change it, or drag it.",
    "fire": "Click nodes to set or clear {fire}.",
    "flood": "Click nodes to set or clear {flood}.",
    "defence": "Click nodes to defend them from the start.",
    "node": "Click an empty place to add a node.",
    "edge": "Click two nodes to join or part them.",
    "remove": "Click a node to remove it.",
}
_LONGEST_HISTORY = 200
_MOST_ELEMENTS_IN_HISTORY = 3_000_000


class EditView(View):
    def build(self) -> None:
        self._tool = "select"
        self._known: Work | None = None
        self._earlier: list[Work] = []
        self._undone: list[Work] = []
        self._sidebar = Sidebar(
            self.tab, lambda changed: self._change(changed, self.state.selected), self._pick_edges
        )

    def __panel__(self) -> Viewable:
        return self._sidebar.__panel__()

    def refresh(self) -> None:
        state, instance = self.state, self.state.instance
        if self._known is None or self._known.run.instance is not instance:
            if self._known and self._known.drawing.key == state.drawing.key:
                self._remember(self._known)
            else:
                self._earlier, self._undone = [], []
                self._tool = "select" if len(instance.game.sources) else "fire"
                self._sidebar.shows_times = False
        self._known = state.work
        self._sidebar.refresh()

    def scene(self) -> Scene:
        state = self.state
        fire, flood = state.instance.elements
        labels = {"fire": capitalised(fire[:12]), "flood": capitalised(flood[:12])}
        labels |= {"node": "Add node", "edge": "Edge"}
        actions = [
            Action(f"tool {tool}", labels.get(tool, tool.capitalize()), primary=tool == self._tool)
            for tool in _PROMPTS
        ]
        actions.append(Action("undo", "Undo", disabled=not self._earlier, keys=("ctrl+z",)))
        redo_keys = ("ctrl+y", "ctrl+shift+z")
        actions.append(Action("redo", "Redo", disabled=not self._undone, keys=redo_keys))
        prompt = _PROMPTS[self._tool].format(fire=fire, flood=flood)
        if self._tool == "select" and self._sidebar.offers_edges:
            prompt = "Click a node or an edge to change it."
        ends = self._sidebar.edge.ends if self._sidebar.shows_times else None
        return Scene(
            [Pane(state.timeline, lit=ends or ())],
            pinned=0,
            strip=False,
            draggable=True,
            whole=True,
            selected=state.selected,
            card=self._card(prompt),
            bar=ActionBar("", actions),
        )

    def _card(self, prompt: str) -> Card:
        instance, timeline, node = self.state.instance, self.state.timeline, self.state.selected
        if not len(instance.game.sources):
            return Card(
                "Place a source", ["Nothing spreads in this graph yet.", prompt], tone="bad"
            )
        span = f"in {counted(timeline.num_steps, 'step')}"
        if instance.is_timed:
            span = f"by {time_name(instance, timeline.end_time)}"
        outcome = f"The present plan loses {loss_text(timeline.loss)} {span}."
        if instance.is_random:
            run = self.state.run
            outcome = f"The present plan loses {loss_text(run.loss, run.error)} on average."
        if instance.delay is not None and instance.horizon is None:
            outcome = "A delay saves nothing without a horizon: set one."
        title = "Editing" if node is None else node_title(instance, node)
        return Card(title, [prompt, outcome], actions=[Action("replay", "Replay it")])

    def respond(self, gesture: Gesture) -> None:
        if gesture.kind == "drag" and gesture.node is not None:
            self._change(
                play.with_value(self._as_drawn(), "coordinates", gesture.node, gesture.point),
                redrawn=True,
            )
        elif gesture.kind == "click":
            self._use_tool(gesture.node, gesture.point)
        elif gesture.name.removeprefix("tool ") in _PROMPTS:
            self._tool = gesture.name.removeprefix("tool ")
            self.state.selected = None
            self.redraw()
        elif gesture.name == "replay":
            self.state.view = "replay"
        elif gesture.name == "undo":
            self._travel(self._earlier, self._undone)
        elif gesture.name == "redo":
            self._travel(self._undone, self._earlier)

    def _use_tool(self, node: int | None, point: tuple[float, float]) -> None:
        state, tool = self.state, self._tool
        if node is None and tool == "node":
            self._change(play.add_node(self._as_drawn(), point), state.instance.num_nodes, True)
        elif node is not None and tool in _FLAGS:
            self._change(play.toggle_state(state.instance, node, _FLAGS[tool]), node)
        elif node is not None and tool == "remove":
            self._change(play.remove_node(self._as_drawn(), node), redrawn=True)
        elif node is not None and tool == "edge" and state.selected not in (None, node):
            self._change(play.toggle_edge(self._as_drawn(), state.selected, node), redrawn=True)
        elif node is None and tool == "select" and self._sidebar.offers_edges:
            self._select_edge(point)
        else:
            state.selected = node

    def _pick_edges(self) -> None:
        """Redraw, with the tool that selects if the sidebar has turned to the edges."""
        if self._sidebar.shows_times:
            self._tool = "select"
        self.redraw()

    def _select_edge(self, point: tuple[float, float]) -> None:
        ends = edge_near(self.state.instance, self.state.drawing.coordinates, point)
        if ends is None:
            self.state.selected = None
        else:
            self._sidebar.shows_times = True
            self._sidebar.edge.select(*ends)

    def _as_drawn(self) -> Instance:
        """The instance with its nodes where they are seen, so that no change moves the others."""
        return self.state.instance.replace(coordinates=self.state.drawing.coordinates)

    def _change(
        self, instance: Instance, selected: int | None = None, redrawn: bool = False
    ) -> None:
        state = self.state
        PAGE_LIMITS.check(instance.num_nodes, instance.num_edges)
        if not warm_up.can_play(instance.kind):
            self.tab.tasks.start(
                "kernels",
                "Preparing this kind of game",
                lambda job: warm_up.wait_to_play(instance.kind, job.cancelled),
                lambda _: self._change(instance, selected, redrawn),
            )
            return
        # Measuring a plan takes a while, and names and places change no loss.
        if instance.is_random and instance.fingerprint == state.instance.fingerprint:
            run = on_instance(state.run, instance)
        else:
            run = result_of(play.carry_plan(state.timeline, instance))
        if redrawn and instance.coordinates is not None:
            work = Work(run, Drawing(instance.coordinates, state.drawing.key))
        else:
            work = Work(
                run, state.drawing, None, state.layout, reading=state.reading, offer=state.offer
            )
        self._remember(state.work)
        self._known = work
        state.show(work, selected=selected)

    def _remember(self, work: Work) -> None:
        size = work.run.instance.num_nodes + work.run.instance.num_edges
        most = min(_LONGEST_HISTORY, _MOST_ELEMENTS_IN_HISTORY // size)
        self._earlier, self._undone = [*self._earlier, work][-most:], []

    def _travel(self, source: list[Work], target: list[Work]) -> None:
        if source:
            target.append(self.state.work)
            self._known = source.pop()
            self.state.show(self._known)
