// A player's line to the server. One request is under way at a time, and is repeated until answered.

const MILLISECONDS = { news: 3000, retry: 1000, patience: 8000 };
const MOST_WAITING = 8;

export class Seat {
  // `listener` has answered(answer) and connected(yes).
  constructor(listener) {
    this.listener = listener;
    this.place = `ffp2-player-${location.pathname.match(/(\w+)\/?$/)[1].toUpperCase()}`;
    this.player = recalledPlayer("sessionStorage", this.place) ?? { secret: newSecret() };
    this.waiting = [];
    this.wake = () => {};
    for (const name of ["online", "visibilitychange"])
      addEventListener(name, () => this.wake(), true);
  }

  // Scanning the code again opens a new tab, where the same name takes the same seat.
  get earlier() {
    return recalledPlayer("localStorage", this.place);
  }

  join(name) {
    const { earlier } = this;
    if (!this.player.moves && earlier?.name === name.trim()) this.player = earlier;
    this.ask({ name });
  }

  // While the board lags, a player presses again. That must not let it spread a second time.
  play(gesture) {
    const unanswered = this.waiting.map((wish) => wish.gesture).filter(Boolean);
    const blocks = (earlier) => earlier.type === "action" || earlier.node === gesture.node;
    if (!unanswered.some(blocks)) this.ask({ gesture });
  }

  ask(wish) {
    if (this.waiting.length < MOST_WAITING) this.waiting.push(wish);
    this.wake();
  }

  async run() {
    for (;;) {
      const [wish] = this.waiting;
      const answer = await this.post(wish);
      this.listener.connected(answer !== null);
      if (answer === null || answer.state === "unknown") this.news = undefined;
      else if (wish) this.waiting.shift();
      if (answer) this.take(answer);
      if (answer === null || answer.state === "unknown") await this.pause(MILLISECONDS.retry);
      else if (this.waiting.length === 0) await this.pause(MILLISECONDS.news);
    }
  }

  // With the name in every request, a server that has restarted takes the player back.
  async post(wish) {
    const { secret, name, moves } = this.player;
    const request = { player: secret, name, moves, news: this.news, drawn: this.drawn, ...wish };
    const giveUp = new AbortController();
    const timer = setTimeout(() => giveUp.abort(), MILLISECONDS.patience);
    try {
      const response = await fetch(location.pathname, {
        method: "POST",
        headers: { "Content-Type": "application/json" },
        body: JSON.stringify(request),
        signal: giveUp.signal,
      });
      const answer = await response.json();
      if (response.status === 403) location.reload();
      return answer.state ? answer : null;
    } catch {
      return null;
    } finally {
      clearTimeout(timer);
    }
  }

  take(answer) {
    const { player } = this;
    if (answer.state === "playing") {
      Object.assign(player, { name: answer.name, moves: answer.moves });
      Object.assign(this, { news: answer.news, drawn: true });
      keepPlayer(this.place, player);
    } else if (answer.state === "outside") {
      // The moves stay, so that a new name loses no game.
      [player.name, this.news] = [undefined, undefined];
    } else if (answer.state === "error") {
      [player.moves, this.news] = [undefined, undefined];
    }
    this.listener.answered(answer);
  }

  pause(milliseconds) {
    return new Promise((resume) => {
      this.wake = resume;
      setTimeout(resume, milliseconds);
    });
  }
}

function newSecret() {
  const bytes = crypto.getRandomValues(new Uint8Array(16));
  return [...bytes].map((byte) => byte.toString(16).padStart(2, "0")).join("");
}

function recalledPlayer(storage, place) {
  try {
    return JSON.parse(window[storage].getItem(place));
  } catch {
    return null;
  }
}

function keepPlayer(place, player) {
  try {
    sessionStorage.setItem(place, JSON.stringify(player));
    localStorage.setItem(place, JSON.stringify({ secret: player.secret, name: player.name }));
  } catch {
    // Without storage the game lasts as long as the page.
  }
}
