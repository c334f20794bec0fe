// The names, best first, and those who are still playing.

import { fill, h, numberText } from "../board/dom.js";

export class Ranking {
  constructor(choose) {
    this.choose = choose;
    this.items = new Map();
    this.finished = h("ol", { class: "finished", "aria-label": "Losses, the least first" });
    this.playing = h("ul", { class: "playing", "aria-label": "Still playing" });
    this.element = h("div", { class: "ranking" }, this.finished, this.playing);
  }

  show({ entries, playing, chosen }, removing) {
    const largest = Math.max(...entries.map((entry) => entry.loss)) || 1;
    const known = this.items;
    this.items = new Map();
    // Each keeps its button, or a new result would take the focus and a press away.
    const itemOf = (key, disabled, ...parts) => {
      const item = known.get(key) ?? h("li", {}, h("button", { onclick: () => this.choose(key) }));
      this.items.set(key, item);
      Object.assign(fill(item.firstChild, parts), { disabled, ariaCurrent: key === chosen });
      return item;
    };
    const row = ({ key, name, loss, place, late }) => {
      const item = itemOf(
        key,
        removing && !place,
        h("small", { class: "place" }, place ?? "★"),
        h("bdi", {}, name),
        late && h("small", {}, "late"),
        h("b", {}, numberText(loss)),
      );
      item.className = place ? "player" : "rival";
      item.style.setProperty("--share", `${(100 * loss) / largest}%`);
      return item;
    };
    fill(this.finished, entries.map(row));
    fill(
      this.playing,
      playing.map(({ key, name }) => itemOf(key, !removing, h("bdi", {}, name))),
    );
    this.element.classList.toggle("removing", removing);
    this.element.classList.toggle("many", entries.length > 12);
    this.element.classList.toggle("very-many", entries.length > 40);
  }
}
