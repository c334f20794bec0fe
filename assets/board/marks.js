// The marks on the slider where firefighters arrive. Those of arrivals that place nobody are faint.

import { fill, h } from "./dom.js";

// Closer marks would merge anyway.
const PLACES = 400;

export class ArrivalMarks {
  constructor() {
    const attributes = { class: "marks", viewBox: `0 0 ${PLACES} 1`, preserveAspectRatio: "none" };
    this.element = h("svg", { ...attributes, "aria-hidden": "true" });
  }

  rebuild({ graph, games, clock }) {
    if (!graph.timed) return fill(this.element);
    const { end, stops } = clock;
    const placeOf = (time) => Math.round((PLACES * time) / end);
    const placesOf = (times) => Array.from(times.filter(isArrival), placeOf);
    const used = games.flatMap((game) => placesOf(game.defendedAt));
    const path = (kind, places) => {
      const lines = [...new Set(places)].map((place) => `M${place} 0v1`);
      return h("path", { class: kind, d: lines.join("") });
    };
    this.element.classList.toggle("dense", stops.length > PLACES / 4);
    fill(this.element, path("arrival", placesOf(stops)), path("arrival used", used));
  }
}

const isArrival = (time) => time > 0 && time < Infinity;
