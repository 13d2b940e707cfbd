"""Every slip that a check knows is told apart from the solution and from the other slips."""

import numpy as np
import pandas as pd
import pytest

from twolevel import InputError, exercises
from twolevel.exercises import Exercise, Near, check
from twolevel.exercises.checking import _PERHAPS

ALL = {key: x for key, x in exercises.catalogue().items() if isinstance(x, Exercise)}


def as_answer(exercise, function):
    def answer(*args):
        value = function(*args)
        return value.value if isinstance(value, Near) else value

    return answer if exercise.cases else answer()


@pytest.mark.parametrize("number", ALL)
def test_the_solution_passes_as_it_is_and_rounded(number):
    right = as_answer(ALL[number], ALL[number].solution)
    assert check(number, right).status == "correct"
    if isinstance(right, float):
        for form in (float(f"{right:.4g}"), [right], pd.Series([right]), np.array([[right]])):
            assert check(number, form).status == "correct"


@pytest.mark.parametrize("number", ALL)
def test_each_slip_gets_its_own_advice(number):
    exercise = ALL[number]
    assert exercise.slips
    for advice, slip in exercise.slips.items():
        feedback = check(number, as_answer(exercise, slip))
        assert feedback.status == "not yet"
        assert feedback.message in (advice, f"{_PERHAPS} {advice}")


@pytest.mark.parametrize("number", ALL)
def test_nonsense_is_refused_calmly(number):
    for nonsense in (-123.4, "<b>", [[1, 2], [3]], float("nan"), {}):
        for answer in (nonsense, lambda *args, x=nonsense: x, lambda *args: 1 / 0):
            feedback = check(number, answer)
            assert feedback.status == "not yet"
            assert feedback.message


@pytest.mark.parametrize("number", ["99.1", "0.9", "one", None])
def test_unknown_exercise(number):
    with pytest.raises(InputError, match="no check"):
        check(number, 1)
