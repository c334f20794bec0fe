// The luck of one outcome: how far each try has come, and a cross on the edge where one failed.

import { BURNING, FLOODED } from "./data.js";
import { swatch } from "./shapes.js";
import { isOffScreen, lineOf } from "./ways.js";

const AT_ONCE = { needed: 1, failed: 0 };
const SHORTEST_MARKED = 10;
const SMALLEST_MARKED_CELL = 7;
// Beyond this, old crosses would hide the graph, and only those of the latest tries stay.
const MOST_OLD_CROSSES = 150;
const MOST_CROSSES = 4000;

// Under retry the last step can run on for long, so the tries have times of their own.
export const arrivalTime = (game, element, node) =>
  (game.tries?.[element].arrival ?? game.arrival[element])[node];

export const leavingTime = (graph, game, element, node) =>
  arrivalTime(game, element, node) + (game.defendedAt[node] < Infinity ? graph.delay : 0);

// More than rounding can take away, and less than `justBefore` does.
const slackAt = (time) => 2e-7 + 1e-14 * time;

// How many tries on a way fit in up to a time, with the fraction of the next.
function triesUpTo(graph, game, element, way, time) {
  const leaves = leavingTime(graph, game, element, graph.edges[way]);
  return (time + slackAt(time) - leaves) / graph.ways.times[element][way >> 1];
}

// The time up to which tries are shown. In a game of steps, the last spread may still be growing.
export function timeOfTries({ graph, moment, progress }, game) {
  if (moment.spread >= game.end && progress === 1) return graph.horizon ?? Number.MAX_VALUE;
  return moment.spread - (moment.at === moment.spread ? 1 - progress : 0);
}

// A way is twice its edge, and one more for the way back.
function luckOn(game, element, way) {
  const tries = game.tries[element];
  tries.byWay ??= new Map(Array.from(tries.ways, (one, index) => [one, index]));
  const index = tries.byWay.get(way);
  return index == null ? AT_ONCE : { needed: tries.needed[index], failed: tries.failed[index] };
}

// The share of a way that the element's present try has come: 1 if it got across, 0 if there is
// no try, or none that still matters.
export function shareOfTry(graph, game, element, way, now) {
  const period = graph.ways.times[element][way >> 1];
  if (period === Infinity) return 0;
  const { needed, failed } = luckOn(game, element, way);
  const reached = arrivalTime(game, element, graph.edges[way ^ 1]);
  const tries = triesUpTo(graph, game, element, way, Math.min(now, reached));
  if (tries >= needed) return needed === failed + 1 ? 1 : 0;
  const tried = graph.ways.retry ? failed + 1 : 1;
  const isUnderWay = now < reached && tries > 0 && tries < tried;
  return isUnderWay ? Math.max((tries % 1) - (2 * slackAt(now)) / period, 0) : 0;
}

export function failuresSoFar(graph, game, element, way, now) {
  const { failed } = luckOn(game, element, way);
  if (!failed) return 0;
  return Math.max(Math.min(Math.floor(triesUpTo(graph, game, element, way, now)), failed), 0);
}

// The ways on which a try has failed and none has got across. A fresh one has only just failed.
function failedWays(board, game, element) {
  const { graph, moment } = board;
  const now = timeOfTries(board, game);
  const found = [];
  for (const way of game.tries[element].ways) {
    const failed = failuresSoFar(graph, game, element, way, now);
    if (!failed || shareOfTry(graph, game, element, way, now) === 1) continue;
    const period = graph.ways.times[element][way >> 1];
    const last = leavingTime(graph, game, element, graph.edges[way]) + failed * period;
    const spared = game.arrival[element][graph.edges[way ^ 1]] > moment.spread;
    found.push({ way, element, spared, fresh: moment.spread < last + period });
  }
  return found;
}

