from itertools import combinations

import numpy as np
import pytest
from matplotlib.colors import to_rgb

from tests.colour_blindness import KINDS, as_seen
from twolevel.plots import COLOURS

APART = 0.25  # a quarter of the range of one channel


def distance(one, other, kind):
    return np.linalg.norm(as_seen(to_rgb(one), kind) - as_seen(to_rgb(other), kind))


def test_the_simulation_confuses_orange_with_olive():
    assert distance("#D55E00", "#999933", "deuteranopia") < APART


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("together", [("wh", "laz", "welch", "guarded"), ("exact", "robust")])
def test_the_repairs_stand_apart_from_the_tests_that_they_are_drawn_with(kind, together):
    for one, other in combinations(together, 2):
        assert distance(COLOURS[one], COLOURS[other], kind) > APART, (one, other)
