"""What a student's board shows: Play without hints, and at the end how the game went."""

from explorer.drawing.board.scene import Action, ActionBar, Card, LossBar, Pane, Scene
from explorer.views.challenge.room import Player, Room
from explorer.views.challenge.standings import standings
from explorer.views.play import advice, ended, turn_scene, undo_action
from ffp2core.play import HandGame
from ffp2core.text import loss_text


def student_scene(room: Room, player: Player, game: HandGame, refusal: str) -> Scene:
    if room.closed or game.over:
        return _after_the_game(room, player, game)
    card = Card("Not there", [refusal], tone="bad") if refusal else Card("Your move", advice(game))
    can_undo = bool(game.placed) if game.instance.is_random else game != game.before()
    return turn_scene(game, [undo_action(can_undo)], card)


def _after_the_game(room: Room, player: Player, game: HandGame) -> Scene:
    card = _result(room, player, game)
    if room.closed and not game.over:
        bar = ActionBar("The challenge is closed.")
        return Scene([Pane(game.timeline)], 2 * game.step, False, card=card, bar=bar, whole=True)
    again = [undo_action(True), Action("restart", "Play again", primary=True)]
    is_final = room.closed or game.instance.is_random
    bar = ActionBar(f"{ended(game)} {card.title}.", [] if is_final else again)
    return Scene([Pane(game.timeline)], strip=False, card=card, bar=bar, whole=True)


def _result(room: Room, player: Player, game: HandGame) -> Card:
    if player.best is None:
        return Card("Closed", ["The teacher closed the challenge before your game was over."])
    counts = player.best == player.moves
    bars = [LossBar("You" if counts else "Your game that counts", player.loss, own=True)]
    if game.over and not counts:
        bars.append(LossBar("This game", game.timeline.loss))
    idle = LossBar("Doing nothing", room.idle.loss)
    if room.revealed:
        entries = standings(room)
        place = next(entry.place for entry in entries if entry.player is player)
        bars += [LossBar(entry.name, entry.loss) for entry in entries if not entry.player]
        title = f"Place {place} of {len(room.finishers)}"
        lines = ["The challenge is closed." if room.closed else "New games no longer count."]
        return Card(
            title, lines * (room.closed or not room.instance.is_random), [*bars, idle], tone="good"
        )
    title = "Handed in" if counts else f"Your best is still {loss_text(player.loss)}"
    if room.closed:
        line = "The challenge is closed."
    elif room.instance.is_random:
        line = "Everybody has the same luck, and one game. Watch the teacher's screen."
    else:
        line = "Your best game counts, until the teacher reveals the solvers' losses."
    return Card(title, [line], [*bars, idle], tone="good" if counts else "plain")
