// Where edges would cover the drawing they recede, and the few that matter are drawn over them.
// crowding.py measures that.

import { DEFENDED, stateAt } from "./data.js";
import { clamp } from "./dom.js";

const MOST_PIECES = 75;
const MOST_WALL_EDGES = 250;
const edgeOrders = new WeakMap();

// The opacity of one edge, and of all together however many lie on each other.
export function edgeStrength({ crowding }, { zoom }) {
  const excess = Math.max(crowding / zoom, 1) ** 1.6;
  return { line: Math.max(1 / excess, 0.14), layer: 0.4 + 0.6 / excess };
}

// A few trails stand out, and hundreds leave the nodes to tell the story.
export function trailStrength({ crowding }, game, time) {
  if (crowding <= 1) return 1;
  const count = (arrival) => arrival.reduce((sum, at) => sum + (at <= time), 0);
  const reached = count(game.arrival[0]) + count(game.arrival[1]);
  return clamp(Math.sqrt(200 / (reached || 1)), 0.45, 1);
}

// The edges that show, shortest first. Of the ways into a node, the first is the one drawn.
export function byLength(graph) {
  if (!edgeOrders.has(graph)) {
    const { edges, x, y } = graph;
    const lengths = Float32Array.from({ length: edges.length / 2 }, (_, edge) => {
      const [a, b] = [edges[2 * edge], edges[2 * edge + 1]];
      return Math.hypot(x[a] - x[b], y[a] - y[b]);
    });
    const order = Int32Array.from(lengths.keys()).filter((edge) => !Number.isNaN(lengths[edge]));
    order.sort((a, b) => lengths[a] - lengths[b]);
    const ends = new Int32Array(2 * order.length).map(
      (_, at) => edges[2 * order[at >> 1] + (at & 1)],
    );
    edgeOrders.set(graph, { order, ends });
  }
  return edgeOrders.get(graph).order;
}

// The same as pairs of ends, if the graph is crowded.
export function shortestFirst(graph) {
  if (graph.crowding <= 1) return graph.movedUp ? graph.shownEdges : graph.edges;
  byLength(graph);
  return edgeOrders.get(graph).ends;
}

// The few nodes to enlarge and draw on top, with the firefighters first: all that the game touches,
// or else its firefighters and sources, or none if even those are a crowd.
export function piecesOf({ drawn, scene }, game, { visible }, states) {
  if (!drawn.leastPiece || scene.overlay) return new Set();
  const reachedAt = (node) => Math.min(game.arrival[0][node], game.arrival[1][node]);
  const defended = visible.filter((node) => states[node] & DEFENDED);
  const lost = visible.filter((node) => reachedAt(node) < Infinity);
  const chosen = lost.length <= MOST_PIECES ? lost : lost.filter((node) => reachedAt(node) === 0);
  const pieces = [...defended, ...chosen.filter((node) => states[node])];
  return new Set(pieces.length <= 2 * MOST_PIECES ? pieces : []);
}

export const pieceSize = ({ leastPiece }, { width, height }) =>
  leastPiece * Math.min(Math.min(width, height) / 480, 1.5);

// Those on which an element stands before a firefighter, and those of the node pointed at.
export function drawEdgesThatMatter(context, board, game, { x, y }) {
  const { drawn, look, scene, moment } = board;
  if (drawn.crowding <= 1) return;
  const { edges } = drawn;
  const stroke = (ways, colour, strength) => {
    context.strokeStyle = colour;
    context.globalAlpha = strength;
    context.lineWidth = 1;
    for (const at of ways) {
      context.beginPath();
      context.moveTo(x[edges[at]], y[edges[at]]);
      context.lineTo(x[edges[at ^ 1]], y[edges[at ^ 1]]);
      context.stroke();
    }
    context.globalAlpha = 1;
  };
  const states = Uint8Array.from(x, (_, node) => stateAt(game, node, moment));
  const wall = [];
  const pointedAt = [];
  for (let at = 0; at < edges.length; at++) {
    const from = edges[at];
    if (from === board.hovered || from === scene.selected) pointedAt.push(at);
    const leads = !(at & 1 && drawn.ways?.directed);
    if (leads && states[from] & ~DEFENDED && states[edges[at ^ 1]] === DEFENDED) wall.push(at);
  }
  if (!scene.overlay && wall.length <= MOST_WALL_EDGES) {
    stroke(wall, look.fills[DEFENDED], clamp(20 / wall.length, 0.12, 0.6));
  }
  stroke(pointedAt, look.text, clamp(Math.sqrt(8 / pointedAt.length), 0.15, 0.6));
}
