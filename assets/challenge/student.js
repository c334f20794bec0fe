// A student's page: a nickname, then the board, which is fed here instead of by Panel.

import { render } from "../board/board.js";
import { fill, h } from "../board/dom.js";
import { Seat } from "./seat.js";

const NO_SUCH_CHALLENGE =
  "There is no challenge at this address. Check it on the teacher's screen. " +
  "If the server has just restarted, your game comes back by itself.";

const byId = (id) => document.getElementById(id);

class StudentPage {
  constructor({ looks, sheets }) {
    this.seat = new Seat(this);
    this.listeners = [];
    this.model = {
      page_keys: true,
      on: (names, listener) => Array.isArray(names) && this.listeners.push(listener),
      send_msg: (gesture) => this.send(gesture),
    };
    const styles = sheets.map((sheet) => h("style", {}, sheet));
    byId("board")
      .attachShadow({ mode: "open" })
      .append(...styles, h("div", {}, render(this)));

    const dark = matchMedia("(prefers-color-scheme: dark)");
    const recolour = () => this.setLook(looks[Number(dark.matches)]);
    dark.addEventListener("change", recolour);
    recolour();

    byId("nickname").value = this.seat.earlier?.name ?? "";
    byId("show-rules").onclick = () => byId("rules").showModal();
    byId("join").onsubmit = (event) => {
      event.preventDefault();
      this.seat.join(byId("nickname").value);
    };
    this.seat.run();
  }

  send({ type, node, name }) {
    if (type === "action" || (type === "click" && node != null))
      this.seat.play({ type, node, name });
  }

  setLook(look) {
    for (const [name, colour] of Object.entries(JSON.parse(look).variables)) {
      document.body.style.setProperty(`--${name}`, colour);
    }
    this.feed({ look });
  }

  feed(parts) {
    Object.assign(this.model, parts);
    for (const listener of this.listeners) listener();
  }

  connected(yes) {
    const text = yes ? "" : "Reconnecting…";
    if (byId("link").textContent !== text) byId("link").textContent = text;
  }

  answered({ state, about, parts, name, refusal, closed }) {
    if (about) this.describe(about);
    if (state === "playing") {
      this.showOnly("board", name);
      this.feed(parts);
    } else if (state === "outside") {
      // An answer that nobody asked for must not wipe the reason for a refusal.
      if (refusal || byId("enter").disabled) byId("refusal").textContent = refusal;
      byId("enter").disabled = closed;
      this.showOnly("join");
    } else if (state === "unknown") {
      if (byId("message").textContent !== NO_SUCH_CHALLENGE)
        fill(byId("message"), NO_SUCH_CHALLENGE);
      this.showOnly("message");
    }
  }

  describe({ title, facts, rules }) {
    fill(byId("title"), title);
    fill(byId("facts"), facts);
    for (const box of document.querySelectorAll(".rules")) {
      fill(
        box,
        rules.map((paragraph) => h("p", {}, paragraph)),
      );
    }
  }

  showOnly(shown, name = "") {
    for (const id of ["message", "join", "board"]) byId(id).hidden = id !== shown;
    byId("show-rules").hidden = shown !== "board";
    byId("who").textContent = name;
  }
}

new StudentPage(JSON.parse(byId("given").textContent));
