// Messages at the top of the page, and running jobs at the bottom, above every dialog.

import { h, iconButton } from "../board/dom.js";

const STYLE = `
  .stack { position: fixed; z-index: 2000; display: grid; gap: 8px; font: 14px/1.4 Lettering, system-ui, sans-serif; }
  .messages { top: 62px; left: 50%; translate: -50%; width: max-content; max-width: min(620px, 92vw); justify-items: center; }
  .activities { left: 10px; bottom: 10px; max-width: 260px; justify-items: start; }
  .notice { display: flex; align-items: center; gap: 10px; min-height: 28px; padding: 5px 8px 5px 14px; border-radius: 10px;
    color: #fff; background: #2b3548; box-shadow: 0 3px 14px #0005; overflow-wrap: anywhere; }
  .error { background: #b3261e; }
  .warning { background: #855400; }
  .activities .notice { font-size: 13px; padding-left: 10px; animation: appear 0.2s 0.3s backwards; }
  .spinner { flex: none; width: 12px; height: 12px; border: 2px solid #fff5; border-top-color: #fff; border-radius: 50%; animation: spin 1s steps(8) infinite; }
  button { flex: none; width: 28px; height: 28px; padding: 5px; border: 0; border-radius: 50%; background: none; color: inherit; cursor: pointer; }
  button:hover { background: #fff3; }
  svg { display: block; stroke: currentColor; stroke-width: 2.2; stroke-linecap: round; }
  @keyframes spin { to { rotate: 360deg; } }
  @keyframes appear { from { opacity: 0; visibility: hidden; } }
`;
const MOST_MESSAGES = 3;

export class Notices {
  constructor(cancel) {
    this.cancel = cancel;
    this.messages = h("div", { class: "stack messages" });
    this.activities = h("div", { class: "stack activities" });
    this.shown = new Map();
    const host = document.body.appendChild(h("div"));
    host.attachShadow({ mode: "open" }).append(h("style", {}, STYLE), this.messages, this.activities);
  }

  tell({ text, tone }) {
    const dismiss = () => notice.remove();
    const notice = h("div", { class: `notice ${tone}`, role: "alert" }, text, iconButton("close", "Dismiss", dismiss));
    for (const other of [...this.messages.children]) if (other.textContent === text) other.remove();
    if (this.messages.children.length >= MOST_MESSAGES) this.messages.firstChild.remove();
    this.messages.append(notice);
    setTimeout(dismiss, (tone === "error" ? 8000 : 2000) + 45 * text.length);
  }

  showActivities(activities) {
    for (const [id, notice] of this.shown) {
      if (!activities.some((activity) => activity.id === id)) notice.remove(), this.shown.delete(id);
    }
    for (const { id, label, cancellable } of activities) {
      if (!this.shown.has(id)) {
        const cancel = cancellable && iconButton("close", "Cancel", () => this.cancel(id));
        const notice = h("div", { class: "notice" }, h("i", { class: "spinner" }), h("span"), cancel);
        this.shown.set(id, this.activities.appendChild(notice));
      }
      this.shown.get(id).querySelector("span").textContent = label;
    }
  }
}
