// What a finger needs where a mouse has precision and hovering.

import { clamp, h } from "./dom.js";
import { edgeAt } from "./ways.js";

export const HOLD_MILLISECONDS = 400;
export const FINGER_SLACK = 12;
const FINGER_REACH = 44;
// The editor also takes taps on edges and on empty places.
const CAREFUL_REACH = 12;
const TOUCH_WORDS = [
  [/\bClick(?= (a|an|any|two|one|nodes|untouched) )/g, "Tap"],
  [/\bclick(?= (a|one) )/g, "tap"],
  [/\bPoint at(?= any )/g, "Touch and hold"],
  [/\bDrag(?= an entry)/g, "Hold and drag"],
  [/\bDouble-click(?= one )/g, "Double-tap"],
];

export const byFinger = (event) => event.pointerType === "touch";

// Our own instructions, in the words for this device.
export function forDevice(text) {
  if (!matchMedia("(pointer: coarse)").matches) return text;
  return TOUCH_WORDS.reduce((said, [mouse, touch]) => said.replace(mouse, touch), text);
}

function nodeWithin(pane, [left, top], reach) {
  if (pane.board.graph.cells) return pane.nodeAt([left, top]);
  const { x, y, size, visible } = pane.places();
  let found = null;
  let nearest = reach;
  for (const node of visible) {
    const fromRim = Math.hypot(x[node] - left, y[node] - top) - size[node] / 2;
    if (fromRim < nearest) [found, nearest] = [node, fromRim];
  }
  return found;
}

export function nodeUnderFinger(pane, point) {
  return nodeWithin(pane, point, pane.board.scene.draggable ? CAREFUL_REACH : FINGER_REACH);
}

// Shows the tooltip of the node or the edge that a resting finger means.
export function inspect(pane, point) {
  const { graph } = pane.board;
  const mayBeEdge = graph.ways && !graph.cells && nodeWithin(pane, point, 6) == null;
  const edge = mayBeEdge && edgeAt(graph, pane.places(), point, CAREFUL_REACH);
  if (edge) pane.hover(null, [edge.x, edge.y]);
  else pane.hover(nodeWithin(pane, point, FINGER_REACH));
}

// A finger gets an element's `title` by tapping it, or by holding it if a tap would press it.
export function showTitlesOnTouch(frame) {
  const bubble = h("div", { class: "tooltip title-bubble", hidden: true });
  let timer = null;
  const show = (element) => {
    const [box, room] = [element, frame].map((one) => one.getBoundingClientRect());
    Object.assign(bubble, { hidden: false, textContent: forDevice(element.title) });
    const above = box.top - room.top - bubble.offsetHeight - 6;
    bubble.style.left = `${clamp(box.left - room.left, 4, room.width - bubble.offsetWidth - 4)}px`;
    bubble.style.top = `${above < 0 ? box.bottom - room.top + 6 : above}px`;
  };
  frame.addEventListener("pointerdown", (event) => {
    bubble.hidden = true;
    clearTimeout(timer);
    const titled = byFinger(event) && event.target.closest("[title]:not([title=''], .chip)");
    if (!titled) return;
    timer = setTimeout(
      show,
      titled.matches("button, label, select") ? HOLD_MILLISECONDS : 0,
      titled,
    );
  });
  for (const end of ["pointerup", "pointercancel"]) {
    frame.addEventListener(end, () => setTimeout(clearTimeout, 0, timer));
  }
  const keepFromPressing = (event) => {
    if (bubble.hidden || !event.isTrusted) return;
    event.preventDefault();
    event.stopPropagation();
  };
  frame.addEventListener("click", keepFromPressing, { capture: true });
  frame.addEventListener("keydown", () => bubble.toggleAttribute("hidden", true));
  frame.append(bubble);
}
