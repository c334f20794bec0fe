// The address with its QR code, or how to start the server so that there is one.

import { h } from "../board/dom.js";

const QUIET_ZONE = 4;

export function invitationOf({ address, qr, obstacle }) {
  if (!obstacle) return [h("h2", {}, "Scan to play"), qrPicture(qr, address), linkTo(address)];
  return [
    h("h2", {}, "Phones cannot join yet"),
    h("p", {}, obstacle.text),
    h("code", {}, obstacle.command),
    address && h("p", {}, "On this computer you can try it at"),
    address && linkTo(address),
  ];
}

function linkTo(address) {
  const short = address.replace(/^http:\/\//, "");
  const style = `--letters: ${short.length}`;
  return h(
    "a",
    { class: "address", href: address, target: "_blank", rel: "noopener", style },
    short,
  );
}

// Black on white in either theme: some cameras read no other.
function qrPicture(rows, address) {
  const side = rows.length + 2 * QUIET_ZONE;
  const squares = rows.flatMap((row, y) =>
    [...row].map((bit, x) => (bit === "1" ? `M${x + QUIET_ZONE} ${y + QUIET_ZONE}h1v1h-1z` : "")),
  );
  return h(
    "svg",
    {
      class: "qr",
      viewBox: `0 0 ${side} ${side}`,
      role: "img",
      "aria-label": `QR code of ${address}`,
    },
    h("rect", { width: side, height: side, rx: 1, fill: "#fff" }),
    h("path", { d: squares.join(""), fill: "#000", "shape-rendering": "crispEdges" }),
  );
}
