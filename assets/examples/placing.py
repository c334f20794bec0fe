"""What the scripts that make examples share."""

import numpy as np


def pushed_apart(places: np.ndarray, least_gap: float) -> np.ndarray:
    for _ in range(300):
        offsets = places[:, None] - places
        gaps = np.linalg.norm(offsets, axis=2, keepdims=True)
        overlaps = (least_gap - gaps).clip(0)
        places = places + 0.1 * (offsets / gaps.clip(1e-9) * overlaps).sum(axis=1)
    return places
