// The switch between one outcome and the risk map, and that map's legend.

import { fill, h } from "./dom.js";
import { drawKind, swatch } from "./shapes.js";

// Buttons of which one is pressed. Each keeps its element, and with it the focus.
class Segments {
  constructor(board, label) {
    this.board = board;
    this.buttons = new Map();
    this.element = h("div", { class: "segments", role: "group", "aria-label": label });
  }

  show(titles, isPressed) {
    const buttons = Object.entries(titles).map(([name, title]) => {
      const onclick = () => this.board.send({ type: "risk", name });
      if (!this.buttons.has(name)) this.buttons.set(name, h("button", { class: "name", onclick }));
      const button = this.buttons.get(name);
      if (button.textContent !== title) button.textContent = title;
      button.setAttribute("aria-pressed", isPressed(name));
      return button;
    });
    return fill(this.element, buttons);
  }
}

export class RiskControls {
  constructor(board) {
    this.board = board;
    this.modes = new Segments(board, "What the graph shows");
    this.elements = new Segments(board, "Lost to");
    this.element = this.modes.element;
  }

  rebuild() {
    const { chance } = this.board.scene;
    this.element.hidden = !chance;
    if (!chance) return;
    const isPressed = (name) => (name === "off") === (chance.risk === "off");
    this.modes.show({ off: "One outcome", any: "Risk map" }, isPressed);
  }

  legend() {
    const { look, scene } = this.board;
    const { risks, risk } = scene.chance;
    const { kinds, ramp, title } = scene.overlay;
    const picture = (kind) => swatch((context, x, y) => drawKind(context, look, kind, x, y, 14));
    const onMap = kinds.filter((kind) => kind.label && kind.count);
    const entries = [...new Set(onMap.map((kind) => kind.label))].map((label) => {
      const own = onMap.filter((kind) => kind.label === label);
      const shapes = own.filter((kind, at) => kind.shape !== own[at - 1]?.shape);
      return h("span", { class: "entry" }, shapes.map(picture), label);
    });
    const scale = h("i", { class: "ramp", style: `background: linear-gradient(90deg, ${ramp})` });
    const words = [h("span", { class: "heading" }, title), "0", scale, "100%"];
    const hasChoice = Object.keys(risks).length > 1;
    return [
      hasChoice && this.elements.show(risks, (name) => name === risk),
      h("span", { class: "entry scale" }, words),
      ...entries,
    ];
  }
}
