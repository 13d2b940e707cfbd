"""The checks that student copies and hidden tests call."""

import sys

import nbformat
import numpy as np
import pandas as pd
import pytest
from scipy import stats

import twolevel as tl
from tests.coursework.submissions import MASTERS, code
from twolevel.coursework import check_form, experiment, own_work, plain, try_out, verify

DATA = experiment("ab1234", 4)
P = pd.Series(np.linspace(0.9, 0.01, 15), index=DATA.effects)
SETTING = dict.fromkeys("ABCDE", 0.5)


def test_own_work_notices_the_package_however_it_is_reached():
    def swallows_errors(n):
        try:
            return tl.a_n(n)
        except AssertionError:
            return 1

    tl.methods.vca.adjustment(5)  # now cached
    for function in (tl.a_n, lambda n: tl.a_n(n), swallows_errors, tl.methods.vca.adjustment):
        with pytest.raises(AssertionError, match="calls twolevel"):
            own_work(function)(5)
    assert own_work(np.sqrt)(4) == 2


def test_own_work_keeps_a_test_s_inputs_intact():
    y = np.array([3.0, 1, 2])
    own_work(lambda values: values.sort())(y)
    assert y.tolist() == [3, 1, 2]


@pytest.mark.parametrize(
    ("function", "status"),
    [
        (lambda n: np.pi / n, "correct"),
        (lambda n: None, "not attempted"),
        (lambda n: 1 / 0, "not yet"),
        (lambda n: 1.0, "not yet"),
        (lambda n: tl.a_n(n), "not yet"),
    ],
)
def test_try_out_judges_without_raising(function, status):
    trial = try_out("3.7", function, 2, gives=1.571)
    assert repr(trial).startswith(f"Question 3.7: {status}.")
    assert "Exercise" not in trial._repr_html_()
    assert "hint" not in trial.message  # assignments have none


@pytest.mark.parametrize("answer", [None, ..., [], 1, [1], [1, np.nan], [1, 1.06], "11", len])
def test_verify_refuses_blanks_wrong_shapes_and_wrong_values(answer):
    with pytest.raises(AssertionError):
        verify(answer, [1, 1], se=0.01)


def test_verify_allows_rounding_and_five_standard_errors():
    verify(1.001, 1.0005)
    verify((1, 1.049), [1, 1], se=0.01)


@pytest.mark.parametrize(
    "answer",
    [
        P.to_dict(),
        P.sort_values(),
        P.sort_index().to_dict(),
        P.sort_values().to_frame(),
        P.set_axis(DATA.effects[::-1]),  # in the order that was asked for, whatever its labels
        [P.iloc[:1], *P.iloc[1:]],
    ],
)
def test_right_numbers_pass_in_any_container(answer):
    verify(answer, P)
    verify(answer, P.to_numpy())
    assert check_form("4.4", DATA, {"my_p": answer}, my_p=15).status == "correct"


@pytest.mark.parametrize("answer", [(2 * P).to_dict(), P.iloc[1:], P.sort_values().to_numpy()])
def test_labels_do_not_rescue_wrong_numbers(answer):
    with pytest.raises(AssertionError):
        verify(answer, P)


@pytest.mark.parametrize("assignment", [1, 2, 3, 4])
def test_effects_stand_in_the_order_into_which_labels_are_sorted(assignment):
    effects = experiment("ab1234", assignment).effects
    verify({name: effects.index(name) for name in reversed(effects)}, np.arange(len(effects)))


def test_plain_unwraps_a_lone_number_and_leaves_a_lone_name():
    forecast = tl.fit(DATA, ["A"]).predict(A=1)
    for held in (forecast["prediction"], forecast[["prediction"]], forecast["prediction"].values):
        assert type(plain(held)) is float and plain(held) == forecast["prediction"].item()
    assert set(plain(np.array(["AB"]))) == set(plain(["AB"])) == {"AB"}


@pytest.mark.parametrize(
    ("form", "fit", "unfit"),
    [
        (1, [3, np.float32(2), pd.Series([80.0])], ["80 µm", [1, 2], np.nan, len]),
        (2, [(1, 2), np.ones((2, 1))], [1, [1, 2, 3], [[1], [2, 3]], {1, 2}]),
        (
            "effects",
            [[], {"A"}, ("A", "BC"), P.index, np.array(["AB"])],
            ["A, BC", ["voltage"], ["a"], P > 0.5, P.to_frame(), [["A"]], 3],
        ),
        ("letter", ["A", " b"], ["AB", ["A"], "voltage", 0]),
        (
            "setting",
            [SETTING, pd.Series(SETTING), SETTING | {"A": np.ones(1)}],
            [{"A": 1}, SETTING | {"A": 70}, SETTING | {"A": "either"}, [0] * 5],
        ),
    ],
)
def test_a_form_that_cannot_be_marked_is_named(form, fit, unfit):
    for answer in fit:
        report = check_form("4.8", DATA, {"my_x": answer}, my_x=form)
        assert repr(report).startswith("Question 4.8: ready to mark.")
        assert "correct" not in report._repr_html_()
    for answer in unfit:
        report = check_form("4.8", DATA, {"my_x": answer, "my_y": ...}, my_x=form, my_y=1)
        assert repr(report).startswith("Question 4.8: not yet. my_x cannot be marked")
    for variables in ({}, {"my_x": ...}):
        assert check_form("4.8", DATA, variables, my_x=form).status == "not attempted"


@pytest.mark.parametrize("result", [pd.Series({"mean": 3, "se": 2}), np.array([[3, 2]])])
def test_try_out_warns_of_a_result_that_a_test_could_not_take_apart(result):
    trial = try_out("4.6", lambda: result, gives=(3, 2))
    assert trial.status == "not yet" and "numbers are right" in trial.message
    assert try_out("4.6", lambda: (pd.Series([3]), 2), gives=(3, 2)).status == "correct"


@pytest.mark.parametrize("test", ["test_own_forecast", "test_own_scrap"])
def test_a_forecast_from_recommend_earns_its_marks(test):
    (source,) = (cell for cell in code(nbformat.read(MASTERS["a4"], 4)) if test in cell)
    best = tl.recommend(DATA, target=80)
    forecast = best.predict(SETTING, coded=True)
    mean, sd = forecast["mean"], forecast["sd"]
    answers = {
        "STUDENT_ID": "ab1234",
        "my_mean_terms": best.location.terms,
        "my_sd_terms": best.dispersion.terms,
        "my_setting": SETTING,
        "my_mean": mean,
        "my_sd": sd,
        "my_scrap": stats.norm.cdf(74, mean, sd) + stats.norm.sf(86, mean, sd),
    }
    exec(source, answers)
    with pytest.raises(AssertionError):
        exec(source, answers | {"my_mean": mean + 1})


def plain_loop(count):
    return sum(abs(i) for i in range(count))


def borrows_at_the_end(count):
    return plain_loop(count) + helper()


def helper():
    return tl.a_n(3)


def test_a_long_loop_runs_unwatched_and_still_cannot_borrow():
    def watching(count):
        return plain_loop(count) and sys.getprofile()

    assert own_work(watching)(100_000) is sys.getprofile()
    with pytest.raises(AssertionError, match="calls twolevel"):
        own_work(borrows_at_the_end)(100_000)
