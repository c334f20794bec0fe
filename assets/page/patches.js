// Two faults of BokehJS 3.9 in how it takes the server's changes, and the way round each.

// Every change of a widget lays the whole page out at once, charts and all, and every box that
// is resized by it measures the whole page again. Ten changes take a second, and a chart that is
// still taking new data throws. So do both once a frame.
export function layOutOncePerFrame(page) {
  const arrange = page.update_layout.bind(page);
  const measure = page.compute_layout.bind(page);
  let [request, changed] = [null, false];
  page.compute_layout = () => {
    request ??= requestAnimationFrame(() => {
      const wanted = changed;
      [request, changed] = [null, false];
      if (wanted) arrange();
      measure();
    });
  };
  page.invalidate_layout = () => {
    changed = true;
    page.compute_layout();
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
