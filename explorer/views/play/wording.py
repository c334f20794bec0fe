"""The rules and the prompts, in the words that fit the game."""

import math

from explorer.drawing.board.wording import ending, short_time, step_name, time_name
from explorer.drawing.edge_style import edge_styles
from explorer.drawing.graph_style import elements_present
from ffp2core import Instance
from ffp2core.game import BURNING, FLOODED
from ffp2core.play import HandGame, Hint
from ffp2core.text import capitalised, counted, loss_text

_CLASSIC_RULES = (
    "Each step you defend untouched nodes, for good. Then {} one edge to every neighbour that is "
    "not defended{}."
)
_AIM = "Larger nodes cost more. Lose as little as you can."
SAME_LUCK = "Undoing does not change your luck."
_MOST_NAMED = 8


def rules(instance: Instance) -> str:
    alone = dict(zip((BURNING, FLOODED), instance.elements, strict=True)).get(
        elements_present(instance)
    )
    if instance.is_classic:
        both = ("both elements move", "; they pass through each other")
        words = (f"the {alone} moves", "") if alone else both
        return f"{_CLASSIC_RULES.format(*words)}\n\n{_AIM}"
    if instance.is_timed:
        moves = [
            "Whenever firefighters arrive, place them on untouched nodes. Time then runs until the "
            "next arrival. Each edge takes its own time to cross, and firefighters win a tie."
        ]
    else:
        move = "tries to cross" if instance.is_random else "moves"
        mover = f"the {alone}" if alone else "each element"
        moves = [f"Each step you defend untouched nodes. Then {mover} {move} one edge."]
    if instance.is_random:
        again = "and is then made again" if instance.retry else "and each edge gets only one"
        moves.append(f"A try can fail, {again}.")
    if edge_styles(instance).has_arrows:
        moves.append("Some edges lead one way only.")
    if instance.delay is None:
        stakes = ["A defended node is safe, and nothing gets past it."]
    else:
        delay = short_time(instance.delay)
        stakes = [f"A defended node can still be lost, but holds what reaches it for {delay}."]
    if instance.horizon is not None:
        stakes.append(f"The game ends {ending(instance)}.")
    stakes.append("Lose as little as you can.")
    return f"{' '.join(moves)}\n\n{' '.join(stakes)}"


def prompt(game: HandGame) -> str:
    task = f"place {counted(game.left, 'firefighter')}" if game.left else "all are placed"
    return f"{capitalised(step_name(game.instance, game.step + 1))}: {task}"


def advice(game: HandGame) -> list[str]:
    instance = game.instance
    invitation = "Click untouched nodes to defend them, then let it spread."
    if not instance.is_timed:
        if instance.is_random:
            return [invitation, "A node with a dashed ring is reached next with the chance shown."]
        return [invitation, "Nodes with a dashed ring are reached next."]
    time, count = instance.crew(game.step + 2)
    if time > (math.inf if instance.horizon is None else instance.horizon) or not count:
        outlook = "No more firefighters will come."
    else:
        outlook = f"{counted(count, 'more firefighter')} at {time_name(instance, time)}"
        outlook += (
            f": {'perhaps ' * instance.is_random}too late for the nodes marked “last chance”."
        )
    if instance.is_random:
        return [invitation, outlook, "Times hold if no try fails. Chances are of those under way."]
    return [invitation, outlook, "Point at any node to see how soon it is reached."]


def hint(instance: Instance, found: Hint) -> list[str]:
    names = ", ".join(map(instance.label, found.nodes[:_MOST_NAMED]))
    more = " and the others lit up" if len(found.nodes) > _MOST_NAMED else ""
    move = f"Defend {names}{more}." if found.nodes else "Let it spread."
    loss = loss_text(found.loss, found.error)
    if found.error is not None:
        outlook = f"The best found from here ends with a loss of {loss} on average."
        return [move, outlook, "It knows no more of your luck than you do."]
    kind = "possible" if found.optimal else "found"
    return [move, f"The best {kind} from here ends with a loss of {loss}."]


def ended(game: HandGame) -> str:
    if not game.instance.is_timed:
        return f"Over after {counted(game.step, 'step')}."
    early = "" if game.step else ", before any firefighter arrives"
    return f"Over at {time_name(game.instance, game.timeline.end_time)}{early}."
