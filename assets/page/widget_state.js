// A Material widget writes a value to its model some time after drawing it, whoever set it. In a
// slow browser, a press of Start thus overtakes the number typed before it, and the server's last
// value but one returns as the user's choice. So a widget writes its own values only, and at once.

// It is put into Panel's module as text, and so can use nothing else of this file.
function useModelState(React, write, first) {
  const [value, draw] = React.useState(first);
  const [setters] = React.useState(() => {
    let latest = first;
    function receive(next) {
      const last = latest;
      latest = typeof next === "function" ? next(last) : next;
      draw(latest);
      return !Object.is(last, latest);
    }
    return [receive, (next) => void (receive(next) && write(latest))];
  });
  return [value, ...setters];
}

const WRITE = `(own) => target.model.events.includes(resolvedProp) || targetModel.setv({ [resolvedProp]: own })`;
const EDITS = Object.entries({
  "[value, setValue] = React.useState(": `[value, setValue, choose] = (${useModelState})(React, ${WRITE}, `,
  "&& initialized.current)": "&& false)",
  "return [value, setValue]": "return [value, choose]",
});

const { prototype } = Bokeh.Models["panel.models.esm.ReactComponent"];
const renderCode = prototype._render_code;
prototype._render_code = function () {
  const code = renderCode.call(this);
  const fits = EDITS.every(([old]) => code.includes(old));
  return fits ? EDITS.reduce((text, [old, mended]) => text.replace(old, mended), code) : code;
};
