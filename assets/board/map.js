// One frame of a game on a grid, as a map of cells.

import { nodesByPlace } from "./contours.js";
import { BOTH, BURNING, DEFENDED, FLOODED, stateAt, UNTOUCHED } from "./data.js";
import { fillDiamond, traceDiamond } from "./diamond.js";
import { clamp, percentText, timeText } from "./dom.js";
import { drawIsochrones } from "./isochrones.js";
import { drawLandmarks, inkOn } from "./labels.js";
import { drawPath } from "./painter.js";
import { drawIdle, drawShape, drawState, swatch } from "./shapes.js";
import { chanceAt, threatsOf } from "./threats.js";
import { drawHolds } from "./travel.js";
import { drawSparedCells } from "./tries.js";

// The least width of a cell, in pixels, for each kind of detail.
const WITH_SHAPES = 11;
const WITH_GRID = 14;
const WITH_COUNTDOWNS = 19;
const WITH_HOLDS = 28;

const URGENT_TINT = 0.34;
const NEAR_TINT = 0.12;
const MOST_MARKED_SOURCES = 40;

export function cellAt({ cells }, { view, x }, [left, top]) {
  const column = Math.round(((left - view.left) / view.scale - cells.left) / cells.width);
  const row = Math.round(((view.top - top) / view.scale - cells.bottom) / cells.height);
  if (column < 0 || column >= cells.columns || row < 0 || row >= cells.rows) return null;
  const node = nodesByPlace(cells)[row * cells.columns + column];
  return node < 0 || Number.isNaN(x[node]) ? null : node;
}

export function paintMap(context, board, game, places, ground) {
  const { graph, look, scene, moment } = board;
  const box = boxOf(graph.cells, places);
  const states = Uint8Array.from(game.defendedAt, (_, node) => stateAt(game, node, moment));
  const exposed = board.showsThreats ? places.visible.filter((node) => !states[node]) : [];
  const threats = threatsOf(board, game, exposed);
  const tints = threats.map(({ node, element, urgent }) => ({
    node,
    colour: element ? look.flood : look.fire,
    share: urgent ? URGENT_TINT : NEAR_TINT,
  }));
  for (const node of game.marks.lit) tints.push({ node, colour: look.accent, share: 0.4 });
  context.save();
  if (board.drawn.shown) clipToShown(context, places, box);
  ground.paintOn(context, board, game, box, states, tints);
  if (places.pitch >= WITH_GRID) drawGrid(context, graph.cells, look, box, places);
  if (!scene.overlay) drawWater(context, look, places, states);
  const drawLevels = drawIsochrones(context, board, game, places);
  context.restore();
  if (scene.overlay) drawKinds(context, scene.overlay, places);
  else drawStakes(context, board, places, states);
  if (graph.random && !scene.overlay) drawSparedCells(context, board, game, places);
  const glowing = { ...look, fire: look.glows[0], flood: look.glows[1] };
  for (const path of game.marks.paths)
    drawPath(context, glowing, { ...places, usualSize: 0 }, path);
  if (!scene.overlay) drawPieces(context, board, game, places, states);
  const rim = clamp(places.pitch / 8, 1.2, 2.5);
  outline(context, graph.cells, places, box, game.marks.lit, look.background, 1.8 * rim);
  outline(context, graph.cells, places, box, game.marks.lit, look.accent, rim);
  const counted = places.pitch >= WITH_COUNTDOWNS ? threats : [];
  const busy = new Set(counted.map((threat) => threat.node));
  drawWaits(context, board, game, places, counted);
  drawLevels((point) => {
    const node = cellAt(graph, places, point);
    return busy.has(node) || states[node] >= DEFENDED;
  });
  drawLandmarks(context, board, places);
  for (const node of new Set([scene.selected, board.hovered])) {
    const width = node === scene.selected ? 2.5 : 1.5;
    if (node != null) outline(context, graph.cells, places, box, [node], look.text, width);
  }
}

