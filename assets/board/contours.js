// Lines of equal arrival time on a map of cells, by marching squares. Points are (column, row).

// The node at each place of the grid, row by row; -1 is a hole.
export function nodesByPlace(cells) {
  if (!cells.nodes) {
    cells.nodes = new Int32Array(cells.columns * cells.rows).fill(-1);
    cells.column.forEach((column, node) => {
      cells.nodes[cells.row[node] * cells.columns + column] = node;
    });
  }
  return cells.nodes;
}

// The lines round all that is reached by `level`, as lists of points. They stop at holes, and at
// cells that are never reached or that `isWall`: those would gather all later lines.
export function contour(cells, arrival, level, isWall) {
  const { columns, rows } = cells;
  const nodes = nodesByPlace(cells);
  const timeAt = (place) => (nodes[place] < 0 ? Infinity : arrival[nodes[place]]);
  const crossing = (a, b) => {
    if (timeAt(a) <= level === timeAt(b) <= level) return undefined;
    if (timeAt(a) + timeAt(b) === Infinity || isWall(nodes[a]) || isWall(nodes[b])) return null;
    // Whole times often equal the level, and a line through a centre would have no length.
    const share = Math.min(Math.max((level - timeAt(a)) / (timeAt(b) - timeAt(a)), 0.05), 0.95);
    return {
      key: 2 * a + Number(b === a + 1),
      column: (a % columns) + (b === a + 1 ? share : 0),
      row: Math.floor(a / columns) + (b === a + 1 ? 0 : share),
    };
  };
  const pieces = [];
  for (let row = 0; row < rows - 1; row++) {
    for (let place = row * columns; place < (row + 1) * columns - 1; place++) {
      const above = place + columns;
      const inside =
        (timeAt(place) <= level) +
        (timeAt(place + 1) <= level) +
        (timeAt(above) <= level) +
        (timeAt(above + 1) <= level);
      if (inside === 0 || inside === 4) continue;
      const ends = [
        crossing(place, place + 1),
        crossing(place + 1, above + 1),
        crossing(above, above + 1),
        crossing(place, above),
      ].filter((end) => end !== undefined);
      for (let at = 0; at < ends.length; at += 2) {
        if (ends[at] && ends[at + 1]) pieces.push([ends[at], ends[at + 1]]);
      }
    }
  }
  return joined(pieces);
}

// Pieces that share an end become one line, the longest first.
function joined(pieces) {
  const meeting = new Map();
  for (const piece of pieces) {
    for (const { key } of piece) meeting.set(key, [...(meeting.get(key) ?? []), piece]);
  }
  const left = new Set(pieces);
  const extend = (line) => {
    for (;;) {
      const { key } = line.at(-1);
      const next = meeting.get(key).find((piece) => left.has(piece));
      if (!next) return line;
      left.delete(next);
      line.push(next[0].key === key ? next[1] : next[0]);
    }
  };
  const lines = [];
  for (const piece of left) {
    left.delete(piece);
    lines.push(extend(extend([...piece]).reverse()));
  }
  return lines.sort((a, b) => b.length - a.length);
}
