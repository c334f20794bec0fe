// Bokeh's tools want a pointer exactly on a dot, and tell nothing without hovering. A finger's tap
// goes to the nearest dot instead, and raises the tooltip there.

const FINGER_REACH = 30;

function nearestDot({ sx, sy }, event) {
  let found = null;
  let closest = FINGER_REACH;
  for (let dot = 0; dot < sx.length; dot++) {
    const distance = Math.hypot(sx[dot] - event.sx, sy[dot] - event.sy);
    // Of dots in one place, the last is on top.
    if (distance <= closest + 0.01) [found, closest] = [dot, distance];
  }
  return found;
}

export default function answerTap({ dots, selects }, event, _, { index }) {
  if (!matchMedia("(pointer: coarse)").matches) return;
  const { glyph, plot_view: plot } = index.get_one(dots);
  const dot = nearestDot(glyph, event);
  const [sx, sy] = dot == null ? [event.sx, event.sy] : [glyph.sx[dot], glyph.sy[dot]];
  for (const [tool, view] of plot.tool_views) {
    if (tool.type !== "HoverTool") continue;
    view._move({ sx, sy });
    addEventListener("pointerdown", () => view._move_exit(), { capture: true, once: true });
  }
  if (!selects || dot == null) return;
  // After the tap tool, which clears the selection when it misses.
  setTimeout(() => {
    const { selected } = dots.data_source;
    if (!selected.indices.length) selected.indices = [dot];
  });
}
