// Building elements. Strings only ever become text nodes, so users' text stays text.

const SVG_TAGS = new Set(["svg", "path", "line", "text", "g", "rect"]);

export function h(tag, attributes = {}, ...children) {
  const element = SVG_TAGS.has(tag)
    ? document.createElementNS("http://www.w3.org/2000/svg", tag)
    : document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (value === true) element.setAttribute(name, "");
    else if (value !== false && value != null) element.setAttribute(name, value);
  }
  return fill(element, ...children);
}

// Children that are already there stay in place.
export function fill(element, ...children) {
  const wanted = children.flat(2).filter((child) => child || child === 0);
  for (const old of [...element.childNodes]) if (!wanted.includes(old)) old.remove();
  let next = element.firstChild;
  for (const child of wanted) {
    if (child === next) next = next.nextSibling;
    else if (next) next.before(child);
    else element.append(child);
  }
  return element;
}

const ICONS = {
  first: "M6 5v14M18 6l-8 6 8 6z",
  back: "M15 5l-7 7 7 7",
  forward: "M9 5l7 7-7 7",
  last: "M18 5v14M6 6l8 6-8 6z",
  play: "M8 5l11 7-11 7z",
  pause: "M7 5h3v14H7zM14 5h3v14h-3z",
  plus: "M12 5v14M5 12h14",
  minus: "M5 12h14",
  fit: "M4 9V4h5M15 4h5v5M20 15v5h-5M9 20H4v-5",
  die: "M7 4h10a3 3 0 0 1 3 3v10a3 3 0 0 1-3 3H7a3 3 0 0 1-3-3V7a3 3 0 0 1 3-3M8.5 8.5h.2M15.5 8.5h.2M12 12h.2M8.5 15.5h.2M15.5 15.5h.2",
  reach: "M4 12a8 8 0 1 0 16 0a8 8 0 1 0-16 0M9.5 12a2.5 2.5 0 1 0 5 0a2.5 2.5 0 1 0-5 0",
  close: "M6 6l12 12M18 6L6 18",
};

export function icon(name) {
  const solid = ICONS[name].includes("z");
  const classes = solid ? "icon solid" : "icon";
  return h("svg", { viewBox: "0 0 24 24", class: classes, "aria-hidden": "true" }, h("path", { d: ICONS[name] }));
}

export function iconButton(name, label, onclick) {
  return h("button", { class: "round", title: label, "aria-label": label, onclick }, icon(name));
}

// Gives each action the button that it had before. A new one would lose the focus, and a press
// that began on the old one.
export function buttonKeeper(send) {
  const kept = new Map();
  return ({ name, label, primary, disabled, help }) => {
    const onclick = ({ target }) => target.ariaDisabled === "true" || send({ type: "action", name });
    if (!kept.has(name)) kept.set(name, h("button", { onclick }));
    const button = kept.get(name);
    if (button.textContent !== label) button.textContent = label;
    // Not `disabled`, which would take the focus from it.
    return Object.assign(button, { className: primary ? "action primary" : "action", ariaDisabled: disabled, title: help });
  };
}

const GROUPED = new Intl.NumberFormat("en", { maximumFractionDigits: 2 });
const TIMES = new Intl.NumberFormat("en", { maximumFractionDigits: 6 });

export function numberText(value) {
  const extreme = value !== 0 && (value < 0.1 || value >= 1e12);
  return extreme ? String(Number(value.toPrecision(3))) : GROUPED.format(value);
}

// Never rounded to 0% or 100%, which would be a promise.
export function percentText(share) {
  if (share >= 0.995 && share < 1) return "over 99%";
  return `${share >= 0.0995 ? Math.round(100 * share) : Number((100 * share).toPrecision(2))}%`;
}

// Never fewer digits than its whole part has.
export function timeText(time, digits = 6) {
  const rounded = time >= 10 ** digits ? Math.round(time) : Number(time.toPrecision(digits));
  return TIMES.format(rounded);
}

export const clamp = (value, least, most) => Math.min(Math.max(value, least), most);

export const capitalised = (text) => text.charAt(0).toUpperCase() + text.slice(1);
