// The browser's end of explorer/server/line.py. To Bokeh it is a websocket that never breaks.

import { onWaking, pause, showConnection, startAnew, waitForServer } from "./recovery.js";

const RealSocket = window.WebSocket;
const GONE = 4000;
// Any code but a leaving tab's, after which the server would end the session.
const REPLACED = 4001;
// The server speaks every ten seconds.
const LONGEST_SILENCE = 25000;
const SILENCE_AFTER_WAKING = 3000;
const NOTICE_DELAY = 700;
const REFUSALS_BEFORE_ADVICE = 3;
const ADVICE = `The server answers, but not by websocket. It may need --allow-origin ${location.origin}, or its proxy may not pass websockets on.`;

class Line extends EventTarget {
  readyState = RealSocket.CONNECTING;
  key = "new";
  socket = null;
  isUp = false;
  heard = 0;
  confirmed = 0;
  unconfirmed = [];
  failures = 0;
  patience = LONGEST_SILENCE;

  constructor(url, protocols) {
    super();
    this.address = url.split("?")[0];
    this.protocols = protocols;
    onWaking(() => this.check());
    // Not every browser says goodbye by itself, and a running solver should not outlast its tab.
    addEventListener("pagehide", (event) => event.persisted || this.close());
    this.dial();
  }

  send(frame) {
    this.unconfirmed.push(frame);
    if (this.isUp) this.socket.send(frame);
  }

  close() {
    this.readyState = RealSocket.CLOSED;
    this.hangUp(1000);
  }

  dial() {
    if (this.readyState === RealSocket.CLOSED) return;
    const query = `line=${this.key}&heard=${this.heard}`;
    this.socket = new RealSocket(`${this.address}?${query}`, this.protocols);
    this.socket.binaryType = "arraybuffer";
    this.socket.onmessage = (event) => this.hear(event.data);
    this.socket.onclose = (event) => (event.code === GONE ? this.giveUp() : this.redial());
    this.expectWord(this.patience);
  }

  hear(data) {
    this.expectWord(this.patience);
    if (typeof data !== "string" || data[0] !== "~") {
      this.heard++;
      this.onmessage({ data });
    } else if (data[1] === "=") {
      this.key = data.slice(2);
      this.readyState = RealSocket.OPEN;
      this.goOn();
      this.onopen();
    } else {
      const count = Number(data.slice(1));
      this.unconfirmed.splice(0, count - this.confirmed);
      this.confirmed = count;
      if (!this.isUp) this.goOn();
      this.socket.send(`~${this.heard}`);
    }
  }

  goOn() {
    this.isUp = true;
    this.failures = 0;
    for (const frame of this.unconfirmed) this.socket.send(frame);
    if (this.notice) showConnection("");
    clearTimeout(this.notice);
    this.notice = null;
  }

  // After a sleep a socket can seem open for minutes, with nobody at its other end.
  check() {
    if (!this.isUp) {
      if (this.socket && this.failures) this.redial();
      return;
    }
    this.socket.send("~?");
    this.expectWord(SILENCE_AFTER_WAKING);
  }

  expectWord(milliseconds) {
    clearTimeout(this.watchdog);
    this.watchdog = setTimeout(() => {
      // It may have been one long frame on a slow link, which must get through in the end.
      if (milliseconds === this.patience) this.patience *= 2;
      this.redial();
    }, milliseconds);
  }

  hangUp(code) {
    clearTimeout(this.watchdog);
    if (this.socket) {
      this.socket.onmessage = null;
      this.socket.onclose = null;
      this.socket.close(code);
    }
    this.socket = null;
    this.isUp = false;
  }

  async redial() {
    this.hangUp(REPLACED);
    this.notice ??= setTimeout(() => showConnection("Reconnecting…"), NOTICE_DELAY);
    await pause(this.failures++);
    if ((await waitForServer()) === "locked") {
      this.giveUp();
      return;
    }
    if (this.failures > REFUSALS_BEFORE_ADVICE) showConnection(ADVICE);
    this.dial();
  }

  giveUp() {
    clearTimeout(this.notice);
    this.close();
    startAnew();
  }
}

window.WebSocket = new Proxy(RealSocket, {
  construct: (_, [url, protocols]) =>
    protocols?.[0] === "bokeh" ? new Line(url, protocols) : new RealSocket(url, protocols),
});

// A canvas would letter its first picture in another font rather than wait for this one.
addEventListener("DOMContentLoaded", () => {
  for (const font of document.fonts) if (font.family.includes("Lettering")) font.load();
});
