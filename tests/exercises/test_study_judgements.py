"""The judgements of lessons 04, 09 and 10 follow from their data."""

import numpy as np
import pytest

import twolevel as tl
from tests.support import binomial_se
from twolevel import one_page
from twolevel.exercises import check, find
from twolevel.exercises.golf_limits import simulated_holes, simulated_lifetimes
from twolevel.exercises.jackknife import simulated_repairs
from twolevel.exercises.paper_study import simulated_coatings


def passes(key, **answer):
    return check(key, answer).status == "correct"


def change(experiment, effect, method):
    """Return the interval for a change in the mean, rounded as a learner would give it."""
    ends = 2 * tl.location(experiment, method=method).intervals().loc[effect]
    return tuple(ends.round(1))


def test_the_four_runs():
    runs = {"even": [4, 7, 10], "far": [4, 7, 40], "close": [4, 9.9, 10], "wide": [100, 400, 700]}
    copies = one_page.leave_one_out(np.array([*runs.values()]))
    variances = one_page.jackknife(one_page.log_variance(copies))
    J = dict(zip(runs, variances, strict=True))
    (same,) = [name for name in runs if name != "even" and np.isclose(J[name], J["even"])]
    assert passes("jackknife-four-runs", largest=max(J, key=J.get), **{"same as even": same})


@pytest.mark.parametrize("method", ["wh", "vca", "laz", "welch"])
def test_the_repair_times(method):
    repairs = simulated_repairs()
    assert tl.dispersion(repairs, method="wh").active() == ["C", "AB", "AC"]
    on_the_mean = tl.location(repairs, method=method)
    assert (on_the_mean.active(), tl.location(repairs).active("eer")) == (["A", "C"], ["A"])
    assert passes(
        "jackknife-on-your-own",
        variance=tl.dispersion(repairs, method="vca").active(),
        checklist=change(repairs, "A", method),
        next="test C again",
    )


def test_chance_or_real():
    gaps = {
        "short": (7 - 5) / binomial_se(5, 200),
        "long": (5.7 - 5) / binomial_se(5, 20_000),
        "paper": (57.5 - 54.8) / np.hypot(binomial_se(57.5, 20_000), binomial_se(54.8, 20_000)),
    }
    verdicts = {name: "real" if gap > 3 else "chance" for name, gap in gaps.items()}
    assert passes("study-chance-or-real", **verdicts)


@pytest.mark.parametrize("method", ["laz", "welch"])
def test_the_coatings(method):
    coatings = simulated_coatings()
    result, (low, high) = tl.location(coatings, method=method), change(coatings, "B", method)
    assert tl.location(coatings).active("eer") == result.active()
    assert tl.location(coatings, method="wh").active() == ["A", "C"]
    assert low < 0 and (low + high) / 2 > 2  # so the additive may be useless, or worth its price
    judgement = {"effects": result.active(), "additive": (low, high), "next": "more replicates"}
    assert passes("study-on-your-own", **judgement)
    too_short = check("study-on-your-own", judgement | {"additive": change(coatings, "B", "wh")})
    assert "WH's interval" in too_short.message


def test_the_golf_claims():
    A, B, C, D = (change(tl.load("golf_putting"), effect, "laz") for effect in "ABCD")
    supported = {
        "length": A[0] > 0,
        "putter": B[1] <= -3,
        "break": C == (0, 0),
        "slope": D[0] > -5 and D[1] < 5,
    }
    answers = {name: "yes" if holds else "no" for name, holds in supported.items()}
    assert passes("golf-claims", **answers)


def test_the_lifetimes():
    laz, vca, lenth = (
        tl.dispersion(simulated_lifetimes(), method=method) for method in ("laz", "vca", "lenth")
    )
    effects = find("lifetimes-whom-to-believe").parts["effects"]
    assert set(effects.needed) == set(lenth.active())
    assert set(effects.tempting) == set(laz.active()) - set(lenth.active())
    assert laz.active("eer") == vca.active() == ["A", "AB", "ABC", "ACD"]


@pytest.mark.parametrize("method", ["laz", "exact"])
def test_the_holes(method):
    holes = simulated_holes()
    mean, variance = tl.location(holes), tl.dispersion(holes, method=method)
    assert set(mean.active()) - set(mean.active("eer")) == {"AD"}
    fast, heavy = holes.X[:, 0] == 1, holes.X[:, 1] == 1
    assert holes.means[heavy].mean() > holes.means[~heavy].mean()
    heavy_is_smoother = holes.means[fast & heavy].mean() < holes.means[fast & ~heavy].mean()
    assert passes(
        "golf-on-your-own",
        mean=mean.active("eer"),
        variance=variance.active("eer"),
        ratio=tuple(np.exp(variance.intervals().loc["C"]).round(2)),
        feed="heavy" if heavy_is_smoother else "light",
        next="confirm the setting",
    )
