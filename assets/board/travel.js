// The elements on their way along the edges, and held at defended nodes.

import { byLength, trailStrength } from "./crowd.js";
import { justBefore } from "./data.js";
import { disc } from "./shapes.js";
import { leavingTime, shareOfTry, timeOfTries } from "./tries.js";
import { edgeWidth, isOffScreen, isOneWay, lineOf, traceArrow, traceLine } from "./ways.js";

const MOST_GLOWING_HEADS = 300;
const MOST_EDGES_ALL_TRAVELLED = 3000;

export function drawTravel(context, board, game, places) {
  const { graph, look, moment } = board;
  const width = board.drawn.crowding > 1 ? 1 : Math.min(1.3 + places.usualSize / 12, 4);
  const over = moment.spread >= game.end && board.progress === 1;
  const now = timeOfTries(board, game);
  const heads = graph.present.map((element) => {
    const { lines, arrows, tips } = journeys(board, game, places, element, now, width);
    context.lineWidth = width;
    context.strokeStyle = element ? look.flood : look.fire;
    context.fillStyle = context.strokeStyle;
    context.globalAlpha = 0.85 * trailStrength(board.drawn, game, now);
    for (const path of lines) context.stroke(path);
    context.globalAlpha = 1;
    context.fill(arrows);
    return { tips: over ? [] : tips, colour: context.strokeStyle };
  });
  for (const { tips, colour } of heads) drawHeads(context, look, tips, colour, width);
}

function journeys({ drawn: graph, look }, game, places, element, now, width) {
  const { edges, ways } = graph;
  const times = ways.times[element];
  const others = graph.present.length > 1 ? ways.times[1 - element] : null;
  const arrival = game.arrival[element];
  const found = { lines: [], arrows: new Path2D(), tips: [] };
  // In a crowded graph, the quickest way into each node is enough.
  const crowded = times.length > MOST_EDGES_ALL_TRAVELLED || graph.crowding > 1;
  const entered = crowded ? new Uint8Array(arrival.length) : null;
  const due = game.due?.[element] ?? arrival;
  let traced = 0;
  const follow = (edge, from, to) => {
    const leaves = leavingTime(graph, game, element, from);
    const forwards = from === edges[2 * edge];
    const share = graph.random
      ? shareOfTry(graph, game, element, forwards ? 2 * edge : 2 * edge + 1, now)
      : Math.min((now - leaves) / times[edge], 1);
    if (!(share > 0)) return;
    if (entered && (entered[to] || justBefore(leaves + times[edge]) > due[to])) return;
    // To thin out tries that are under way would show which will succeed.
    if (entered && (share === 1 || !graph.random)) entered[to] = 1;
    // Where both elements take an edge, they run side by side, whichever way they go.
    const reached = (node) => game.arrival[1 - element][node] <= now;
    const shared = others?.[edge] < Infinity && (reached(from) || reached(to));
    const side = edges[2 * edge] < edges[2 * edge + 1] ? element - 0.5 : 0.5 - element;
    const line = lineOf(graph, places, edge, shared ? side * width : 0);
    if (isOffScreen(line, places)) return;
    // The journey is from rim to rim, or its start and end would be hidden under the nodes.
    const start = Math.min((0.4 * places.size[from]) / line.length, 0.4);
    const stop = 1 - Math.min((0.5 * places.size[to]) / line.length, 0.4);
    const far = share < 1 ? start + share * (stop - start) : 1;
    const tip = forwards ? far : 1 - far;
    // One long path is slower to stroke than several short ones.
    if (traced++ % 50 === 0) found.lines.push(new Path2D());
    traceLine(found.lines.at(-1), line, forwards ? 0 : 1, tip);
    if (isOneWay(ways, edge) && far > look.arrowAt) {
      traceArrow(found.arrows, line, look.arrowAt, 1.15 * edgeWidth(places));
    }
    if (share < 1 && arrival[to] > now) {
      found.tips.push({ x: line.x + line.right * tip, y: line.y + line.down * tip });
    }
  };
  for (const edge of graph.crowding > 1 ? byLength(graph) : times.keys()) {
    const tail = edges[2 * edge];
    const head = edges[2 * edge + 1];
    if (arrival[tail] <= now) follow(edge, tail, head);
    if (!ways.directed && arrival[head] <= now) follow(edge, head, tail);
  }
  return found;
}

function drawHeads(context, look, tips, colour, width) {
  context.fillStyle = colour;
  context.strokeStyle = look.background;
  context.lineWidth = 1;
  for (const { x, y } of tips) {
    if (tips.length <= MOST_GLOWING_HEADS) {
      context.globalAlpha = 0.25;
      disc(context, x, y, 2.6 * width);
      context.fill();
      context.globalAlpha = 1;
    }
    disc(context, x, y, 1.4 * width);
    context.fill();
    context.stroke();
  }
}

// A ring round each defended node that holds an element. It closes when the element moves on.
export function drawHolds(context, { graph, look, moment }, game, { x, y, size, visible }) {
  for (const node of visible) {
    if (game.defendedAt[node] > moment.defence) continue;
    for (const element of graph.present) {
      const share = (moment.spread - game.arrival[element][node]) / graph.delay;
      if (!(share >= 0 && share < 1)) continue;
      const width = Math.min(1.6 + size[node] / 16, 4);
      const radius = 0.68 * size[node] + 2 + element * (width + 1);
      context.lineWidth = width;
      context.strokeStyle = element ? look.flood : look.fire;
      context.globalAlpha = 0.25;
      disc(context, x[node], y[node], radius);
      context.stroke();
      context.globalAlpha = 1;
      context.beginPath();
      context.arc(x[node], y[node], radius, -Math.PI / 2, (2 * share - 0.5) * Math.PI);
      context.stroke();
    }
  }
}
