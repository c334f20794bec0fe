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

// Frame 2t shows the end of step t. Frame 2t - 1 shows its firefighters, before the spread.
export const spreadStep = (frame) => Math.floor(frame / 2);
export const defenceStep = (frame) => Math.ceil(frame / 2);

export function stateAt(game, node, frame) {
  if (game.defendedAt[node] <= defenceStep(frame)) return DEFENDED;
  const step = spreadStep(frame);
  return (game.arrival[0][node] <= step ? BURNING : 0) | (game.arrival[1][node] <= step ? FLOODED : 0);
}

export function threatAt(game, node, frame) {
  const step = spreadStep(frame);
  if (step >= game.steps || game.defendedAt[node] <= defenceStep(frame)) return 0;
  const near = (element) => game.exposure[element][node] <= step && game.arrival[element][node] > step;
  return (near(0) ? BURNING : 0) | (near(1) ? FLOODED : 0);
}

export function countsAt(game, frame) {
  const counts = [0, 0, 0, 0, 0];
  for (let node = 0; node < game.defendedAt.length; node++) counts[stateAt(game, node, frame)]++;
  return counts;
}

export function lossesAt(game, frame) {
  const step = Math.min(spreadStep(frame), game.steps);
  return [game.losses[2 * step], game.losses[2 * step + 1]];
}

export const nodeName = (graph, node) => graph.labels?.[node] || graph.ids[node];
