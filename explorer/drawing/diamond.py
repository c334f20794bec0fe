"""When the diamond of what has burned and flooded has fire above and flood below."""

from explorer.drawing.graph_style import Look

LEAST_IN_HALVES = 5
"""In pixels. A smaller diamond has the one colour that its rim otherwise has."""


def is_two_tone(look: Look) -> bool:
    """The paper's palette has one outline for all states, and a colour of its own for BF."""
    return len(set(look.outlines)) > 1
