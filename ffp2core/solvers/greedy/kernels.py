"""Playing a game by always defending the threatened nodes that rank first."""

import numpy as np

from ffp2core.compiling import kernel
from ffp2core.game import DEFENDED, NEVER, UNTOUCHED, Game
from ffp2core.kernels import enqueue_sources, sort_falling, spread


@kernel
def play_greedily(game: Game, rank: np.ndarray, spare: np.ndarray) -> np.ndarray:
    """Return the nodes defended, in order.

    `rank` (n,) is each node's place in the rule's preference. Firefighters left over once no
    threatened node can be defended follow the order `spare`.
    """
    state = game.state.copy()
    count = len(state)
    queues = np.empty((2, count), np.int32)
    heads = np.empty(2, np.int32)
    tails = np.empty(2, np.int32)
    for element in range(2):
        heads[element] = 0
        tails[element] = enqueue_sources(game, element + 1, queues[element])
    listed = state.copy()  # not 0 once a node is touched or has been threatened
    urgency = np.empty(count)
    threatened = np.empty(count, np.int32)
    order = np.empty(count, np.int32)
    placed = next_spare = step = 0
    while (heads[0] < tails[0] or heads[1] < tails[1]) and step < game.horizon:
        step += 1
        found = 0
        too_low = -np.inf
        for element in range(2):
            for node in queues[element, heads[element] : tails[element]]:
                for arc in range(game.starts[node], game.starts[node + 1]):
                    other = game.neighbours[arc]
                    if state[other] == UNTOUCHED and not listed[other]:
                        listed[other] = True
                        threatened[found] = other
                        urgency[found] = -rank[other]
                        found += urgency[found] > too_low
                    if found > 2 * game.firefighters:  # only the first few need sorting
                        sort_falling(urgency, threatened, 0, found)
                        found = game.firefighters
                        too_low = urgency[found]
        sort_falling(urgency, threatened, 0, found)
        for index in range(game.firefighters):
            if index < found:
                node = threatened[index]
            else:
                while next_spare < count and state[spare[next_spare]] != UNTOUCHED:
                    next_spare += 1
                if next_spare == count:
                    break
                node = spare[next_spare]
            state[node] = DEFENDED
            order[placed] = node
            placed += 1
        for element in range(2):
            end = spread(game, state, element + 1, queues[element], heads[element], tails[element])
            heads[element] = tails[element]
            tails[element] = end
    return order[:placed]


@kernel
def loss_behind(
    game: Game, arrival: np.ndarray, latest_first: np.ndarray, losses: np.ndarray
) -> np.ndarray:
    """Each node's loss plus its share of all that one element reaches through it.

    A node that is reached from several neighbours at once is shared equally among them.
    """
    behind = np.zeros(len(losses))
    for node in latest_first:
        if arrival[node] == NEVER:
            continue
        behind[node] += losses[node]
        around = game.neighbours[game.starts[node] : game.starts[node + 1]]
        parents = 0
        for other in around:
            parents += arrival[other] < arrival[node]
        for other in around:
            if arrival[other] < arrival[node]:
                behind[other] += behind[node] / parents
    return behind
