// The clock of a timed game. It can stand anywhere, and its stops are the firefighters' arrivals.

import { timeCourse } from "./course.js";
import { countUpTo, justBefore } from "./data.js";
import { clamp, numberText, timeText } from "./dom.js";

const GLIDE_MILLISECONDS = 450;
const TURN_MILLISECONDS = 1100;
const MILLISECONDS_PER_ARRIVAL = 1500;
const SHORTEST_PLAYBACK = 7000;
const LONGEST_PLAYBACK = 15000;
const MILLISECONDS_PER_ADDRESS = 1000;
const SNAPPING_SHARE = 0.008;

export class TimeClock {
  constructor(board) {
    this.board = board;
    // While the picture glides, `shown` trails `time`.
    this.time = 0;
    this.shown = 0;
    this.playing = false;
  }

  get end() {
    return Math.max(...this.board.games.map((game) => game.end));
  }

  // Time 0, then each arrival.
  get stops() {
    return this.board.games.reduce((a, b) => (b.steps > a.steps ? b : a)).stepTimes;
  }

  get frame() {
    return 2 * (countUpTo(this.stops, this.time) - 1);
  }

  get moment() {
    const at = this.shown;
    const early = this.board.scene.pinned % 2 === 1 && at === this.time;
    const step = countUpTo(this.stops, at) - 1;
    return { spread: early ? justBefore(at) : at, defence: at, step, at };
  }

  get running() {
    return this.playing || this.shown !== this.time;
  }

  get slider() {
    return { max: this.end, step: "any", value: this.shown };
  }

  get caption() {
    const arrivals = this.stops.length - 1;
    const counted = `arrival ${numberText(this.moment.step)} of ${numberText(arrivals)}`;
    const note = arrivals ? counted : "no arrivals";
    return { text: `Time ${timeText(this.shown)} of ${timeText(this.end)}`, note };
  }

  // The most characters that a caption's first line can have.
  get widestCaption() {
    const lengths = [this.end, ...this.stops.subarray(0, 50)].map((time) => timeText(time).length);
    const rounded = timeText(this.rounded(0.98765 * this.end)).length;
    return "Time  of ".length + lengths[0] + Math.max(rounded, ...lengths);
  }

  get lossHeading() {
    return `Loss at ${this.name(this.shown)}`;
  }

  name(time) {
    return `time ${timeText(time)}`;
  }

  course(game, least) {
    const { graph, scene } = this.board;
    const end = Math.max(game.end, least);
    if (scene.pinned == null) return timeCourse(graph, game, end, end);
    return timeCourse(graph, game, this.time, Math.max(game.end, game.unopposedEnd));
  }

  take(position, sameGraph) {
    const { scene } = this.board;
    const wasInPlay = this.inPlay && sameGraph;
    const wanted = clamp(scene.pinnedTime ?? position?.time ?? this.time, 0, this.end);
    this.inPlay = scene.threats;
    if (wanted !== this.time || !sameGraph) {
      this.glideTo(wanted, wasInPlay && wanted > this.shown ? TURN_MILLISECONDS : 0);
    }
    return false;
  }

  slide(time) {
    this.seek(time);
  }

  seek(wanted) {
    const { stops, end } = this;
    const next = countUpTo(stops, wanted);
    const away = (time) => Math.abs(time - wanted);
    const near = [stops[next - 1] ?? 0, stops[next] ?? end, end].sort((a, b) => away(a) - away(b));
    this.goTo(away(near[0]) <= SNAPPING_SHARE * end ? near[0] : this.rounded(wanted), 0);
  }

  advance(direction) {
    const { stops, time } = this;
    const next = stops[countUpTo(stops, time)] ?? this.end;
    const previous = stops[countUpTo(stops, justBefore(time)) - 1] ?? 0;
    this.goTo(direction > 0 ? next : previous, GLIDE_MILLISECONDS);
  }

  play(speed) {
    const wanted = MILLISECONDS_PER_ARRIVAL * this.stops.length;
    const duration = clamp(wanted, SHORTEST_PLAYBACK, LONGEST_PLAYBACK);
    let exact = this.time >= this.end ? 0 : this.time;
    let before = performance.now();
    this.playing = true;
    this.everyFrame((now) => {
      // A tab that was in the background goes on from where it stood.
      exact += (clamp(now - before, 0, 250) * speed() * this.end) / duration;
      before = now;
      this.time = exact >= this.end ? this.end : this.rounded(exact);
      this.shown = this.time;
      this.board.tellStepSoon(MILLISECONDS_PER_ADDRESS);
      if (exact >= this.end) this.board.transport.pause();
      return this.playing;
    });
  }

  pause() {
    if (!this.playing) return;
    this.playing = false;
    cancelAnimationFrame(this.request);
    this.board.tellStep();
  }

  goTo(time, milliseconds) {
    if (!this.board.scene.transport) return;
    this.board.transport.pause();
    this.glideTo(time, milliseconds);
    this.board.show(false);
    this.board.tellStepSoon();
  }

  glideTo(time, milliseconds) {
    const from = this.shown;
    const start = performance.now();
    cancelAnimationFrame(this.request);
    this.time = time;
    if (!milliseconds || matchMedia("(prefers-reduced-motion)").matches) {
      this.shown = time;
      return;
    }
    this.everyFrame((now) => {
      const share = clamp((now - start) / milliseconds, 0, 1);
      const between = this.rounded(from + (time - from) * share * (2 - share));
      this.shown = share < 1 ? clamp(between, Math.min(from, time), Math.max(from, time)) : time;
      return share < 1;
    });
  }

  // Until `move` returns false.
  everyFrame(move) {
    cancelAnimationFrame(this.request);
    this.request = requestAnimationFrame((now) => {
      if (move(now)) this.everyFrame(move);
      this.board.show(false);
    });
  }

  // To some thousands of places in the game, so that the time reads well.
  rounded(time) {
    const grain = 10 ** Math.max(Math.floor(Math.log10(this.end / 500)), -6);
    return clamp(Number((Math.round(time / grain) * grain).toFixed(6)), 0, this.end);
  }
}
