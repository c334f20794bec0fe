// The column beside the graph: the loss, its course over time, and the view's card.

import { BOTH, BURNING, DEFENDED, FLOODED, UNTOUCHED, lossesAt } from "./data.js";
import { buttonKeeper, capitalised, fill, h, numberText } from "./dom.js";
import { TimeChart } from "./timechart.js";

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
    this.element = h("aside", { class: "side" }, this.score, charts, this.card);
  }

  rebuild() {
    const { graph, look, scene, clock, games: [game] } = this.board;
    const { axis, counts, losses, reference } = clock.course(game);
    const colourOf = (state) => (state === UNTOUCHED ? "transparent" : look.fills[state]);
    const stateLayer = (state) => ({ colour: colourOf(state), valueOf: (step) => counts[5 * step + state] });
    const layers = [BURNING, BOTH, FLOODED, DEFENDED, UNTOUCHED].map(stateLayer);
    this.states.draw({ layers, ...axis, highest: graph.ids.length, topLabel: `${numberText(graph.ids.length)} nodes` });
    this.losses.draw({
      layers: [look.fire, look.flood].map((colour, element) => ({ colour, valueOf: (step) => losses[2 * step + element] })),
      ...axis,
      highest: 1.04 * graph.unopposed.at(-1),
      topLabel: "╌ doing nothing",
      reference,
    });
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
    this.card.className = `card ${card.tone}`;
    fill(
      this.card,
      h("h3", {}, card.title),
      card.bars.map(barRow),
      card.lines.map((line) => h("p", {}, line)),
      card.actions.length > 0 && fill(this.actions, card.actions.map(this.buttonFor)),
    );
  }

  update() {
    const { graph, look, scene, clock, moment, games: [game] } = this.board;
    const parts = lossesAt(graph, game, moment);
    const [now, worst, step] = [parts[0] + parts[1], graph.unopposed.at(-1), moment.spread];
    const final = scene.pinned == null;
    const share = (value, colour) => h("i", { style: `width: ${(100 * value) / (worst || 1)}%; background: ${colour}` });
    const part = (element) =>
      h("span", { class: `part element-${element}` }, h("span", { class: "name" }, capitalised(graph.elements[element])), h("b", {}, numberText(parts[element])));
    const saving = final && worst > 0 && h("span", {}, `${Math.round(100 * (1 - game.loss / worst))}% saved`);
    fill(
      this.score,
      h("div", { class: "heading" }, final && step >= game.end ? "Final loss" : step ? clock.lossHeading : "Loss at the start"),
      h("div", { class: "figures" }, h("span", { class: "loss" }, numberText(now)), final && step < game.end && h("span", { class: "final" }, `ends at ${numberText(game.loss)}`)),
      h("div", { class: "meter" }, share(parts[0], look.fire), share(parts[1], look.flood), final && share(game.loss - now, look.edge)),
      h("div", { class: "parts" }, graph.listed.map(part)),
      h("p", {}, h("span", {}, `Doing nothing: ${numberText(worst)}`), saving),
    );
    this.states.update();
    this.losses.update();
  }
}
