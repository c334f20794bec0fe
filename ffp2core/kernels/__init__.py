"""Serial numba kernels on arrays. They release the GIL, so plain threads run them in parallel."""

from ffp2core.kernels.chance.bitwise import CREW_DIGITS, BitSample, draw_all, play_bits, tally_bits
from ffp2core.kernels.chance.lanes import WORDS, new_rows
from ffp2core.kernels.chance.luck import digits_for, draw_ticks
from ffp2core.kernels.chance.one_by_one import TickSample, play_ticks
from ffp2core.kernels.permutations import agreement, climb, transpose_randomly
from ffp2core.kernels.rng import below, new_stream, uniform
from ffp2core.kernels.rows import block_loss, first_faulty, play_checked, play_sample
from ffp2core.kernels.scalar import enqueue_sources, record, sort_falling, spread
from ffp2core.kernels.timed import is_untouched, new_play, record_timed, spread_until, start_play
from ffp2core.kernels.wheel import Wheel, clear_wheel, new_wheel, put, take, turn
