// The board: graph, legend, transport, order strip and score. Steps never wait for the server.

import { Camera } from "./camera.js";
import { decode } from "./data.js";
import { buttonKeeper, clamp, fill, h, iconButton } from "./dom.js";
import { ExcerptSwitch, drawnPart, glideShare } from "./excerpt.js";
import { Fit } from "./fit.js";
import { followKeys } from "./keys.js";
import { Legend } from "./legend.js";
import { Pane } from "./pane.js";
import { RiskControls } from "./risk.js";
import { Side } from "./side.js";
import { StepClock } from "./steps.js";
import { Strip } from "./strip.js";
import { TimeClock } from "./times.js";
import { forDevice, showTitlesOnTouch } from "./touch.js";
import { Transport } from "./transport.js";

const ANIMATION_MILLISECONDS = 320;
const MOST_ANIMATED = 600;
const PARTS = ["look", "graph", "excerpt", "games", "scene", "position"];

class Board {
  constructor(model) {
    Object.assign(this, { model, received: {}, games: [], followers: [], halves: false, progress: 1, cue: 0, hovered: null });
    this.send = (message) => {
      this.tellStep();
      model.send_msg({ ...message, graph: this.graph.serial });
    };
    this.camera = new Camera();
    this.clocks = { steps: new StepClock(this), times: new TimeClock(this) };
    this.clock = this.clocks.steps;
    this.panes = [new Pane(this, 0), new Pane(this, 1)];
    [this.legend, this.transport] = [new Legend(this), new Transport(this)];
    [this.strip, this.side] = [new Strip(this), new Side(this)];
    this.risk = new RiskControls(this);
    this.reach = new ExcerptSwitch(this);
    this.title = h("div", { class: "title" });
    this.bar = h("div", { class: "actionbar" });
    this.prompt = h("div", { class: "prompt" });
    this.buttonFor = buttonKeeper(this.send);
    const zoom = (factor) => () => (this.camera.zoomAbout([this.camera.x, this.camera.y], factor), this.moved());
    const fit = () => (this.camera.frame(this.drawn), this.moved());
    const zooms = [iconButton("minus", "Zoom out", zoom(1 / 1.5)), iconButton("plus", "Zoom in", zoom(1.5)), iconButton("fit", "Fit to view", fit)];
    zooms.forEach((button, index) => button.classList.add(index < 2 ? "zoom" : "refit"));
    const header = h("header", {}, this.title, this.risk.element, h("div", { class: "buttons" }, this.reach.icon, zooms));
    const panes = h("div", { class: "panes" }, this.panes.map((pane) => pane.element));
    const stage = h("div", { class: "stage" }, header, panes, this.legend.element, this.reach.line, this.bar, this.transport.element, this.strip.element);
    this.element = h("div", { class: "frame", tabindex: -1, hidden: true }, stage, this.side.element);
    this.fit = new Fit(this);
    showTitlesOnTouch(this.element);
  }

  get showsThreats() {
    return !this.scene.overlay && (this.scene.threats || (this.halves && this.scene.transport));
  }

  // The parts arrive one by one; they are taken only once they describe the same graph.
  receive() {
    const fresh = PARTS.filter((name) => this.model[name] !== this.received[name]);
    const next = { ...this, ...Object.fromEntries(fresh.map((name) => [name, decode(this.model[name])])) };
    if (!fresh.length || !next.scene || next.scene.serials.join() !== [next.graph, next.excerpt, ...next.games].map((part) => part?.serial).join()) return;
    const [before, selected] = [this.graph, this.scene?.selected];
    for (const name of fresh) [this[name], this.received[name]] = [next[name], this.model[name]];
    this.games.forEach((game, index) => Object.assign(game, this.scene.panes[index]));
    if (this.graph !== before || fresh.includes("excerpt")) this.place(before);
    if (this.graph !== before) this.strip.built = null;
    const position = fresh.includes("position") ? this.position : null;
    if (position) [this.halves, this.untold] = [position.halves, false];
    if (position || !this.scene.transport) this.transport.pause();
    this.clock = this.graph.timed ? this.clocks.times : this.clocks.steps;
    const animated = this.clock.take(position, this.graph === before);
    if (this.scene.selected != null && this.scene.selected !== selected) this.bringIntoView(this.scene.selected);
    this.rebuild();
    this.show(animated);
    if (this.scene.cue > this.cue) this.playOnCue();
  }

