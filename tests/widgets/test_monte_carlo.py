from functools import cache

import numpy as np
import pytest
from scipy import stats

import twolevel as tl
from tests.support import corners
from twolevel.widgets import Explorer
from twolevel.widgets.monte_carlo import DRAWS, DrawByDraw


@pytest.fixture(scope="module")
def scene():
    return DrawByDraw()


@cache
def reference(rate, n, m, heterogeneity, pattern):
    """Return the critical value and its error: by the integral, or from fresh χ² draws."""
    variances = tl.run_variances(m, heterogeneity, pattern=pattern)
    if rate == "ier":
        return tl.nulls.WeightedT(variances, n).critical(0.05), 0
    found = tl.monte_carlo_eer(tl.full_factorial(m.bit_length() - 1).X, variances, n, M=40_000)
    return found.critical, found.se


def test_corners_agree_with_the_integral_and_with_fresh_draws(scene):
    for at, numbers in corners(Explorer(scene)):
        M, U, eer = at.pop("M"), numbers["U"], at["rate"] == "eer"
        assert len(numbers["draws"]) == M
        assert (len(U), len(numbers["terms"])) == (at["m"] - 1 if eer else 1, at["m"])
        top = np.abs(U).max() if eer else U[0]
        assert numbers["draws"][-1] == pytest.approx(top / numbers["terms"].sum() ** 0.5, rel=1e-5)
        if not eer:
            assert numbers["wh"] == pytest.approx(stats.t.isf(0.025, at["m"] * (at["n"] - 1)))
        if M == 1:
            assert numbers["critical"] is None
            continue
        value, se = reference(**at)
        assert numbers["critical"] == pytest.approx(value, abs=4 * np.hypot(se, numbers["se"]))
        if at["heterogeneity"] == 1:
            assert numbers["critical"] == pytest.approx(numbers["wh"], abs=4 * numbers["se"])


@pytest.mark.parametrize(("rate", "needed"), [("ier", 40), ("eer", 20)])
def test_each_step_extends_one_sequence_and_waits_for_enough_draws(scene, rate, needed):
    explorer = Explorer(scene, rate=rate, M=DRAWS[-1])
    everything = explorer.numbers["draws"]
    for M in DRAWS:
        explorer.set(M=M)
        assert explorer.numbers["draws"] == pytest.approx(everything[:M], rel=1e-4)
        assert (explorer.numbers["critical"] is None) == (needed > M)
        assert (f"at least {needed}" in explorer.reading.text) == (needed > M)


def test_the_error_is_that_of_a_sample_quantile(scene):
    M = 100_000
    numbers = Explorer(scene, M=M, heterogeneity=1).numbers
    se = np.sqrt(0.975 * 0.025 / M) / stats.t.pdf(stats.t.ppf(0.975, 16), 16)
    spacings = 1.5 * 0.025 * M  # the gaps between draws that the estimate spans
    assert numbers["se"] == pytest.approx(se, rel=4 / spacings**0.5)


def test_a_projector_gets_the_same_picture_larger(scene):
    small, large = (Explorer(scene, dpi=dpi).canvas.pixels()[..., :3] for dpi in (100, 200))
    top = np.s_[35:100, 350:]  # the three labels, which are drawn as shapes
    halved = large.reshape(340, 2, 900, 2, 3).mean(axis=(1, 3))
    assert (255 - halved[top]).sum() == pytest.approx((255 - small[top]).sum(), rel=0.1)
