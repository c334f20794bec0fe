// The keys that press the board's buttons.

const TYPING =
  "textarea, select, input:not([type=range], [type=checkbox], [type=radio], [type=file])";

export function followKeys(board, signal) {
  let tabbing = false;
  const onPointer = () => {
    tabbing = false;
  };
  const onKey = (event) => {
    tabbing ||= event.key === "Tab";
    pressByKey(board, event, tabbing);
  };
  document.addEventListener("pointerdown", onPointer, { capture: true, signal });
  document.addEventListener("keydown", onKey, { capture: true, signal });
}

function pressByKey(board, event, tabbing) {
  const { scene, element, model, transport } = board;
  const path = event.composedPath();
  const mine = path.includes(element);
  if (!scene || !element.offsetParent || event.altKey || !(mine || model.page_keys)) return;
  if (path.some((part) => keepsKey(part, event.key, mine, tabbing))) return;
  const key = keyName(event);
  const action = scene.bar?.actions.find((candidate) => candidate.keys.includes(key));
  const button = scene.transport && transport.buttonFor(key);
  if (!action && !button) return;
  event.preventDefault();
  event.stopPropagation();
  if (!action) button.click();
  else if (!action.disabled) board.send({ type: "action", name: action.name });
}

function keyName({ key, ctrlKey, metaKey, shiftKey }) {
  return ctrlKey || metaKey ? `ctrl+${shiftKey ? "shift+" : ""}${key.toLowerCase()}` : key;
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
