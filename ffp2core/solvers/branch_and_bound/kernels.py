"""Depth-first branch and bound, kept in arrays so that it can run in short slices.

The path is a list of threats, step after step: a node, and the elements about to enter it. Each
threat to an untouched node is first met with a firefighter, if one is left, and then let through.
Firefighters may be saved up, since the plan can place them early instead. So only threatened
nodes need be tried, and no set of nodes is tried twice.
"""

from typing import NamedTuple

import numpy as np

from ffp2core.compiling import borrowing, inner
from ffp2core.game import BOTH, BURNING, DEFENDED, FLOODED, UNTOUCHED, Game
from ffp2core.kernels import sort_falling

# The entries of `Tree.cursor`.
DEPTH, STEP, PLACED, PLAN_LENGTH, LEAVES, EXHAUSTED = range(6)


class Tree(NamedTuple):
    """Arrays "per threat" have room for two threats to each node."""

    state: np.ndarray
    """(n,) after the threats before the cursor."""
    arriving: np.ndarray
    """(n,) scratch, all 0 between steps."""
    nodes: np.ndarray
    """Per threat. In a step, those that cannot be met come first, and then the costliest."""
    elements: np.ndarray
    costs: np.ndarray
    rest_of_step: np.ndarray
    """Per threat, its cost plus the costs of the later ones in its step."""
    loss_before: np.ndarray
    untried: np.ndarray
    """Per threat, a bound on letting it through if that is yet to be tried; else infinity."""
    step_ends: np.ndarray
    """The threats of step t end at `step_ends[t]`; those of step 0 are the sources."""
    plan: np.ndarray
    cursor: np.ndarray


def plant(game: Game) -> Tree:
    count, sources = len(game.state), game.sources
    room = 2 * count + 1
    tree = Tree(
        game.state.copy(),
        np.zeros(count, np.uint8),
        np.zeros(room, np.int32),
        np.zeros(room, np.uint8),
        np.zeros(room),
        np.zeros(room),
        np.zeros(room),
        np.full(room, np.inf),
        np.zeros(room, np.int64),
        np.zeros(count, np.int32),
        np.zeros(EXHAUSTED + 1, np.int64),
    )
    tree.nodes[: len(sources)] = sources
    tree.elements[: len(sources)] = game.state[sources]
    tree.step_ends[0] = tree.cursor[DEPTH] = len(sources)
    tree.loss_before[len(sources)] = (
        game.fire_loss[game.state & BURNING > 0].sum()
        + game.flood_loss[game.state & FLOODED > 0].sum()
    )
    return tree


def least_open_loss(tree: Tree) -> float:
    """A bound on every plan in the part of the tree that is still to be searched."""
    if tree.cursor[EXHAUSTED]:
        return np.inf
    depth = tree.cursor[DEPTH]
    return float(tree.untried[:depth].min(initial=tree.loss_before[depth]))


@borrowing
def explore(game: Game, tree: Tree, to_beat: float, budget: int) -> float:
    """Search on for about `budget` operations.

    Returns the loss to beat next. If it fell, `tree.plan` holds the nodes that did it.
    """
    state, nodes, ends, cursor = tree.state, tree.nodes, tree.step_ends, tree.cursor
    elements, loss_before, untried = tree.elements, tree.loss_before, tree.untried
    depth, step, placed = cursor[DEPTH], cursor[STEP], cursor[PLACED]
    while budget > 0:
        budget -= 1
        loss = loss_before[depth]
        if depth < ends[step]:
            node, spare = nodes[depth], step * game.firefighters - placed
            if state[node] != UNTOUCHED:
                spare = 0
                bound = loss + tree.costs[depth]
            else:
                bound = loss + _cost_from(tree.rest_of_step, depth + spare, ends[step])
            if bound < to_beat:
                loss_before[depth + 1] = loss
                if spare > 0:
                    others = _cost_from(tree.rest_of_step, depth + 1 + spare, ends[step])
                    untried[depth] = loss + tree.costs[depth] + others
                    state[node] = DEFENDED
                    placed += 1
                else:
                    state[node] |= elements[depth]
                    loss_before[depth + 1] += tree.costs[depth]
                depth += 1
                continue
        elif loss < to_beat:
            if step < game.horizon:
                end, work = _list_threats(game, tree, ends[step - 1] if step else 0, depth)
                budget -= work
                if end > depth:
                    step += 1
                    ends[step] = end
                    continue
            to_beat = loss
            budget -= depth
            cursor[PLAN_LENGTH] = 0
            for node in nodes[:depth]:
                if state[node] == DEFENDED:
                    tree.plan[cursor[PLAN_LENGTH]] = node
                    cursor[PLAN_LENGTH] += 1

        # Back up to the last threat that is worth letting through.
        cursor[LEAVES] += 1
        while depth > ends[0]:
            depth -= 1
            if depth < ends[step - 1]:
                step -= 1
            node, bound = nodes[depth], untried[depth]
            untried[depth] = np.inf
            placed -= state[node] == DEFENDED
            state[node] &= BOTH ^ elements[depth]
            if bound < to_beat:
                state[node] = elements[depth]
                loss_before[depth + 1] = loss_before[depth] + tree.costs[depth]
                depth += 1
                break
        else:
            cursor[EXHAUSTED] = 1
            break
    cursor[DEPTH], cursor[STEP], cursor[PLACED] = depth, step, placed
    return to_beat


@inner
def _cost_from(rest_of_step: np.ndarray, first: int, end: int) -> float:
    return rest_of_step[first] if first < end else 0.0


@inner
def _list_threats(game: Game, tree: Tree, first: int, last: int) -> tuple[int, int]:
    """Append what follows from the threats `first:last`; return the new end and the work done."""
    state, arriving, nodes, costs = tree.state, tree.arriving, tree.nodes, tree.costs
    end, work = last, last - first
    for threat in range(first, last):
        node = nodes[threat]
        if state[node] == DEFENDED:
            continue
        work += game.starts[node + 1] - game.starts[node]
        for arc in range(game.starts[node], game.starts[node + 1]):
            other = game.neighbours[arc]
            entering = tree.elements[threat] & ~state[other]
            if entering and state[other] != DEFENDED:
                if not arriving[other]:
                    nodes[end] = other
                    end += 1
                arriving[other] |= entering
    for threat in range(last, end):
        node = nodes[threat]
        costs[threat] = np.inf if state[node] else _cost(game, node, arriving[node])
    sort_falling(costs, nodes, last, end)
    total = 0.0
    for threat in range(end - 1, last - 1, -1):
        node = nodes[threat]
        tree.elements[threat], costs[threat] = arriving[node], _cost(game, node, arriving[node])
        arriving[node] = 0
        total += costs[threat]
        tree.rest_of_step[threat] = total
    return end, work + 8 * (end - last)


@inner
def _cost(game: Game, node: int, elements: int) -> float:
    return game.fire_loss[node] * (elements & 1) + game.flood_loss[node] * (elements >> 1)
