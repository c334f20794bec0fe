// Edges that have a direction, or that only one element crosses. edge_style.py decides which.

import { clamp } from "./dom.js";
import { swatch } from "./shapes.js";

const OPEN = 0;
const TWO_WAY = 0;
const ONE_WAY = 1;
const BESIDE = 2;
const HIDDEN = 3;

const SHORTEST_WITH_ARROW = 9;

export const isOneWay = ({ ways }, edge) => ways[edge] === ONE_WAY || ways[edge] === BESIDE;

export const edgeWidth = (places) => Math.min(1 + places.usualSize / 22, 2.4);

// An edge on the screen, moved `aside` pixels to its right.
export function lineOf({ edges, ways }, places, edge, aside = 0) {
  const { x, y } = places;
  const tail = edges[2 * edge];
  const head = edges[2 * edge + 1];
  const right = x[head] - x[tail];
  const down = y[head] - y[tail];
  const length = Math.hypot(right, down) || 1;
  const shift = (aside + (ways.ways[edge] === BESIDE ? 2.2 * edgeWidth(places) : 0)) / length;
  return { x: x[tail] - down * shift, y: y[tail] + right * shift, right, down, length };
}

export function isOffScreen({ x, y, right, down }, { width, height }) {
  if (Number.isNaN(right)) return true;
  if (Math.max(x, x + right) < 0 || Math.min(x, x + right) > width) return true;
  return Math.max(y, y + down) < 0 || Math.min(y, y + down) > height;
}

export function traceLine(path, line, from = 0, to = 1) {
  path.moveTo(line.x + line.right * from, line.y + line.down * from);
  path.lineTo(line.x + line.right * to, line.y + line.down * to);
}

export function traceArrow(path, line, share, width) {
  if (line.length < SHORTEST_WITH_ARROW) return;
  const size = Math.min(1.2 + 2.6 * width, line.length / 4);
  const right = (line.right / line.length) * size;
  const down = (line.down / line.length) * size;
  const x = line.x + line.right * share;
  const y = line.y + line.down * share;
  path.moveTo(x + 1.2 * right, y + 1.2 * down);
  path.lineTo(x - right - 0.9 * down, y - down + 0.9 * right);
  path.lineTo(x - 0.5 * right, y - 0.5 * down);
  path.lineTo(x - right + 0.9 * down, y - down - 0.9 * right);
  path.closePath();
}

// The edges from `first` up to `end`.
export function drawWays(context, graph, look, places, first, end) {
  const { varied } = graph.ways;
  const ends = (graph.movedUp ? graph.shownEdges : graph.edges).length;
  const usual = ends > 6000 ? context.lineWidth : edgeWidth(places);
  // The thick edges of a dense graph would merge into one grey area.
  const room = varied ? clamp(Math.sqrt((800 * places.zoom) / ends), 0.4, 1) : 1;
  context.save();
  context.globalAlpha *= Math.sqrt(room);
  for (const weight of varied ? look.weights.keys() : [0]) {
    drawWaysOfWeight(context, graph, look, places, [first, end], weight, room * usual);
  }
  context.restore();
}

function drawWaysOfWeight(context, graph, look, places, [first, end], weight, width) {
  const { kinds, ways, weights } = graph.ways;
  const lines = look.edgeColours.map(() => new Path2D());
  const arrows = look.edgeColours.map(() => new Path2D());
  for (let edge = first; edge < end; edge++) {
    if (weights[edge] !== weight) continue;
    const line = lineOf(graph, places, edge);
    if (ways[edge] === HIDDEN || isOffScreen(line, places)) continue;
    traceLine(lines[kinds[edge]], line);
    if (ways[edge] !== TWO_WAY) traceArrow(arrows[kinds[edge]], line, look.arrowAt, width);
  }
  for (const kind of lines.keys()) {
    paintKind(context, look, kind, width * look.weights[weight], lines[kind], arrows[kind]);
  }
}

function paintKind(context, look, kind, width, lines, arrows) {
  context.lineCap = "round";
  context.lineWidth = kind === OPEN ? width : 1.25 * width;
  context.strokeStyle = look.edgeColours[kind];
  context.setLineDash(look.dashes[kind].map((length) => length * context.lineWidth));
  context.stroke(lines);
  context.fillStyle = kind === OPEN ? look.outlines[0] : look.edgeColours[kind];
  context.fill(arrows);
}

// Pictures and words for the kinds of edge that the graph has.
export function wayEntries({ ways }, look) {
  if (!ways) return [];
  const picture = (kind, oneWay, width = 1.5) =>
    swatch((context, _, y) => {
      const line = { x: 2, y, right: 20, down: 0, length: 20 };
      const lines = new Path2D();
      const arrows = new Path2D();
      traceLine(lines, line);
      if (oneWay) traceArrow(arrows, line, look.arrowAt, 1.5);
      paintKind(context, look, kind, width, lines, arrows);
    });
  const entries = ways.legend.map(({ kind, name }) => [picture(kind, false), name]);
  if (ways.varied) entries.push([picture(OPEN, false, 3.5), "Thicker: likelier"]);
  return ways.oneWay ? [[picture(OPEN, true), "One way"], ...entries] : entries;
}

// The edge under the pointer and the point on it, or null.
export function edgeAt(graph, places, [left, top], reach = 6) {
  let found = null;
  let nearest = reach;
  for (let edge = 0; edge < graph.edges.length / 2; edge++) {
    if (graph.ways.ways[edge] === HIDDEN) continue;
    const { x, y, right, down, length } = lineOf(graph, places, edge);
    const share = ((left - x) * right + (top - y) * down) / length ** 2;
    const away = Math.abs((left - x) * down - (top - y) * right) / length;
    if (!(share >= 0 && share <= 1 && away < nearest)) continue;
    found = { edge, x: x + right * share, y: y + down * share };
    nearest = away;
  }
  return found;
}
