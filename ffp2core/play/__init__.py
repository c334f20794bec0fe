"""A person at the game: playing by hand, hints, asking why, and edits."""

from ffp2core.play.chance_editing import typical_chance, with_chance
from ffp2core.play.duels import Duel, duel, luck_of
from ffp2core.play.edge_editing import (
    Link,
    Way,
    link_between,
    toggle_edge,
    typical_time,
    with_link,
    with_typical_time,
)
from ffp2core.play.editing import (
    add_node,
    as_classic,
    carry_plan,
    crew_size,
    move_in_order,
    remove_node,
    toggle_state,
    with_crew_size,
    with_label,
    with_value,
    without_timetable,
)
from ffp2core.play.hand_game import HandGame
from ffp2core.play.hindsight import with_known_luck
from ffp2core.play.hints import Hint, Review, best_continuation, hint_for, review
from ffp2core.play.present import threat_chances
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
