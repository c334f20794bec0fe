// The header's switches for the sidebar and the charts. What is open depends on the window, which
// only the browser knows; frame.css reads it from the page's data attributes.

import { h } from "../board/dom.js";
import { showHelpOnTap } from "./help.js";

const ROOMY = matchMedia("(min-width: 1101px)");
// A phone has room for one of the two beside its graph.
const PHONE = matchMedia("(max-width: 620px), (max-height: 500px)");
const CHARTS_WOULD_SQUEEZE = matchMedia(
  "(max-width: 760px) and (max-height: 760px), (max-height: 500px)",
);
const PICTURES = {
  sidebar:
    "M4 7h9M17 7h3M4 17h3M11 17h9M13 7a2 2 0 1 0 4 0a2 2 0 1 0-4 0M7 17a2 2 0 1 0 4 0a2 2 0 1 0-4 0",
  charts: "M4 4v16h16M8 8l4 6l3-2l5 4",
};

function switchFor(part, onclick) {
  const picture = h("svg", { viewBox: "0 0 24 24" }, h("path", { d: PICTURES[part] }));
  return h("button", { onclick }, picture, h("span"));
}

export function render({ model, view }) {
  let chosen = {};
  let open = {};
  const toggle = (part, other) => () => {
    chosen[part] = !open[part];
    if (PHONE.matches && chosen[part]) delete chosen[other];
    if (PHONE.matches && chosen[part] && part === "charts") chosen.sidebar = false;
    show();
  };
  const buttons = {
    sidebar: switchFor("sidebar", toggle("sidebar", "charts")),
    charts: switchFor("charts", toggle("charts", "sidebar")),
  };

  function show() {
    const sidebar = chosen.sidebar ?? (ROOMY.matches || model.needs_sidebar);
    const hasRoom = !(PHONE.matches && sidebar);
    const charts = ROOMY.matches || (hasRoom && (chosen.charts ?? !CHARTS_WOULD_SQUEEZE.matches));
    open = { sidebar, charts: charts && model.has_charts };
    buttons.sidebar.lastChild.textContent = model.sidebar_name;
    buttons.charts.lastChild.textContent = model.charts_name;
    buttons.charts.hidden = ROOMY.matches || !model.has_charts;
    for (const [part, isOpen] of Object.entries(open)) {
      buttons[part].ariaExpanded = isOpen;
      for (const element of [document.documentElement, view.root.el]) {
        element.dataset[part] = isOpen ? "open" : "closed";
      }
    }
  }

  model.on("topic", () => {
    view.root.shadow_el.querySelector(".sidebar").scrollTop = 0;
    if (!ROOMY.matches) chosen = {};
    show();
  });
  model.on(["needs_sidebar", "sidebar_name", "charts_name", "has_charts"], show);
  for (const query of [ROOMY, PHONE, CHARTS_WOULD_SQUEEZE]) query.addEventListener("change", show);
  showHelpOnTap();
  show();
  return h("div", { class: "switches" }, Object.values(buttons));
}
