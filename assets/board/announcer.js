// The board's one live region. It tells what has changed, once the board has come to rest.

import { lossesAt, stateAt } from "./data.js";
import { h, numberText } from "./dom.js";
import { changeWords, spokenSentences } from "./spoken.js";
import { threatenedNodes } from "./threatened.js";
import { forDevice } from "./touch.js";

const GATHERING_MILLISECONDS = 150;
const ANSWER_MILLISECONDS = 900;
const MOST_KEPT_MESSAGES = 4;

export class Announcer {
  constructor(board) {
    this.board = board;
    this.element = h("div", { class: "spoken", role: "log", "aria-live": "polite" });
    this.advice = new Set();
  }

  say(text) {
    if (!text) return;
    this.element.append(h("p", {}, forDevice(text)));
    if (this.element.children.length > MOST_KEPT_MESSAGES) this.element.firstChild.remove();
  }

  update() {
    clearTimeout(this.unanswered);
    this.gathering ??= setTimeout(() => {
      const { playing, running } = this.board.clock;
      this.gathering = null;
      if (playing || running) this.update();
      else this.tellNews();
    }, GATHERING_MILLISECONDS);
  }

  // A refusal that reads the same as the last one changes nothing on the board.
  expectAnswer() {
    const { card, threats } = this.board.scene;
    clearTimeout(this.unanswered);
    this.repeats = threats && card?.tone === "bad";
    if (this.repeats) this.unanswered = setTimeout(() => this.update(), ANSWER_MILLISECONDS);
  }

  tellNews() {
    const { graph, scene, games, moment, excerpt } = this.board;
    const was = this.told;
    const now = { graph, scene, games, moment, phase: phaseOf(scene), note: excerpt.note };
    this.told = now;
    // A page that has just loaded is read from its top.
    if (!was) {
      this.advice = new Set(scene.card?.lines);
      return;
    }
    const another = graph.drawing !== was.graph.drawing && `${graph.name}: ${graph.facts}`;
    if (graph !== was.graph) this.advice.clear();
    const news = now.phase ? this.searchNews(was, now) : this.gameNews(was, now);
    this.say(spokenSentences([another, ...news]));
    this.repeats = false;
  }

  // Of a search, only when it begins, pauses or ends.
  searchNews(was, now) {
    return now.phase === was.phase ? [] : [now.scene.bar?.text, this.lossWords()];
  }

  gameNews(was, now) {
    const { scene, games, moment } = now;
    const sameGraph = now.graph === was.graph;
    const byHand = sameGraph && was.scene.threats && Boolean(scene.bar);
    const replayed = sameGraph && scene.transport && was.scene.transport && games === was.games;
    const onwards = Math.sign(moment.spread - was.moment.spread);
    const stepped = replayed && moment.at !== was.moment.at;
    const fresh = !byHand && !replayed;
    const tellsMoves = (byHand || stepped) && games.length === 1 && !scene.overlay;
    const moves = tellsMoves ? this.moveWords(was, now, onwards, byHand) : [];
    const turned = byHand ? onwards !== 0 : stepped;
    const changed = games !== was.games || scene.threats !== was.scene.threats;
    const newTurn = scene.threats && (turned || !byHand);
    return [
      stepped && this.board.clock.caption.text,
      moves,
      (turned || (fresh && changed)) && !scene.draggable && this.lossWords(),
      (turned && byHand) || scene.bar?.text !== was.scene.bar?.text ? scene.bar?.text : null,
      newTurn && this.threatWords(),
      this.cardWords(was.scene.card, scene),
      now.note !== was.note && now.note,
    ];
  }

  moveWords(was, now, onwards, byHand) {
    if (onwards < 0) return [byHand && "Gone back"];
    const [before, after] = [was, now].map(({ graph, games, moment }) =>
      new Uint8Array(graph.ids.length).map((_, node) => stateAt(games[0], node, moment)),
    );
    const { defences, losses } = changeWords(now.graph, before, after);
    return [...defences, ...losses, onwards > 0 && !losses.length && "Nothing new was lost"];
  }

  lossWords() {
    const { graph, scene, games, moment } = this.board;
    return games.map((game) => {
      const [fire, flood] = lossesAt(graph, game, moment);
      const soFar = scene.threats || moment.spread < game.end;
      const words = `${soFar ? "Loss so far" : "Final loss"} ${numberText(fire + flood)}`;
      if (!game.title) return words;
      return games.length > 1 ? `${game.title}: ${words}` : game.title;
    });
  }

  threatWords() {
    const { length } = threatenedNodes(this.board, this.board.games[0]);
    const nodes = length > 1 ? "nodes are" : "node is";
    return `${length ? numberText(length) : "No"} untouched ${nodes} threatened`;
  }

  cardWords(before, { card, threats, bar }) {
    if (!card) return [];
    // The advice comes back after every hint and refusal, and once is enough.
    if (threats && card.tone === "plain") {
      const lines = card.lines.filter((line) => !this.advice.has(line));
      for (const line of lines) this.advice.add(line);
      return lines;
    }
    const linesOf = ({ lines, bars }) => [
      ...lines,
      ...bars.map(({ label, value }) => `${label}: ${numberText(value)}`),
    ];
    const title = !bar?.text.includes(card.title) && card.title;
    if (card.title !== before?.title) return [title, ...linesOf(card)];
    return linesOf(card).filter((line) => this.repeats || !linesOf(before).includes(line));
  }
}

// On a board that follows a search: its status without the figures, and its buttons.
function phaseOf({ restless, side, pinned, bar }) {
  if (!restless && (side || pinned == null)) return null;
  const status = bar?.text.split(" · ")[0].replaceAll(/[\d.,]/g, "");
  return `${status}: ${bar?.actions.find((action) => action.primary)?.name}`;
}
