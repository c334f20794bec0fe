"""One challenge: its game, its players and their results. It lives in memory alone."""

import time
from dataclasses import dataclass, field
from functools import cached_property
from itertools import count

from explorer.drawing.layouts import Drawing
from explorer.server.pools import Job
from explorer.views.challenge.moves import Moves
from explorer.views.challenge.nicknames import read_nickname, spelling
from ffp2core import InputError, Instance, Timeline, simulate
from ffp2core.play import HandGame

MOST_PLAYERS = 200
_numbers = count(1)


@dataclass(eq=False)
class Player:
    name: str
    moves: Moves = field(default_factory=Moves)
    """The game that is under way, or has just ended."""
    best: Moves | None = None
    """The finished game that counts."""
    loss: float = 0.0
    games: int = 0
    """How many were finished before the reveal, or 1 for a late one."""
    late: bool = False
    """Whether the game that counts ended after the reveal."""
    key: str = field(default_factory=lambda: f"player {next(_numbers)}")
    """What the teacher's screen knows the player by."""


@dataclass(eq=False)
class Room:
    instance: Instance
    drawing: Drawing
    seed: int
    """The outcome that everybody plays."""
    key: str
    """The secret of the teacher's tab."""
    rounds: int = 0
    """How many outcomes further on it is than the one that the teacher offered."""
    code: str = ""
    players: dict[str, Player] = field(default_factory=dict)
    """By the secret that each one's browser has made up."""
    removed: dict[str, Player] = field(default_factory=dict)
    """Their games wait for them under a new name."""
    barred: set[str] = field(default_factory=set)
    """The spellings of the names that were removed."""
    revealed: bool = False
    closed: bool = False
    solving: Job | None = None
    changes: int = 0
    """Counts what the teacher's screen shows."""
    used_at: float = field(default_factory=time.monotonic)

    @cached_property
    def idle(self) -> Timeline:
        return simulate(self.instance, [], self.seed)

    @property
    def finishers(self) -> list[Player]:
        """The best first, and last those who could have copied a solver."""
        done = [player for player in self.players.values() if player.best]
        return sorted(done, key=lambda player: (player.late, player.loss))

    @property
    def unfinished(self) -> list[Player]:
        return [player for player in self.players.values() if player.best is None]

    def game_of(self, moves: Moves) -> HandGame:
        return moves.game(self.instance, self.seed)

    def join(self, secret: str, text: str) -> Player:
        """Asking twice does no harm, since an answer may be lost on the way."""
        if secret in self.players:
            return self.players[secret]
        if self.closed:
            raise InputError("This challenge is closed.")
        name = read_nickname(text)
        if spelling(name) in self.barred:
            raise InputError("The teacher has removed that nickname. Choose another.")
        if spelling(name) in {spelling(player.name) for player in self.players.values()}:
            raise InputError("Somebody has that nickname already. Choose another.")
        if len(self.players) >= MOST_PLAYERS:
            raise InputError(f"This challenge is full: it takes {MOST_PLAYERS} players.")
        self.changes += 1
        player = self.players[secret] = self.removed.pop(secret, Player(name))
        player.name = name
        return player

    def take(self, player: Player, game: HandGame) -> None:
        """Note where a player stands, and count the game if it has just ended."""
        moves, before = Moves.of(game), player.moves
        player.moves = moves
        if not game.over or moves == before or (self.revealed and player.best):
            return
        if player.best is None or game.timeline.loss < player.loss:
            player.best, player.loss, player.late = moves, game.timeline.loss, self.revealed
        player.games += 1
        self.changes += 1

    def remove(self, key: object) -> None:
        for secret, player in list(self.players.items()):
            if player.key == key:
                self.removed[secret] = self.players.pop(secret)
                self.barred.add(spelling(player.name))
                self.changes += 1

    def reveal(self) -> None:
        self.revealed = True
        self.changes += 1

    def set_closed(self, closed: bool) -> None:
        self.closed = closed
        self.changes += 1
