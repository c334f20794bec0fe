// Messages and running jobs, above every dialog and clear of the board. They lie over the page's
// top bar, the newest in front, unless the page's --notices-* variables give them a corner.

import { h, iconButton } from "../board/dom.js";

const STYLE = `
  .notices { position: fixed; z-index: 2000; inset: var(--notices-inset, 0 0 auto auto); max-width: var(--notices-width, min(100%, 720px));
    display: grid; gap: 8px; font: 13px/1.3 Lettering, system-ui, sans-serif; pointer-events: none;
    margin: 0; padding: 0; border: 0; overflow: visible; background: none; }
  .stack { grid-area: var(--notices-area, 1 / 1); display: grid; gap: 8px; align-self: start; }
  .stack:empty { display: none; }
  .notice { grid-area: var(--notices-area, 1 / 1); align-self: start; box-sizing: border-box; display: flex; align-items: center; gap: 8px;
    min-height: 44px; padding: 0 0 0 12px; border-radius: 8px; pointer-events: auto;
    color: #fff; background: #39455e; box-shadow: 0 1px 6px #0005; overflow-wrap: anywhere; }
  .messages { z-index: 1; }
  .notice span { flex: 1; box-sizing: border-box; max-height: var(--notices-room, var(--header-height, 44px)); padding: 5px 0; overflow-y: auto; scrollbar-width: thin; }
  .notice.whole span { max-height: 60vh; }
  .error { background: #b3261e; }
  .warning { background: #855400; }
  .activities .notice { animation: appear 0.2s 0.3s backwards; }
  .spinner { flex: none; width: 12px; height: 12px; border: 2px solid #fff5; border-top-color: #fff; border-radius: 50%; animation: spin 1s steps(8) infinite; }
  button { flex: none; width: 40px; height: 44px; padding: 0 11px; border: 0; border-radius: 8px; background: none; color: inherit; cursor: pointer; }
  button:hover { background: #fff3; }
  svg { display: block; stroke: currentColor; stroke-width: 2.2; stroke-linecap: round; }
  /* Nobody asked for it, and here it would cover the buttons of the header. */
  @media (max-width: 1100px) { .notice.unasked { display: none; } }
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
    const all = h("div", { class: "notices", popover: "manual" }, this.messages, this.activities);
    host.attachShadow({ mode: "open" }).append(h("style", {}, STYLE), all);
    // Dialogs are in the browser's top layer, where the last to be shown is in front.
    this.raise = () => [false, true].forEach((shown) => all.togglePopover?.(shown));
    // So that what lies under the corner can be scrolled clear of it.
    new ResizeObserver(() => document.documentElement.style.setProperty("--notices-height", `${all.offsetHeight + 10}px`)).observe(all);
  }

  tell({ text, tone }) {
    const dismiss = () => notice.remove();
    const notice = h("div", { class: `notice ${tone}`, role: "alert", onclick: () => notice.classList.add("whole") }, h("span", {}, text), iconButton("close", "Dismiss", dismiss));
    for (const other of [...this.messages.children]) if (other.textContent === text) other.remove();
    if (this.messages.children.length >= MOST_MESSAGES) this.messages.firstChild.remove();
    this.raise();
    this.messages.append(notice);
    setTimeout(dismiss, (tone === "error" ? 8000 : 2000) + 45 * text.length);
  }

  showActivities(activities) {
    for (const [id, notice] of this.shown) {
      if (!activities.some((activity) => activity.id === id)) notice.remove(), this.shown.delete(id);
    }
    for (const { id, label, cancellable } of activities) {
      if (!this.shown.has(id)) {
        const cancel = cancellable ? iconButton("close", "Cancel", () => this.cancel(id)) : iconButton("close", "Hide", () => notice.remove());
        const notice = h("div", { class: cancellable ? "notice" : "notice unasked" }, h("i", { class: "spinner" }), h("span"), cancel);
        this.raise();
        this.shown.set(id, this.activities.appendChild(notice));
      }
      this.shown.get(id).querySelector("span").textContent = label;
    }
  }
}
