// Mouse and touch on a pane: hover, click, pan, zoom, and dragging a node.

import { worldPoint } from "./camera.js";
import { FINGER_SLACK, HOLD_MILLISECONDS, byFinger, inspect, nodeUnderFinger } from "./touch.js";

const CLICK_SLACK = 5;

export function followPointer(pane, board) {
  const { canvas } = pane;
  const touches = new Map();
  let press = null;
  const pointOf = (event) => {
    const box = canvas.getBoundingClientRect();
    return [event.clientX - box.left, event.clientY - box.top];
  };
  // On a map, dragging always pans: there is no room between the cells.
  const movable = (node) => board.scene.draggable && node != null && !board.graph.cells;
  const zoom = (point, factor) => {
    board.camera.zoomAbout(worldPoint(pane.places().view, point), factor);
    board.moved();
  };

  canvas.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    const point = pointOf(event);
    canvas.setPointerCapture(event.pointerId);
    touches.set(event.pointerId, point);
    clearTimeout(press?.timer);
    const [finger, pinches] = [byFinger(event), touches.size > 1];
    const node = pinches ? null : finger ? nodeUnderFinger(pane, point) : pane.nodeAt(point);
    const own = { start: point, node, dragged: pinches, finger };
    press = own;
    if (!finger) return;
    const hold = () => {
      own.held = !own.dragged;
      if (!own.held) return;
      inspect(pane, point);
      addEventListener("pointerdown", () => pane.game && pane.hover(null), { capture: true, once: true });
    };
    own.timer = setTimeout(hold, HOLD_MILLISECONDS);
  });

  canvas.addEventListener("pointermove", (event) => {
    const [point, before] = [pointOf(event), touches.get(event.pointerId)];
    if (!before || !press) return pane.hover(pane.nodeAt(point), point);
    if (press.held && !movable(press.node)) return inspect(pane, point);
    press.dragged ||= distance(point, press.start) > (press.finger ? FINGER_SLACK : CLICK_SLACK);
    if (!press.dragged) return;
    touches.set(event.pointerId, point);
    pane.hover(null);
    const other = [...touches].find(([id]) => id !== event.pointerId)?.[1];
    if (other) return zoom(other, distance(point, other) / (distance(before, other) || 1));
    if (movable(press.node)) {
      [board.graph.x[press.node], board.graph.y[press.node]] = worldPoint(pane.places().view, point);
    } else {
      board.camera.pan(pane.places().view, point[0] - before[0], point[1] - before[1]);
    }
    board.moved();
  });

  const release = (event) => {
    touches.delete(event.pointerId);
    if (!press || touches.size) return;
    const { node, dragged, finger, held, timer } = press;
    press = null;
    clearTimeout(timer);
    if (event.type === "pointercancel" || (held && !dragged)) return;
    // A crowded graph has no place that is out of a finger's reach.
    const letsGo = finger && node === board.scene.selected && !board.scene.draggable;
    if (!dragged) board.send({ type: "click", node: letsGo ? null : node, point: worldPoint(pane.places().view, pointOf(event)) });
    else if (movable(node)) {
      board.send({ type: "drag", node, point: [board.graph.x[node], board.graph.y[node]] });
    }
  };
  canvas.addEventListener("pointerup", release);
  canvas.addEventListener("pointercancel", release);
  canvas.addEventListener("pointerleave", (event) => byFinger(event) || pane.hover(null));
  canvas.addEventListener("contextmenu", (event) => press?.finger && event.preventDefault());

  const onWheel = (event) => {
    event.preventDefault();
    zoom(pointOf(event), Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : 0.0018)));
  };
  canvas.addEventListener("wheel", onWheel, { passive: false });
}

const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);
