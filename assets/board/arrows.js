// Which node an arrow key leads to.

// Each arrow has a quarter of the plane, with one of its two borders. The nearest node in the
// quarter that holds a goal never leads away from it, so every node can be reached.
export const ARROWS = {
  ArrowRight: [1, 0],
  ArrowDown: [0, 1],
  ArrowLeft: [-1, 0],
  ArrowUp: [0, -1],
};

// Nodes on one spot count as a row, in the order of their positions. A hidden node is at NaN.
export function nodeTowards({ x, y }, from, [right, down]) {
  let found = from;
  let nearest = Infinity;
  for (let node = 0; node < x.length; node++) {
    const ahead = (x[node] - x[from]) * right + (y[node] - y[from]) * down;
    const aside = (y[node] - y[from]) * right - (x[node] - x[from]) * down;
    const away = ahead * ahead + aside * aside;
    const isAhead = away ? -ahead < aside && aside <= ahead : (node - from) * right > 0;
    if (isAhead && (away < nearest || (away === nearest && right < 0))) {
      found = node;
      nearest = away;
    }
  }
  return found;
}

export function nodeNearest({ x, y }, [left, top]) {
  let found = null;
  let nearest = Infinity;
  for (let node = 0; node < x.length; node++) {
    const away = (x[node] - left) ** 2 + (y[node] - top) ** 2;
    if (away < nearest) {
      found = node;
      nearest = away;
    }
  }
  return found;
}
