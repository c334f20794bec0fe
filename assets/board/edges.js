// The edges, kept as a picture: they outnumber the nodes and do not change from step to step.

import { edgeStrength } from "./crowd.js";
import { drawStubs } from "./excerpt.js";
import { drawWays } from "./ways.js";

const LINES_PER_PATH = 100;
const MILLISECONDS_PER_SLICE = 25;

export class EdgeLayer {
  constructor(repaint) {
    this.canvas = document.createElement("canvas");
    this.repaint = repaint;
  }

  // While the camera moves over a large graph, the old picture is stretched instead of redrawn.
  paintOn(context, { drawn: graph, look, glide }, places, moving) {
    if (glide < 1 && graph.crowding > 1) return;
    const drawn = this.drawn;
    const fresh = drawn?.places === places && drawn.look === look;
    if (!fresh && !(moving && drawn?.graph === graph && graph.edges.length > 8000 && glide === 1)) {
      this.drawn = { graph, look, places, next: 0 };
      this.canvas.width = context.canvas.width;
      this.canvas.height = context.canvas.height;
    }
    if (this.drawn.places === places) this.drawSlice();
    const [was, now] = [this.drawn.places, places.view];
    const growth = now.scale / was.view.scale;
    const [left, top] = [now.left - was.view.left * growth, now.top - was.view.top * growth];
    context.globalAlpha = edgeStrength(graph, was).layer;
    context.drawImage(this.canvas, left, top, was.width * growth, was.height * growth);
    context.globalAlpha = 1;
  }

  // A slice at a time, so that a million edges do not freeze the page.
  drawSlice() {
    const { graph, look, places } = this.drawn;
    const { x, y, width, height } = places;
    const { edges } = graph;
    if (this.drawn.next >= edges.length) return;
    const context = this.canvas.getContext("2d", { willReadFrequently: edges.length > 8000 });
    context.setTransform(this.canvas.width / width, 0, 0, this.canvas.height / height, 0, 0);
    context.strokeStyle = look.edge;
    const ends = (graph.movedUp ? graph.shownEdges : edges).length;
    context.lineWidth = ends > 3000 ? 1 / devicePixelRatio : Math.min(0.7 + places.usualSize / 22, 2.4);
    if (graph.shown && !this.drawn.next) drawStubs(context, graph.stubs, places);
    context.globalAlpha = Math.min(Math.max(Math.min(1, Math.sqrt(3000 / ends) * places.zoom ** 0.4), 0.25), edgeStrength(graph, places).line);
    const outside = (a, b, most) => (a < 0 && b < 0) || (a > most && b > most) || Number.isNaN(a + b);
    const deadline = performance.now() + MILLISECONDS_PER_SLICE;
    let at = this.drawn.next;
    const end = Math.min(edges.length, at + 60000);
    while (at < end && performance.now() < deadline) {
      if (graph.ways) {
        const last = Math.min(end, at + 2 * LINES_PER_PATH);
        drawWays(context, graph, look, places, at / 2, last / 2);
        at = last;
        continue;
      }
      context.beginPath();
      for (const last = Math.min(end, at + 2 * LINES_PER_PATH); at < last; at += 2) {
        const [a, b] = [edges[at], edges[at + 1]];
        if (outside(x[a], x[b], width) || outside(y[a], y[b], height)) continue;
        context.moveTo(x[a], y[a]);
        context.lineTo(x[b], y[b]);
      }
      context.stroke();
    }
    this.drawn.next = at;
    if (at < edges.length) this.repaint();
  }
}

// The edges along which one element travelled up to `step`, the newest grown to `progress`.
export function drawTrails(context, edges, arrival, step, { x, y }, progress, shift) {
  // In a crowded graph one way into each node is enough.
  const entered = edges.length > 1200 ? new Uint8Array(arrival.length) : null;
  for (let at = 0; at < edges.length; at += 2) {
    let [from, to] = [edges[at], edges[at + 1]];
    if (arrival[from] > arrival[to]) [from, to] = [to, from];
    // Edges between sources count too: they draw a river as one.
    if (arrival[to] > step || (arrival[to] === arrival[from] && arrival[to] > 0) || entered?.[to]) continue;
    if (entered) entered[to] = 1;
    const [right, down] = [x[edges[at + 1]] - x[edges[at]], y[edges[at + 1]] - y[edges[at]]];
    const across = shift(from, to) / (Math.hypot(right, down) || 1);
    const [left, top] = [x[from] - down * across, y[from] + right * across];
    const share = step > 0 && arrival[to] === step ? progress : 1;
    context.beginPath();
    context.moveTo(left, top);
    context.lineTo(left + (x[to] - x[from]) * share, top + (y[to] - y[from]) * share);
    context.stroke();
  }
}
