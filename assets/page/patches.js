// Two faults of BokehJS 3.9 in how it applies the server's changes, and the way round each.

const changesChartData = (event) => event.kind === "ColumnDataChanged" || (event.kind === "ModelChanged" && event.attr === "data");

export function steadyPatches(doc) {
  const apply = doc.apply_json_patch.bind(doc);
  doc.apply_json_patch = (patch, ...rest) => {
    // A chart takes new data asynchronously. If a later change of the same patch resizes it, it
    // is painted half updated, throws, and the rest of the patch is lost. So data goes last.
    const events = [...patch.events].sort((a, b) => changesChartData(a) - changesChartData(b));
    const own = new Set(doc._new_models);
    apply({ ...patch, events }, ...rest);
    // Models that the server adds would count as the browser's, and be sent back whole with their
    // first event. The server then warns, and a table's sorting is lost in an error.
    for (const added of doc._new_models ?? []) if (!own.has(added)) doc._new_models.delete(added);
  };
}
