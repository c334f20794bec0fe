// Moving through the steps: buttons, slider, speed and keys.

import { fill, h, icon, iconButton } from "./dom.js";
import { ArrivalMarks } from "./marks.js";

export class Transport {
  constructor(board) {
    this.board = board;
    const manually = (move) => () => (this.pause(), move());
    this.first = iconButton("first", "First step", manually(() => board.clock.seek(0)));
    this.back = iconButton("back", "Step back", manually(() => board.clock.advance(-1)));
    this.player = iconButton("play", "Play", () => (board.clock.playing ? this.pause() : this.play()));
    this.player.classList.add("primary");
    this.forward = iconButton("forward", "Step forward", manually(() => board.clock.advance(1)));
    this.last = iconButton("last", "Last step", manually(() => board.clock.seek(board.clock.end)));
    const oninput = manually(() => board.clock.slide(this.slider.valueAsNumber));
    this.slider = h("input", { type: "range", min: 0, "aria-label": "Step", oninput });
    this.position = h("span", { class: "position" });
    const speeds = [0.5, 1, 2, 4, 16].map((speed) => h("option", { value: speed, selected: speed === 1 }, `${speed}×`));
    this.speed = h("select", { "aria-label": "Speed", title: "Speed" }, speeds);
    this.halves = h("input", { type: "checkbox", onchange: () => board.setHalves(this.halves.checked) });
    const buttons = h("div", { class: "buttons" }, this.first, this.back, this.player, this.forward, this.last);
    this.option = h("label");
    this.marks = new ArrivalMarks();
    const ruler = h("div", { class: "ruler" }, this.marks.element, this.slider);
    this.element = h("div", { class: "transport" }, buttons, ruler, this.position, this.speed, this.option);
  }

  rebuild() {
    const { timed } = this.board.graph;
    // A caption that grew would move the slider under the pointer.
    this.position.style.width = timed ? `${0.9 * this.board.clock.widestCaption}ch` : "";
    this.slider.setAttribute("aria-label", timed ? "Time" : "Step");
    this.option.title = timed ? "Show how soon the threatened nodes will be reached" : "Show defending and spreading apart, and mark the threatened nodes";
    fill(this.option, this.halves, timed ? "Threats" : "Half steps");
    this.marks.rebuild(this.board);
  }

  play() {
    this.label("pause", "Pause");
    this.board.clock.play(() => Number(this.speed.value));
  }

  pause() {
    this.board.clock.pause();
    this.label("play", "Play");
  }

  label(picture, text) {
    if (this.player.title === text) return;
    fill(this.player, icon(picture));
    this.player.title = this.player.ariaLabel = text;
  }

  buttonFor(key) {
    return { ArrowLeft: this.back, ArrowRight: this.forward, " ": this.player, Home: this.first, End: this.last }[key];
  }

  update() {
    const { clock, moment, halves } = this.board;
    const { end, caption } = clock;
    this.halves.checked = halves;
    Object.assign(this.slider, clock.slider);
    this.slider.style.setProperty("--filled", `${(100 * moment.at) / (end || 1)}%`);
    // Not `disabled`: a focused button that is disabled swallows the keys.
    for (const button of [this.first, this.back]) button.classList.toggle("idle", moment.at === 0);
    for (const button of [this.forward, this.last]) button.classList.toggle("idle", moment.at === end);
    fill(this.position, h("span", {}, caption.text), caption.note && h("small", {}, caption.note));
  }
}
