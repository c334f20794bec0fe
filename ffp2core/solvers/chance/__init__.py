"""The search of `auto` under chance: orders from several sources, and a race to improve them."""

import math

from ffp2core.kernels import new_stream
from ffp2core.solvers import greedy
from ffp2core.solvers.chance.certain import plans_for_certain_spread
from ffp2core.solvers.chance.crews import STYLES, Surveyor
from ffp2core.solvers.chance.effort import Effort
from ffp2core.solvers.chance.race import Race
from ffp2core.solvers.judging import Judge
from ffp2core.solvers.search import Search, random_searches

_BREADTH = 16
_SHARE_FOR_WALLS, _SHARE_FOR_CREWS = 0.1, 0.1
_SHARE_WITHOUT_A_RACE, _SHARE_IF_EXACT = 0.4, 0.5


def run(search: Search, judge: Judge) -> None:
    judge.breadth = _BREADTH
    greedy.run(search, greedy.Settings())
    if search.should_stop():
        return
    surveyor, race = Surveyor(search), Race(search, judge)
    # A game that is too large for a race is left to the walls and the crews.
    if surveyor.is_exact:
        share = _SHARE_IF_EXACT if race.is_worthwhile else 1
    else:
        share = _SHARE_FOR_WALLS if race.is_worthwhile else _SHARE_WITHOUT_A_RACE
        race.enter(plans_for_certain_spread(search, race.effort.part(share)))
        share = _SHARE_FOR_CREWS if race.is_worthwhile else _SHARE_WITHOUT_A_RACE
    if not search.should_stop():
        styles = [STYLES[each % len(STYLES)] for each in range(2 * search.threads)]
        race.enter(race.effort.part(share).map(surveyor.order, styles))
    if share < 1:
        race.run()
    race.decide()


def warm_up() -> None:
    for search in random_searches():
        assert search.judge
        stream = new_stream(search.random)
        order = Surveyor(search).order(STYLES[0], Effort(search, 1, math.inf), stream)
        Race(search, search.judge).improve(order, Effort(search, 1, math.inf), stream)
