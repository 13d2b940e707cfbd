"""What the closing problems share: simulated data to judge, and the interval to report."""

from collections.abc import Callable, Mapping, Sequence
from functools import cache, partial

import numpy as np

from ..analysis import location
from ..experiment import Experiment, Factor
from ..inputs import Array
from ..simulation import Scenario
from .checking import Exercise, Near

_ROUNDING = 0.1  # an end of an interval may be this far out
_SLIPS: dict[str, Callable[[Array], Array]] = {
    "That is the coefficient's interval. The change is twice as large.": lambda ends: ends / 2,
    "Double the margin, as well as the coefficient.": lambda ends: (ends + ends.mean()) / 2,
    "Give the lower end first.": np.flip,
    "The change is the high level's mean less the low level's.": lambda ends: -np.flip(ends),
}


def recorded(truth: Scenario, seed: int, response: str, factors: Sequence[Factor]) -> Experiment:
    """Return one simulated experiment, recorded to one decimal."""
    y = truth.sample(rng=seed).y.round(1)
    return Experiment(truth.design, y, response=f"simulated {response}", factors=factors)


def change_interval(
    data: Callable[[], Experiment],
    effect: str,
    methods: Sequence[str],
    unsuitable: Mapping[str, str] | None = None,
) -> Exercise:
    """Ask for the interval for the change in the mean, from an effect's low level to its high.

    That of any of the `methods` passes. `unsuitable` maps other methods to the reason against them.
    """

    @cache
    def ends(method: str) -> Array:
        return 2 * location(data(), method=method).intervals().loc[effect].to_numpy()

    def answer(slip: Callable[[Array], Array], among: Sequence[str] = methods) -> Near:
        """Span the methods' intervals, each after the same slip."""
        each = np.array([slip(ends(method)) for method in among])
        middle = (each.min(axis=0) + each.max(axis=0)) / 2
        return Near(middle, (np.ptp(each, axis=0) / 2 + _ROUNDING) / 5)  # `Near` allows five

    slips = {advice: partial(answer, slip) for advice, slip in _SLIPS.items()}
    for method, reason in (unsuitable or {}).items():
        slips[reason] = partial(answer, np.asarray, [method])
    return Exercise(partial(answer, np.asarray), slips=slips)
