// The node shapes: no state rests on colour alone.

import { BOTH, BURNING, DEFENDED, FLOODED, UNTOUCHED } from "./data.js";
import { fillDiamond, traceDiamond } from "./diamond.js";
import { h } from "./dom.js";

function triangle(context, x, y, radius, direction) {
  context.moveTo(x, y - direction * radius);
  context.lineTo(x + 0.866 * radius, y + (direction * radius) / 2);
  context.lineTo(x - 0.866 * radius, y + (direction * radius) / 2);
  context.closePath();
}

export function disc(context, x, y, radius) {
  context.beginPath();
  context.arc(x, y, radius, 0, 2 * Math.PI);
}

export function drawShape(context, shape, x, y, size, colour, outline) {
  context.beginPath();
  if (shape === BURNING) triangle(context, x, y, 0.7 * size, 1);
  if (shape === FLOODED) triangle(context, x, y, 0.7 * size, -1);
  if (shape === BOTH) traceDiamond(context, x, y, size);
  if (shape === DEFENDED) context.roundRect(x - 0.45 * size, y - 0.45 * size, 0.9 * size, 0.9 * size, size / 8);
  if (shape === UNTOUCHED) context.arc(x, y, 0.425 * size, 0, 2 * Math.PI);
  if (outline) {
    context.lineWidth = Math.min(1.2 + size / 14, 3.4);
    context.strokeStyle = outline;
    context.stroke();
  }
  context.fillStyle = colour;
  context.fill();
}

export function drawState(context, look, state, x, y, size) {
  if (state > DEFENDED) {
    // Defended and lost: the elements' shape inside the square, on a ground that any colour shows on.
    drawState(context, look, DEFENDED, x, y, size);
    drawShape(context, DEFENDED, x, y, (size > 11 ? 0.74 : 0.45) * size, size > 11 ? look.background : look.fills[state & BOTH]);
    const lower = [0, 0.08, -0.08, 0][state & BOTH] * size;
    if (size > 11 && (state & BOTH) === BOTH) fillDiamond(context, look, x, y, 0.46 * size);
    else if (size > 11) drawShape(context, state & BOTH, x, y + lower, 0.52 * size, look.fills[state & BOTH]);
  } else if (state === BOTH && look.twoTone) {
    drawShape(context, BOTH, x, y, size, look.fills[BOTH], look.fills[BOTH]);
    fillDiamond(context, look, x, y, size);
  } else {
    drawShape(context, state, x, y, size, look.fills[state], look.outlines[state]);
  }
}

export function drawKind(context, look, { shape, colour, outline }, x, y, size) {
  if (shape === BOTH && colour === look.fills[BOTH]) drawState(context, look, BOTH, x, y, size);
  else drawShape(context, shape, x, y, size, colour, outline ?? look.outlines[UNTOUCHED]);
}

export function drawThreat(context, look, threat, x, y, size) {
  const radius = 0.62 * size + 3;
  const colours = [threat & BURNING ? look.fire : look.flood, threat & FLOODED ? look.flood : look.fire];
  context.lineWidth = Math.min(1.4 + size / 20, 3);
  context.setLineDash([(Math.PI * radius) / 7]);
  colours.forEach((colour, half) => {
    context.beginPath();
    context.arc(x, y, radius, half * Math.PI, (half + 1) * Math.PI);
    context.strokeStyle = colour;
    context.stroke();
  });
  context.setLineDash([]);
}

export function drawIdle(context, look, x, y, size) {
  const [left, top, radius] = [x + 0.45 * size, y - 0.45 * size, Math.max(size / 4.5, 3.5)];
  drawShape(context, UNTOUCHED, left, top, 2.35 * radius, look.background, look.text);
  context.beginPath();
  context.moveTo(left - 0.7 * radius, top + 0.7 * radius);
  context.lineTo(left + 0.7 * radius, top - 0.7 * radius);
  context.stroke();
}

export function drawHalo(context, look, x, y, size) {
  disc(context, x, y, 0.7 * size + 4);
  context.globalAlpha = 0.3;
  context.fillStyle = look.accent;
  context.fill();
  context.globalAlpha = 1;
  context.lineWidth = 2;
  context.strokeStyle = look.accent;
  context.stroke();
}

// A legend's picture; `draw` gets a context and the centre.
export function swatch(draw) {
  const canvas = h("canvas", { class: "swatch", width: 48, height: 48 });
  const context = canvas.getContext("2d");
  context.scale(2, 2);
  context.lineJoin = "round";
  draw(context, 12, 12);
  return canvas;
}

export const stateSwatch = (look, state) =>
  swatch((context, x, y) => drawState(context, look, state, x, y, 13));
