"""Serial numba kernels on arrays. They release the GIL, so plain threads run them in parallel."""

from ffp2core.kernels.batch import play_checked
from ffp2core.kernels.permutations import agreement, climb, transpose_randomly
from ffp2core.kernels.rng import below, new_stream, uniform
from ffp2core.kernels.scalar import enqueue_sources, record, sort_falling, spread