// In a game of steps with one try: by node, the flags of the elements whose try comes next.
export function triesToCome({ graph, moment }, game) {
  const flags = new Uint8Array(game.defendedAt.length);
  for (const element of graph.present) {
    for (let way = 0; way < graph.edges.length; way += graph.ways.directed ? 2 : 1) {
      const isOpen = graph.ways.times[element][way >> 1] < Infinity;
      if (isOpen && game.arrival[element][graph.edges[way]] === moment.spread) {
        flags[graph.edges[way ^ 1]] |= element ? FLOODED : BURNING;
      }
    }
  }
  return flags;
}

export function drawFailures(context, board, game, places) {
  const { graph, look } = board;
  const inView = graph.present
    .flatMap((element) => failedWays(board, game, element))
    .map((failure) => ({ ...failure, line: lineOf(graph, places, failure.way >> 1) }))
    .filter(({ line }) => line.length >= SHORTEST_MARKED && !isOffScreen(line, places));
  const shown = inView.length > MOST_OLD_CROSSES ? inView.filter(({ fresh }) => fresh) : inView;
  const few = shown.length <= MOST_OLD_CROSSES;
  const radius = Math.min(1.6 + places.usualSize / 10, 5.5) * (few ? 1 : 0.7);
  for (const { way, element, spared, fresh, line } of shown.length > MOST_CROSSES ? [] : shown) {
    // Short of the middle, so that the two ways and the two elements each have a place.
    const along = 0.44 - 0.1 * element * (graph.present.length - 1);
    const share = way & 1 ? 1 - along : along;
    const point = { x: line.x + line.right * share, y: line.y + line.down * share };
    const from = { x: line.x + line.right * (way & 1), y: line.y + line.down * (way & 1) };
    const colour = element ? look.flood : look.fire;
    const strength = (fresh ? 1 : spared ? 0.8 : 0.4) * (few ? 1 : 0.7);
    if (few) drawStub(context, from, point, colour, radius, 0.5 * strength);
    context.globalAlpha = strength;
    drawCross(context, point, radius, colour, few && look.background);
  }
  context.globalAlpha = 1;
}

// A map draws no edges, so the cross is on the cell that a try failed to reach.
export function drawSparedCells(context, board, game, { x, y, pitch }) {
  const { graph, look } = board;
  for (const element of pitch >= SMALLEST_MARKED_CELL ? graph.present : []) {
    const spared = failedWays(board, game, element).filter((failure) => failure.spared);
    const aside = 0.2 * pitch * (2 * element - 1) * (graph.present.length - 1);
    for (const node of new Set(spared.map(({ way }) => graph.edges[way ^ 1]))) {
      const point = { x: x[node] + aside, y: y[node] };
      drawCross(context, point, Math.min(0.17 * pitch, 6), element ? look.flood : look.fire, null);
    }
  }
}

function drawStub(context, from, to, colour, radius, strength) {
  context.globalAlpha = strength;
  context.strokeStyle = colour;
  context.lineWidth = 0.45 * radius;
  context.beginPath();
  context.moveTo(from.x, from.y);
  context.lineTo(to.x, to.y);
  context.stroke();
}

function drawCross(context, { x, y }, radius, colour, halo) {
  const width = 0.6 + 0.32 * radius;
  context.beginPath();
  for (const side of [-1, 1]) {
    context.moveTo(x - radius, y - side * radius);
    context.lineTo(x + radius, y + side * radius);
  }
  for (const ink of halo ? [halo, colour] : [colour]) {
    context.strokeStyle = ink;
    context.lineWidth = ink === halo ? width + 2.5 : width;
    context.stroke();
  }
}

export const failureSwatch = (look, element) =>
  swatch((context, x, y) => {
    const colour = element ? look.flood : look.fire;
    context.lineCap = "round";
    drawStub(context, { x: 2, y }, { x: x + 3, y }, colour, 4, 0.5);
    context.globalAlpha = 1;
    drawCross(context, { x: x + 3, y }, 4, colour, look.background);
  });
