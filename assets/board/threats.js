// How soon the nodes of a timed game will be reached, if no more firefighters are placed.

import { BURNING, FLOODED } from "./data.js";
import { timeText } from "./dom.js";
import { inkOn, touches } from "./labels.js";
import { drawThreat, swatch } from "./shapes.js";

const MOST_COUNTDOWNS = 40;
const MOST_RINGS = 600;

// A node is threatened when an element is at a neighbour, and `urgent` when it falls before the
// next firefighters arrive, however far away it is.
export function threatsOf({ graph, moment }, game, nodes) {
  if (moment.spread >= game.end) return [];
  const deadline = game.stepTimes[moment.step + 1] ?? game.nextArrival ?? Infinity;
  const threats = [];
  for (const node of nodes) {
    if (game.defendedAt[node] <= moment.defence) continue;
    let threat = null;
    for (const element of graph.present) {
      const due = game.due[element][node];
      const near = game.exposure[element][node] <= moment.spread;
      if (due <= moment.spread || due === Infinity || !(near || due < deadline)) continue;
      threat ??= { node, flags: 0, due: Infinity, near: false };
      threat.flags |= element ? FLOODED : BURNING;
      threat.near ||= near;
      if (due < threat.due) Object.assign(threat, { due, element, urgent: due < deadline });
    }
    if (threat) threats.push(threat);
  }
  return threats.sort((a, b) => a.due - b.due);
}

export function waitText(due, { at }) {
  return due <= at ? "now" : `in ${timeText(due - at, 3)}`;
}

export function drawCountdowns(context, board, game, places) {
  const { look, moment } = board;
  const { x, y, size } = places;
  const threats = threatsOf(board, game, places.visible);
  for (const { node, flags } of threats.slice(0, MOST_RINGS)) {
    drawThreat(context, look, flags, x[node], y[node], size[node]);
  }
  const fontSize = places.usualSize > 20 ? 13 : 10.5;
  const down = 0.7 * fontSize;
  const shown = threats.slice(0, MOST_COUNTDOWNS);
  // No countdown may hide a node that someone would want to click.
  const taken = shown.map(({ node }) => [x[node], y[node], size[node] / 2, size[node] / 2]);
  context.font = `600 ${fontSize}px Lettering, system-ui, sans-serif`;
  for (const threat of shown) {
    const { node } = threat;
    const text = waitText(threat.due, moment);
    const right = context.measureText(text).width / 2 + 0.4 * fontSize;
    const reach = 0.62 * size[node] + 4;
    const spot = [
      [x[node], y[node] - reach - down],
      [x[node] + reach + right, y[node]],
      [x[node] - reach - right, y[node]],
      [x[node], y[node] + reach + down],
    ].find(([a, b]) => {
      const inside = a > right && a < places.width - right && b > down && b < places.height - down;
      return inside && taken.every((box) => !touches(box, a, b, right, down));
    });
    if (!spot) continue;
    taken.push([...spot, right, down]);
    drawPill(context, look, threat, text, taken.at(-1));
  }
  return taken.slice(shown.length);
}

function drawPill(context, look, { element, urgent }, text, [x, y, right, down]) {
  const colour = element ? look.flood : look.fire;
  context.beginPath();
  context.roundRect(x - right, y - down, 2 * right, 2 * down, down);
  context.fillStyle = urgent ? colour : look.background;
  context.fill();
  context.lineWidth = 1.2;
  context.strokeStyle = colour;
  context.stroke();
  context.textAlign = "center";
  context.textBaseline = "middle";
  context.fillStyle = urgent ? inkOn(colour) : look.text;
  context.fillText(text, x, y + 0.5);
}

export const urgentSwatch = (look, element) =>
  swatch((context, x, y) => drawPill(context, look, { element, urgent: true }, "", [x, y, 10, 6]));
