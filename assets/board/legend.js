// What the shapes mean, with the counts of the frame on show.

import { BOTH, BURNING, DEFENDED, UNTOUCHED, countsAt } from "./data.js";
import { fill, h, numberText } from "./dom.js";
import { isochroneSwatch } from "./isochrones.js";
import { cellSwatch } from "./map.js";
import { drawHalo, drawIdle, drawKind, drawShape, drawState, drawThreat, stateSwatch, swatch } from "./shapes.js";
import { urgentSwatch } from "./threats.js";
import { failureSwatch } from "./tries.js";
import { wayEntries } from "./ways.js";

export class Legend {
  constructor(board) {
    this.board = board;
    this.element = h("div", { class: "legend", role: "group", "aria-label": "Legend" });
  }

  rebuild() {
    const { graph, look, scene, games, showsThreats } = this.board;
    const entry = (picture, ...text) => h("span", { class: "entry" }, picture, ...text);
    if (scene.overlay?.ramp.length) {
      this.counts = null;
      return fill(this.element, this.board.risk.legend());
    }
    if (scene.overlay) {
      const kinds = scene.overlay.kinds.filter((kind) => kind.count);
      const picture = (kind) => swatch((c, x, y) => drawKind(c, look, kind, x, y, 14));
      this.counts = null;
      const entries = kinds.map((kind) => entry(picture(kind), kind.label, h("b", {}, numberText(kind.count))));
      return fill(this.element, h("span", { class: "entry heading" }, scene.overlay.title), entries);
    }
    this.counts = graph.stateNames.map((_, state) => h("b", { "data-state": state }));
    const onUntouched = (draw) => swatch((c, x, y) => (draw(c, x, y), drawState(c, look, UNTOUCHED, x, y, 9)));
    const idle = swatch((c, x, y) => (drawState(c, look, DEFENDED, x - 1, y + 1, 13), drawIdle(c, look, x - 1, y + 1, 13)));
    this.idle = entry(idle, graph.random ? "Saves nothing this time" : "Saves nothing");
    const [first] = graph.present;
    const listed = graph.present.reduce((flags, element) => flags | (BURNING << element), DEFENDED);
    const stateEntry = (name, state) => {
      const picture = graph.cells && state !== DEFENDED ? cellSwatch(look, state) : stateSwatch(look, state);
      return Object.assign(entry(picture, h("span", { class: "name" }, name), this.counts[state]), { hidden: (state & ~listed) > 0 });
    };
    const states = graph.stateNames.map(stateEntry);
    this.counts.push(h("b", { class: "lost" }));
    // Counts that change with every frame must not move the entries about.
    for (const count of graph.timed && scene.transport ? this.counts : []) count.style.minWidth = `${games.length * String(graph.ids.length).length}ch`;
    const urgent = graph.cells ? cellSwatch(look, UNTOUCHED, first ? look.flood : look.fire) : urgentSwatch(look, first);
    const lit = graph.cells ? cellSwatch(look, UNTOUCHED, look.accent) : onUntouched((c, x, y) => drawHalo(c, look, x, y, 8));
    fill(
      this.element,
      states,
      graph.delay != null && entry(stateSwatch(look, DEFENDED | (BURNING << first)), "Defended, but lost", this.counts[5]),
      showsThreats && !graph.cells && entry(onUntouched((c, x, y) => drawThreat(c, look, graph.present.length > 1 ? BOTH : BURNING << graph.present[0], x, y, 10)), "Threatened"),
      showsThreats && graph.timed && Object.assign(entry(urgent, "Last chance"), { title: `${graph.random ? "May be reached" : "Reached"} before the next firefighters arrive` }),
      graph.random && entry(failureSwatch(look, first), "Failed try"),
      this.idle,
      scene.litLabel && games.some((game) => game.marks.lit.length) && entry(lit, scene.litLabel),
      graph.cells?.stakes.some(Boolean) && entry(swatch((c, x, y) => drawShape(c, UNTOUCHED, x, y, 10, look.faintText)), "Costly"),
      graph.cells ? entry(isochroneSwatch(look), "Equal time") : wayEntries(graph, look).map((parts) => entry(...parts)),
    );
  }

  update() {
    if (!this.counts) return;
    const { graph, games, moment } = this.board;
    const counts = games.map((game) => countsAt(game, moment));
    this.counts.forEach((cell, state) => (cell.textContent = counts.map((row) => numberText(row[state])).join(" | ")));
    this.idle.hidden = !games.some((game) => game.marks.idle.some((node) => graph.timed || game.defendedAt[node] <= moment.defence));
  }
}
