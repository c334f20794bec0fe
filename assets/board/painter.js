// One frame of one game on a canvas.

import { drawEdgesThatMatter, pieceSize, piecesOf, shortestFirst, trailStrength } from "./crowd.js";
import { BOTH, BURNING, DEFENDED, FLOODED, UNTOUCHED, stateAt, threatAt } from "./data.js";
import { drawTrails } from "./edges.js";
import { drawLabels } from "./labels.js";
import { disc, drawHalo, drawIdle, drawKind, drawShape, drawState, drawThreat } from "./shapes.js";
import { drawCountdowns } from "./threats.js";
import { drawHolds, drawTravel } from "./travel.js";
import { drawFailures, triesToCome } from "./tries.js";

const MOST_GLOWING = 600;
const MOST_WITH_TRAILS = 3000;
const MOST_WITH_SHAPES = 4000;

// Where each node is on the screen, and how large.
export function placeNodes(graph, camera, width, height) {
  const view = camera.view(width, height);
  const pitch = graph.cells && Math.min(graph.cells.width, graph.cells.height) * view.scale;
  const size = graph.size.map((value) => (pitch ? 0.8 * pitch : Math.min(Math.max(value * view.nodeScale, 2), 84)));
  const x = graph.x.map((value) => view.left + value * view.scale);
  const y = graph.y.map((value) => view.top - value * view.scale);
  if (graph.shown) for (const node of x.keys()) if (!graph.shown[node]) x[node] = y[node] = NaN;
  const visible = [];
  for (let node = 0; node < x.length; node++) {
    const reach = size[node];
    if (x[node] > -reach && x[node] < width + reach && y[node] > -reach && y[node] < height + reach) visible.push(node);
  }
  const usualSize = size.reduce((a, b) => a + b, 0) / size.length;
  return { view, x, y, size, visible, usualSize, pitch, width, height, zoom: camera.zoom };
}

export function paintGame(context, board, game, places, paintEdges) {
  const { graph, look, scene, moment, progress } = board;
  const { x, y, size, visible } = places;
  const marks = game.marks;
  const states = new Uint8Array(x.length);
  for (const node of visible) states[node] = stateAt(game, node, moment);
  const kindOf = (node) => scene.overlay?.kinds[scene.overlay.index[node]];

  if (!scene.overlay && visible.length <= MOST_GLOWING) drawGlow(context, look, places, states);
  paintEdges();
  drawEdgesThatMatter(context, board, game, places);
  if (!scene.overlay && !graph.ways && (graph === board.drawn ? x : visible).length <= MOST_WITH_TRAILS) drawBothTrails(context, board, game, places);
  if (!scene.overlay && graph.ways && visible.length <= MOST_WITH_TRAILS) drawTravel(context, board, game, places);
  if (!scene.overlay && graph.random && visible.length <= MOST_WITH_TRAILS) drawFailures(context, board, game, places);
  for (const path of marks.paths) drawPath(context, look, places, path);
  for (const node of marks.lit) drawHalo(context, look, x[node], y[node], size[node]);

  const pieces = piecesOf(board, game, places, states);
  const sizeOf = (node) => (pieces.has(node) ? Math.max(size[node], pieceSize(board.drawn, places)) : size[node]);
  if (visible.length > MOST_WITH_SHAPES) {
    drawDots(context, look, places, states, kindOf);
    for (const node of pieces) drawState(context, look, states[node], x[node], y[node], sizeOf(node));
  } else {
    for (const node of [...visible.filter((one) => !pieces.has(one)), ...pieces]) {
      const kind = kindOf(node);
      const own = sizeOf(node);
      if (pieces.has(node)) drawShape(context, states[node] & DEFENDED || states[node], x[node], y[node], own + 3, look.background);
      const grown = own * (isNew(game, node, moment) ? 1 + 0.45 * (1 - progress) : 1);
      if (kind) drawKind(context, look, kind, x[node], y[node], size[node]);
      else drawState(context, look, states[node], x[node], y[node], grown);
    }
    if (graph.delay && !scene.overlay) drawHolds(context, board, game, places);
    const withText = graph.timed || marks.chances;
    const taken = board.showsThreats && withText ? drawCountdowns(context, board, game, places) : [];
    const withRings = board.showsThreats && !withText;
    const toCome = withRings && graph.random && !graph.ways.retry ? triesToCome(board, game) : null;
    for (const node of withRings ? visible : []) {
      const threat = threatAt(game, node, moment) & (toCome?.[node] ?? BOTH);
      if (threat) drawThreat(context, look, threat, x[node], y[node], size[node]);
    }
    for (const node of scene.overlay ? [] : marks.idle) {
      // In a crowd, the badge would hide the node.
      if (states[node] & DEFENDED && (!board.drawn.leastPiece || sizeOf(node) >= 7)) drawIdle(context, look, x[node], y[node], sizeOf(node));
    }
    const colourOf = (node) => kindOf(node)?.colour ?? look.fills[states[node]];
    drawLabels(context, board, { ...places, colourOf, taken }, visible, states);
  }
  for (const node of new Set([scene.selected, board.hovered])) {
    if (node == null || node >= x.length) continue;
    disc(context, x[node], y[node], 0.75 * size[node] + 4);
    context.lineWidth = node === scene.selected ? 2.5 : 1.2;
    context.strokeStyle = look.text;
    context.stroke();
  }
}

