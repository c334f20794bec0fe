// The expected loss of the plan and of doing nothing, each over a histogram of its outcomes.

import { fill, h, numberText, percentText } from "./dom.js";
import { forDevice } from "./touch.js";

const NAMES = ["This plan", "Doing nothing"];
const ADVICE = "┃ this outcome · click a bar for another";

export class Odds {
  constructor(board) {
    this.board = board;
    this.count = h("span");
    this.axis = h("div", { class: "axis" });
    this.rows = NAMES.map((name, index) => new Histogram(this, name, index));
    const help = "The mean over many outcomes, with its standard error";
    const title = h("span", { title: help }, "Expected loss");
    const heading = h("div", { class: "heading" }, title, this.count);
    const parts = [heading, this.rows.map((row) => row.element), this.axis];
    this.element = h("section", { class: "odds", "aria-label": "Expected loss" }, ...parts);
  }

  rebuild() {
    const { chance } = this.board.scene;
    const [game] = this.board.games;
    this.element.hidden = !chance;
    if (!chance) return;
    const { odds, stale } = chance;
    this.odds = odds;
    this.element.classList.toggle("stale", stale);
    this.element.setAttribute("aria-busy", stale || !odds?.settled);
    this.count.textContent =
      odds && !stale ? `${numberText(odds.outcomes)} outcomes` : "measuring…";
    this.rows[0].show(odds, game.loss);
    this.rows[1].show(odds, game.unopposed.at(-1));
    this.say(null);
  }

  // Under the histograms: their scale, or what the bar under the pointer holds.
  say(words) {
    const { odds } = this;
    const most = odds && numberText(odds.barWidth * odds.histograms[0].counts.length);
    const texts = words ? [words] : odds ? ["0", forDevice(ADVICE), most] : ["\u00a0"];
    fill(
      this.axis,
      texts.map((text) => h("span", {}, text)),
    );
  }
}

class Histogram {
  constructor(panel, name, index) {
    Object.assign(this, { panel, name, index, bars: [] });
    this.figure = h("b", { class: "expected" });
    this.marker = h("div", { class: "marker" });
    const label = `${name}: the losses of the outcomes`;
    this.plot = h("div", { class: "histogram", role: "group", "aria-label": label });
    this.plot.addEventListener("pointerleave", () => panel.say(null));
    this.plot.addEventListener("keydown", (event) => this.moveFocus(event));
    const heading = h("div", { class: "figures" }, h("span", {}, name), this.figure);
    this.element = h("div", { class: index ? "row" : "row own" }, heading, this.plot);
  }

  // The bars stay from round to round, so that they can glide, and a press on one is not lost.
  show(odds, loss) {
    const { counts = [], text = "…", seeds } = odds?.histograms[this.index] ?? {};
    const highest = Math.max(...counts);
    this.seeds = seeds;
    this.figure.textContent = text;
    this.bars = counts.map((count, at) => {
      const bar = this.bars[at] ?? this.newBar(at);
      const span = [at, at + 1].map((edge) => numberText(edge * odds.barWidth)).join(" to under ");
      bar.ariaLabel = `Loss ${span}: ${percentText(count / odds.outcomes)} of outcomes`;
      bar.disabled = !count;
      bar.tabIndex = at === counts.indexOf(highest) ? 0 : -1;
      bar.firstChild.style.height = count ? `max(${(100 * count) / highest}%, 1.5px)` : "0";
      return bar;
    });
    const share = odds ? Math.min(loss / (odds.barWidth * counts.length), 1) : 0;
    this.marker.style.left = `${100 * share}%`;
    fill(this.plot, this.bars, odds && this.marker);
  }

  newBar(at) {
    const { board } = this.panel;
    // Another click on the same bar brings another outcome.
    const onclick = () => {
      const seeds = this.seeds[at];
      const next = seeds.indexOf(Number(board.games[0].outcome)) + 1;
      board.send({ type: "outcome", index: seeds[next % seeds.length] });
    };
    const describe = () => this.panel.say(bar.ariaLabel);
    const bar = h("button", { onclick, onpointermove: describe, onfocus: describe }, h("i"));
    return bar;
  }

  moveFocus(event) {
    const direction = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    const filled = this.bars.filter((bar) => !bar.disabled);
    if (direction) filled[filled.indexOf(event.target) + direction]?.focus();
  }
}
