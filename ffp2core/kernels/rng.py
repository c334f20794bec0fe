"""SplitMix64 (Steele, Lea and Flood) on a one-word array, which costs nothing to pass."""

import numpy as np

from ffp2core.compiling import inner


def new_stream(source: np.random.Generator) -> np.ndarray:
    """The state of a stream of its own, for one task."""
    return source.integers(0, 2**64, size=1, dtype=np.uint64)


@inner
def next_word(stream: np.ndarray) -> np.uint64:
    stream[0] += np.uint64(0x9E3779B97F4A7C15)
    word = stream[0]
    word = (word ^ (word >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    word = (word ^ (word >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return word ^ (word >> np.uint64(31))


@inner
def below(stream: np.ndarray, bound: int) -> np.int64:
    """A uniform integer in 0..bound-1, for a bound below 2**32."""
    return np.int64(((next_word(stream) >> np.uint64(32)) * np.uint64(bound)) >> np.uint64(32))


@inner
def uniform(stream: np.ndarray) -> float:
    """A uniform number in [0, 1)."""
    return float(next_word(stream) >> np.uint64(11)) * 2.0**-53
