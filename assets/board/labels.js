// Node names on the drawing: short ids inside large nodes, other text wherever there is room.

import { DEFENDED, UNTOUCHED } from "./data.js";

const MOST_LABELS = 140;
const LONGEST_LABEL = 26;

export function drawLabels(context, { graph, drawn, look, scene }, places, visible, states) {
  const { x, y, size } = places;
  const few = (drawn.shown ? x : visible).length <= 60;
  const roomy = visible.length <= 60 || (visible.length <= 400 && places.usualSize >= 21);
  const landmarks = graph.labelled <= 30;
  const outside = [];
  context.textAlign = "center";
  context.textBaseline = "middle";
  for (const node of roomy || landmarks ? visible : []) {
    const id = graph.ids[node];
    if (roomy && states[node] <= DEFENDED && id.length <= 3 && size[node] >= 9 + 3 * id.length) {
      context.font = `600 ${Math.min(size[node] * (id.length > 2 ? 0.36 : 0.46), 19)}px Lettering, system-ui, sans-serif`;
      const plain = states[node] === UNTOUCHED && !scene.overlay;
      context.fillStyle = plain ? look.faintText : inkOn(places.colourOf(node));
      context.fillText(id, x[node], y[node] + 0.5);
      if (graph.labels?.[node]) outside.push(node);
    } else if (graph.labels?.[node] || (roomy && (id.length > 3 || few))) {
      outside.push(node);
    }
  }
  outside.sort((a, b) => size[b] - size[a]);
  drawBeside(context, graph, look, places, outside.slice(0, MOST_LABELS));
}

export function drawLandmarks(context, { graph, look }, places) {
  if (!graph.labelled || graph.labelled > 30) return;
  context.textAlign = "center";
  context.textBaseline = "middle";
  drawBeside(context, graph, look, places, places.visible.filter((node) => graph.labels[node]));
}

function drawBeside(context, graph, look, { x, y, size, width, height, visible, taken = [] }, nodes) {
  const nodeBoxes = visible.length > 400 ? [] : visible.map((node) => [x[node], y[node], 0.4 * size[node], 0.4 * size[node]]);
  const lineHeight = height > 750 ? 16 : 14;
  context.font = `500 ${lineHeight - 2}px Lettering, system-ui, sans-serif`;
  context.lineWidth = 3.5;
  context.strokeStyle = look.background;
  context.fillStyle = look.text;
  for (const node of nodes) {
    const name = graph.labels?.[node] || graph.ids[node];
    const text = name.length > LONGEST_LABEL ? `${name.slice(0, LONGEST_LABEL - 1)}…` : name;
    const half = context.measureText(text).width / 2 + 2;
    const reach = 0.62 * size[node] + 1;
    const [aside, above] = [reach + half, reach + lineHeight / 2];
    const spots = [[0, above], [0, -above], [aside, 0], [-aside, 0]]
      .map(([right, down]) => [x[node] + right, y[node] + down])
      .filter(([a, b]) => a > half && a < width - half && b > lineHeight / 2 && b < height - lineHeight / 2)
      .filter(([a, b]) => taken.every((box) => !touches(box, a, b, half, lineHeight / 2)));
    if (!spots.length) continue;
    const covered = ([a, b]) => nodeBoxes.filter((box) => touches(box, a, b, half, lineHeight / 2)).length;
    const [a, b] = spots.map((spot) => [...spot, covered(spot)]).sort((p, q) => p[2] - q[2])[0];
    taken.push([a, b, half, lineHeight / 2]);
    context.strokeText(text, a, b);
    context.fillText(text, a, b);
  }
}

// Boxes are a centre with half the width and height.
export const touches = (box, x, y, right, down) => Math.abs(box[0] - x) < box[2] + right && Math.abs(box[1] - y) < box[3] + down;

export function inkOn(colour) {
  const [red, green, blue] = [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));
  return 0.3 * red + 0.59 * green + 0.11 * blue > 145 ? "#10151d" : "#ffffff";
}
