// While the server is out of reach: a calm notice, asking after it, and a reload if need be.

import { recall, remember } from "./storage.js";

const NOTICE_STYLE = `
  div { position: fixed; z-index: 10000; top: 6px; left: 50%; translate: -50%; display: flex;
    align-items: center; gap: 12px; box-sizing: border-box; width: max-content; min-height: 36px;
    max-width: min(560px, 100vw - 12px); padding: 6px 16px; border-radius: 18px; color: #1b2333;
    background: #ffe3a3; box-shadow: 0 2px 10px #0006; font: 14px/1.35 Lettering, system-ui, sans-serif; }
  [hidden] { display: none; }
  button { flex: none; min-height: 36px; padding: 0 14px; border: 0; border-radius: 8px; color: #fff;
    background: #1b2333; font: inherit; font-weight: 700; cursor: pointer; }
`;
// Every Bokeh server has it, and it is behind the password if there is one.
const SIGN_OF_LIFE = "static/js/bokeh.min.js";
const MOST_RELOADS_A_MINUTE = 3;
const WOULD_LOSE_WORK =
  "The server no longer has this tab. Reloading loses your own instance, which the browser could not keep: open its file again afterwards.";
const KEEPS_FAILING = "The server keeps losing this tab.";

let connectionNotice = null;

export function showConnection(text, canReload = false) {
  if (!connectionNotice) {
    const [host, style, box, words, button] = ["aside", "style", "div", "span", "button"].map(
      (tag) => document.createElement(tag),
    );
    style.textContent = NOTICE_STYLE;
    box.className = "connection";
    host.setAttribute("aria-label", "Connection");
    host.setAttribute("aria-live", "polite");
    button.textContent = "Reload";
    button.onclick = reloadOnRequest;
    box.append(words, button);
    document.body.appendChild(host).attachShadow({ mode: "open" }).append(style, box);
    connectionNotice = { box, words, button };
  }
  const { box, words, button } = connectionNotice;
  box.hidden = !text;
  button.hidden = !canReload;
  if (words.textContent !== text) words.textContent = text;
}

// "open", "locked" if it wants the password, or "away". A proxy or a hotel's portal may answer too.
async function askServer() {
  try {
    const signal = AbortSignal.timeout?.(8000);
    const answer = await fetch(SIGN_OF_LIFE, { method: "HEAD", cache: "no-store", signal });
    const type = answer.headers.get("Content-Type") ?? "";
    if (answer.status === 403 && type.includes("json")) return "locked";
    return answer.ok && type.includes("javascript") ? "open" : "away";
  } catch {
    return "away";
  }
}

// Calls `wake` when the network or the tab comes back. Returns what stops that.
export function onWaking(wake) {
  const listening = new AbortController();
  const { signal } = listening;
  addEventListener("online", wake, { signal });
  addEventListener("pageshow", (event) => event.persisted && wake(), { signal });
  document.addEventListener("visibilitychange", () => document.hidden || wake(), { signal });
  return () => listening.abort();
}

// Spread out, so that a whole class does not return in the same instant.
export async function pause(failures) {
  let stop = null;
  await new Promise((wake) => {
    setTimeout(wake, Math.min(250 * 2 ** failures, 4000) * (1 + Math.random() / 2));
    stop = onWaking(wake);
  });
  stop();
}

export async function waitForServer() {
  for (let failures = 0; ; failures++) {
    const state = await askServer();
    if (state !== "away") return state;
    await pause(failures);
  }
}

function mayReloadAgain() {
  const times = JSON.parse(recall("reloads") || "[]");
  const recent = [...times.filter((time) => Date.now() - time < 60000), Date.now()];
  // A tab that cannot count its reloads might go on for ever.
  return remember({ reloads: JSON.stringify(recent) }) && recent.length <= MOST_RELOADS_A_MINUTE;
}

async function reloadOnRequest() {
  showConnection("Reconnecting…");
  await waitForServer();
  dispatchEvent(new CustomEvent("ffp2-reload", { detail: "agreed" }));
  location.reload();
}

// For a tab whose session has gone. Its address and its storage bring the game back.
export async function startAnew() {
  showConnection("Reconnecting…");
  await waitForServer();
  if (!dispatchEvent(new CustomEvent("ffp2-reload", { cancelable: true }))) {
    showConnection(WOULD_LOSE_WORK, true);
  } else if (mayReloadAgain()) {
    location.reload();
  } else {
    showConnection(KEEPS_FAILING, true);
  }
}
