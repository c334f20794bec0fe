// The marks that only a game with directions or times has. See explorer/export/marks.py.

// Edges fall on whole pixels, so that no seam shows between cells.
export function paintBoxes(pen, mark, rows) {
  const scale = pen.getTransform().a;
  const snapped = (place) => Math.round(place * scale) / scale;
  const [width, height] = mark.size;
  pen.fillStyle = mark.colour;
  for (const [x, y] of rows) {
    const left = snapped(x - width / 2 - 0.01);
    const top = snapped(y - height / 2 - 0.01);
    const across = Math.max(snapped(x + width / 2 + 0.01) - left, 1 / scale);
    const down = Math.max(snapped(y + height / 2 + 0.01) - top, 1 / scale);
    pen.fillRect(left, top, across, down);
  }
}

export function paintPolygons(pen, mark, rows) {
  pen.fillStyle = mark.colour;
  for (const corners of rows) {
    pen.beginPath();
    for (let at = 0; at < corners.length; at += 2) pen.lineTo(corners[at], corners[at + 1]);
    pen.fill();
  }
}

// The lines as far as they have grown, or the dots at their tips.
export function journeysAt(mark, time) {
  const rows = mark.rows.map(([x0, y0, x1, y1], index) => {
    const [leaves, arrives] = mark.times[index];
    const share = Math.min(Math.max((time - leaves) / (arrives - leaves), 0), 1);
    const tip = [x0 + share * (x1 - x0), y0 + share * (y1 - y0)];
    return mark.outline ? [...tip, mark.width] : [x0, y0, ...tip];
  });
  if (!mark.outline) return { ...mark, rows, kind: "Lines", dashes: [] };
  return { ...mark, rows, kind: "Shapes", shape: "circle", fill: mark.colour, width: 1 };
}
