// What only the browser can do for the page: the address, storage, downloads and the clipboard.

import { bytesOf } from "../board/data.js";
import { h } from "../board/dom.js";
import { clearWholeCanvases } from "../charts/clearing.js";
import { Notices } from "./notices.js";
import { disownModelsFromServer, layOutOncePerFrame } from "./patches.js";
import { mendRoles } from "./roles.js";
import { startAnew } from "./recovery.js";
import { recall, remember } from "./storage.js";

const KEPT = ["kept_instance", "kept_plan", "kept_moves"];
const RUNS_LOST = "The server had lost this tab. The instance and plan are back, but not the tab's list of runs.";

function download({ name, base64 }) {
  const href = URL.createObjectURL(new Blob([bytesOf(base64)]));
  h("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

async function copy({ text }, notices) {
  try {
    await navigator.clipboard.writeText(text);
    notices.tell({ text: "Copied.", tone: "info" });
  } catch {
    // Browsers keep the clipboard from pages on plain http, other than localhost.
    notices.tell({ text: "The browser does not let this page copy. Select the link and copy it.", tone: "warning" });
  }
}

function keep(model) {
  return remember(Object.fromEntries(KEPT.map((name) => [name, model[name]])));
}

export function render({ model, view }) {
  layOutOncePerFrame(view.root);
  disownModelsFromServer(model.document);
  clearWholeCanvases();
  mendRoles();
  const notices = new Notices((id) => model.send_msg({ type: "cancel", id }));
  let kept = true;
  const store = () => (kept = keep(model));
  const showAddress = () => model.address && history.replaceState(null, "", `?${model.address}`);
  const showActivities = () => notices.showActivities(JSON.parse(model.activities));
  const handlers = { message: (message) => notices.tell(message), download, copy };

  const answer = () => {
    const [instance, plan, moves] = KEPT.map((name) => (model.greeting === "recall" ? recall(name) : ""));
    model.send_msg({ type: "ready", origin: location.origin + location.pathname, instance, plan, moves, challenge: Boolean(recall("challenge-class")) });
  };

  model.on("greeting", answer);
  model.on("address", showAddress);
  model.on("activities", showActivities);
  model.on([...KEPT, "unkept"], store);
  model.on("msg:custom", (text) => {
    const message = JSON.parse(text);
    handlers[message.type](message, notices);
  });
  let agreed = false;
  const guard = (event) => {
    agreed ||= event.detail === "agreed";
    if (!agreed && (model.unkept || ((model.kept_instance || model.kept_moves) && !kept))) event.preventDefault();
  };
  addEventListener("beforeunload", guard);
  addEventListener("ffp2-reload", (event) => {
    guard(event);
    if (model.has_runs) remember({ "lost-runs": "yes" });
  });
  if (recall("lost-runs")) notices.tell({ text: RUNS_LOST, tone: "warning" });
  remember({ "lost-runs": "" });
  // Only under `panel serve`: the command's own server resumes a session (line.js).
  model.document.on_event("connection_lost", startAnew);
  showAddress();
  showActivities();
  if (model.greeting) answer();
  if (model.kept_instance || model.kept_moves) store();
}
