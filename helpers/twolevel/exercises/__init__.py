"""Instant feedback on the notebooks' exercises: `check("t-statistic", my_function)`.

Each module holds the checks of one topic. They contain the answers, so look away. The modules
`nbNN` hold the numbered exercises, which are in copies of the lessons that learners keep.
"""

import difflib
import importlib
import pkgutil
from functools import cache
from typing import Any

from ..inputs import InputError
from ._judgement import Judgement
from .checking import Exercise, Feedback, Near


@cache
def catalogue() -> dict[str, Exercise | Judgement]:
    """Return every exercise by its key."""
    found: dict[str, Exercise | Judgement] = {}
    for module in pkgutil.iter_modules(__path__):
        exercises = getattr(importlib.import_module(f"{__name__}.{module.name}"), "EXERCISES", {})
        assert not found.keys() & exercises.keys(), f"{module.name} reuses a key"
        found |= exercises
    return found


def find(number: str) -> Exercise | Judgement:
    """Return the exercise with a key such as "t-statistic"."""
    if str(number) not in catalogue():
        near = difflib.get_close_matches(str(number), catalogue(), 1)
        hint = f"Did you mean {near[0]!r}?" if near else "Leave the first argument as it was."
        raise InputError(f"There is no check for exercise {number!r}. {hint}")
    return catalogue()[str(number)]


def check(number: str, answer: Any) -> Feedback:
    """Judge the answer to an exercise.

    Parameters
    ----------
    number : str
        The exercise's key, as its cell gives it.
    answer : callable or value
        Whichever the exercise asks for. A number may be rounded to three significant digits.

    Returns
    -------
    Feedback
        Its `status` is "correct", "not yet" or "not attempted", and its `message` says why.

    Examples
    --------
    >>> check("5.2", ...).status
    'not attempted'
    """
    return Feedback(str(number), *find(number).judge(answer))


__all__ = ["Exercise", "Feedback", "Near", "check", "find"]
