// The shape of what has burned and flooded: the two elements' triangles, base to base.

// Taller than wide, so that it is not taken for a firefighter's square on its corner.
const DIAMOND_REACH = { across: 0.56, down: 0.72 };

export function traceUpperHalf(context, x, y, size) {
  context.moveTo(x - DIAMOND_REACH.across * size, y);
  context.lineTo(x, y - DIAMOND_REACH.down * size);
  context.lineTo(x + DIAMOND_REACH.across * size, y);
}

export function traceDiamond(context, x, y, size) {
  traceUpperHalf(context, x, y, size);
  context.lineTo(x, y + DIAMOND_REACH.down * size);
  context.closePath();
}

// Fire above and flood below, or one colour where halves would blur or the palette is the paper's.
export function fillDiamond(context, look, x, y, size) {
  const [, fire, flood, both] = look.fills;
  const inHalves = look.twoTone && size >= look.leastInHalves;
  context.beginPath();
  traceDiamond(context, x, y, size);
  context.fillStyle = inHalves ? flood : both;
  context.fill();
  if (!inHalves) return;
  context.beginPath();
  traceUpperHalf(context, x, y, size);
  context.fillStyle = fire;
  context.fill();
}
