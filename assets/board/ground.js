// The colour of each cell of a map: a picture with one pixel a cell, which is then enlarged.

import { BOTH, DEFENDED, UNTOUCHED } from "./data.js";

// The share of an element's run for which a cell still glows after it is reached.
const GLOWING_SHARE = 0.1;

const channels = (colour) => [1, 3, 5].map((at) => Number.parseInt(colour.slice(at, at + 2), 16));

export class Ground {
  constructor() {
    this.canvas = document.createElement("canvas");
  }

  // `tints` are {node, colour, share}, laid over the rest.
  paintOn(context, board, game, box, states, tints) {
    const { columns, rows, column, row } = board.graph.cells;
    if (this.cells !== board.graph.cells) {
      this.cells = board.graph.cells;
      this.canvas.width = columns;
      this.canvas.height = rows;
      this.image = new ImageData(columns, rows);
    }
    const { data } = this.image;
    const mix = (node, colour, share) => {
      const at = 4 * ((rows - 1 - row[node]) * columns + column[node]);
      for (let part = 0; part < 3; part++)
        data[at + part] += (colour[part] - data[at + part]) * share;
      data[at + 3] = 255;
    };
    if (board.scene.overlay) mixOverlay(mix, board.look, board.scene.overlay);
    else mixStates(mix, board, game, states);
    const known = new Map();
    for (const { node, colour, share } of tints) {
      if (!known.has(colour)) known.set(colour, channels(colour));
      mix(node, known.get(colour), share);
    }
    this.canvas.getContext("2d").putImageData(this.image, 0, 0);
    context.imageSmoothingEnabled = false;
    context.drawImage(this.canvas, box.left, box.top, box.width, box.height);
    context.imageSmoothingEnabled = true;
  }
}

function mixOverlay(mix, look, { kinds, index }) {
  // Without an outline, the fill of an untouched node could not be told from the page.
  const visible = (colour) => (colour === look.fills[UNTOUCHED] ? look.ground[0] : colour);
  const colours = kinds.map((kind) => channels(visible(kind.colour)));
  for (let node = 0; node < index.length; node++) mix(node, colours[index[node]], 1);
}

function mixStates(mix, { graph, look, moment, showsThreats }, game, states) {
  const [quick, slow] = look.ground.map(channels);
  const fills = look.fills.map(channels);
  const glows = look.glows.map(channels);
  const glowing = game.contourTimes.map((times) => GLOWING_SHARE * (times.at(-1) ?? 1));
  // Beside the tint of threatened cells, a bright glow would make the lost ones look safe.
  const brightest = showsThreats ? 0.4 : 0.85;
  const over = moment.spread >= game.end;
  for (let node = 0; node < states.length; node++) {
    const reached = states[node] & BOTH;
    mix(node, quick, 1);
    mix(node, slow, graph.cells.slowness[node] / 255);
    if (states[node] === DEFENDED) mix(node, fills[DEFENDED], 1);
    if (!reached) continue;
    mix(node, fills[reached], 0.8);
    if (over || reached === BOTH) continue;
    const age = (moment.spread - game.arrival[reached - 1][node]) / glowing[reached - 1];
    if (age < 1) mix(node, glows[reached - 1], brightest * (1 - age) ** 2);
  }
}
