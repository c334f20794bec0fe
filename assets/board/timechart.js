// A small stacked chart over the steps, with a cursor that follows the frame and can be dragged.

import { countUpTo } from "./data.js";
import { clamp, fill, h } from "./dom.js";

const MOST_POINTS = 240;
const BANDS_HELP = "The darker band holds half of the outcomes, and the lighter one nine in ten";

// On the line through the points, and level after the last.
function between(times, values, time) {
  const next = countUpTo(times, time);
  if (next === times.length) return values.at(-1);
  const share = (time - times[next - 1]) / (times[next] - times[next - 1]);
  return values[next - 1] + share * (values[next] - values[next - 1]);
}

export class TimeChart {
  constructor(board, title) {
    this.board = board;
    this.drawing = h("svg", { viewBox: "0 0 100 100", preserveAspectRatio: "none" });
    this.cursor = h("div", { class: "cursor" });
    this.top = h("span");
    this.axis = h("div", { class: "axis" });
    const plot = h("div", { class: "plot" }, this.drawing, this.cursor);
    const seek = (event) => {
      const box = plot.getBoundingClientRect();
      if (event.buttons === 1) board.clock.seek(((event.clientX - box.left) / box.width) * this.span * this.unit);
    };
    plot.addEventListener("pointerdown", seek);
    plot.addEventListener("pointermove", seek);
    const heading = h("div", { class: "heading" }, h("span", {}, title), this.top);
    this.element = h("div", { class: "chart", role: "img", "aria-label": title }, heading, plot, this.axis);
  }

  // `layers` are stacked from the bottom; each has a colour and a value for each step.
  draw({ layers, steps, span, unit, endLabel, highest, topLabel, reference, bands }) {
    this.unit = unit;
    this.span = Math.max(span, 1);
    const sample = (last) => {
      const count = Math.min(last, MOST_POINTS);
      return Array.from({ length: count + 1 }, (_, index) => Math.round((index * last) / (count || 1)));
    };
    const line = (at, valueOf) => at.map((step) => `${(100 * step) / this.span},${100 - (100 * valueOf(step)) / (highest || 1)}`);
    // A game that goes on is drawn half a step ahead, or its start would have no width.
    const at = [...sample(steps), ...(steps < this.span ? [steps + 0.5] : [])];
    const stacked = (count) => (step) => layers.slice(0, count).reduce((sum, layer) => sum + layer.valueOf(Math.floor(step)), 0);
    const areas = layers.map((layer, index) => {
      const outline = [...line(at, stacked(index + 1)), ...line(at, stacked(index)).reverse()];
      return h("path", { d: `M${outline.join("L")}Z`, fill: layer.colour });
    });
    const dashes = reference && h("path", { class: "reference", d: `M${line(sample(this.span), reference).join("L")}` });
    const band = (kind, low, high) => {
      const places = sample(this.span);
      const along = (values) => line(places, (step) => between(bands.times, values, step * unit));
      return h("path", { class: kind, d: `M${[...along(bands.rows[high]), ...along(bands.rows[low]).reverse()].join("L")}Z` });
    };
    fill(this.drawing, areas, bands && [band("band", 0, 3), band("band inner", 1, 2)], dashes);
    this.top.textContent = topLabel;
    fill(this.axis, h("span", {}, "start"), bands && h("span", { title: BANDS_HELP }, bands.label), h("span", {}, endLabel));
  }

  update() {
    this.cursor.style.left = `${clamp((100 * this.board.moment.at) / (this.span * this.unit), 0, 100)}%`;
  }
}
