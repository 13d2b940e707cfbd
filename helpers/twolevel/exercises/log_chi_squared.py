"""The checks of lesson 08, and of the further lesson on the exact dispersion test."""

from functools import cache

import numpy as np
from scipy.special import digamma, gamma, polygamma

from ..analysis import dispersion
from ..datasets import load
from ..design import full_factorial
from ..experiment import Experiment
from ..inputs import Array
from ..nulls import LogChi2Contrast, Normal, a_n
from ._intervals import RATIO, interval
from ._judgement import Choice, Effects, Judgement
from .checking import Exercise, Near

_JARS = [  # the simulated weights that the learner judges
    [48.7, 49.8, 49.8, 51.3],
    [50.8, 49.3, 49.7, 51.1],
    [50.3, 51.8, 50.1, 51.9],
    [52.4, 48.7, 47.0, 50.6],
    [50.6, 50.0, 50.6, 50.3],
    [49.7, 49.1, 50.3, 50.5],
    [52.5, 48.7, 47.6, 49.5],
    [53.8, 48.7, 52.6, 40.8],
]


def _measured(value: float) -> Near:
    """A standard deviation from 100,000 values whose kurtosis is at most 7, as at n = 2."""
    return Near(value, value * np.sqrt(6 / 400_000))


def _critical(sd: float, I: int, alpha: float) -> float:
    return Normal(sd, I).critical(alpha)


def _ier(n: int, alpha: float) -> float:
    return _critical(a_n(n), 1, alpha)


def _eer(n: int, I: int, alpha: float) -> float:
    return _critical(a_n(n), I, alpha)


def _springs(critical: float, signed: bool = False) -> set[str]:
    z = dispersion(load("leaf_spring"), method="wh").table["statistic"]
    return set(z.index[(z if signed else z.abs()) > critical])


def _gamma_ratio(omega: float, n: int) -> float:
    return float(abs(gamma((n - 1) / 2 + 1j * omega) / gamma((n - 1) / 2)))


def _characteristic(u: float, m: int, n: int) -> float:
    return _gamma_ratio(u * np.sqrt((n - 1) / (2 * m)), n) ** m


def _tail(c: float, m: int, n: int) -> float:
    return float(LogChi2Contrast(np.resize([-1, 1], (m, 1)), n).tail(c))


@cache
def _sizes(k: int, n: int) -> Array:
    """|z| for 400,000 experiments with nothing active."""
    log_s2 = np.log(np.random.default_rng(0).chisquare(n - 1, (400_000, 2**k)))
    return np.abs(log_s2 @ full_factorial(k).X) / np.sqrt(2 * 2**k / (n - 1))


def _quantile(values: Array, alpha: float) -> Near:
    """A critical value from 200,000 draws. Its error is that of a proportion, carried over."""
    step = np.sqrt(alpha * (1 - alpha) * (1 / 200_000 + 1 / len(values)))
    low, value, high = np.quantile(values, 1 - alpha + np.array([-4, 0, 4]) * step)
    return Near(value, (high - low) / 8)


def _phantom(n_low: float, n_high: float) -> float:
    half = (np.array([n_low, n_high]) - 1) / 2
    low, high = digamma(half) - np.log(half)
    return float(high - low) / 2


@cache
def _laplace_sd() -> float:
    """The standard deviation of log s² for seven Laplace errors."""
    y = np.random.default_rng(0).laplace(size=(500_000, 7))
    return float(np.log(y.var(axis=1, ddof=1)).std())


def _near(value: float) -> Near:
    """A standard deviation from 100,000 draws is good to about 1/√200,000 of itself."""
    return Near(value, value * np.sqrt(1 / 200_000 + 1 / 1_000_000))


def _laplace_ier(critical: float, sides: int = 2) -> Near:
    """The chance of passing a critical value with Laplace errors, to within 0.005."""
    true_null = Normal(_laplace_sd() / np.sqrt(2 / 6))
    return Near(true_null.tail(critical) * sides / 2, 0.001)


def _jars() -> Experiment:
    return Experiment(full_factorial(3), _JARS)