  // `drawn` is the graph as it is on show: whole, or an excerpt with places of its own.
  place(before) {
    const was = this.drawn;
    this.drawn = drawnPart(this.graph, this.excerpt);
    const moves = Boolean(was?.movedUp || this.drawn.movedUp);
    const glides = moves && this.graph === before && !this.graph.cells;
    for (const pane of this.panes) [pane.glidesFrom, pane.placed] = [glides ? pane.placed : null, null];
    if (moves || this.graph.drawing !== before?.drawing) this.camera.frame(this.drawn);
    [this.glidedAt, this.glide, this.hovered] = [glides ? performance.now() : -Infinity, glides ? 0 : 1, null];
  }

  playOnCue() {
    this.cue = this.scene.cue;
    this.transport.pause();
    this.transport.play();
  }

  rebuild() {
    const { graph, look, scene } = this;
    for (const [name, colour] of Object.entries(look.variables)) this.element.style.setProperty(`--${name}`, colour);
    this.element.hidden = false;
    this.element.style.colorScheme = look.dark ? "dark" : "light";
    this.title.classList.toggle("general", Boolean(graph.ways));
    fill(this.title, h("h2", { title: graph.name }, graph.name), h("span", { title: graph.facts }, graph.facts.replaceAll(" · ", "\u00a0· ")));
    for (const part of ["transport", "strip", "side"]) this[part].element.hidden = !scene[part];
    this.bar.hidden = !scene.bar;
    if (scene.bar) {
      const { text, pips, actions } = scene.bar;
      const marks = pips.map((placed) => h("i", { class: placed ? "pip placed" : "pip" }));
      fill(this.prompt, marks.length > 0 && h("span", { class: "pips" }, marks), forDevice(text));
      fill(this.bar, text && this.prompt, actions.map(this.buttonFor));
    }
    this.risk.rebuild();
    this.reach.rebuild();
    this.legend.rebuild();
    this.transport.rebuild();
    this.side.rebuild();
    this.fit.update();
  }

  setHalves(halves) {
    this.halves = halves;
    this.clock.take(null, true);
    this.legend.rebuild();
    this.show(false);
    this.tellStepSoon();
  }

  tellStepSoon(milliseconds = 60) {
    if (!this.untold) setTimeout(() => this.tellStep(), milliseconds);
    this.untold = true;
  }

  tellStep() {
    const { frame, time } = this.clock;
    if (this.untold) this.model.send_msg({ type: "step", frame, time, halves: this.halves, graph: this.graph.serial });
    this.untold = false;
  }

  show(animated) {
    this.moment = this.clock.moment;
    const lively = animated && this.graph.ids.length <= MOST_ANIMATED && !matchMedia("(prefers-reduced-motion)").matches;
    this.animatedFrom = lively ? performance.now() : -Infinity;
    if (this.scene.strip) this.strip.update();
    for (const part of [this.legend, this.transport, this.side, ...this.followers]) part.update();
    this.repaint();
  }

  repaint() {
    this.request ??= requestAnimationFrame(() => {
      this.request = null;
      this.element.classList.toggle("moved", this.camera.hasMoved);
      const elapsed = clamp((performance.now() - this.animatedFrom) / ANIMATION_MILLISECONDS, 0, 1);
      this.progress = 1 - (1 - elapsed) ** 2;
      if (this.glide < 1) for (const pane of this.panes) pane.placed = null;
      this.glide = glideShare(performance.now() - this.glidedAt);
      for (const pane of this.panes) pane.paint();
      if (elapsed < 1 || this.glide < 1) this.repaint();
    });
  }

  moved() {
    for (const pane of this.panes) pane.placed = null;
    clearTimeout(this.moving);
    this.moving = setTimeout(() => ((this.moving = null), this.repaint()), 150);
    this.repaint();
  }

  bringIntoView(node) {
    if (this.camera.zoom <= 1 || this.panes[0].places().visible.includes(node)) return;
    [this.camera.x, this.camera.y] = [this.drawn.x[node], this.drawn.y[node]];
    this.moved();
  }

  highlight(node) {
    if (node === this.hovered) return;
    this.hovered = node;
    this.repaint();
  }
}

export function render({ model }) {
  const board = new Board(model);
  const listening = new AbortController();
  const options = { capture: true, signal: listening.signal };
  followKeys(board, listening.signal);
  document.fonts.addEventListener("loadingdone", () => board.repaint(), options);
  model.on(PARTS, () => queueMicrotask(() => board.receive()));
  model.on("remove", () => (listening.abort(), board.transport.pause()));
  board.receive();
  return board.element;
}
