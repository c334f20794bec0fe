// The nodes in danger at the moment on show, in any kind of game.

import { BOTH, stateAt, threatAt, UNTOUCHED } from "./data.js";
import { threatsByChance, threatsOf } from "./threats.js";
import { triesToCome } from "./tries.js";

// Each as its `node` and the `flags` of the elements, the most pressing first.
export function threatsAmong(board, game, nodes) {
  const { graph, scene, moment } = board;
  if (scene.overlay) return [];
  if (graph.timed) return threatsOf(board, game, nodes);
  if (game.marks.chances) return threatsByChance(board, game, nodes);
  const toCome = graph.random && !graph.ways.retry ? triesToCome(board, game) : null;
  const flagsOf = (node) => threatAt(game, node, moment) & (toCome?.[node] ?? BOTH);
  return nodes.filter(flagsOf).map((node) => ({ node, flags: flagsOf(node) }));
}

// Those that a firefighter could still take.
export function threatenedNodes(board, game) {
  const open = [];
  for (let node = 0; node < game.defendedAt.length; node++) {
    if (stateAt(game, node, board.moment) === UNTOUCHED) open.push(node);
  }
  return threatsAmong(board, game, open).map(({ node }) => node);
}
