// Reading what the server sends. It has played the game; the browser only looks steps up.

export const [UNTOUCHED, BURNING, FLOODED, BOTH, DEFENDED] = [0, 1, 2, 3, 4];
export const NEVER = 2 ** 31 - 1;

const ARRAYS = { uint8: Uint8Array, int32: Int32Array, float32: Float32Array, float64: Float64Array };

export function bytesOf(base64) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return bytes;
}

export function decode(text) {
  return JSON.parse(text || "null", (_, value) =>
    value?.$array ? new ARRAYS[value.$array](bytesOf(value.base64).buffer) : value,
  );
}

// Half a tick earlier: times count in millionths.
export const justBefore = (time) => time - 5e-7;

// How many of the sorted values are at most `value`.
export function countUpTo(sorted, value) {
  let low = 0;
  let high = sorted.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sorted[middle] <= value) low = middle + 1;
    else high = middle;
  }
  return low;
}

// The flags of a node at a clock's moment. One that is defended and lost has both kinds.
export function stateAt(game, node, { spread, defence }) {
  const reached = (game.arrival[0][node] <= spread ? BURNING : 0) | (game.arrival[1][node] <= spread ? FLOODED : 0);
  return game.defendedAt[node] <= defence ? reached | DEFENDED : reached;
}

export function threatAt(game, node, { spread, defence }) {
  if (spread >= game.end || game.defendedAt[node] <= defence) return 0;
  const near = (element) => game.exposure[element][node] <= spread && game.arrival[element][node] > spread;
  return (near(0) ? BURNING : 0) | (near(1) ? FLOODED : 0);
}

// The five states, then the defended nodes that are lost, which also count under their elements.
export function countsAt(game, moment) {
  const counts = [0, 0, 0, 0, 0, 0];
  for (let node = 0; node < game.defendedAt.length; node++) {
    const state = stateAt(game, node, moment);
    counts[state & BOTH || state]++;
    if (state > DEFENDED) counts[5]++;
  }
  return counts;
}

export function lossesAt(graph, game, { spread }) {
  if (graph.timed) {
    const lossTo = (arrival, losses) => losses.reduce((sum, loss, node) => (arrival[node] <= spread ? sum + loss : sum), 0);
    return game.arrival.map((arrival, element) => lossTo(arrival, graph.losses[element]));
  }
  const step = Math.min(spread, game.steps);
  return [game.losses[2 * step], game.losses[2 * step + 1]];
}

export const nodeName = (graph, node) => graph.labels?.[node] || graph.ids[node];
