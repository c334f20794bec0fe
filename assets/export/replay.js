// Paints the marks of explorer/export/marks.py. It knows nothing of the rules of the game.

import { fitSlider, stepClock, timeClock } from "./clocks.js";
import { journeysAt, paintBoxes, paintPolygons } from "./painters.js";

const scene = JSON.parse(document.getElementById("scene").textContent);
const canvas = document.querySelector("canvas");
const slider = document.querySelector("input");
const pen = canvas.getContext("2d");
const lastFrame = scene.steps.length - 1;
const LINES_PER_STROKE = 200; // a path with many crossings is slow to paint
const clock = scene.clock ? timeClock(scene.clock) : stepClock(scene);
let frame = scene.start;
let timer = null;

const shownRows = (mark, step) =>
  mark.rows.filter((_, index) => mark.since[index] <= step && step < mark.until[index]);

const painters = {
  Lines(mark, step) {
    Object.assign(pen, { strokeStyle: mark.colour, lineWidth: mark.width });
    pen.setLineDash(mark.dashes);
    pen.lineCap = mark.dashes.length ? "round" : "butt";
    const rows = shownRows(mark, step);
    for (let first = 0; first < rows.length; first += LINES_PER_STROKE) {
      pen.beginPath();
      for (const [x0, y0, x1, y1] of rows.slice(first, first + LINES_PER_STROKE)) {
        pen.moveTo(x0, y0);
        pen.lineTo(x1, y1);
      }
      pen.stroke();
    }
    pen.setLineDash([]);
  },

  Boxes: (mark, step) => paintBoxes(pen, mark, shownRows(mark, step)),

  Polygons: (mark, step) => paintPolygons(pen, mark, shownRows(mark, step)),

  Journeys(mark, step) {
    const still = journeysAt(mark, scene.clock.times[frame]);
    painters[still.kind](still, step);
  },

  Shapes(mark, step) {
    Object.assign(pen, { fillStyle: mark.fill, strokeStyle: mark.outline, lineWidth: mark.width });
    const corners = scene.corners[mark.shape];
    for (const [x, y, diameter] of shownRows(mark, step)) {
      pen.beginPath();
      if (corners) corners.forEach(([dx, dy]) => pen.lineTo(x + dx * diameter, y + dy * diameter));
      else pen.arc(x, y, diameter / 2, 0, 2 * Math.PI);
      pen.closePath();
      pen.fill();
      pen.stroke();
    }
  },

  Text(mark, step) {
    if (step < mark.since || step >= mark.until) return;
    const words = Array.isArray(mark.words) ? mark.words[frame] : mark.words;
    Object.assign(pen, {
      font: `${mark.bold ? 700 : 400} ${mark.size}px ${scene.font}`,
      textAlign: ["left", "center", "right"][2 * mark.align],
      fillStyle: mark.colour,
      strokeStyle: scene.background,
      lineWidth: scene.halo,
    });
    if (mark.halo) pen.strokeText(words, mark.x, mark.y);
    pen.fillText(words, mark.x, mark.y);
  },
};

function show(wanted) {
  frame = Math.max(0, Math.min(wanted, lastFrame));
  const step = scene.steps[frame];
  const scale = (canvas.clientWidth * devicePixelRatio) / scene.width;
  canvas.width = Math.round(scene.width * scale); // this also clears it
  canvas.height = Math.round(scene.height * scale);
  pen.scale(scale, scale);
  pen.lineJoin = "round";
  for (const mark of scene.marks) painters[mark.kind](mark, step);
  const caption = clock.caption(frame);
  slider.value = clock.placeOf(frame);
  slider.setAttribute("aria-valuetext", caption);
  canvas.setAttribute("aria-label", `${document.title}: ${caption}`);
}

function setPlaying(playing) {
  clearInterval(timer);
  timer = playing ? setInterval(advance, clock.milliseconds, clock.player(frame)) : null;
  const icon = playing ? "M3 2h4v12H3zM9 2h4v12H9z" : "M4 2v12l10-6z";
  document.querySelector("#play path").setAttribute("d", icon);
}

function advance(next) {
  show(next(frame));
  if (frame === lastFrame) setPlaying(false);
}

function goTo(wanted) {
  setPlaying(false);
  show(wanted);
}

const actions = {
  first: () => goTo(0),
  back: () => goTo(clock.before(frame)),
  forward: () => goTo(clock.after(frame)),
  last: () => goTo(lastFrame),
  play() {
    if (timer === null && frame === lastFrame) show(0);
    setPlaying(timer === null);
  },
};
const keys = { Home: "first", ArrowLeft: "back", " ": "play", ArrowRight: "forward", End: "last" };

for (const [id, action] of Object.entries(actions)) document.getElementById(id).onclick = action;
slider.oninput = () => goTo(clock.frameOf(slider.valueAsNumber));
addEventListener("resize", () => show(frame));
addEventListener("keydown", (event) => {
  if (!(event.key in keys) || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  actions[keys[event.key]]();
});
// Firefox would otherwise also click the focused button when the space bar comes up.
addEventListener("keyup", (event) => event.key === " " && event.preventDefault());
canvas.onmousemove = (event) => {
  const scale = scene.width / canvas.clientWidth;
  let nearest = 16;
  let name = "";
  scene.points.forEach(([x, y], node) => {
    const distance = Math.hypot(x - event.offsetX * scale, y - event.offsetY * scale);
    if (distance < nearest) [nearest, name] = [distance, scene.names[node]];
  });
  canvas.title = name;
};

document.documentElement.style.setProperty("--aspect", scene.width / scene.height);
fitSlider(slider, clock);
goTo(frame);
