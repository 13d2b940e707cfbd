"""The part of a judgement that asks for the two ends of a confidence interval."""

from collections.abc import Callable, Mapping
from functools import partial

import numpy as np

from ..result import Result
from .checking import Exercise, Near

# A fifth of the leeway, as a share of the margin. It allows for a critical value that was rounded,
# or simulated from 10,000 draws.
_LEEWAY = 0.008


def ends(result: Result, effect: str, rate: str = "ier", critical: float | None = None) -> Near:
    """Return a coefficient's interval, with the result's own critical value or with another."""
    low, high = result.intervals(rate).loc[effect]
    centre, margin = (low + high) / 2, (high - low) / 2
    if critical is not None:
        margin *= critical / getattr(result, f"critical_{rate}")
    return Near(np.array([centre - margin, centre + margin]), _LEEWAY * margin)


def coefficient_interval(
    analyse: Callable[[], Result], effect: str, rate: str, wrong_criticals: Mapping[str, float]
) -> Exercise:
    """Ask for a coefficient's interval. `wrong_criticals` maps advice to a critical value."""

    def interval(critical: float | None = None) -> Near:
        return ends(analyse(), effect, rate, critical)

    def doubled() -> Near:
        value, se = interval()
        return Near(2 * value, 2 * se)

    slips = {advice: partial(interval, critical) for advice, critical in wrong_criticals.items()}
    return Exercise(
        interval,
        slips={
            **slips,
            "That is one standard error each way. Multiply it by the critical value.": (
                lambda: interval(1)
            ),
            "That is for the change from low to high. The coefficient is half of it.": doubled,
        },
    )
