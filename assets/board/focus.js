// When the control that has the keyboard's focus goes away, the graph takes the focus.

export class FocusKeeper {
  constructor(board, refuge, signal) {
    this.refuge = refuge;
    const options = { capture: true, signal };
    const forget = () => {
      this.held = null;
    };
    const hold = ({ target }) => {
      this.held = target.matches(":focus-visible") ? target : null;
    };
    document.addEventListener("pointerdown", forget, options);
    document.addEventListener("focusin", forget, options);
    board.element.addEventListener("focusin", hold, options);
  }

  update() {
    const { held } = this;
    if (!held || !document.hasFocus()) return;
    // One that was only moved has lost the focus too.
    const usable = held.offsetParent && !held.disabled;
    (usable ? held : this.refuge).focus({ preventScroll: true });
  }
}
