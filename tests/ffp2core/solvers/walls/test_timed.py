import numpy as np
import pytest

from ffp2core import Instance, generate, solve
from ffp2core.game import DEFENDED
from ffp2core.solvers.walls.portfolio import Portfolio
from ffp2core.solvers.walls.timed.annealer import TimedAnnealer
from ffp2core.solvers.walls.timed.board import TimedBoard
from ffp2core.solvers.walls.timed.field import NO_STEP, RISING, WALL
from tests.ffp2core.timed_reference import play_literally, random_game


def check_field(game, board, field):
    """What the moves have left is what a fresh start from the same walls gives."""
    tally = field.tally[0]
    walls = field.walls[: tally["walls"]]
    status = field.nodes["status"]
    assert sorted(walls) == np.flatnonzero((status >= WALL) & (status <= RISING)).tolist()
    fresh = board.new_field()
    board.lay_out(fresh, walls, tally["horizon"], (0, 1))
    assert np.array_equal(field.due, fresh.due)
    assert np.array_equal(field.nodes["step"], fresh.nodes["step"])
    assert np.array_equal(field.steps["walls"], fresh.steps["walls"])
    assert NO_STEP not in field.nodes["step"][walls]
    assert np.array_equal(field.cells["hold"], fresh.cells["hold"])
    at_stake = field.cells["stake"][:-1][field.due <= tally["horizon"]].sum()
    assert tally["loss"] == pytest.approx(at_stake, abs=1e-6)


def test_repaired_times_are_right_and_the_best_walls_can_be_placed_in_time():
    walls_seen = 0
    for seed in range(120):
        game = random_game(seed, nodes=(8, 25, 60)[seed % 3])
        board = TimedBoard(game)
        if board.is_settled:
            losses = {play_literally(game, order).loss for order in ([], range(game.num_nodes))}
            assert losses == {solve(game, "greedy").loss}, seed
            continue
        annealer, portfolio = TimedAnnealer(board), Portfolio(board, np.random.default_rng(seed))
        for _ in board.styles:
            for call, _ in enumerate(annealer.run(portfolio.draw(30_000))):
                if call % 9 == 2:
                    check_field(game, board, annealer._field)
            state = game.state.copy()
            state[annealer.best] = DEFENDED
            standing = play_literally(game.replace(state=state), [])
            order = board.order(annealer.best)[: len(annealer.best)].tolist()
            assert play_literally(game, order).loss <= standing.loss, seed
            walls_seen += len(order)
    assert walls_seen > 300


def test_it_finds_the_proved_optima_of_small_games():
    for seed in range(40):
        game = random_game(seed, nodes=16)
        proved = solve(game, "branch-and-bound")
        assert proved.optimal
        assert solve(game, "walls", anneals=4).loss == proved.loss, seed


def test_stretching_time_does_not_lose_the_optimum_of_the_papers_game():
    classic = generate(150, 6, firefighters=6, seed=2)
    stretched = classic.replace(fire_time=2.5, flood_time=2.5, interval=2.5)
    best = solve(classic, time_limit=600)
    assert best.optimal
    assert solve(stretched, "walls", anneals=40).loss == pytest.approx(best.loss)


def test_it_draws_a_line_across_a_grid_where_defences_only_delay():
    rows, columns = 7, 30
    edges = [(v, v + 1) for v in range(rows * columns) if (v + 1) % columns]
    edges += [(v, v + columns) for v in range((rows - 1) * columns)]
    state = np.isin(range(rows * columns), range(0, rows * columns, columns)).astype(int)
    game = Instance(range(rows * columns), edges, state=state, timetable=[(3, 3), (4, 4)])
    game = game.replace(delay=100, horizon=50)
    # Three walls stand in the fourth column and four in the fifth, and all of them burn.
    assert solve(game, "walls", anneals=12).loss == 3 * 4 + 4 * 5


def test_a_seed_gives_one_plan_on_any_number_of_threads():
    game = generate(400, kind="landscape", seed=1)
    one, two = (solve(game, "walls", anneals=8, threads=threads) for threads in (1, 2))
    assert one.plan == two.plan
    assert one.loss < solve(game, "greedy").loss
