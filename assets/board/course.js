// A timed game's counts and losses at evenly spaced times, laid out like those of a game in steps.

import { BOTH, BURNING, DEFENDED, FLOODED, UNTOUCHED } from "./data.js";
import { timeText } from "./dom.js";

const ROWS = 240;
const STATES = 5;

export function timeCourse(graph, game, until, end) {
  const span = end || 1;
  const rowOf = (time) => Math.ceil((time / span) * ROWS);
  const counts = new Int32Array(STATES * (ROWS + 1));
  const losses = new Float64Array(2 * (ROWS + 1));
  const change = (time, from, to) => {
    if (time > span) return;
    counts[STATES * rowOf(time) + from]--;
    counts[STATES * rowOf(time) + to]++;
  };
  counts[UNTOUCHED] = graph.ids.length;
  game.defendedAt.forEach((defended, node) => {
    const burned = game.arrival[0][node];
    const flooded = game.arrival[1][node];
    const first = burned <= flooded ? BURNING : FLOODED;
    change(defended, UNTOUCHED, DEFENDED);
    change(Math.min(burned, flooded), defended < Infinity ? DEFENDED : UNTOUCHED, first);
    change(Math.max(burned, flooded), first, BOTH);
    if (burned <= span) losses[2 * rowOf(burned)] += graph.losses[0][node];
    if (flooded <= span) losses[2 * rowOf(flooded) + 1] += graph.losses[1][node];
  });
  for (let at = STATES; at < counts.length; at++) counts[at] += counts[at - STATES];
  for (let at = 2; at < losses.length; at++) losses[at] += losses[at - 2];

  const last = game.unopposed.length - 1;
  const reference = (row) => {
    const share = ((row / ROWS) * span) / (game.unopposedEnd || span);
    return game.unopposed[Math.min(Math.round(share * last), last)];
  };
  const steps = end ? Math.floor((until / span) * ROWS) : ROWS;
  const axis = { steps, span: ROWS, unit: span / ROWS, endLabel: `time ${timeText(end)}` };
  return { axis, counts, losses, reference };
}
