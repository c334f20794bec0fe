// Two faults of BokehJS 3.9 in how it takes the server's changes, and the way round each.

// Every change of a widget lays the whole page out at once, charts and all. Ten of them take a
// second, and a chart that is still taking new data throws. So do it once a frame.
export function layOutOncePerFrame(page) {
  const layOut = page.invalidate_layout.bind(page);
  const measure = page.compute_layout.bind(page);
  let request = null;
  // A resize must not measure charts that have not been laid out yet; the frame will do both.
  page.compute_layout = () => request ?? measure();
  page.invalidate_layout = () => {
    request ??= requestAnimationFrame(() => {
      request = null;
      layOut();
    });
  };
}

// Models that the server adds would count as the browser's, and be sent back whole with their
// first event. The server then warns, and a table's sorting is lost in an error.
export function disownModelsFromServer(doc) {
  const apply = doc.apply_json_patch.bind(doc);
  doc.apply_json_patch = (...patch) => {
    const own = new Set(doc._new_models);
    apply(...patch);
    for (const added of doc._new_models ?? []) if (!own.has(added)) doc._new_models.delete(added);
  };
}
