// Tells the server which dot the pointer is nearest to, by name, since dots come and go.

const REACH = matchMedia("(pointer: coarse)").matches ? 30 : 14;

function nearest(plot, dots, event) {
  const { x, y, name } = dots.data;
  const across = plot.inner_width / (plot.x_range.end - plot.x_range.start);
  const down = plot.inner_height / (plot.y_range.end - plot.y_range.start);
  let found = "";
  let closest = REACH;
  for (let dot = 0; dot < name.length; dot++) {
    const distance = Math.hypot((x[dot] - event.x) * across, (y[dot] - event.y) * down);
    // Of dots in one place, the last is on top.
    if (distance <= closest + 0.01) {
      found = name[dot];
      closest = distance;
    }
  }
  return found;
}

export default function point({ plot, dots, hovered, tapped }, event) {
  const name = event.event_name === "mouseleave" ? "" : nearest(plot, dots, event);
  // Quick clicks on two dots arrive as a double click.
  const isSecond = event.event_name === "doubletap" && name !== tapped.tags[0];
  if (event.event_name === "tap" || isSecond) tapped.tags = [name, performance.now()];
  else if (hovered.tags[0] !== name) hovered.tags = [name];
}
