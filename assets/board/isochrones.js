// Drawing the lines of equal arrival time: solid behind the front, and dashed as a forecast.

import { contour } from "./contours.js";
import { timeText } from "./dom.js";
import { touches } from "./labels.js";
import { swatch } from "./shapes.js";

const SHORTEST_LABELLED = 40;
const LABEL_SPOTS = [0.5, 0.3, 0.7, 0.4, 0.6, 0.15, 0.85];

// Returns a function that labels them, anywhere but where its argument `isBusy`.
export function drawIsochrones(context, board, game, places) {
  const { graph, look, moment, scene } = board;
  const elements = scene.overlay?.elements ?? graph.present;
  const until = scene.overlay || scene.threats ? Infinity : moment.spread;
  const labels = [];
  for (const element of elements) {
    const tint = element ? look.flood : look.fire;
    for (const { level, lines } of isochronesOf(board, game, element)) {
      if (level > until) break;
      const ahead = !scene.overlay && level > moment.spread;
      const paths = lines.map((line) => line.map((point) => onScreen(graph.cells, places, point)));
      context.beginPath();
      for (const path of paths) traceSmoothly(context, path);
      context.setLineDash(ahead ? [4, 4] : []);
      context.lineWidth = ahead ? 1.3 : 1.1;
      context.strokeStyle = ahead ? tint : look.isochrones[element];
      context.stroke();
      labels.push({ level, paths, colour: graph.present.length > 1 ? tint : look.text });
    }
  }
  context.setLineDash([]);
  return (isBusy) => drawLevels(context, look, places, labels, isBusy);
}

// Two games share the levels of the longer one.
function isochronesOf({ graph, games }, game, element) {
  game.isochrones ??= [];
  if (!game.isochrones[element]) {
    const choices = games.map((one) => one.contourTimes[element]);
    const levels = choices.reduce((a, b) => ((b.at(-1) ?? 0) > (a.at(-1) ?? 0) ? b : a));
    const isWall = (node) => game.defendedAt[node] < Infinity;
    game.isochrones[element] = levels.map((level) => ({
      level,
      lines: contour(graph.cells, game.arrival[element], level, isWall),
    }));
  }
  return game.isochrones[element];
}

function onScreen(cells, { view }, { column, row }) {
  return {
    x: view.left + (cells.left + column * cells.width) * view.scale,
    y: view.top - (cells.bottom + row * cells.height) * view.scale,
  };
}

function traceSmoothly(context, points) {
  context.moveTo(points[0].x, points[0].y);
  for (let at = 1; at < points.length - 1; at++) {
    const { x, y } = points[at];
    context.quadraticCurveTo(x, y, (x + points[at + 1].x) / 2, (y + points[at + 1].y) / 2);
  }
  context.lineTo(points.at(-1).x, points.at(-1).y);
}

function drawLevels(context, look, places, labels, isBusy) {
  const taken = [];
  context.font = "600 11px Lettering, system-ui, sans-serif";
  context.textAlign = "center";
  context.textBaseline = "middle";
  for (const { level, paths, colour } of labels) {
    const text = timeText(level);
    const half = context.measureText(text).width / 2 + 3;
    const isFree = ({ x, y }) => {
      const inside = x > half && x < places.width - half && y > 8 && y < places.height - 8;
      const covers = [-half, 0, half].some(
        (aside) => isBusy([x + aside, y - 6]) || isBusy([x + aside, y + 6]),
      );
      return inside && !covers && taken.every((box) => !touches(box, x, y, half + 2, 9));
    };
    const spot = paths
      .filter((path) => path.length * places.pitch >= SHORTEST_LABELLED)
      .flatMap((path) => LABEL_SPOTS.map((share) => path[Math.floor(share * path.length)]))
      .find(isFree);
    if (!spot) continue;
    taken.push([spot.x, spot.y, half, 7]);
    context.beginPath();
    context.roundRect(spot.x - half, spot.y - 7, 2 * half, 14, 4);
    context.globalAlpha = 0.85;
    context.fillStyle = look.background;
    context.fill();
    context.globalAlpha = 1;
    context.fillStyle = colour;
    context.fillText(text, spot.x, spot.y + 0.5);
  }
}

export const isochroneSwatch = (look) =>
  swatch((context, x, y) => {
    context.strokeStyle = look.faintText;
    for (const radius of [7, 12, 17]) {
      context.beginPath();
      context.arc(x - 9, y + 8, radius, -Math.PI / 2, 0);
      context.stroke();
    }
  });
