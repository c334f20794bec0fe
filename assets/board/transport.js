// Moving through the steps: buttons, slider, speed and keys.

import { defenceStep } from "./data.js";
import { fill, h, icon, iconButton } from "./dom.js";

const MILLISECONDS_PER_STEP = 900;

export class Transport {
  constructor(board) {
    this.board = board;
    const manually = (move) => () => (this.pause(), move());
    this.first = iconButton("first", "First step", manually(() => board.seek(0)));
    this.back = iconButton("back", "Step back", manually(() => this.advance(-1)));
    this.player = iconButton("play", "Play", () => (this.timer ? this.pause() : this.play()));
    this.player.classList.add("primary");
    this.forward = iconButton("forward", "Step forward", manually(() => this.advance(1)));
    this.last = iconButton("last", "Last step", manually(() => board.seek(Infinity)));
    const oninput = manually(() => board.seek(this.slider.valueAsNumber * this.stride));
    this.slider = h("input", { type: "range", min: 0, "aria-label": "Step", oninput });
    this.position = h("span", { class: "position", role: "status" });
    const speeds = [0.5, 1, 2, 4, 16].map((speed) => h("option", { value: speed, selected: speed === 1 }, `${speed}×`));
    this.speed = h("select", { "aria-label": "Speed", title: "Speed" }, speeds);
    this.halves = h("input", { type: "checkbox", onchange: () => board.setHalves(this.halves.checked) });
    const help = "Show defending and spreading apart, and mark the threatened nodes";
    const buttons = h("div", { class: "buttons" }, this.first, this.back, this.player, this.forward, this.last);
    const halves = h("label", { title: help }, this.halves, "Half steps");
    this.element = h("div", { class: "transport" }, buttons, this.slider, this.position, this.speed, halves);
  }

  get stride() {
    return this.board.halves ? 1 : 2;
  }

  advance(direction) {
    this.board.seek(this.board.frame + direction * this.stride);
  }

  play() {
    const atEnd = () => this.board.frame >= this.board.lastFrame;
    const wait = () => (MILLISECONDS_PER_STEP / this.speed.value) * (this.board.halves ? 0.75 : 1);
    const tick = (move) => {
      move();
      if (atEnd()) return this.pause();
      this.timer = setTimeout(() => tick(() => this.advance(1)), wait());
    };
    this.label("pause", "Pause");
    tick(() => (atEnd() ? this.board.seek(0) : this.advance(1)));
  }

  pause() {
    clearTimeout(this.timer);
    this.timer = null;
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
    const { frame, lastFrame, halves } = this.board;
    this.halves.checked = halves;
    this.slider.max = lastFrame / this.stride;
    this.slider.value = frame / this.stride;
    this.slider.style.setProperty("--filled", `${(100 * frame) / (lastFrame || 1)}%`);
    // Not `disabled`: a focused button that is disabled swallows the keys.
    for (const button of [this.first, this.back]) button.classList.toggle("idle", frame === 0);
    for (const button of [this.forward, this.last]) button.classList.toggle("idle", frame === lastFrame);
    const phase = halves && frame > 0 && h("small", {}, frame % 2 ? "defend" : "spread");
    fill(this.position, h("span", {}, `Step ${defenceStep(frame)} of ${lastFrame / 2}`), phase);
  }
}
