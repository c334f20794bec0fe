// The order, entry by entry: used, skipped or never reached. Only the entries in view exist.

import { DEFENDED, NEVER, countUpTo, justBefore, nodeName, stateAt } from "./data.js";
import { clamp, fill, h, timeText } from "./dom.js";
import { HOLD_MILLISECONDS, byFinger } from "./touch.js";

export class Strip {
  constructor(board) {
    this.board = board;
    this.track = h("div", { class: "track", role: "list", "aria-label": "Order" });
    this.scroller = h("div", { class: "scroller", tabindex: 0, role: "group", "aria-label": "Order of the firefighters", onscroll: () => this.render() }, this.track);
    const help = "Drag an entry to move it. Double-click one to send it to the front.";
    this.element = h("div", { class: "strip" }, h("span", { class: "heading", title: help }, "Order"), this.scroller);
    this.chips = new Map();
    [this.left, this.room] = [0, 0];
    new ResizeObserver(([{ contentRect }]) => ((this.room = contentRect.width), this.update())).observe(this.scroller);
    const onWheel = (event) => (this.scroller.scrollLeft += event.deltaY);
    this.scroller.addEventListener("wheel", onWheel, { passive: true });
    this.followPointer();
  }

  get game() {
    return this.board.games[0];
  }

  // Keep the entries that this step reads in view.
  update() {
    if (!this.game || !this.room) return;
    const { graph, moment } = this.board;
    const { order, readAt } = this.game;
    if (this.built !== order) {
      const lengths = Array.from(order.subarray(0, 200), (node) => nodeName(graph, node).length).sort((a, b) => a - b);
      this.pitch = clamp(22 + 7 * (lengths[Math.floor(0.8 * lengths.length)] ?? 0), 52, 120);
      this.track.style.width = order.length ? `${order.length * this.pitch}px` : "";
      this.chips.clear();
      fill(this.track, !order.length && h("span", { class: "empty", role: "listitem" }, "The order is empty, so nobody is defended."));
      this.built = order;
    }
    if (this.followed !== moment.at) {
      const [from, to] = [moment.step - 1, moment.step].map((at) => countUpTo(readAt, at) * this.pitch);
      if (from < this.left || to > this.left + this.room) this.scroller.scrollLeft = from - this.pitch;
      this.followed = moment.at;
    }
    this.render();
  }

  render() {
    if (this.built !== this.game?.order) return;
    const { order, readAt } = this.game;
    const { step } = this.board.moment;
    this.left = this.scroller.scrollLeft;
    const first = Math.max(Math.floor(this.left / this.pitch) - 2, 0);
    const end = Math.min(first + Math.ceil(this.room / this.pitch) + 4, order.length);
    for (const [index, chip] of this.chips) {
      if (index < first || index >= end) chip.remove(), this.chips.delete(index);
    }
    for (let index = first; index < end; index++) {
      if (!this.chips.has(index)) this.chips.set(index, this.track.appendChild(this.chip(index)));
      const { classList } = this.chips.get(index);
      classList.toggle("later", readAt[index] > step);
      classList.toggle("now", readAt[index] === step);
      classList.toggle("selected", order[index] === this.board.scene.selected);
    }
  }

  chip(index) {
    const { game, board } = this;
    const [node, step] = [game.order[index], game.readAt[index]];
    const name = nodeName(board.graph, node);
    let [kind, note, reason] = ["unread", "unused", "never reached: the game ends first"];
    const time = game.stepTimes[step];
    if (step < NEVER && game.defendedAt[node] === time) {
      [kind, note, reason] = ["used", board.graph.timed ? `at ${timeText(time, 3)}` : `step ${step}`, `defended at ${board.clock.name(time)}`];
    } else if (step < NEVER) {
      const state = stateAt(game, node, { spread: justBefore(time), defence: justBefore(time) });
      note = state & DEFENDED ? "taken" : board.graph.stateNames[state].toLowerCase();
      [kind, reason] = [`skipped state-${state}`, `skipped at ${board.clock.name(time)}: already ${board.graph.stateWords[state]}`];
    }
    const style = `left: ${index * this.pitch}px; width: ${this.pitch - 4}px`;
    const attributes = { class: `chip ${kind}`, role: "listitem", style, title: `${name}: ${reason}` };
    return h("div", attributes, h("b", {}, name), h("small", {}, note));
  }

  followPointer() {
    const { track, board } = this;
    const indexAt = (event) => Math.floor((event.clientX - track.getBoundingClientRect().left) / this.pitch);
    const moveTo = (index, to) => board.send({ type: "reorder", node: this.game.order[index], index: to });
    let held = null;
    track.addEventListener("pointerdown", (event) => {
      const index = indexAt(event);
      if (event.button !== 0 || !this.chips.has(index)) return;
      held = { index, chip: this.chips.get(index), start: event.clientX, dragged: false };
      track.setPointerCapture(event.pointerId);
      // A finger scrolls the strip, unless it first rests on an entry.
      held.loose = !byFinger(event);
      const lift = () => ((held.loose = true), held.chip.classList.add("held"));
      if (!held.loose) held.timer = setTimeout(lift, HOLD_MILLISECONDS);
    });
    track.addEventListener("touchmove", (event) => held?.loose && event.cancelable && event.preventDefault(), { passive: false });
    track.addEventListener("contextmenu", (event) => held?.timer && event.preventDefault());
    track.addEventListener("pointermove", (event) => {
      if (!held) return board.highlight(this.game.order[indexAt(event)] ?? null);
      held.dragged ||= held.loose && Math.abs(event.clientX - held.start) > 6;
      if (!held.dragged) return;
      const to = indexAt(event);
      held.chip.classList.add("held");
      for (const [index, chip] of this.chips) {
        const aside = this.pitch * (Number(index >= to && index < held.index) - Number(index <= to && index > held.index));
        chip.style.translate = `${chip === held.chip ? event.clientX - held.start : aside}px`;
      }
    });
    const release = (event) => {
      if (!held) return;
      clearTimeout(held.timer);
      held.chip.classList.remove("held");
      for (const chip of this.chips.values()) chip.style.translate = "";
      if (event.type === "pointerup" && held.dragged) moveTo(held.index, indexAt(event));
      else if (event.type === "pointerup") board.send({ type: "select", node: this.game.order[held.index] });
      held = null;
    };
    track.addEventListener("pointerup", release);
    track.addEventListener("pointercancel", release);
    track.addEventListener("pointerleave", () => board.highlight(null));
    track.addEventListener("dblclick", (event) => this.chips.has(indexAt(event)) && moveTo(indexAt(event), 0));
  }
}
