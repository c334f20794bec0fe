// The column beside the graph: the loss, its course over time, and the view's card.

import { BOTH, BURNING, DEFENDED, FLOODED, UNTOUCHED, lossesAt } from "./data.js";
import { buttonKeeper, capitalised, fill, h, icon, iconButton, numberText } from "./dom.js";
import { Odds } from "./odds.js";
import { TimeChart } from "./timechart.js";
import { forDevice } from "./touch.js";

// Doing nothing may run off the chart, rather than flatten the bands.
function lossScale(game, odds) {
  const own = Math.max(game.loss, odds.losses[3].at(-1));
  return Math.max(own, Math.min(game.unopposed.at(-1), 1.8 * own || Infinity));
}

export class Side {
  constructor(board) {
    this.board = board;
    this.score = h("section", { class: "score", "aria-label": "Loss" });
    this.states = new TimeChart(board, "States over time");
    this.losses = new TimeChart(board, "Loss over time");
    this.card = h("section", { class: "card", "aria-label": "Details" });
    this.actions = h("div", { class: "actions" });
    this.buttonFor = buttonKeeper(board.send);
    const charts = h("section", { class: "charts" }, this.states.element, this.losses.element);
    this.outcome = h("div", { class: "outcome" });
    this.roll = h("button", { class: "action", title: "Roll another outcome", onclick: () => board.send({ type: "roll" }) }, icon("die"), "Roll");
    this.odds = new Odds(board);
    this.breakdown = h("div", { class: "breakdown" });
    this.details = h("div", { class: "details", role: "group", "aria-label": "Details and charts" }, this.breakdown, this.odds.element, charts, this.card);
    const unfold = iconButton("forward", "Details", () => (unfold.ariaExpanded = board.element.classList.toggle("unfolded")));
    Object.assign(unfold, { className: "round unfold", ariaExpanded: false });
    this.element = h("aside", { class: "side" }, this.outcome, this.score, unfold, this.details);
  }

  rebuild() {
    const { graph, look, scene, clock, games: [game] } = this.board;
    const odds = scene.chance?.odds;
    const { axis, counts, losses, reference } = clock.course(game, odds?.times.at(-1) ?? 0);
    // Other outcomes can go on for longer than this one.
    const row = (step) => Math.min(step, counts.length / 5 - 1);
    const bands = (rows, label) => odds && { times: odds.times, rows, label };
    const colourOf = (state) => (state === UNTOUCHED ? "transparent" : look.fills[state]);
    const stateLayer = (state) => ({ colour: colourOf(state), valueOf: (step) => counts[5 * row(step) + state] });
    const layers = [BURNING, BOTH, FLOODED, DEFENDED, UNTOUCHED].map(stateLayer);
    this.states.draw({ layers, ...axis, highest: graph.ids.length, topLabel: `${numberText(graph.ids.length)} nodes`, bands: bands(odds?.lost, "grey: lost in other outcomes") });
    this.losses.draw({
      layers: [look.fire, look.flood].map((colour, element) => ({ colour, valueOf: (step) => losses[2 * row(step) + element] })),
      ...axis,
      highest: 1.04 * (odds ? lossScale(game, odds) : game.unopposed.at(-1)),
      topLabel: graph.random && scene.pinned != null ? "╌ at worst" : "╌ doing nothing",
      reference,
      bands: bands(odds?.losses, "grey: 50% and 90% of outcomes"),
    });
    this.element.classList.toggle("chance", Boolean(scene.chance));
    this.outcome.hidden = !graph.random || scene.pinned != null;
    fill(this.outcome, h("b", { class: "name" }, `Outcome ${game.outcome}`), scene.chance && this.roll);
    this.odds.rebuild();
    this.showCard(scene.card);
  }

  showCard(card) {
    this.card.hidden = !card;
    if (!card) return;
    const longest = Math.max(...card.bars.map((bar) => bar.value));
    const barRow = ({ label, value, own }) => {
      const bar = h("i", { style: `width: ${(100 * value) / (longest || 1)}%` });
      return h("div", { class: own ? "bar own" : "bar" }, h("span", {}, label), h("b", {}, numberText(value)), bar);
    };
    const isAnswer = this.board.scene.selected != null || card.tone !== "plain" || card.bars.length > 0;
    this.card.className = `card ${card.tone}${isAnswer ? " answer" : ""}`;
    if (card.title !== this.card.firstChild?.textContent) this.details.scrollTop = 0;
    fill(
      this.card,
      h("h3", {}, card.title),
      card.bars.map(barRow),
      card.lines.map((line) => h("p", {}, forDevice(line))),
      card.actions.length > 0 && fill(this.actions, card.actions.map(this.buttonFor)),
    );
  }

  update() {
    const { graph, look, scene, clock, moment, games: [game] } = this.board;
    const parts = lossesAt(graph, game, moment);
    const [now, worst, step] = [parts[0] + parts[1], game.unopposed.at(-1), moment.spread];
    const final = scene.pinned == null;
    const share = (value, colour) => h("i", { style: `width: ${(100 * value) / (worst || 1)}%; background: ${colour}` });
    const part = (element) =>
      h("span", { class: `part element-${element}` }, h("span", { class: "name" }, capitalised(graph.elements[element])), h("b", {}, numberText(parts[element])));
    const saving = final && worst > 0 && h("span", {}, `${Math.round(100 * (1 - game.loss / worst))}% saved`);
    const breakdown = [
      h("div", { class: "meter" }, share(parts[0], look.fire), share(parts[1], look.flood), final && share(game.loss - now, look.edge)),
      h("div", { class: "parts" }, graph.present.map(part)),
      h("p", {}, h("span", {}, `Doing nothing${graph.random ? (final ? " here" : ", at worst") : ""}: ${numberText(worst)}`), saving),
    ];
    // A small board has room beside its title for the figures only.
    const isSmall = this.board.element.classList.contains("small");
    fill(this.breakdown, isSmall && breakdown);
    fill(
      this.score,
      h("div", { class: "heading" }, final && step >= game.end ? "Final loss" : step ? clock.lossHeading : "Loss at the start"),
      h("div", { class: "figures" }, h("span", { class: "loss" }, numberText(now)), final && step < game.end && h("span", { class: "final" }, `ends at ${numberText(game.loss)}`)),
      !isSmall && breakdown,
    );
    this.states.update();
    this.losses.update();
  }
}
