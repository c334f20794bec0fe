// Material shows a field's help only to a hovering mouse. A tap on the help sign shows it too, and
// does not go on to the field, whose keyboard would cover it.

import { clamp, h } from "../board/dom.js";

const BUBBLE_STYLE = `
  position: fixed; z-index: 2000; inset: auto; box-sizing: border-box; width: max-content;
  max-width: min(320px, 100vw - 16px); margin: 0; padding: 8px 12px; border: 0; border-radius: 8px;
  font: 14px/1.35 Lettering, system-ui, sans-serif; color: #fff; background: #39455e;
`;

export function showHelpOnTap() {
  let bubble = null;
  const onTouchEnd = (event) => {
    const sign = event.composedPath().find((part) => part.matches?.("svg"));
    const help =
      sign?.nextElementSibling?.matches("span:empty") && sign.nextElementSibling.ariaLabel;
    // The end of a scroll cannot be cancelled.
    if (!help || !event.cancelable) return;
    event.preventDefault();
    bubble = h("div", { role: "tooltip", popover: "manual", style: BUBBLE_STYLE }, help);
    document.body.append(bubble);
    bubble.showPopover?.();
    const { left, top, bottom } = sign.getBoundingClientRect();
    const { offsetWidth: width, offsetHeight: height } = bubble;
    bubble.style.left = `${clamp(left - width / 2, 8, innerWidth - width - 8)}px`;
    bubble.style.top = `${top > height ? top - height : bottom}px`;
  };
  document.addEventListener("touchend", onTouchEnd, { capture: true, passive: false });
  document.addEventListener("pointerdown", () => bubble?.remove(), { capture: true });
}
