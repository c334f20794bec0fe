// A dot for each player's loss, and a line for each solver's.

import { fill, h, numberText } from "../board/dom.js";

const DOTS_SIDE_BY_SIDE = 44;

export class Swarm {
  constructor() {
    this.marks = new Map();
    this.plot = h("div", { class: "plot" });
    this.axis = h("div", { class: "axis" });
    this.note = h("div", { class: "scale" });
    const picture = { class: "swarm", role: "img", "aria-label": "The losses on a line" };
    this.element = h("div", picture, this.plot, this.axis, this.note);
  }

  show({ entries, idle }) {
    this.element.hidden = entries.length === 0;
    if (this.element.hidden) return;
    const ticks = ticksAround(entries.map((entry) => entry.loss));
    const shareOf = (loss) => (loss - ticks[0]) / (ticks.at(-1) - ticks[0]);
    const known = this.marks;
    this.marks = new Map();
    // Marks that stay glide to their new places.
    const mark = ({ key, loss }, kind, row) => {
      const element = known.get(key) ?? h("div", { class: kind });
      this.marks.set(key, element);
      element.style.setProperty("--at", shareOf(loss));
      element.style.setProperty("--row", row);
      return element;
    };
    const lastInRow = [];
    const dot = (entry) => {
      const at = shareOf(entry.loss);
      const free = lastInRow.findIndex((last) => at - last >= 1 / DOTS_SIDE_BY_SIDE);
      const row = free < 0 ? lastInRow.length : free;
      lastInRow[row] = at;
      return mark(entry, "dot", row);
    };
    const line = (entry, row) => {
      const label = h("span", {}, entry.name, " ", h("b", {}, numberText(entry.loss)));
      const element = fill(mark(entry, "line", row), label);
      element.classList.toggle("leftward", shareOf(entry.loss) > 0.62);
      return element;
    };
    const lines = entries.filter((entry) => !entry.place).map(line);
    const players = entries.filter((entry) => entry.place).sort((a, b) => a.loss - b.loss);
    const marks = new Set([...lines, ...players.map(dot)]);
    const staying = [...this.plot.children].filter((element) => marks.has(element));
    fill(this.plot, [...new Set([...staying, ...marks])]);
    this.plot.style.setProperty("--rows", Math.max(lastInRow.length, 1));
    this.plot.style.setProperty("--lines", lines.length);
    fill(
      this.axis,
      ticks.map((tick) => h("span", { style: `--at: ${shareOf(tick)}` }, numberText(tick))),
    );
    const nothing = h("span", {}, `Doing nothing loses ${numberText(idle)}`);
    fill(this.note, h("span", {}, "← Less loss is better"), nothing);
  }
}

// Round numbers, from below the least loss to above the largest.
function ticksAround(losses) {
  const least = Math.min(...losses);
  const most = Math.max(...losses);
  const span = Math.max(most - least, most / 5) || 5;
  const power = 10 ** Math.floor(Math.log10(span / 5));
  const step = power * [1, 2, 5, 10].find((factor) => 7 * factor * power >= span);
  const first = Math.max(Math.ceil(least / step) - 1, 0);
  const last = Math.floor(most / step) + 1;
  return Array.from({ length: last - first + 1 }, (_, index) => (first + index) * step);
}
