// The clock of a game in steps. Frame 2t is the end of step t; 2t - 1 has only its firefighters.
//
// A clock's `moment` says what is on show: the elements up to `spread`, the firefighters up to
// `defence`, the order up to `step`, and the charts' cursor `at`.

import { clamp, numberText } from "./dom.js";

const MILLISECONDS_PER_STEP = 900;

export class StepClock {
  constructor(board) {
    this.board = board;
    this.frame = 0;
    this.time = null;
    this.playing = false;
  }

  get end() {
    return Math.max(...this.board.games.map((game) => game.steps));
  }

  get stride() {
    return this.board.halves ? 1 : 2;
  }

  get moment() {
    const step = Math.ceil(this.frame / 2);
    return { spread: Math.floor(this.frame / 2), defence: step, step, at: this.frame / 2 };
  }

  get slider() {
    return { max: (2 * this.end) / this.stride, step: 1, value: this.frame / this.stride };
  }

  get caption() {
    const phase = this.frame % 2 ? "defend" : "spread";
    const runsOn = this.frame === 2 * this.end && this.board.games.some((game) => game.runsOn);
    const usual = this.board.halves && this.frame > 0 ? phase : "";
    const note = runsOn ? "and all later ones" : usual;
    return { text: `Step ${this.moment.step} of ${this.end}`, note };
  }

  get lossHeading() {
    return `Loss after step ${this.moment.spread}`;
  }

  name(step) {
    return `step ${step}`;
  }

  // What the charts draw: a row of counts and losses for each step, up to `least` or further.
  course(game, least) {
    const { scene } = this.board;
    const last = game.unopposed.length - 1;
    const whole = scene.pinned == null;
    const steps = whole ? Math.max(game.steps, least) : Math.min(this.moment.spread, game.steps);
    const span = whole ? steps : Math.max(steps, last);
    const axis = { steps, span, unit: 1, endLabel: `step ${numberText(Math.max(span, 1))}` };
    const reference = (step) => game.unopposed[Math.min(step, last)];
    return { axis, counts: game.counts, losses: game.losses, reference };
  }

  // Follow the server. `position` is null unless it is new. Returns whether to animate the change.
  take(position, sameGraph) {
    const { pinned } = this.board.scene;
    const was = this.frame;
    this.frame = pinned ?? this.allowed(position?.frame ?? was);
    return sameGraph && pinned != null && this.follows(was);
  }

  slide(value) {
    this.goTo(value * this.stride);
  }

  seek(step) {
    this.goTo(2 * Math.round(step));
  }

  advance(direction) {
    this.goTo(this.frame + direction * this.stride);
  }

  play(speed) {
    this.playing = true;
    if (this.frame >= 2 * this.end) this.goTo(0);
    else this.advance(1);
    this.playOn(speed);
  }

  playOn(speed) {
    if (this.frame >= 2 * this.end) return this.board.transport.pause();
    const wait = (MILLISECONDS_PER_STEP / speed()) * (this.board.halves ? 0.75 : 1);
    this.timer = setTimeout(() => {
      this.advance(1);
      this.playOn(speed);
    }, wait);
  }

  pause() {
    clearTimeout(this.timer);
    this.playing = false;
  }

  goTo(wanted) {
    const was = this.frame;
    if (this.allowed(wanted) === was || !this.board.scene.transport) return;
    this.frame = this.allowed(wanted);
    this.board.show(this.follows(was));
    this.board.tellStepSoon();
  }

  allowed(frame) {
    return clamp(this.board.halves ? frame : 2 * Math.ceil(frame / 2), 0, 2 * this.end);
  }

  follows(frame) {
    return this.frame > frame && this.frame - frame <= 2;
  }
}
