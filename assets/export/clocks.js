// How the slider, the arrows and Play move through the frames: by steps, or in time.

const TIMED_PLAYBACK_MILLISECONDS = 14000;
const TICK_MILLISECONDS = 40;

export function stepClock(scene) {
  return {
    milliseconds: scene.milliseconds,
    slider: { max: scene.steps.length - 1 },
    marks: [],
    placeOf: (frame) => frame,
    frameOf: (value) => value,
    caption: (frame) => `Step ${scene.steps[frame]} of ${scene.steps.at(-1)}`,
    before: (frame) => frame - 1,
    after: (frame) => frame + 1,
    player: () => (frame) => frame + 1,
  };
}

// The arrows go from one arrival of firefighters to the next.
export function timeClock({ times, stops, captions }) {
  const end = times.at(-1);
  const frameOf = (time) => {
    const next = times.findIndex((one) => one >= time);
    if (next <= 0) return next < 0 ? times.length - 1 : 0;
    return times[next] - time <= time - times[next - 1] ? next : next - 1;
  };
  return {
    milliseconds: TICK_MILLISECONDS,
    slider: { max: end, step: "any", ariaLabel: "Time" },
    marks: stops.slice(1, -1).map((frame) => times[frame]),
    placeOf: (frame) => times[frame],
    frameOf,
    caption: (frame) => captions[frame],
    before: (frame) => stops.findLast((stop) => stop < frame) ?? 0,
    after: (frame) => stops.find((stop) => stop > frame) ?? frame,
    player(first) {
      const start = performance.now();
      return () => {
        const share = (performance.now() - start) / TIMED_PLAYBACK_MILLISECONDS;
        return frameOf(times[first] + share * end);
      };
    },
  };
}

export function fitSlider(slider, clock) {
  Object.assign(slider, clock.slider);
  if (!clock.marks.length) return;
  const list = document.createElement("datalist");
  list.id = "arrivals";
  list.append(...clock.marks.map((time) => new Option("", time)));
  slider.after(list);
  slider.setAttribute("list", list.id);
}
