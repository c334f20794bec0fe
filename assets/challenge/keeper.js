// The teacher's tab keeps its challenge over a reload, whichever view is on show.

import { recall, remember } from "../page/storage.js";

export function render({ model }) {
  const answer = () => {
    const origin = location.origin + location.pathname;
    model.send_msg({ origin, game: recall("challenge-game"), class: recall("challenge-class") });
  };
  model.on("asking", answer);
  // Apart, since a challenge outlasts a reload even if its game is too large to keep.
  for (const name of ["game", "class"]) {
    model.on(`kept_${name}`, () => remember({ [`challenge-${name}`]: model[`kept_${name}`] }));
  }
  if (model.asking) answer();
}
