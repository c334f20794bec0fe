// What the tooltip says about times.

import { nodeName } from "./data.js";
import { capitalised, h, numberText, percentText, timeText } from "./dom.js";
import { chanceAt, waitText } from "./threats.js";
import { failuresSoFar, timeOfTries } from "./tries.js";

const COMPASS = ["SW", "S", "SE", "W", "", "E", "NW", "N", "NE"];

// What is still to come at a node of a timed game: an element that is due, or held there.
export function outlookRow({ graph, scene, moment }, game, node, element) {
  const name = capitalised(graph.elements[element]);
  const due = game.due[element][node];
  const defended = game.defendedAt[node] <= moment.defence;
  if (due === Infinity) return null;
  if (due > moment.spread) {
    if (!scene.threats || (defended && graph.delay == null)) return null;
    const comes = graph.random ? "may come" : "comes";
    return h("div", {}, `${name} ${comes} ${waitText(due, moment)}, at time ${timeText(due)}`);
  }
  if (!defended || !graph.delay) return null;
  const until = due + graph.delay;
  const tense = until > moment.spread ? "is" : "was";
  return h("div", {}, `${name} ${tense} held until time ${timeText(until)}`);
}

export function chanceRow({ graph }, game, node) {
  const chance = chanceAt(game, node);
  const words = graph.timed ? "The tries under way reach it" : "Reached next";
  return chance ? h("div", {}, `${words} with chance `, h("b", {}, percentText(chance))) : null;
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
    const chance = ways.chances[element][edge];
    const odds = chance == null ? "" : `\u00a0(${percentText(chance)})`;
    exits.push({ time, odds, way: COMPASS[4 + east + 3 * north] });
  });
  exits.sort((a, b) => a.time - b.time);
  const words = exits
    .map(({ way, time, odds }) => `${way}\u00a0${timeText(time, 3)}${odds}`)
    .join(", ");
  const name = capitalised(elements[element]);
  return h("div", { class: "aside" }, words ? `${name} takes ${words}` : `${name} goes no further`);
}

function luckWords(board, game, element, edge) {
  const { graph, scene } = board;
  const chances = graph.ways.chances[element];
  const now = timeOfTries(board, game);
  const failedOn = (way) => failuresSoFar(graph, game, element, way, now);
  const failed = scene.overlay ? 0 : failedOn(2 * edge) + failedOn(2 * edge + 1);
  const tries = failed ? `; ${numberText(failed)} ${failed > 1 ? "tries" : "try"} failed` : "";
  return ` with chance ${percentText(chances[edge] ?? chances)}${tries}`;
}

// How often a node is lost, on a risk map.
export function shareRows({ shares }, node) {
  const row = ([words, all]) =>
    h("div", {}, `${words} in `, h("b", {}, percentText(all[node])), " of outcomes");
  return Object.entries(shares).map(row);
}

// An edge's times and chances, and those of the opposite edge.
export function edgeRows(board, game, edge) {
  const { graph } = board;
  const { edges, ways } = graph;
  const rowsOf = (row) => {
    const names = [edges[2 * row], edges[2 * row + 1]].map((node) => nodeName(graph, node));
    const crossings = graph.present.map((element) => {
      const time = ways.times[element][row];
      const passage = graph.timed ? `takes ${timeText(time)}` : "crosses";
      const words = graph.random ? passage + luckWords(board, game, element, row) : passage;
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
