"""A person at the game: playing by hand, hints, asking why, and edits."""

from ffp2core.play.editing import (
    add_node,
    carry_plan,
    move_in_order,
    remove_node,
    toggle_edge,
    toggle_state,
    with_label,
    with_value,
)
from ffp2core.play.hand_game import HandGame
from ffp2core.play.hints import Continuation, Review, best_continuation, review
from ffp2core.play.why import (
    absence,
    arrival_path,
    defence_shares,
    due_times,
    exposure,
    first_difference,
    idle_defenders,
    saved_only_by,
)
