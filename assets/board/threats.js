// How soon and how likely nodes are to be reached, if no more firefighters are placed.

import { BURNING, FLOODED } from "./data.js";
import { percentText, timeText } from "./dom.js";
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

// In Play under chance: that of the tries under way, if there are any.
export const chanceAt = (game, node) => game.marks.chances?.[node];

// In a game of steps, the likeliest first. The game that Play sends has all their tries succeed.
export function threatsByChance({ moment }, game, nodes) {
  const threatTo = (node) => {
    const [fire, flood] = game.arrival.map((steps) => steps[node] === moment.spread + 1);
    return { node, flags: fire * BURNING + flood * FLOODED, element: fire ? 0 : 1 };
  };
  const threatened = nodes.filter((node) => chanceAt(game, node));
  return threatened.sort((a, b) => chanceAt(game, b) - chanceAt(game, a)).map(threatTo);
}

function threatText({ graph, moment }, game, { node, due }) {
  const chance = chanceAt(game, node);
  const parts = [graph.timed && waitText(due, moment), chance && percentText(chance)];
  return parts.filter(Boolean).join(" · ");
}

export function drawCountdowns(context, board, game, places) {
  const { graph, look } = board;
  const { x, y, size } = places;
  const threats = (graph.timed ? threatsOf : threatsByChance)(board, game, places.visible);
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
    const text = threatText(board, game, threat);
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
