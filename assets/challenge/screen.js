// The teacher's screen: the invitation and the class's results, or beside the board just the list.

import { buttonKeeper, fill, h } from "../board/dom.js";
import { invitationOf } from "./invitation.js";
import { Ranking } from "./ranking.js";
import { Swarm } from "./swarm.js";

class Screen {
  constructor(model) {
    this.model = model;
    this.removing = false;
    this.buttonFor = buttonKeeper(({ name }) => this.press(name));
    this.ranking = new Ranking((key) => this.choose(key));
    this.swarm = new Swarm();
    this.invitation = h("section", { class: "invitation", "aria-label": "How to join" });
    this.heading = h("div", { class: "heading" });
    this.tools = h("div", { class: "tools" });
    this.count = h("p", { class: "count", role: "status" });
    this.banner = h("div", { class: "banner", role: "alert" });
    this.results = h("section", { class: "results", "aria-label": "Results" });
    this.columns = h("div", { class: "columns" });
    this.element = h("div", { class: "screen" });
  }

  press(name) {
    if (name !== "remove") return this.model.send_msg({ type: name });
    this.removing = !this.removing;
    this.show();
  }

  choose(key) {
    this.model.send_msg({ type: this.removing ? "remove" : "choose", key });
    this.removing = false;
    this.show();
  }

  button(name, label, more = {}) {
    return this.buttonFor({ name, label, disabled: false, help: "", ...more });
  }

  show() {
    const content = JSON.parse(this.model.content);
    for (const [name, colour] of Object.entries(content.colours ?? {})) {
      this.element.style.setProperty(`--${name}`, colour);
    }
    if (!content.entries) return fill(this.element, content.ready && this.nothingYet(content));
    const beside = "chosen" in content;
    this.ranking.show(content, this.removing);
    this.showCount(content);
    if (!beside) this.showAllElse(content);
    const above = beside
      ? [this.count]
      : [this.heading, this.tools, this.count, this.swarm.element];
    fill(this.results, above, this.ranking.element);
    fill(this.columns, !beside && !content.closed && this.invitation, this.results);
    this.element.classList.toggle("beside", beside);
    this.element.classList.toggle("lobby", content.entries.length === 0);
    fill(this.element, this.bannerOf(content), this.columns);
  }

  showAllElse(content) {
    const { entries, playing, revealed, closed } = content;
    const finished = entries.some((entry) => entry.place);
    const nobody = !finished && playing.length === 0;
    fill(this.invitation, invitationOf(content));
    fill(this.heading, h("h2", {}, content.title), h("p", {}, content.facts));
    fill(
      this.tools,
      !revealed && this.button("reveal", "Reveal the solvers", { primary: finished }),
      finished && this.button("map", "Map"),
      this.button("download", "Download CSV", { disabled: nobody }),
      this.button("remove", this.removing ? "Cancel" : "Remove a name", { disabled: nobody }),
      closed ? this.button("reopen", "Reopen") : this.button("close", "Close"),
    );
    this.swarm.show(content);
  }

  showCount({ entries, playing, closed, note }) {
    const finished = entries.filter((entry) => entry.place).length;
    const joined = finished + playing.length;
    const tally = joined ? `${finished} of ${joined} finished` : "Nobody has joined yet";
    const text = [closed && "Closed", tally, note].filter(Boolean).join(" · ");
    const shown = this.removing ? "Choose the name to remove." : text;
    if (this.count.textContent !== shown) this.count.textContent = shown;
  }

  bannerOf({ offer, problem }) {
    if (problem) return fill(this.banner, h("span", {}, problem), this.button("decline", "OK"));
    if (offer == null) return null;
    const question = `A new challenge on “${offer}” takes the place of this one and its results.`;
    const accept = this.button("accept", "Start the new one", { primary: true });
    return fill(
      this.banner,
      h("span", {}, question),
      accept,
      this.button("decline", "Keep this one"),
    );
  }

  nothingYet({ problem }) {
    const hope = "Everybody plays the instance on show, on their own phone.";
    const start = this.button("open", "Start a challenge", { primary: true });
    const words = h("p", problem ? { role: "alert" } : {}, problem || hope);
    return h("div", { class: "nothing" }, h("h2", {}, "A challenge for the room"), words, start);
  }
}

export function render({ model }) {
  const screen = new Screen(model);
  model.on("content", () => screen.show());
  screen.show();
  return screen.element;
}
