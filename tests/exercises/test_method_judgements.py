"""The judgements of lessons 05 to 08 follow from the data on their pages."""

import numpy as np
import pytest
from scipy import stats

import twolevel as tl
from tests.course.solutions import exercises
from tests.support import COURSE, cells
from twolevel.exercises import check, find
from twolevel.figures.lenth import _four_experiments
from twolevel.methods import lenth


def page(lesson, key):
    """Return the names that an exercise's cell defines."""
    every = cells(COURSE[lesson])
    position = next(place for place, call, _ in exercises(every) if key in call)
    names = {"tl": tl, "check": check}
    exec(every[position].source, names)
    return names


def status(key, **judgement):
    return check(key, judgement).status


def test_the_dye_yields():
    names = page(5, "judge-the-dye-yields")
    result = tl.location(tl.Experiment(names["design"], np.c_[names["yields"]]), method="lenth")
    answer = {"effects": result.active(), "next": "new batches"}
    for digits in (2, 10):
        interval = result.intervals().loc["D"].round(digits)
        assert status("judge-the-dye-yields", interval=interval, **answer) == "correct"
    assert result.active("eer") == ["A", "C", "AC"]


@pytest.mark.parametrize("method", ["welch", "laz"])
def test_the_tiles(method):
    tiles = page(6, "judge-the-tiles")["tiles"]
    result = tl.location(tiles, method=method)
    answer = {"effects": result.active(), "interval": result.intervals().loc["C"]}
    assert status("judge-the-tiles", next="noisy runs", **answer) == "correct"
    assert tl.location(tiles, method="wh").active() == ["C", "AB", "ABC"]
    assert tiles.variances[:6].sum() < tiles.variances.sum() / 10


@pytest.mark.parametrize("seed", range(3))
def test_the_seals_need_laz(seed):
    seals = page(7, "judge-the-seals")["seals"]
    result = tl.location(seals, method="laz", rng=seed)
    answer = {"effects": result.active("eer"), "interval": result.intervals("eer").loc["B"]}
    assert status("judge-the-seals", next="test C again", **answer) == "correct"
    assert tl.location(seals, method="welch").active("eer") == ["A"]
    assert result.active("ier") == ["A", "B", "C"]


def test_rounding_does_not_change_the_verdict_on_whs_interval_for_the_seals():
    result = tl.location(page(7, "judge-the-seals")["seals"], method="wh")
    answer = {"effects": result.active("eer"), "next": "test C again"}
    for digits in (2, 10):
        interval = result.intervals("eer").loc["B"].round(digits)
        assert status("judge-the-seals", interval=interval, **answer) == "correct"


def test_a_slip_is_recognised_at_the_two_decimals_that_are_asked_for():
    assert "That is √W" in check("inflation-of-t", 0.57).message


@pytest.mark.parametrize("method", ["laz", "exact"])
def test_the_jars(method):
    jars = page(8, "judge-the-jars")["jars"]
    result = tl.dispersion(jars, method=method)
    B, C = jars.design.column("B"), jars.design.column("C")
    levels = {"low": -1, "high": 1}
    spreads = {
        f"B {b}, C {c}": np.log(jars.variances)[(levels[b] == B) & (levels[c] == C)].mean()
        for b in levels
        for c in levels
    }
    answer = {"effects": result.active(), "ratio": np.exp(result.intervals().loc["B"])}
    assert status("judge-the-jars", next=min(spreads, key=spreads.get), **answer) == "correct"
    assert tl.dispersion(jars, method="wh").active() == ["A", "B", "BC"]


def test_lenths_test_agrees_with_the_reading_of_the_four_plots():
    coefficients = _four_experiments()
    sizes = abs(lenth.lenth_t(coefficients))
    declared = np.sum(sizes > lenth.nulls(15)[0].critical(0.05), axis=1)
    assert declared.tolist() == [0, 0, 3, 0]
    lifted = sizes.min(axis=1) > sizes.max(axis=1) / 3
    readings = np.select([lifted, declared > 0], ["wrong value", "some"], "none")
    assert status("four-half-normal-plots", **dict(zip("1234", readings, strict=True))) == "correct"


@pytest.mark.parametrize("tau", [1.1, 1.11, 0.75 / 0.6745, 1.125, 1.13])
def test_either_constant_gives_tau(tau):
    assert check("tau-from-the-median", {"tau": tau, "if A grew": "same"}).status == "correct"


@pytest.mark.parametrize("size", [0.67, 2 / 3, 0.7])
def test_a_huge_error_can_be_reasoned_out(size):
    assert check("lenth-huge-error", {"moved": 7, "size of t": size}).status == "correct"


def test_correlations_by_eye_match_a_simulation():
    design, N = tl.full_factorial(3), 10_000
    estimates = np.random.default_rng(0).normal(size=(N, 2)) @ design.X[:2]
    simulated = np.corrcoef(estimates.T)
    for pair, part in find("correlations-by-eye").parts.items():
        first, second = map(design.effects.index, pair.split(" and "))
        assert part.solution() == pytest.approx(simulated[first, second], abs=5 / np.sqrt(N))


def test_the_noise_of_either_form_of_step_3_passes():
    """The check of the IER procedure accepts a quantile of t or of |t|, so this one must too."""
    golf = tl.load("golf_putting")
    draws = tl.monte_carlo_ier(golf.variances, golf.n, M=200 * 500).draws.reshape(200, 500)
    for criticals in (np.quantile(draws, 0.975, axis=1), np.quantile(abs(draws), 0.95, axis=1)):
        spread = criticals.std(ddof=1)
        assert check("noise-of-a-critical-value", spread).status == "correct"
        assert status("are-500-draws-enough", error=spread, next="more draws") == "correct"


def test_the_ier_with_heavy_tails_from_the_printed_numbers():
    ier = 2 * stats.norm.sf(2.133 / 1.47)
    for answer in (ier, round(ier, 2)):
        assert status("ier-with-heavy-tails", ier=answer, cure="neither") == "correct"
