// A place to choose or drop files. They travel in chunks, each once the last has arrived.

import { fill, h } from "../board/dom.js";

const CHUNK_BYTES = 2_000_000;

function base64Of(blob) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result.slice(reader.result.indexOf(",") + 1));
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(blob);
  });
}

export function render({ model }) {
  const input = h("input", { type: "file", multiple: model.multiple, "aria-label": model.label });
  const detail = h("small", {}, model.detail);
  const zone = h("label", { class: "zone" }, input, h("b", {}, model.label), detail);
  let answered = () => {};
  let current = null;
  model.on("msg:custom", (accepted) => answered(accepted));
  const ask = (message) => new Promise((resolve) => ((answered = resolve), model.send_msg(message)));

  async function send(files) {
    const total = files.reduce((sum, file) => sum + file.size, 0);
    let sent = 0;
    current = files;
    if (!(await ask({ type: "begin", names: files.map((file) => file.name), bytes: total }))) return;
    for (const [index, file] of files.entries()) {
      for (let start = 0; start < file.size; start += CHUNK_BYTES) {
        const chunk = file.slice(start, start + CHUNK_BYTES);
        const base64 = await base64Of(chunk);
        if (current !== files || !(await ask({ type: "chunk", index, base64 }))) return;
        fill(detail, `Uploading: ${Math.round((100 * (sent += chunk.size)) / total)}%`);
      }
    }
    model.send_msg({ type: "end" });
  }

  input.addEventListener("change", async () => {
    const files = [...input.files];
    input.value = "";
    try {
      if (files.length) await send(files);
    } catch {
      model.send_msg({ type: "unreadable" });
    }
    fill(detail, model.detail);
  });
  return zone;
}