// What is left of a map when cells are hidden is a rectangle.
function clipToShown(context, { x, y }, { across, down }) {
  const span = (values, pitch) => {
    const shown = values.filter(Number.isFinite);
    const low = shown.reduce((a, b) => Math.min(a, b));
    return [low - pitch / 2, shown.reduce((a, b) => Math.max(a, b)) - low + pitch];
  };
  const [left, width] = span(x, across);
  const [top, height] = span(y, down);
  context.beginPath();
  context.rect(left, top, width, height);
  context.clip();
}

function boxOf(cells, { view }) {
  const across = cells.width * view.scale;
  const down = cells.height * view.scale;
  const left = view.left + cells.left * view.scale - across / 2;
  const bottom = view.top - cells.bottom * view.scale + down / 2;
  const height = cells.rows * down;
  return { left, top: bottom - height, width: cells.columns * across, height, across, down };
}

function drawGrid(context, cells, look, box, { width, height }) {
  context.fillStyle = look.background;
  context.globalAlpha = 0.3;
  for (let column = 1; column < cells.columns; column++) {
    context.fillRect(Math.round(box.left + column * box.across), 0, 1, height);
  }
  for (let row = 1; row < cells.rows; row++) {
    context.fillRect(0, Math.round(box.top + row * box.down), width, 1);
  }
  context.globalAlpha = 1;
}

// Colour never carries a state alone: a flooded cell has a dash, or a diamond if it burns too.
function markWater(context, look, state, x, y, pitch) {
  const length = clamp(Math.round(0.45 * pitch), 2, 14);
  if ((state & BOTH) !== BOTH) {
    const thickness = clamp(Math.round(pitch / 14), 1, 2);
    context.fillRect(Math.round(x - length / 2), Math.round(y - thickness / 2), length, thickness);
  } else if (look.twoTone && length >= look.leastInHalves) {
    fillDiamond(context, look, x, y, 1.25 * length);
  } else {
    context.beginPath();
    traceDiamond(context, x, y, 0.8 * length);
    context.fill();
  }
}

const waterInk = (look, state) => `${inkOn(look.fills[state & BOTH])}a0`;

function drawWater(context, look, { x, y, visible, pitch }, states) {
  const inks = look.fills.map((_, state) => waterInk(look, state));
  for (const node of pitch >= 4 ? visible : []) {
    if (!(states[node] & FLOODED)) continue;
    context.fillStyle = inks[states[node] & BOTH];
    markWater(context, look, states[node], x[node], y[node], pitch);
  }
}

function drawKinds(context, { kinds, index }, { x, y, visible, pitch }) {
  const inks = kinds.map((kind) => `${inkOn(kind.colour)}70`);
  for (const node of pitch >= WITH_SHAPES ? visible : []) {
    const { shape, colour, outline } = kinds[index[node]];
    if (outline) drawShape(context, shape, x[node], y[node], 0.7 * pitch, colour, outline);
    else if (shape) drawShape(context, shape, x[node], y[node], 0.4 * pitch, inks[index[node]]);
  }
}

// A dot on the cells that cost more than most.
function drawStakes(context, { graph, look }, { x, y, visible, pitch }, states) {
  for (const node of visible) {
    const stake = graph.cells.stakes[node] / 255;
    if (!stake || states[node] & DEFENDED) continue;
    const ink = states[node] ? "#10151d90" : `${look.text}b0`;
    drawShape(context, UNTOUCHED, x[node], y[node], 0.75 * pitch * Math.sqrt(stake), ink);
  }
}

