// What a browser tab keeps over a reload. A browser may refuse that, or run out of room.

export function recall(name) {
  try {
    return sessionStorage.getItem(`ffp2-${name}`) ?? "";
  } catch {
    return "";
  }
}

// Whether all were kept. The old texts go first, so that none is left beside new ones.
export function remember(texts) {
  try {
    for (const name in texts) sessionStorage.removeItem(`ffp2-${name}`);
    for (const name in texts) sessionStorage.setItem(`ffp2-${name}`, texts[name]);
    return true;
  } catch {
    return false;
  }
}
