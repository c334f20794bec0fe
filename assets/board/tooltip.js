// What the tooltip says about times.

import { nodeName } from "./data.js";
import { capitalised, h, timeText } from "./dom.js";
import { waitText } from "./threats.js";

const COMPASS = ["SW", "S", "SE", "W", "", "E", "NW", "N", "NE"];

// What is still to come at a node of a timed game: an element that is due, or held there.
export function outlookRow({ graph, scene, moment }, game, node, element) {
  const name = capitalised(graph.elements[element]);
  const due = game.due[element][node];
  const defended = game.defendedAt[node] <= moment.defence;
  if (due === Infinity) return null;
  if (due > moment.spread) {
    if (!scene.threats || (defended && graph.delay == null)) return null;
    return h("div", {}, `${name} comes ${waitText(due, moment)}, at time ${timeText(due)}`);
  }
  if (!defended || !graph.delay) return null;
  const until = due + graph.delay;
  const tense = until > moment.spread ? "is" : "was";
  return h("div", {}, `${name} ${tense} held until time ${timeText(until)}`);
}

// A map draws no edges, so this tells how long an element takes from a cell to each neighbour.
export function exitsRow({ cells, edges, ways, elements }, node, element) {
  const exits = [];
  ways.times[element].forEach((time, edge) => {
    const tail = edges[2 * edge];
    const head = edges[2 * edge + 1];
    if (time === Infinity || !(tail === node || (head === node && !ways.directed))) return;
    const other = tail === node ? head : tail;
    const east = cells.column[other] - cells.column[node];
    const north = cells.row[other] - cells.row[node];
    exits.push({ time, way: COMPASS[4 + east + 3 * north] });
  });
  exits.sort((a, b) => a.time - b.time);
  const words = exits.map(({ way, time }) => `${way}\u00a0${timeText(time, 3)}`).join(", ");
  const name = capitalised(elements[element]);
  return h("div", { class: "aside" }, words ? `${name} takes ${words}` : `${name} goes no further`);
}

// An edge's times, and those of the opposite edge.
export function edgeRows(graph, edge) {
  const { edges, ways } = graph;
  const rowsOf = (row) => {
    const names = [edges[2 * row], edges[2 * row + 1]].map((node) => nodeName(graph, node));
    const crossings = graph.present.map((element) => {
      const time = ways.times[element][row];
      const words = graph.timed ? `takes ${timeText(time)}` : "crosses";
      const name = capitalised(graph.elements[element]);
      return h("div", {}, `${name} ${time < Infinity ? words : "never crosses"}`);
    });
    return [h("div", {}, h("b", {}, names.join(ways.directed ? " → " : " – "))), ...crossings];
  };
  const opposite = ways.kinds.findIndex(
    (_, row) => edges[2 * row] === edges[2 * edge + 1] && edges[2 * row + 1] === edges[2 * edge],
  );
  return (opposite < 0 ? [edge] : [edge, opposite]).flatMap(rowsOf);
}
