// Only what the game reaches: the switch, and the graph as it is then drawn. excerpt.py chooses
// the nodes and their places. On the screen, a hidden node is at NaN.

import { clamp, fill, h, icon, numberText } from "./dom.js";

const FEWEST_NODES_FOR_WORDS = 350;
const MOVING_UP_MILLISECONDS = 450;
const OFFER = "Only what the game reaches";

// A small graph gets an icon beside the zoom buttons, and a large one the offer in words. The line
// under the legend also says what the places mean, and what is left out.
export class ExcerptSwitch {
  constructor(board) {
    this.board = board;
    const onclick = () => {
      board.send({ type: "part", name: board.excerpt.note ? "whole" : "reached" });
    };
    const button = (classes, ...text) =>
      h(
        "button",
        { class: classes, title: OFFER, "aria-label": OFFER, onclick },
        icon("reach"),
        text,
      );
    this.icon = button("round reach");
    this.words = button("reach worded", OFFER);
    this.layout = h("span");
    this.leftOut = h("span", { class: "left-out" });
    this.line = h("div", { class: "place-notes" }, this.layout, this.leftOut, this.words);
  }

  rebuild() {
    const { graph, scene, excerpt, games } = this.board;
    const isLarge = graph.ids.length >= FEWEST_NODES_FOR_WORDS;
    this.icon.hidden = scene.whole || isLarge;
    this.words.hidden = scene.whole || !isLarge;
    for (const button of [this.icon, this.words]) {
      button.setAttribute("aria-pressed", Boolean(excerpt.note));
    }
    const isHidden = (node) => excerpt.shown && !excerpt.shown[node];
    const lit = new Set(games.flatMap((game) => game.marks.lit.filter(isHidden))).size;
    const note = lit ? `${excerpt.note} (${numberText(lit)} lit up)` : (excerpt.note ?? "");
    if (this.leftOut.textContent !== note) this.leftOut.textContent = note;
    fill(this.layout, graph.layoutNote);
    this.leftOut.title = note;
    // An edit may end what the rings mean, and the graph must not move when the line goes.
    this.line.hidden = scene.draggable || (this.words.hidden && !note && !graph.layoutNote);
  }
}

export function drawnPart(graph, { shown, still, places, stubs }) {
  if (!shown) return graph;
  const { edges } = graph;
  const shownEdges = edges.filter((node, at) => shown[node] && shown[edges[at ^ 1]]);
  return { ...graph, ...places, shown, shownEdges, stubs, movedUp: !still };
}

export function drawStubs(context, { nodes, angles }, { x, y, size }) {
  context.globalAlpha = clamp(Math.sqrt(300 / nodes.length), 0.4, 1);
  nodes.forEach((node, at) => {
    const length = 0.9 * (size[node] + 1);
    context.beginPath();
    context.moveTo(x[node], y[node]);
    context.lineTo(
      x[node] + length * Math.cos(angles[at]),
      y[node] - length * Math.sin(angles[at]),
    );
    context.stroke();
  });
}

// How far the nodes have come on the way to their new places.
export function glideShare(milliseconds) {
  if (matchMedia("(prefers-reduced-motion)").matches) return 1;
  const elapsed = clamp(milliseconds / MOVING_UP_MILLISECONDS, 0, 1);
  return elapsed * elapsed * (3 - 2 * elapsed);
}

export function partWay(from, to, share) {
  if (!from || share === 1) return to;
  const between = (name) =>
    to[name].map((value, node) =>
      Number.isNaN(from.x[node]) ? value : value + (1 - share) * (from[name][node] - value),
    );
  return { ...to, x: between("x"), y: between("y"), size: between("size") };
}
