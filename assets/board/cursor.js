// The graph by keyboard: a cursor on a node. A pointer cannot focus it, so it shows only to
// those who come by Tab or by its key.

import { ARROWS, nodeNearest, nodeTowards } from "./arrows.js";
import { worldPoint } from "./camera.js";
import { clamp, fill, h } from "./dom.js";
import { neighboursOf, nodeWords, spokenSentences } from "./spoken.js";
import { threatenedNodes } from "./threatened.js";

const ZOOM_KEYS = { "+": 1.5, "=": 1.5, "-": 1 / 1.5 };
const RESTING_MILLISECONDS = 120;
const ROOM_AROUND_CURSOR = 80;

export class Cursor {
  constructor(board, announcer) {
    Object.assign(this, { board, announcer, pane: board.panes[0], node: null, active: false });
    this.ring = h("div", { class: "node-cursor" });
    this.keys = h("div", { class: "key-line", id: "key-line" });
    // As an application, it gets the arrows and letters that a screen reader would keep.
    const role = { role: "application", "aria-label": "Graph", "aria-describedby": "key-line" };
    const onfocus = () => this.enter();
    const onblur = () => this.leave();
    this.element = h(
      "div",
      { class: "keyboard", tabindex: 0, ...role, onfocus, onblur },
      this.ring,
      this.keys,
    );
  }

  // The node for the tooltip, which makes way whenever the game moves on.
  get explained() {
    return this.active && this.movedAt === this.board.moment.at ? this.node : null;
  }

  enter() {
    this.active = true;
    this.node = this.board.scene.selected ?? this.node;
    this.update();
    this.moveTo(this.node, this.board.scene.threats && this.board.scene.bar?.text);
  }

  leave() {
    this.active = false;
    clearTimeout(this.resting);
    this.pane.describe(null);
  }

  update() {
    const { graph, games } = this.board;
    // An edit keeps the drawing, and may remove nodes.
    if (graph !== this.graph) {
      const kept = graph.drawing === this.graph?.drawing && this.node != null;
      const node = kept ? graph.ids.indexOf(this.graph.ids[this.node]) : -1;
      Object.assign(this, { graph, node: node < 0 ? null : node, tour: null });
    }
    if (!this.active) return;
    if (!this.isDrawn(this.node)) {
      const { pane } = this;
      const first = threatenedNodes(this.board, games[0]).find((node) => this.isDrawn(node));
      this.node = first ?? nodeNearest(pane.places(), [pane.width / 2, pane.height / 2]);
    }
    this.showKeys();
  }

  isDrawn(node) {
    return node != null && Number.isFinite(this.pane.places().x[node]);
  }

  showKeys() {
    const { scene, games } = this.board;
    const actions = (scene.bar?.actions ?? []).filter(({ keys }) => keys[0]?.length === 1);
    const keys = [
      ["Arrows", "move"],
      !scene.overlay && ["T", "threatened"],
      ["N", "neighbours"],
      games[0].marks.lit.length > 0 && ["L", "lit up"],
      ["Enter", scene.threats ? "defend" : "choose"],
      ...actions.map(({ keys, label }) => [
        keys[0].trim().toUpperCase() || "Space",
        label.toLowerCase(),
      ]),
      scene.transport && ["Shift+←→", "step"],
      ["+ − 0", "zoom"],
    ].filter(Boolean);
    if (keys.join() === this.listed) return;
    this.listed = keys.join();
    fill(
      this.keys,
      keys.map(([key, words]) => [h("span", {}, h("kbd", {}, key), ` ${words}`), " "]),
    );
  }

  // What a key does here, if anything. With Shift, the arrows are left to step through the game.
  actionFor({ key, shiftKey, ctrlKey, metaKey }) {
    if (ctrlKey || metaKey) return null;
    const { board, pane, node } = this;
    if (key in ARROWS)
      return !shiftKey && (() => this.moveTo(nodeTowards(pane.places(), node, ARROWS[key])));
    if (key in ZOOM_KEYS) return () => this.zoom(ZOOM_KEYS[key]);
    const way = shiftKey ? -1 : 1;
    const [game] = board.games;
    return {
      t: !board.scene.overlay && (() => this.visitThreatened(way)),
      l: () => this.goRound(game.marks.lit, way, "No node is lit up."),
      n: () => this.visitNeighbour(way),
      0: () => this.fit(),
      enter: () => this.choose(),
      escape: () => board.element.focus(),
    }[key.toLowerCase()];
  }

  goRound(candidates, way, otherwise) {
    const nodes = candidates.filter((node) => this.isDrawn(node));
    if (!nodes.length) return this.announcer.say(otherwise);
    const at = nodes.indexOf(this.node);
    const next = at < 0 && way > 0 ? 0 : (Math.max(at, 0) + way + nodes.length) % nodes.length;
    this.moveTo(nodes[next], `${next + 1} of ${nodes.length}`);
  }

  visitThreatened(way) {
    const nodes = threatenedNodes(this.board, this.board.games[0]);
    this.goRound(nodes, way, "No untouched node is threatened.");
  }

  // Round the neighbours of the node where it began, until the cursor is moved otherwise.
  visitNeighbour(way) {
    const tour = this.tour ?? Object.values(neighboursOf(this.graph, this.node)).flat();
    this.goRound(tour, way, "It has no neighbours.");
    this.tour = tour;
  }

  moveTo(node, remark) {
    const { board } = this;
    Object.assign(this, { node, tour: null, movedAt: board.moment.at });
    board.highlight(null);
    this.keepInView();
    board.repaint();
    // A key that is held down passes nodes faster than they can be read.
    clearTimeout(this.resting);
    const describe = () =>
      this.announcer.say(spokenSentences([nodeWords(board, this.node), remark]));
    this.resting = setTimeout(describe, RESTING_MILLISECONDS);
  }

  get point() {
    const { x, y } = this.pane.places();
    return [x[this.node], y[this.node]];
  }

  keepInView() {
    const { board, pane, point } = this;
    const [right, down] = [pane.width, pane.height].map((side, axis) => {
      const room = board.camera.zoom > 1 ? Math.min(ROOM_AROUND_CURSOR, side / 4) : 0;
      return clamp(point[axis], room, side - room) - point[axis];
    });
    if (!right && !down) return;
    board.camera.pan(pane.places().view, right, down);
    board.moved();
  }

  zoom(factor) {
    this.board.camera.zoomAbout(worldPoint(this.pane.places().view, this.point), factor);
    this.board.moved();
    this.keepInView();
  }

  fit() {
    this.board.camera.frame(this.board.drawn);
    this.board.moved();
  }

  choose() {
    const point = worldPoint(this.pane.places().view, this.point);
    Object.assign(this, { tour: null, movedAt: null });
    this.board.repaint();
    this.announcer.expectAnswer();
    this.board.send({ type: "click", node: this.node, point });
  }

  // After each painting. The line of keys makes way for the cursor.
  place({ x, y, size, pitch, height }) {
    const { node, ring, keys } = this;
    const side = `${Math.max(pitch ? pitch + 6 : 1.5 * size[node] + 18, 16)}px`;
    Object.assign(ring.style, {
      left: `${x[node]}px`,
      top: `${y[node]}px`,
      width: side,
      height: side,
    });
    ring.classList.toggle("cell", Boolean(pitch));
    keys.classList.toggle("above", y[node] > height - keys.offsetHeight - ROOM_AROUND_CURSOR);
  }
}
