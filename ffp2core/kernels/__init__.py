"""Serial numba kernels on arrays. They release the GIL, so plain threads run them in parallel."""
