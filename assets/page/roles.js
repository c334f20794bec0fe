// Names and roles that Material, Tabulator and Panel offer no setting for, and a link to the graph.

import { h } from "../board/dom.js";

const NUMBER_BUTTON = ".MuiInputBase-root:has(.MuiInputAdornment-positionStart button)";

const ATTRIBUTES = Object.entries({
  // The arrow keys in the field do the same, so these need no Tab stops.
  [`${NUMBER_BUTTON} .MuiInputAdornment-positionStart button`]: {
    "aria-label": "Less",
    tabindex: -1,
  },
  [`${NUMBER_BUTTON} .MuiInputAdornment-positionEnd button`]: {
    "aria-label": "More",
    tabindex: -1,
  },
  // It holds the help that the icon before it shows.
  "svg + span[aria-label]:empty": { role: "img" },
  // In the list of racers, only the button in each row does anything.
  ".MuiListItemButton-root:has(button)": { role: "group", tabindex: -1 },
  // The page's busy bar never moves, and the heading is a spacer.
  ".header .MuiLinearProgress-root, .MuiToolbar-root > h5": { "aria-hidden": true },
  ".header .title": { role: "heading", "aria-level": 1 },
  ".MuiBox-root > nav": { role: "none" },
  ".MuiDrawer-paper.sidebar": { role: "region", "aria-label": "Controls" },
  ".notices": { role: "region", "aria-label": "Notices" },
  // Tabulator's grid has parts that are neither rows nor groups of rows.
  ".tabulator-tableholder": { role: "rowgroup" },
  ".tabulator-table": { role: "none" },
  ".tabulator-footer": { role: "row" },
  ".tabulator-footer-contents": { role: "gridcell" },
  // For `css_classes` in Python.
  ".read-out": { role: "status" },
  ".read-at-once": { role: "alert" },
  ".section-heading": { role: "heading", "aria-level": 2 },
});
const TO_MEND = ATTRIBUTES.map(([selector]) => selector).join();

const SKIP_STYLE = `
  .skip button { position: fixed; z-index: 3000; top: 6px; left: 6px; padding: 8px 14px; border: 0;
    border-radius: 8px; font: 700 14px Lettering, system-ui, sans-serif; color: #1c2430;
    background: #fff; outline: 3px solid #93a0ff; }
  .skip button:not(:focus) { translate: 0 -200%; }
`;

export function mendRoles() {
  const skip = h("button", { hidden: true }, "Skip to the graph");
  document.body.prepend(
    h("nav", { class: "skip", "aria-label": "Shortcuts" }, h("style", {}, SKIP_STYLE), skip),
  );
  const showsSkip = new ResizeObserver(([{ contentRect }]) => {
    skip.hidden = !contentRect.width;
  });
  const changes = new MutationObserver((records) => {
    for (const { addedNodes } of records) for (const node of addedNodes) visitAll(node);
  });

  // Each of Panel's components has a shadow root, which an observer outside cannot see into.
  function follow(root) {
    changes.observe(root, { childList: true, subtree: true });
    for (const child of root.children) visitAll(child);
  }

  function visitAll(top) {
    if (!(top instanceof HTMLElement)) return;
    for (const element of [top, ...top.querySelectorAll("*")]) {
      if (element.matches(TO_MEND)) mend(element);
      if (element.shadowRoot) follow(element.shadowRoot);
      if (!element.matches(".keyboard")) continue;
      skip.onclick = () => element.focus();
      showsSkip.observe(element);
    }
  }

  follow(document.body);
}

function mend(element) {
  for (const [selector, attributes] of ATTRIBUTES) {
    if (!element.matches(selector)) continue;
    for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  }
}
