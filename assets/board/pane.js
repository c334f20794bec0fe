// One game's canvas, with its caption and tooltip.

import { DEFENDED, lossesAt, nodeName, stateAt } from "./data.js";
import { capitalised, clamp, fill, h, numberText } from "./dom.js";
import { EdgeLayer } from "./edges.js";
import { partWay } from "./excerpt.js";
import { Ground } from "./ground.js";
import { cellAt, paintMap } from "./map.js";
import { paintGame, placeNodes } from "./painter.js";
import { followPointer } from "./pointer.js";
import { chanceRow, edgeRows, exitsRow, outlookRow, shareRows } from "./tooltip.js";
import { arrivalTime } from "./tries.js";
import { edgeAt } from "./ways.js";

const MOST_HOVERED_EDGES = 50000;

export class Pane {
  constructor(board, index) {
    Object.assign(this, { board, index, width: 0, height: 0 });
    this.canvas = h("canvas", { class: "graph", role: "img" });
    this.caption = h("div", { class: "caption" });
    this.tooltip = h("div", { class: "tooltip", role: "tooltip", hidden: true });
    const surface = h("div", { class: "surface" }, this.canvas, this.tooltip);
    this.element = h("div", { class: "pane" }, this.caption, surface);
    this.edges = new EdgeLayer(() => board.repaint());
    this.ground = new Ground();
    // For scripts that drive the page as a user would.
    this.canvas.pointOf = (id) => ["x", "y"].map((axis) => this.places()[axis][board.graph.ids.indexOf(id)]);
    followPointer(this, board);
    new ResizeObserver(([{ contentRect }]) => {
      [this.width, this.height] = [contentRect.width, contentRect.height];
      this.placed = null;
      this.paint();
    }).observe(surface);
  }

  get game() {
    return this.board.games[this.index];
  }

  carry(cursor) {
    this.cursor = cursor;
    this.canvas.after(cursor.element);
  }

  places() {
    const { drawn, camera, glide } = this.board;
    return (this.placed ??= partWay(this.glidesFrom, placeNodes(drawn, camera, this.width, this.height), glide));
  }

  paint() {
    const { board, canvas, game, width, height } = this;
    this.element.hidden = !game;
    if (!game || !width || !height) return;
    const [fire, flood] = lossesAt(board.graph, game, board.moment);
    this.caption.hidden = !game.title;
    fill(this.caption, h("span", { class: "name" }, game.title), board.games.length > 1 && h("span", {}, h("b", {}, `loss ${numberText(fire + flood)}`), board.moment.spread < game.end && `, ends at ${numberText(game.loss)}`));
    canvas.setAttribute("aria-label", `The graph of ${board.graph.name}`);
    const pixels = [width, height].map((side) => Math.round(side * devicePixelRatio));
    if (canvas.width !== pixels[0] || canvas.height !== pixels[1]) [canvas.width, canvas.height] = pixels;
    const context = canvas.getContext("2d");
    context.setTransform(pixels[0] / width, 0, 0, pixels[1] / height, 0, 0);
    context.clearRect(0, 0, width, height);
    const places = this.places();
    const paintEdges = () => this.edges.paintOn(context, board, places, board.moving);
    context.lineJoin = context.lineCap = "round";
    if (board.graph.cells) paintMap(context, board, game, places, this.ground);
    else paintGame(context, board, game, places, paintEdges);
    if (this.cursor?.active) this.cursor.place(places);
    const keyed = this.cursor?.explained;
    if ((keyed != null || !this.tooltip.hidden) && this.hoveredEdgeOf !== board.graph) this.describe(board.hovered ?? keyed);
  }

  nodeAt([left, top]) {
    if (this.board.graph.cells) return cellAt(this.board.graph, this.places(), [left, top]);
    const { x, y, size, visible } = this.places();
    let [found, nearest] = [null, Infinity];
    for (const node of visible) {
      const away = Math.hypot(x[node] - left, y[node] - top);
      if (away < nearest && away <= 0.6 * size[node] + 5) [found, nearest] = [node, away];
    }
    return found;
  }

  hover(node, point) {
    this.canvas.style.cursor = node == null ? "" : "pointer";
    this.describe(node);
    this.board.highlight(node);
    this.describeEdge(node == null ? point : null);
  }

  describeEdge(point) {
    const { graph } = this.board;
    const hoverable = point && graph.ways && !graph.cells && graph.edges.length <= 2 * MOST_HOVERED_EDGES;
    const found = hoverable && edgeAt(graph, this.places(), point);
    this.hoveredEdgeOf = found ? graph : null;
    if (!found) return;
    this.tooltip.hidden = false;
    fill(this.tooltip, edgeRows(this.board, this.game, found.edge));
    this.placeTooltip(found.x, found.y, 16);
  }

  describe(node) {
    const { tooltip } = this;
    tooltip.hidden = node == null || node >= this.board.graph.ids.length || Number.isNaN(this.places().x[node]);
    if (tooltip.hidden) return;
    fill(tooltip, this.rowsOf(node));
    const { x, y, size } = this.places();
    this.placeTooltip(x[node], y[node], 0.75 * size[node] + 10);
  }

  rowsOf(node) {
    const { game } = this;
    const { graph, clock, moment, scene } = this.board;
    const when = (step) => (step === 0 ? "from the start" : `at ${clock.name(step)}`);
    const risks = scene.overlay?.ramp.length > 0;
    const known = (step) => step < Infinity && !risks && (scene.pinned == null || step <= moment.spread);
    const state = stateAt(game, node, moment);
    const elementRow = (element) => {
      const arrival = arrivalTime(game, element, node);
      const loss = numberText(graph.losses[element][node]);
      return h("div", {}, `${capitalised(graph.elements[element])} loss ${loss}`, known(arrival) && `, ${when(arrival)}`);
    };
    return [
      h("b", {}, graph.labels?.[node] ? `${nodeName(graph, node)} (${graph.ids[node]})` : `Node ${graph.ids[node]}`),
      risks ? shareRows(scene.overlay, node) : h("div", {}, state > DEFENDED ? capitalised(graph.stateWords[state]) : graph.stateNames[state], ` · degree ${graph.degrees[node]}`),
      graph.present.map(elementRow),
      known(game.defendedAt[node]) && h("div", {}, `Defended ${when(game.defendedAt[node])}`),
      graph.timed && !risks && graph.present.map((element) => outlookRow(this.board, game, node, element)),
      chanceRow(this.board, game, node),
      graph.cells && graph.present.map((element) => exitsRow(graph, node, element)),
      scene.overlay && h("div", {}, scene.overlay.kinds[scene.overlay.index[node]].label),
    ].flat().filter(Boolean);
  }

  placeTooltip(x, y, gap) {
    const { tooltip } = this;
    const left = x + gap + tooltip.offsetWidth > this.width ? x - gap - tooltip.offsetWidth : x + gap;
    // With no room on either side, it stands above or below.
    const clear = y - gap < tooltip.offsetHeight ? y + gap : y - gap - tooltip.offsetHeight;
    tooltip.style.left = `${left < 0 ? clamp(x - tooltip.offsetWidth / 2, 0, this.width - tooltip.offsetWidth) : left}px`;
    tooltip.style.top = `${clamp(left < 0 ? clear : y - 20, 0, this.height - tooltip.offsetHeight)}px`;
  }
}
