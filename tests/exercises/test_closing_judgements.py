"""The judgements of lessons 11 to 13 follow from their data, and their advice from simulation."""

import numpy as np
import pytest
from scipy import stats

import twolevel as tl
from tests.support import binomial_se
from twolevel.exercises import check
from twolevel.exercises.decisions import simulated_days
from twolevel.exercises.planning import simulated_cables
from twolevel.exercises.repairs import simulated_drying_times
from twolevel.figures import coating
from twolevel.methods import welch, wh
from twolevel.nulls import weighted_t
from twolevel.runs import Runs


def passes(key, answer):
    return check(key, answer).status == "correct"


def kinds(experiment):
    return {finding.kind for finding in tl.diagnose(experiment)}


@pytest.mark.parametrize("method", ["laz", "welch"])
def test_the_cables(method):
    cables = simulated_cables()
    result = tl.location(cables, method=method)
    assert result.active() == result.active("eer")
    assert "BC" in cables.design.aliases["D"] and not kinds(cables)
    by_formula = 2.8**2 * cables.variances.mean() / 0.75**2 / cables.m
    plan = tl.Scenario(3, mean={"A": 0.75}, variances=cables.variances)
    for n in (by_formula, np.ceil(by_formula), tl.sample_size(plan, "A")):
        judgement = {
            "columns": result.active(),
            "change": (2 * result.intervals().loc["B"]).round(1),
            "tinned": "cannot tell",
            "replicates": n,
            "next": "other runs",
        }
        assert passes("planning-on-your-own", judgement)
    assert not passes("planning-on-your-own", judgement | {"replicates": 6})


def test_the_scales():
    means = np.array([10, 30])
    sds = {"flaws": np.sqrt(means), "gauge": 0.03 * means, "times": np.array([1, 9])}
    names = {0.5: "sqrt", 0: "log", -1: "1/y"}
    slopes = {case: np.polyfit(np.log(means), np.log(sd), 1)[0] for case, sd in sds.items()}
    assert passes("choose-a-scale", {case: names[round(1 - x, 6)] for case, x in slopes.items()})


def test_the_drying_times():
    times = simulated_drying_times()
    logs = times.transform("log")
    assert (kinds(times), kinds(logs)) == ({"outlier", "tails", "scale"}, set())
    assert tl.dispersion(times, method="robust").active() == ["A", "C", "D"]
    assert tl.dispersion(logs, method="laz").active() == ["D", "BD"]
    result = tl.dispersion(logs, method="robust")
    judgement = {
        "scale": "log",
        "variance": result.active(),
        "ratio": np.exp(result.intervals().loc["D"]).round(2),
        "wild value": "keep",
    }
    assert passes("repairs-on-your-own", judgement)


def ier_if_guarded_only_on_a_warning(n, heterogeneity, repetitions):
    """LAZ's IER in per cent, when `guarded` takes over if Cochran's test finds a noisy run."""
    sd = np.sqrt(tl.run_variances(8, heterogeneity, pattern="one noisy run"))
    runs = Runs.of(np.random.default_rng(0).normal(0, sd[:, None], (repetitions, 8, n)))
    t = np.abs(wh.t_statistic(tl.full_factorial(3).X[:, :1], runs))
    sizes = np.full(8, n)
    shares = runs.variances / runs.variances.sum(axis=1, keepdims=True)
    laz = weighted_t.tail(t.ravel(), shares, sizes - 1)
    df = welch.degrees_of_freedom(runs.variances, sizes, n / (n - 1))
    guarded = 2 * stats.t.sf(t.ravel(), df)
    share = shares.max(axis=1)
    warned = (share > 0.5) & (8 * stats.beta.sf(share, (n - 1) / 2, 7 * (n - 1) / 2) < 0.05)
    return 100 * np.mean(np.where(warned, guarded, laz) < 0.05)


def test_a_warning_is_soon_enough_for_guarded_except_at_two_replicates():
    repetitions = 40_000
    for heterogeneity in (20, 100, 300):
        for n in (3, 4):
            ier = ier_if_guarded_only_on_a_warning(n, heterogeneity, repetitions)
            assert ier < 6 + 2 * binomial_se(6, repetitions)
    ier = ier_if_guarded_only_on_a_warning(2, 100, repetitions)
    assert ier > 10 - 2 * binomial_se(10, repetitions)


def test_the_days():
    days = simulated_days()
    y = days.y
    residuals = y - y.mean(axis=1, keepdims=True) - y.mean(axis=0) + y.mean()
    by_lesson_01 = np.exp(np.log(residuals.var(axis=1)) @ days.design.column("A") / days.m)
    assert passes("take-out-the-days", round(by_lesson_01, 1))
    low, high = np.exp(tl.dispersion(days, method="auto").intervals().loc["A"])
    assert by_lesson_01 < low < 8 < high


def test_the_oil():
    spring = tl.load("leaf_spring")
    B, E = spring.design.column("B"), spring.design.column("E")
    lines = {
        name: np.array([spring.means[(time == B) & (oil == E)].mean() for oil in (-1, 1)])
        for name, time in [("short", -1), ("long", 1)]
    }
    heating = {
        "oil matters less": min(lines, key=lambda name: np.ptp(lines[name])),
        "nearer to 8": min(lines, key=lambda name: np.abs(lines[name] - 8).min()),
    }
    assert passes("springs-and-oil", heating)


def test_the_second_line():
    sheet = tl.run_sheet(coating.FACTORS, n=6, blocks=3, centre_points=2, response="thickness")
    second = tl.read(coating.run_trials(sheet.table, line=2))
    assert kinds(second) == {"blocks", "curvature"}
    spread = tl.dispersion(second, method="auto")
    judgement = {
        "mean": tl.location(second, method="auto").active(),
        "variance": spread.active("eer"),
        "ratio": np.exp(spread.intervals().loc["C"]).round(2),
        "heat": tl.recommend(second, target=50).settings["heat"],
        "next": "try levels in between",
    }
    assert passes("decisions-on-your-own", judgement)
    assert passes("decisions-on-your-own", judgement | {"heat": 80})
