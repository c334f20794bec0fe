// Short words for the numbers on an axis and in a tooltip, where Bokeh would write 4.500e-4.

const TIME_UNITS = [
  [1, "s"],
  [1e-3, "ms"],
  [1e-6, "µs"],
];

function plain(number, digits) {
  const size = Math.abs(number);
  const extreme = size >= 1e9 || (size > 0 && size < 1e-5);
  const notation = extreme ? "scientific" : "standard";
  // Adding 0 turns -0 into 0.
  return (number + 0).toLocaleString("en", { maximumSignificantDigits: digits, notation });
}

function duration(seconds, longest, digits) {
  const [size, unit] = TIME_UNITS.find(([each]) => longest >= each) ?? TIME_UNITS.at(-1);
  return seconds ? `${plain(seconds / size, digits)} ${unit}` : "0";
}

// All ticks of an axis share one unit.
export function tickText(tick, ticks, unit) {
  const longest = Math.max(...ticks.map(Math.abs));
  const rounded = Math.abs(tick) < 1e-12 * longest ? 0 : tick;
  return unit === "seconds" ? duration(rounded, longest, 12) : plain(rounded, 12);
}

export function tipText(value, unit) {
  if (unit === "seconds") return duration(value, value, 3);
  if (unit === "percent") return `${plain(value, 3)}%`;
  if (unit === "compressed") return `${plain(Math.sinh(value), 3)}%`;
  return plain(value, Math.abs(value) < 1000 ? 5 : 9);
}
