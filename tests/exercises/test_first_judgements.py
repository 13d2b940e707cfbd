"""The keyed judgements of lessons 00 to 03 follow from their data, by independent calculations."""

import numpy as np
import pandas as pd
import pytest
from scipy import integrate, stats

import twolevel as tl
from twolevel.exercises import check
from twolevel.exercises.factorial import simulated_joints
from twolevel.exercises.false_alarms import simulated_seedlings
from twolevel.exercises.wu_hamada import simulated_bags


def assert_correct(key, answer):
    feedback = check(key, answer)
    assert feedback.status == "correct", feedback


def mean_at(experiment, values, **levels):
    runs = [experiment.design.column(letter) == level for letter, level in levels.items()]
    return values[np.all(runs, axis=0)].mean()


def test_the_catalyst_and_the_advice_to_the_chemist():
    plant = tl.load("pilot_plant")
    model = np.column_stack([np.ones(8), *map(plant.design.column, ["A", "B", "AC"])])
    fitted = model @ np.linalg.lstsq(model, plant.means, rcond=None)[0]
    cool = {C: mean_at(plant, plant.means, A=-1, C=C) for C in (-1, 1)}
    assert mean_at(plant, fitted, A=-1, C=-1) > mean_at(plant, fitted, A=-1, C=1)
    assert_correct("advise-the-chemist", {"best yield": fitted.max(), "catalyst if cool": "first"})
    assert_correct(
        "does-the-catalyst-matter",
        {"coefficient": 0.75, "change when cool": cool[1] - cool[-1], "matters": "yes"},
    )


@pytest.mark.parametrize("misreading", [-0.1, 0, 0.1])
def test_the_steadier_putter_may_be_read_by_eye(misreading):
    golf = tl.load("golf_putting")
    logs = np.log(golf.variances)
    gaps = {C: mean_at(golf, logs, B=-1, C=C) - mean_at(golf, logs, B=1, C=C) for C in (-1, 1)}
    assert gaps[-1] < 0 < gaps[1]
    ratio = round(np.exp((gaps[1] + misreading) / 2), 1)
    assert_correct(
        "the-steadier-putter", {"straight": "mallet", "breaking": "cavity back", "ratio": ratio}
    )


def test_the_joints_have_three_effects_with_or_without_the_replicates():
    joints = simulated_joints()
    result = tl.location(joints, method="wh")
    lenth = tl.location(joints, method="lenth")
    assert result.active("eer") == lenth.active("ier")
    dry = pd.Series({B: mean_at(joints, joints.means, B=B, D=-1) for B in (-1, 1)})
    assert dry.idxmax() == -1 and joints.factors[1].low == "resin"
    assert result.table.coefficient["B"] > 0  # so the main effect alone would mislead
    gain = mean_at(joints, joints.means, A=1) - mean_at(joints, joints.means, A=-1)
    answer = {"gain from a tight clamp": gain, "glue for dry wood": "resin", "next": "new joints"}
    assert_correct("glued-joints", answer | {"effects": result.active("eer")})


def test_the_seedlings_separate_the_two_error_rates():
    seedlings = simulated_seedlings()
    result = tl.location(seedlings, method="wh")
    assert set(result.active("ier")) - set(result.active("eer")) == {"C", "ACE"}
    assert abs(result.table.statistic["ACE"]) > abs(result.table.statistic["C"])
    change = mean_at(seedlings, seedlings.means, B=1) - mean_at(seedlings, seedlings.means, B=-1)
    answer = {"change from salt": round(change, 1), "next": "new trial"}
    assert_correct("seedlings", answer | {"effects": result.active("eer")})
    assert "leaflet" in check("seedlings", answer | {"effects": result.active("ier")}).message


def test_the_bags_fool_whs_dispersion_test_and_not_the_exact_one():
    bags = simulated_bags()
    mean = tl.location(bags, method="wh")
    assert tl.dispersion(bags, method="wh").active() == ["B", "AB", "ABC"]
    answer = {
        "effects": mean.active(),
        "interval": (2 * mean.intervals().loc["A"]).round(1),
        "dispersion": tl.dispersion(bags, method="exact").active(),
        "next": "more replicates",
    }
    assert_correct("filling-machine", answer)


def test_the_interval_from_the_table_is_the_packages():
    low, high = 2 * tl.location(tl.load("pilot_plant"), method="wh").intervals().loc["B"]
    assert -10 < low < -5 < high
    assert_correct(
        "interval-from-an-anova-table",
        {"interval": (low, high), "loss of 5": "plausible", "loss of 10": "ruled out"},
    )


def test_the_golfers_corrected_z_is_the_papers_test():
    result = tl.dispersion(tl.load("golf_putting"), method="laz")
    assert_correct("golf-corrected-z", {"IER": result.active("ier"), "EER": result.active("eer")})


@pytest.mark.parametrize(("critical", "advice"), [(1.96, "any of the seven"), (2.683, "true EER")])
def test_an_eer_given_for_the_ier_is_recognised(critical, advice):
    def eer(n):
        y = np.random.default_rng(1).normal(size=(10_000, 8, n))
        z = np.log(y.var(axis=2)) @ tl.full_factorial(3).X / 8 / np.sqrt(2 / (8 * (n - 1)))
        return np.mean((abs(z) > critical).any(axis=1))

    assert advice in check("true-ier-of-z", eer).message


def test_the_long_run_chance_that_a_is_the_largest_is_as_lesson_01_says():
    shift = 0.5 * np.sqrt(32)

    def density(z):
        return stats.norm.pdf(z - shift) * stats.halfnorm.cdf(abs(z)) ** 14

    assert round(100 * integrate.quad(density, -10, 15)[0]) == 77
