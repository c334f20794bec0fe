// Nodes and moves in words, for a screen reader. They tell only what the board shows.

import { BOTH, BURNING, DEFENDED, nodeName, stateAt } from "./data.js";
import { capitalised, numberText } from "./dom.js";
import { threatsAmong } from "./threatened.js";

const MOST_SPOKEN_NAMES = 8;
const SPOKEN_LIST = new Intl.ListFormat("en-GB");

export function spokenSentences(parts) {
  const sentence = (text) => (/[.!?…]$/.test(text) ? text : `${text}.`);
  return parts.flat().filter(Boolean).map(sentence).join(" ").replaceAll(/\s·\s/g, ", ");
}

function spokenList(nodes, nameOf) {
  const named = nodes.length > MOST_SPOKEN_NAMES ? MOST_SPOKEN_NAMES - 2 : nodes.length;
  const rest = nodes.length > named ? [`${numberText(nodes.length - named)} more`] : [];
  return SPOKEN_LIST.format([...nodes.slice(0, named).map(nameOf), ...rest]);
}

// By the words for how they are joined to it.
export function neighboursOf({ edges, ways }, node) {
  const heads = new Set();
  const tails = new Set();
  for (let end = edges.indexOf(node); end >= 0; end = edges.indexOf(node, end + 1)) {
    (end % 2 && ways?.directed ? tails : heads).add(edges[end ^ 1]);
  }
  const isMutual = (other) => !ways?.directed || tails.has(other);
  return {
    "Next to": [...heads].filter(isMutual),
    "Leads to": [...heads].filter((other) => !isMutual(other)),
    "Reached from": [...tails].filter((other) => !heads.has(other)),
  };
}

function neighbourWords({ graph, scene, moment }, game, node) {
  const stateOf = (other) => (scene.overlay ? 0 : stateAt(game, other, moment));
  const nameOf = (other) =>
    nodeName(graph, other) + (stateOf(other) ? ` (${graph.stateWords[stateOf(other)]})` : "");
  const lostFirst = (a, b) => (stateOf(b) & BOTH) - (stateOf(a) & BOTH);
  return Object.entries(neighboursOf(graph, node)).map(
    ([words, nodes]) => nodes.length > 0 && `${words} ${spokenList(nodes.sort(lostFirst), nameOf)}`,
  );
}

// What its tooltip says, and what the picture shows around it.
export function nodeWords(board, node) {
  const { graph, scene, panes, games } = board;
  const [game] = games;
  const [name, state, ...rest] = panes[0].rowsOf(node).map((row) => row.textContent);
  const [threat] = threatsAmong(board, game, [node]);
  const comers = graph.elements.filter((_, element) => threat?.flags & (BURNING << element));
  return spokenSentences([
    name,
    state,
    threat && `Threatened by ${SPOKEN_LIST.format(comers)}`,
    threat?.urgent && "Last chance",
    game.marks.lit.includes(node) && (scene.litLabel || "Lit up"),
    rest,
    neighbourWords(board, game, node),
  ]);
}

// What happened between two arrays of states.
export function changeWords(graph, before, after) {
  const told = (words, flag, from, to) => {
    const nodes = [];
    for (let node = 0; node < to.length; node++)
      if (to[node] & ~from[node] & flag) nodes.push(node);
    const count = nodes.length > 1 ? `${numberText(nodes.length)} nodes:` : "node";
    return (
      nodes.length > 0 && `${words} ${count} ${spokenList(nodes, (node) => nodeName(graph, node))}`
    );
  };
  const reached = (element) =>
    told(`${capitalised(graph.elements[element])} reached`, BURNING << element, before, after);
  return {
    defences: [
      told("Took back", DEFENDED, after, before),
      told("Defended", DEFENDED, before, after),
    ],
    losses: graph.present.map(reached).filter(Boolean),
  };
}
