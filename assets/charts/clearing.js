// BokehJS 3.9 clears a canvas after shifting it by half a pixel. So the first column and row keep
// what an earlier frame drew there, such as the edges of labels before the axis had its room.
export function clearWholeCanvases() {
  const { CanvasLayer } = Bokeh.require("core/util/canvas");
  CanvasLayer.prototype.clear = function clear() {
    const { x, y, width, height } = this.bbox;
    this.ctx.clearRect(x - 1, y - 1, width + 2, height + 2);
  };
}