// The sources and the firefighters keep the shapes that they have in any graph.
function drawPieces(context, board, game, places, states) {
  const { graph, look } = board;
  const { x, y, visible, pitch } = places;
  const isSource = (node) => game.arrival[0][node] === 0 || game.arrival[1][node] === 0;
  const sources = visible.filter(isSource);
  for (const node of sources.length <= MOST_MARKED_SOURCES ? sources : []) {
    const state = stateAt(game, node, { spread: 0, defence: 0 });
    const size = Math.max(0.5 * pitch, 9);
    drawShape(context, state, x[node], y[node], size + 5, look.background);
    drawState(context, look, state, x[node], y[node], size);
  }
  const side = pitch >= WITH_SHAPES ? 0.92 * pitch : 1.15 * pitch;
  for (const node of visible) {
    if (!(states[node] & DEFENDED)) continue;
    // A defence fades once it has let an element through.
    const reached = Math.min(game.arrival[0][node], game.arrival[1][node]);
    context.globalAlpha = reached + graph.delay <= board.moment.spread ? 0.5 : 1;
    drawState(context, look, states[node], x[node], y[node], side);
  }
  context.globalAlpha = 1;
  if (pitch < WITH_SHAPES) return;
  if (graph.delay && pitch >= WITH_HOLDS) drawHolds(context, board, game, places);
  for (const node of game.marks.idle) {
    if (states[node] & DEFENDED) drawIdle(context, look, x[node], y[node], 0.8 * pitch);
  }
}

function drawWaits(context, { look, moment }, game, { x, y, pitch }, threats) {
  context.textAlign = "center";
  context.textBaseline = "middle";
  context.fillStyle = look.text;
  const fontSize = Math.min(0.41 * pitch, 15) * (game.marks.chances ? 0.8 : 1);
  context.font = `500 ${fontSize}px Lettering, system-ui, sans-serif`;
  for (const { node, due } of threats) {
    const text = `+${timeText(Math.max(due - moment.at, 0), 2)}`;
    const chance = chanceAt(game, node);
    const apart = chance ? 0.55 * fontSize : 0;
    context.fillText(text, x[node], y[node] + 0.5 - apart, 0.9 * pitch);
    if (chance) context.fillText(percentText(chance), x[node], y[node] + 0.5 + apart, 0.9 * pitch);
  }
}

// A line round a set of cells.
function outline(context, cells, { x, y }, { across, down }, nodes, colour, width) {
  const stride = cells.columns + 1;
  const placeOf = (node) => cells.row[node] * stride + cells.column[node];
  const members = new Set(nodes.map(placeOf));
  context.fillStyle = colour;
  for (const node of nodes) {
    const left = x[node] - (across + width) / 2;
    const top = y[node] - (down + width) / 2;
    const place = placeOf(node);
    if (!members.has(place - 1)) context.fillRect(left, top, width, down + width);
    if (!members.has(place + 1)) context.fillRect(left + across, top, width, down + width);
    if (!members.has(place + stride)) context.fillRect(left, top, across + width, width);
    if (!members.has(place - stride)) context.fillRect(left, top + down, across + width, width);
  }
}

// A legend's picture of a cell in a state, or of untouched ground under a tint.
export function cellSwatch(look, state, tint = null) {
  return swatch((context, x, y) => {
    const square = (colour, left, width) => {
      context.fillStyle = colour;
      context.fillRect(left, y - 7, width, 14);
    };
    square(look.ground[0], x - 7, 14);
    if (state === UNTOUCHED && !tint) square(look.ground[1], x, 7);
    context.globalAlpha = tint ? URGENT_TINT : 0.8;
    if (state !== UNTOUCHED || tint) square(tint ?? look.fills[state], x - 7, 14);
    context.globalAlpha = 0.85;
    if (state === BURNING || state === FLOODED) square(look.glows[state - 1], x + 3, 4);
    context.globalAlpha = 1;
    context.fillStyle = waterInk(look, state);
    if (state & FLOODED) markWater(context, look, state, x, y, 14);
    context.strokeStyle = look.accent;
    context.lineWidth = 2;
    if (tint === look.accent) context.strokeRect(x - 7, y - 7, 14, 14);
  });
}
