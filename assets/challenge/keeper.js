// The teacher's tab keeps its challenge over a reload, whichever view is on show.

const STORAGE = { game: "ffp2-challenge-game", class: "ffp2-challenge-class" };

function recalled(name) {
  try {
    return sessionStorage.getItem(STORAGE[name]) ?? "";
  } catch {
    return "";
  }
}

// What does not fit must not leave the last challenge's behind.
function store(name, text) {
  try {
    sessionStorage.removeItem(STORAGE[name]);
    sessionStorage.setItem(STORAGE[name], text);
  } catch {
    // The challenge then lasts as long as this page, or without its game as long as the server.
  }
}

export function render({ model }) {
  const answer = () => {
    const origin = location.origin + location.pathname;
    model.send_msg({ origin, game: recalled("game"), class: recalled("class") });
  };
  model.on("asking", answer);
  for (const name of Object.keys(STORAGE)) {
    model.on(`kept_${name}`, () => store(name, model[`kept_${name}`]));
  }
  if (model.asking) answer();
}