function isNew(game, node, { defence, at }) {
  return game.defendedAt[node] === defence || game.arrival.some((arrival) => arrival[node] === at);
}

function drawGlow(context, look, { x, y, size, visible, usualSize }, states) {
  context.globalAlpha = look.dark ? 0.13 : 0.11;
  for (const [element, colour] of [[FLOODED, look.flood], [BURNING, look.fire]]) {
    context.fillStyle = colour;
    context.beginPath();
    for (const node of visible) {
      if (!(states[node] & element)) continue;
      const radius = 0.5 * size[node] + 0.85 * usualSize;
      context.moveTo(x[node] + radius, y[node]);
      context.arc(x[node], y[node], radius, 0, 2 * Math.PI);
    }
    context.fill();
  }
  context.globalAlpha = 1;
}

function drawBothTrails(context, { drawn: graph, look, moment, progress }, game, places) {
  const step = moment.spread;
  const crowded = (graph.movedUp ? graph.shownEdges : graph.edges).length > 3000;
  const width = crowded ? 1 / devicePixelRatio : Math.min(0.9 + places.usualSize / 12, 4);
  context.lineWidth = width;
  context.globalAlpha = (crowded ? 0.55 : 0.85) * trailStrength(graph, game, step);
  [look.fire, look.flood].forEach((colour, element) => {
    const other = game.arrival[1 - element];
    // Where both elements took an edge, their trails run side by side.
    const shared = (a, b) => other[a] <= step && other[b] <= step && other[a] !== other[b];
    const shift = (a, b) => (shared(a, b) ? (element - 0.5) * width : 0);
    context.strokeStyle = colour;
    drawTrails(context, shortestFirst(graph), game.arrival[element], step, places, moment.at > step ? 1 : progress, shift);
  });
  context.globalAlpha = 1;
}

export function drawPath(context, look, { x, y, usualSize }, { element, nodes }) {
  const width = Math.min(2.5 + usualSize / 6, 8) * (element ? 0.6 : 1);
  context.beginPath();
  for (const node of nodes) context.lineTo(x[node], y[node]);
  for (const [colour, extra] of [[look.text, 3], [element ? look.flood : look.fire, 0]]) {
    context.strokeStyle = colour;
    context.lineWidth = width + extra;
    context.stroke();
  }
}

// Too small for shapes: squares, a colour at a time, with the few firefighters on top.
function drawDots(context, look, { x, y, size, visible }, states, kindOf) {
  const colours = [look.outlines[UNTOUCHED], ...look.fills.slice(1)];
  const groups = new Map(colours.map((colour) => [colour, []]));
  for (const node of visible) {
    // Without an outline, the fill of an untouched node could not be told from the page.
    const own = kindOf(node)?.colour;
    const colour = own === look.fills[UNTOUCHED] ? colours[UNTOUCHED] : own ?? colours[states[node] & BOTH || states[node]];
    if (!groups.has(colour)) groups.set(colour, []);
    groups.get(colour).push(node);
  }
  for (const [colour, nodes] of groups) {
    const scale = colour === colours[UNTOUCHED] ? 0.7 : colour === colours[DEFENDED] ? 2 : 1;
    context.fillStyle = colour;
    for (const node of nodes) {
      const side = Math.max(Math.round(size[node] * scale), 1);
      context.fillRect(Math.round(x[node] - side / 2), Math.round(y[node] - side / 2), side, side);
    }
  }
  for (const node of visible) {
    if (states[node] > DEFENDED && !kindOf(node)) drawState(context, look, states[node], x[node], y[node], 2.5 * size[node]);
  }
}
