// The board for a keyboard and a screen reader, and the keys that press its buttons.

import { Announcer } from "./announcer.js";
import { Cursor } from "./cursor.js";
import { FocusKeeper } from "./focus.js";

const TYPING =
  "textarea, select, input:not([type=range], [type=checkbox], [type=radio], [type=file])";

export function followKeys(board, signal) {
  const announcer = new Announcer(board);
  const cursor = new Cursor(board, announcer);
  board.panes[0].carry(cursor);
  board.element.append(announcer.element);
  board.followers.push(cursor, new FocusKeeper(board, cursor.element, signal), announcer);
  let tabbing = false;
  const onPointer = () => {
    tabbing = false;
    if (cursor.active) board.element.focus({ preventScroll: true });
  };
  const onKey = (event) => {
    tabbing ||= event.key === "Tab";
    const act = actionFor(board, cursor, event, tabbing);
    if (!act) return;
    event.preventDefault();
    event.stopPropagation();
    act();
  };
  document.addEventListener("pointerdown", onPointer, { capture: true, signal });
  document.addEventListener("keydown", onKey, { capture: true, signal });
}

function actionFor(board, cursor, event, tabbing) {
  const { scene, element, model, transport } = board;
  const path = event.composedPath();
  const mine = path.includes(element);
  if (!scene || !element.offsetParent || event.altKey || !(mine || model.page_keys)) return null;
  const key = keyName(event);
  const toGraph = key === "g";
  if (path.some((part) => keepsKey(part, event.key, mine, tabbing && !toGraph))) return null;
  if (toGraph) return () => cursor.element.focus();
  const onGraph = cursor.active && cursor.actionFor(event);
  if (onGraph) return onGraph;
  const action = scene.bar?.actions.find((candidate) => candidate.keys.includes(key));
  if (action) return () => action.disabled || board.send({ type: "action", name: action.name });
  const button = scene.transport && transport.buttonFor(key);
  return button && (() => button.click());
}

function keyName({ key, ctrlKey, metaKey, shiftKey }) {
  if (ctrlKey || metaKey) return `ctrl+${shiftKey ? "shift+" : ""}${key.toLowerCase()}`;
  return key.length === 1 ? key.toLowerCase() : key;
}

// Text fields, menus and dialogs keep their keys. So does a control reached with Tab; one that
// was only clicked does not, or the space bar would press it again instead of playing.
function keepsKey(element, key, insideBoard, tabbing) {
  if (!element.matches) return false;
  if (element.matches(`${TYPING}, [role=dialog], [role=listbox], [role=menu], .tabulator`)) {
    return true;
  }
  if (tabbing && element.matches(".histogram")) return true;
  const control = element.matches("button, input, [role=combobox], [role=button]");
  return control && tabbing && (key === " " || !insideBoard);
}
