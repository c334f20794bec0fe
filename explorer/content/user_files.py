"""What to show for a file that may or may not bring a plan."""

from ffp2core import Result, simulate, solve
from ffp2core.formats import Opened, first_names
from ffp2core.result import result_of
from ffp2core.text import capitalised


def run_or_nothing(opened: Opened) -> Result:
    return opened.run or result_of(simulate(opened.instance, []))


def run_or_greedy(opened: Opened) -> Result:
    if opened.run or not len(opened.instance.game.sources):
        return run_or_nothing(opened)
    return solve(opened.instance, "greedy", threads=1)


def reading_text(opened: Opened) -> str:
    """What the file was taken for, so that a wrong guess shows at a glance."""
    facts = opened.reading.facts() | {"first nodes": ", ".join(first_names(opened.instance))}
    return "\n".join(f"{capitalised(name)}: {value}" for name, value in facts.items())
