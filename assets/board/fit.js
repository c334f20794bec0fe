// Which layout the board's own room calls for. small.css has the two for little room.

const LEAST_WIDTH = { withSide: 700, alone: 560, sideways: 460 };
const LEAST_HEIGHT = 480;

function shapeOf(width, height, withSide) {
  if (height < LEAST_HEIGHT && width > Math.max(1.3 * height, LEAST_WIDTH.sideways))
    return "sideways";
  const least = withSide ? Math.max(LEAST_WIDTH.withSide, 1.1 * height) : LEAST_WIDTH.alone;
  return width < least ? "upright" : "wide";
}

export class Fit {
  constructor(board) {
    Object.assign(this, { board, width: 0, height: 0 });
    new ResizeObserver(([{ contentRect }]) => {
      [this.width, this.height] = [contentRect.width, contentRect.height];
      this.update();
    }).observe(board.element);
    // A frame later: resizing the graph from within an observer would count as a loop.
    new ResizeObserver(([{ target }]) => {
      const height = `${target.offsetHeight}px`;
      requestAnimationFrame(() => board.element.style.setProperty("--legend-height", height));
    }).observe(board.legend.element);
  }

  update() {
    const { element, scene, camera, games, moment, side } = this.board;
    const { width, height } = this;
    if (!scene || !width) return;
    const shape = shapeOf(width, height, scene.side);
    for (const name of ["upright", "sideways"]) element.classList.toggle(name, shape === name);
    const wasSmall = element.classList.contains("small");
    const isSmall = element.classList.toggle("small", shape !== "wide");
    if (isSmall !== wasSmall && moment) side.update();
    // What scrolls must take the keyboard too.
    side.details.tabIndex = isSmall ? 0 : -1;
    element.classList.toggle("low", height < LEAST_HEIGHT);
    element.classList.toggle("narrow", width < LEAST_WIDTH.alone);
    element.classList.toggle("alone", !scene.side);
    // The height at which the graph fills the width. A flat one gets more, to be zoomed in.
    const filling = games.length * width * Math.max(camera.height / camera.width, 0.8);
    element.style.setProperty("--filling", `${Math.round(filling)}px`);
  }
}