EXERCISES = {
    "measure-a-n": Exercise(
        lambda n: _measured(a_n(n)),
        lambda: [(2,), (3,), (7,)],
        {
            "That is a ratio of variances. Compare standard deviations.": lambda n: Near(
                a_n(n) ** 2, 2 * a_n(n) * _measured(a_n(n)).se
            ),
            "That is the standard deviation of log s². Divide it by √(2/ν).": lambda n: _measured(
                a_n(n) * np.sqrt(2 / (n - 1))
            ),
            "Use ν = n − 1, not n, in √(2/ν).": lambda n: _measured(a_n(n) * np.sqrt(n / (n - 1))),
            "That uses log s. Take the logarithm of the variance.": lambda n: _measured(a_n(n) / 2),
            "WH's variance is 2/ν. Take its square root.": lambda n: _measured(
                a_n(n) * np.sqrt((n - 1) / 2)
            ),
            "Each row is a run, and needs its own variance. Use axis=1.": lambda n: Near(0, 0.005),
            "Take the logarithm of each variance first.": lambda n: Near(1, 0.006),
            "Divide the measured value by WH's, not WH's by the measured.": lambda n: _measured(
                1 / a_n(n)
            ),
        },
        "Try it for n = 2, 3 and 7, and keep the results for later.",
    ),
    "a-n-formula": Exercise(
        lambda n: a_n(n),
        lambda: [(2,), (3,), (4,), (10,)],
        {
            "That is aₙ². Take the square root.": lambda n: a_n(n) ** 2,
            "h is (n − 1)/2, not n/2.": lambda n: a_n(n + 1),
            "h is half of ν, not ν.": lambda n: a_n(2 * n - 1),
            "That is the standard deviation of log s². Multiply ψ′(h) by h.": lambda n: np.sqrt(
                polygamma(1, (n - 1) / 2)
            ),
            "Use n − 1 in both places, and divide it by 2 in both.": lambda n: np.sqrt(2) * a_n(n),
        },
        "Compare it with what you measured by simulation.",
    ),
    "dispersion-critical-ier": Exercise(
        _ier,
        lambda: [(3, 0.05), (7, 0.05), (2, 0.01)],
        {
            "That is WH's critical value. Multiply it by aₙ.": lambda n, a: _critical(1, 1, a),
            "That puts all of α in one tail. Put α/2 in each.": lambda n, a: _ier(n, 2 * a),
            "Multiply by aₙ; do not divide.": lambda n, a: _critical(1 / a_n(n), 1, a),
            "Multiply by aₙ, not by aₙ².": lambda n, a: a_n(n) * _ier(n, a),
            "That is the lower quantile. Use 1 − α/2.": lambda n, a: -_ier(n, a),
            "Use the argument alpha, not 0.05.": lambda n, a: _ier(n, 0.05),
        },
        "Does the golfer's ABD, with z = 1.970 and n = 7, still pass?",
    ),
    "dispersion-critical-eer": Exercise(
        _eer,
        lambda: [(3, 7, 0.05), (7, 15, 0.05), (2, 3, 0.2)],
        {
            "That is WH's critical value. Multiply it by aₙ.": lambda n, I, a: _critical(1, I, a),
            "That is for the IER. Allow for all I effects.": lambda n, I, a: _ier(n, a),
            "That is Bonferroni's α/I: safe, but not this formula.": lambda n, I, a: _ier(n, a / I),
            "That counts one tail. Add 1 to the root, and halve.": lambda n, I, a: _ier(
                n, 2 * (1 - (1 - a) ** (1 / I))
            ),
            "The Ith root needs brackets: x ** (1 / I), not x ** 1 / I.": lambda n, I, a: _ier(
                n, 1 - (1 - a) / I
            ),
            "Use the argument alpha, not 0.05.": lambda n, I, a: _eer(n, I, 0.05),
        },
        "Try it on the golfer's design: n = 7 and I = 15.",
    ),
    "springs-by-a-n": Exercise(
        lambda: _springs(_ier(3, 0.05)),
        slips={
            "Those pass 1.96, WH's critical value. Use LAZ's for n = 3.": lambda: _springs(1.96),
            "A negative z counts too: compare |z|.": lambda: _springs(_ier(3, 0.05), signed=True),
            "None passes for the EER. The check wants the IER.": lambda: _springs(
                _eer(3, 15, 0.05)
            ),
            "A alone passes WH's value for the EER. Use LAZ's for the IER.": lambda: _springs(
                _critical(1, 15, 0.05)
            ),
        },
        praise="Which of them would WH add? Does any pass for the EER?",
    ),
    "a-n-for-heavy-tails": Exercise(
        lambda: _near(_laplace_sd() / np.sqrt(2 / 6)),
        slips={
            "That is a ratio of variances. Take its square root.": lambda: Near(
                _laplace_sd() ** 2 / (2 / 6), 0.011
            ),
            "That is the standard deviation of log s². Divide it by √(2/ν).": lambda: _near(
                _laplace_sd()
            ),
            "Use ν = 6, not n = 7, in √(2/ν).": lambda: _near(_laplace_sd() / np.sqrt(2 / 7)),
            "That is the factor for normal errors. Draw from rng.laplace.": lambda: _near(a_n(7)),
        },
        praise="Heavy tails widen z far more than aₙ allows for.",
    ),
    "characteristic-function-of-z": Exercise(
        _characteristic,
        lambda: [(1.0, 8, 3), (0.5, 4, 2), (2.0, 16, 7)],
        {
            "That is one run's factor. Raise it to the power m.": lambda u, m, n: (
                _characteristic(u, m, n) ** (1 / m)
            ),
            "Each of the m/2 pairs gives a squared size, so the power is m.": lambda u, m, n: (
                np.sqrt(_characteristic(u, m, n))
            ),
            "The imaginary part is ω, not u.": lambda u, m, n: _gamma_ratio(u, n) ** m,
            "Use ν = n − 1, not n.": lambda u, m, n: _characteristic(u, m, n + 1),
        },
        "For n = 3 it should agree with the sinh formula below.",
    ),
    "exact-tail-of-z": Exercise(
        _tail,
        lambda: [(1.96, 8, 3), (3.0, 4, 2), (2.5, 16, 7)],
        {
            "That is P(|z| < c). Subtract it from 1.": lambda c, m, n: 1 - _tail(c, m, n),
            "That is one tail. The formula gives both.": lambda c, m, n: _tail(c, m, n) / 2,
            "Multiply the integral by 2/π.": lambda c, m, n: 1 - np.pi / 2 * (1 - _tail(c, m, n)),
            "That is LAZ's normal curve, not the exact tail.": lambda c, m, n: Normal(a_n(n)).tail(
                c
            ),
        },
        "Try m = 2 and n = 3 against your pencil-and-paper answer.",
    ),
    "exact-eer-critical-value": Exercise(
        lambda: _quantile(_sizes(2, 2).max(axis=1), 0.01),
        slips={
            "That is for 5%. The question asks for 1%.": lambda: _quantile(
                _sizes(2, 2).max(axis=1), 0.05
            ),
            "That is for one effect. Take each experiment's largest |z|.": lambda: _quantile(
                _sizes(2, 2)[:, 0], 0.01
            ),
            "That is LAZ's value. Simulate the exact one.": lambda: Near(_eer(2, 3, 0.01), 0.002),
            "That is for n = 3. The question has n = 2.": lambda: _quantile(
                _sizes(2, 3).max(axis=1), 0.01
            ),
        },
        praise="Compare it with LAZ's critical value for the same design.",
    ),
    "bias-from-unequal-n": Exercise(
        _phantom,
        lambda: [(2, 7), (5, 3), (4, 4)],
        {
            "That is the whole difference. A coefficient is half of it.": lambda low, high: (
                2 * _phantom(low, high)
            ),
            "The sign is reversed: take high minus low.": lambda low, high: _phantom(high, low),
            "Use ν = n − 1, not n.": lambda low, high: _phantom(low + 1, high + 1),
            "The bias has a second term, −log(ν/2).": lambda low, high: (
                (digamma((high - 1) / 2) - digamma((low - 1) / 2)) / 2
            ),
        },
        "Compare phantom(2, 7) with the golfer's coefficient for A, 0.56.",
    ),
    "ier-with-heavy-tails": Judgement(
        {
            "ier": Exercise(
                lambda: _laplace_ier(_ier(7, 0.05)),
                slips={
                    "That is one tail. The test is two-sided.": lambda: _laplace_ier(
                        _ier(7, 0.05), sides=1
                    ),
                    "That is WH's IER. LAZ's critical value is a₇ times 1.96.": (
                        lambda: _laplace_ier(1.96)
                    ),
                    "That is the level, which holds if z has standard deviation a₇.": lambda: 0.05,
                },
            ),
            "cure": Choice(
                ("neither",),
                {
                    "more runs": "m cancels from the variance of z. Each new run brings the same "
                    "wrong variance.",
                    "exact test": "It corrects the shape, but it too starts from a χ² variable.",
                },
            ),
        },
        "A 5% test with three times its level. The derivation needed normal errors.",
    ),
    "judge-the-jars": Judgement(
        {
            "effects": Effects(
                needed={
                    "B": "B has the largest |z| by far. Did you analyse log s², and not the means?",
                    "BC": "An interaction passes too. Only the EER would lose it.",
                },
                tempting={
                    "A": "A passes 1.96, but with four replicates z has a standard deviation of "
                    "a₄, not 1.",
                    "C": "C matters through BC, but its own coefficient is almost 0.",
                },
                otherwise="You list an effect that does not pass even WH's test.",
            ),
            "ratio": interval(
                RATIO,
                _jars,
                "B",
                ["laz", "exact"],
                wrong_methods={"That is WH's interval. Widen it by aₙ.": "wh"},
            ),
            "next": Choice(
                ("B low, C high",),
                {
                    "B low, C low": "B low is right. But BC is active, so compare the two levels "
                    "of C with B low, in an interaction plot.",
                    "B high, C low": "That is the better C for B high, but B low is steadier.",
                    "B high, C high": "That has the largest variance. We want the smallest.",
                },
            ),
        },
        "C has no main effect, and yet you needed it to find the steadiest setting.",
    ),
}
