"""A played plan and a solver's result, told to people and as JSON."""

from typing import Any

from ffp2core.cli.risks import expected_text, known_error, most_at_risk, node_risks, risk_of
from ffp2core.result import Result
from ffp2core.risk import Risk
from ffp2core.simulation import Timeline, simulate
from ffp2core.text import counted, listed, loss_text
from ffp2core.times import time_text

_MOST_STEPS_SHOWN = 40
_DEFENDED_AND_LOST = ("DB", "DF", "DBF")
_OF_A_SEARCH = (
    *("solver", "settings", "seed", "permutation", "lower_bound", "optimal"),
    *("seconds", "evaluations", "ended"),
)


def play_keys(timeline: Timeline, risk: Risk) -> dict[str, Any]:
    keys = _game_keys(timeline)
    if not timeline.instance.is_random:
        return keys
    return keys | {
        "seed": timeline.seed,
        "plan": timeline.plan,
        "expected_loss": risk.loss,
        "error": known_error(risk),
        "outcomes": len(risk.losses),
        "risk": node_risks(timeline.instance, risk),
    }


def play_facts(timeline: Timeline, risk: Risk, outcomes: int | None) -> dict[str, object]:
    """`outcomes` is how many were asked for."""
    instance = timeline.instance
    if not instance.is_random:
        return _story(timeline)
    nothing = risk_of(simulate(instance, [], timeline.seed), outcomes) if timeline.plan else risk
    return _one_outcome(timeline, "--seed plays another") | {
        "expected loss": expected_text(risk.loss, risk.error, len(risk.losses)),
        "doing nothing": loss_text(nothing.loss, nothing.error),
        "most at risk": most_at_risk(instance, risk),
    }


def result_keys(result: Result) -> dict[str, Any]:
    keys = _game_keys(result.timeline)
    if result.instance.is_random:
        outcome = {"seed": result.timeline.seed} | keys
        keys = {name: getattr(result, name) for name in ("loss", "error", "outcomes")}
        keys["one_outcome"] = outcome
    return keys | {name: getattr(result, name) for name in _OF_A_SEARCH}


def result_facts(result: Result) -> dict[str, object]:
    if result.instance.is_random:
        nothing = risk_of(simulate(result.instance))
        facts = _one_outcome(result.timeline, "in others the same plan may defend other nodes") | {
            "plan": f"defend the first still untouched of {listed(_open_to_defence(result))}",
            "expected loss": expected_text(result.loss, result.error, result.outcomes),
            "doing nothing": loss_text(nothing.loss, nothing.error),
        }
    else:
        facts = _story(result.timeline)
    if result.lower_bound is not None:
        facts["lower bound"] = "optimal" if result.optimal else loss_text(result.lower_bound)
    effort = f"{result.seconds:.2f} s, {counted(result.evaluations, 'evaluation')}"
    return facts | {"solver": f"{result.solver}, seed {result.seed}: {effort}, {result.ended}"}


def _open_to_defence(result: Result) -> list[Any]:
    order = result.timeline.order
    return result.instance.ids_at(order[result.instance.state[order] == 0])


def _game_keys(timeline: Timeline) -> dict[str, Any]:
    names = ("loss", "fire_loss", "flood_loss", "saved", "num_steps", "schedule")
    keys = {name: getattr(timeline, name) for name in names}
    if timeline.instance.is_timed:
        keys["schedule_times"] = timeline.step_times[1:].tolist()
        keys["end_time"] = timeline.end_time
    return keys


def _one_outcome(timeline: Timeline, remark: str) -> dict[str, object]:
    """Indented below a heading, apart from what holds for all outcomes."""
    facts = {f"  {name}": fact for name, fact in _story(timeline).items()}
    return {"one outcome": f"seed {timeline.seed}; {remark}"} | facts


def _story(timeline: Timeline) -> dict[str, object]:
    instance = timeline.instance
    fire, flood = instance.elements
    facts = _arrivals(timeline) if instance.is_timed else _steps(timeline)
    parts = f"{fire} {loss_text(timeline.fire_loss)}, {flood} {loss_text(timeline.flood_loss)}"
    return facts | {
        "loss": f"{loss_text(timeline.loss)} ({parts})",
        "doing nothing": loss_text(simulate(instance, [], timeline.seed).loss),
        "saved": f"{timeline.saved:,} of {counted(instance.num_nodes, 'node')}",
    }


def _steps(timeline: Timeline) -> dict[str, object]:
    facts: dict[str, object] = {
        f"step {step}": f"defend {listed(nodes)}"
        for step, nodes in enumerate(timeline.schedule[:_MOST_STEPS_SHOWN], 1)
    }
    if timeline.num_steps > _MOST_STEPS_SHOWN:
        facts["..."] = f"{timeline.num_steps:,} steps in all; --json lists them"
    return facts


def _arrivals(timeline: Timeline) -> dict[str, object]:
    """Only those that defend something: with a short interval there are thousands of others."""
    arrivals = zip(timeline.step_times[1:].tolist(), timeline.schedule, strict=True)
    busy = [(time, nodes) for time, nodes in arrivals if nodes]
    facts: dict[str, object] = {
        f"time {time_text(time)}": f"defend {listed(nodes)}"
        for time, nodes in busy[:_MOST_STEPS_SHOWN]
    }
    if len(busy) > _MOST_STEPS_SHOWN:
        facts["..."] = f"{len(busy):,} such arrivals in all; --json lists them"
    facts["ends at time"] = time_text(timeline.end_time)
    if timeline.instance.delay is not None:
        lost = [node for node, state in timeline.states().items() if state in _DEFENDED_AND_LOST]
        facts["defended but lost"] = listed(lost)
    return facts
