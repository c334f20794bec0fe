// What part of the drawing is in view. Panes share one camera, which links their zoom.

import { clamp } from "./dom.js";

export class Camera {
  frame(graph) {
    const span = (values) => values.filter(Number.isFinite).reduce(([a, b], v) => [Math.min(a, v), Math.max(b, v)], [Infinity, -Infinity]);
    const [[left, right], [bottom, top]] = [span(graph.x), span(graph.y)];
    const longer = Math.max(right - left, top - bottom) || 2;
    [this.width, this.height] = [right - left, top - bottom].map((side) => Math.max(side, longer / 5));
    [this.x, this.y, this.zoom] = [(left + right) / 2, (bottom + top) / 2, 1];
    [this.hasMoved, this.isSparse] = [false, graph.x.length <= 20];
    this.largest = graph.size.reduce((a, b, node) => (Number.isNaN(graph.x[node]) ? a : Math.max(a, b)), 0);
  }

  // The mapping for a pane of this many pixels: screen = offset + scale * world, y turned over.
  view(width, height) {
    const margin = (this.isSparse ? 14 : clamp(Math.min(width, height) / 36, 6, 14)) + (0.75 * this.largest * Math.min(width, height)) / 560;
    const room = [width, height].map((side) => Math.max(side - 2 * margin, 10));
    const fitted = Math.min(room[0] / this.width, room[1] / this.height);
    const scale = fitted * this.zoom;
    // Nodes grow more slowly than distances, so that zooming in untangles a crowd.
    const share = (fitted * Math.sqrt(this.width * this.height)) / 560;
    // A few nodes have room to stay legible on a small screen.
    const legible = this.isSparse ? 0.7 * (share / 0.7) ** 0.35 : 0;
    const nodeScale = Math.max(share, legible) * this.zoom ** 0.55;
    return { scale, nodeScale, left: width / 2 - this.x * scale, top: height / 2 + this.y * scale };
  }

  pan(view, right, down) {
    this.x -= right / view.scale;
    this.y += down / view.scale;
    this.hasMoved = true;
  }

  zoomAbout([x, y], factor) {
    const zoom = clamp(this.zoom * factor, 0.3, 2000);
    this.x = x + ((this.x - x) * this.zoom) / zoom;
    this.y = y + ((this.y - y) * this.zoom) / zoom;
    this.zoom = zoom;
    this.hasMoved = true;
  }
}

export const worldPoint = (view, [x, y]) => [(x - view.left) / view.scale, (view.top - y) / view.scale];
