"""The checks of lesson 09, and of the further lesson that audits the paper's tables."""

from functools import cache
from typing import Any

import numpy as np
import pandas as pd
from scipy import stats

from ..analysis import dispersion, location
from ..design import full_factorial
from ..experiment import Experiment, Factor
from ..inputs import Array
from ..nulls import Normal, a_n
from ..simulation import Scenario, paper_scenarios, simulate
from ._intervals import CHANGE, interval
from ._judgement import Choice, Effects, Judgement
from ._simulated import recorded
from .checking import Exercise, Near


def _worlds() -> list[tuple[Array, Array, int]]:
    unequal, equal = paper_scenarios(4)[0], paper_scenarios(2)[0]
    return [(10 + unequal.mu, np.sqrt(unequal.sigma2), 3), (10 + equal.mu, np.ones(8), 2)]


def _wh_rates(means: Array, sds: Array, n: int, critical: float = 0, times: float = 1) -> Near:
    """WH's rejection rates, with the error of a learner's 10,000 experiments and ours."""
    random, size, nu = np.random.default_rng(0), 100_000, n - 1
    run_means = means + sds / np.sqrt(n) * random.standard_normal((size, 8))
    total = random.chisquare(nu, (size, 8)) @ sds**2 / nu
    t = run_means @ full_factorial(3).X / np.sqrt(total / n)[:, None]
    rates = (times * np.abs(t) > (critical or stats.t.isf(0.025, 8 * nu))).mean(axis=0)
    return Near(rates, np.sqrt((rates * (1 - rates) + 1e-4) * (1 / 10_000 + 1 / size)))


def _variance(percent: float, N: int) -> float:
    return percent * (100 - percent) / N


def _gap(first: float, N_first: int, second: float, N_second: int) -> float:
    return (first - second) / np.sqrt(_variance(first, N_first) + _variance(second, N_second))


@cache
def _laboratories(method: str, analyse: Any = location) -> pd.DataFrame:
    truth = paper_scenarios(5)[0]
    tables = [analyse(truth.sample(rng=seed), method=method).table for seed in range(20)]
    return sum(table[["active_ier", "active_eer"]].astype(int) for table in tables)


def _two_rates(k: int, n: int, model: str = "dispersion", rate: str = "eer") -> Near:
    """WH's and LAZ's percentages, as any seed gives them from 20,000 experiments."""
    table = simulate(
        Scenario(k, n=n), model=model, rate=rate, methods=["wh", "laz"], progress=False
    )
    return Near(table["percent"].to_numpy(), np.sqrt(2) * table["se"].to_numpy())


def _statistics() -> list[tuple[Array, Array, float]]:
    """The inactive values are symmetric, so that their 1 − α/2 quantile is right too."""
    inactive, active = np.random.default_rng(0).standard_t(5, (2, 20_000))
    inactive = np.concatenate([inactive, -inactive])
    return [(inactive, active + 2.5, 0.05), (1.5 * inactive, 1.5 * active - 3, 0.1)]


def _passing(active: Array, critical: Any) -> Near:
    """The slack lets any of the usual definitions of a quantile pass."""
    return Near(np.mean(np.abs(active) > critical), 0.0004)


def _dispersion_power(gamma: float, m: int, n: int, sd: float = 0, c: float = 0) -> float:
    """z is taken as normal with standard deviation `sd`, and compared with `c`."""
    sd, mean = sd or a_n(n), gamma * np.sqrt(m * (n - 1) / 2)
    c = c or Normal(sd).critical(0.05)
    return float(stats.norm.sf(c, mean, sd) + stats.norm.cdf(-c, mean, sd))


def _power(shift: float, df: int, alpha: float = 0.05) -> float:
    """Both tails at once: the square of a noncentral t is a noncentral F."""
    return float(stats.ncf.sf(stats.f.isf(alpha, 1, df), 1, df, shift**2))


def _wh_power(beta: float, m: int, n: int) -> float:
    return _power(beta * np.sqrt(m * n), m * (n - 1))


def _verdict_pairs() -> list[tuple[Array, Array]]:
    u, v = np.random.default_rng(0).random((2, 5000))
    return [(u < 0.08, u < 0.05), (u < 0.6, u + 0.4 * v < 0.7)]


def _paired_se(first: Array, second: Array) -> float:
    return float(stats.sem(first.astype(float) - second))


def simulated_coatings() -> Experiment:
    """Return 8 runs of 3 simulated thicknesses. A and B move the mean, and the variances differ."""
    truth = Scenario(
        3,
        n=3,
        mean={"intercept": 50, "A": 3, "B": 1},
        log_variance={"intercept": 1.2, "A": 1, "C": 1, "AC": 0.5},
    )
    factors = [
        Factor("current", "low", "high"),
        Factor("additive", "without", "with"),
        Factor("stirring", "slow", "fast"),
    ]
    return recorded(truth, 137, "thickness (µm)", factors)


EXERCISES: dict[str, Exercise | Judgement] = {
    "study-by-hand": Exercise(
        _wh_rates,
        _worlds,
        {
            "Use ddof=1 for the sample variances.": lambda mu, sds, n: _wh_rates(
                mu, sds, n, times=np.sqrt(n / (n - 1))
            ),
            "A two-sided 5% test uses the 0.975 quantile.": lambda mu, sds, n: _wh_rates(
                mu, sds, n, stats.t.isf(0.05, 8 * (n - 1))
            ),
            "The critical value is Student's on m(n − 1) degrees of freedom, not 1.96.": (
                lambda mu, sds, n: _wh_rates(mu, sds, n, 1.96)
            ),
            "The degrees of freedom are m(n − 1), not n − 1.": lambda mu, sds, n: _wh_rates(
                mu, sds, n, stats.t.isf(0.025, n - 1)
            ),
            "The degrees of freedom are m(n − 1), not mn.": lambda mu, sds, n: _wh_rates(
                mu, sds, n, stats.t.isf(0.025, 8 * n)
            ),
            "The standard error has m²n under its root: n is missing.": lambda mu, sds, n: (
                _wh_rates(mu, sds, n, times=1 / np.sqrt(n))
            ),
            "The standard error has m²n under its root, not mn.": lambda mu, sds, n: _wh_rates(
                mu, sds, n, times=1 / np.sqrt(8)
            ),
            "Those are counts. Divide them by N.": lambda mu, sds, n: Near(
                *10_000 * np.array(_wh_rates(mu, sds, n))
            ),
        },
        "Now try wh_rates(true_means, true_sds, 3).",
    ),
    "gap-between-simulations": Exercise(
        _gap,
        lambda: [(8.7, 10_000, 8.3, 20_000), (55.0, 20_000, 57.5, 20_000), (4.0, 500, 6.0, 8000)],
        {
            "Take the first minus the second.": lambda a, N_a, b, N_b: _gap(b, N_b, a, N_a),
            "Keep the sign: it says which result is the higher.": lambda a, N_a, b, N_b: abs(
                _gap(a, N_a, b, N_b)
            ),
            "Add the variances, not the standard errors.": lambda a, N_a, b, N_b: (
                (a - b) / (np.sqrt(_variance(a, N_a)) + np.sqrt(_variance(b, N_b)))
            ),
            "The second result has simulation error too.": lambda a, N_a, b, N_b: (
                (a - b) / np.sqrt(_variance(a, N_a))
            ),
            "Divide by the square root of the summed variances.": lambda a, N_a, b, N_b: (
                (a - b) / (_variance(a, N_a) + _variance(b, N_b))
            ),
        },
        "Now try it on WH's power for A.",
    ),
    "twenty-laboratories": Exercise(
        lambda: _laboratories("laz")["active_ier"],
        lambda: [()],
        {
            "Those are WH's counts. Use LAZ.": lambda: _laboratories("wh")["active_ier"],
            "Those are for the EER. Use active_ier.": lambda: _laboratories("laz")["active_eer"],
            "Those are dispersion effects. Use tl.location.": lambda: _laboratories(
                "laz", dispersion
            )["active_ier"],
        },
        "Now run laboratory_counts(). Could one laboratory tell you the true model?",
    ),
    "table-ten-at-two": Exercise(
        lambda: _two_rates(3, 2),
        slips={
            # The EERs at n = 3 and the IERs at n = 2 are almost the same pair of numbers.
            'Check that you have n=2 and rate="eer".': lambda: _two_rates(3, 3),
            'Those are the IERs of every effect. Use rate="eer".': lambda: _two_rates(
                3, 2, rate="ier"
            ),
            "That is for 16 runs. Three factors give 8.": lambda: _two_rates(4, 2),
            'That is the location test. Use model="dispersion".': lambda: _two_rates(
                3, 2, model="location"
            ),
            "Give WH's first, then LAZ's.": lambda: Near(*np.flip(_two_rates(3, 2), axis=1)),
        },
        praise="Both are further from 5% than anything that Table 10 prints for them.",
    ),
    "power-at-equal-ier": Exercise(
        lambda inactive, active, alpha: _passing(active, np.quantile(abs(inactive), 1 - alpha)),
        _statistics,
        {
            "Take the quantile of the sizes, abs(inactive).": lambda inactive, active, alpha: (
                _passing(active, np.quantile(inactive, 1 - alpha))
            ),
            "The sizes hold both tails already: use 1 − α.": lambda inactive, active, alpha: (
                _passing(active, np.quantile(abs(inactive), 1 - alpha / 2))
            ),
            "A share α must lie above the critical value: use the 1 − α quantile.": (
                lambda inactive, active, alpha: _passing(active, np.quantile(abs(inactive), alpha))
            ),
            "An active effect may be negative: compare abs(active).": (
                lambda inactive, active, alpha: Near(
                    np.mean(active > np.quantile(abs(inactive), 1 - alpha)), 0.0004
                )
            ),
        },
        "That function compares any two tests fairly.",
    ),
    "study-chance-or-real": Judgement(
        {
            "short": Choice(
                ("chance",),
                {"real": "With 200 experiments the standard error is about 1.5 points."},
            ),
            "long": Choice(
                ("real",),
                {"chance": "The difference is small, but find its standard error from N."},
            ),
            "paper": Choice(
                ("real",),
                {"chance": "Add the two variances. The difference has a standard error of 0.5."},
            ),
        },
        "What counts is the size of a difference in standard errors.",
    ),
    "study-fair-dispersion": Judgement(
        {
            "advantage left": Choice(
                ("none",),
                {
                    "all": "WH's IER is about 12%. Its critical value must rise to make that 5%.",
                    "some": "That was so for location, where LAZ's critical value depends on "
                    "the data. Does it here?",
                },
            )
        },
        "At the same true IER they are the same test.",
    ),
    "study-choose-a-method": Judgement(
        {
            "furnace": Choice(
                ("Lenth",),
                dict.fromkeys(
                    ["WH", "VCA", "LAZ"], "That needs each run's s², and one value has none."
                ),
            ),
            "bakery": Choice(
                ("LAZ",),
                {
                    "WH": "Three values say little about a variance, so these may well differ. "
                    "Weigh WH's gain in Table 2 against its IER in Table 4.",
                    "VCA": "For the mean, VCA's test is WH's, and shares its fault.",
                    "Lenth": "It ignores the replicates. See what that costs in power.",
                },
            ),
            "lathe": Choice(
                ("LAZ",),
                {
                    "WH": "Its EER for the variance is still about 10% at n = 6.",
                    "VCA": "It defines no EER, and its IER is too high at every n.",
                    "Lenth": "It does hold the EER. But compare its power with the others'.",
                },
            ),
        },
        "Now compare your reasons with the table below.",
    ),
    "study-on-your-own": Judgement(
        {
            "effects": Effects(
                needed={"A": "A passes with the EER held, by the method that suits these data."},
                tempting={
                    "B": "Its estimate is large, but its interval includes 0.",
                    "C": "Only WH and VCA declare C. Look at the run variances: "
                    "can you trust their level here?",
                },
                otherwise="No method declares an interaction on the mean.",
            ),
            "additive": interval(
                CHANGE,
                simulated_coatings,
                "B",
                ["laz", "welch"],
                wrong_methods={
                    "That is WH's interval. With such unequal variances it is too short.": "wh"
                },
            ),
            "next": Choice(
                ("more replicates",),
                {
                    "drop the additive": "Not significant does not mean zero. "
                    "Does your interval rule out a gain of 2?",
                    "adopt the additive": "The estimate is above 2, but the interval also "
                    "allows a loss.",
                    "try other methods": "Trying methods until one says yes raises the error "
                    "rate. The data are too few, whatever the test.",
                },
            ),
        },
        "You reported what the data show, and also what they cannot yet show.",
    ),
    "exact-power-of-wh": Exercise(
        _wh_power,
        lambda: [(0.5, 8, 3), (0.25, 16, 4), (0.1, 4, 2)],
        {
            "β is the coefficient already: do not halve it.": lambda b, m, n: _wh_power(
                b / 2, m, n
            ),
            "Use the coefficient β, not the effect 2β.": lambda b, m, n: _wh_power(2 * b, m, n),
            "A two-sided 5% test puts 2.5% in each tail.": lambda b, m, n: _power(
                b * np.sqrt(m * n), m * (n - 1), 0.1
            ),
            "The degrees of freedom are m(n − 1).": lambda b, m, n: _power(
                b * np.sqrt(m * n), m * n - 1
            ),
            "Add the lower tail: a small effect can pass with the wrong sign.": lambda b, m, n: (
                stats.nct.sf(stats.t.isf(0.025, m * (n - 1)), m * (n - 1), b * np.sqrt(m * n))
            ),
        },
        "Now try wh_power(0.5, 8, 3).",
    ),
    "paired-standard-error": Exercise(
        _paired_se,
        _verdict_pairs,
        {
            "That treats the two as independent. Subtract them experiment by experiment.": (
                lambda a, b: np.hypot(stats.sem(1.0 * a), stats.sem(1.0 * b))
            ),
            "That is the standard deviation of one difference. Divide by √N.": lambda a, b: (
                _paired_se(a, b) * np.sqrt(len(a))
            ),
            "That is the variance. Take its square root.": lambda a, b: _paired_se(a, b) ** 2,
        },
        "Compare it with the standard error for two separate simulations.",
        rtol=1e-3,  # with thousands of experiments, either ddof will do
    ),
    "power-of-laz-dispersion": Exercise(
        lambda gamma, m, n: _dispersion_power(gamma, m, n),
        lambda: [(0.7, 8, 3), (0.6, 16, 4), (0.1, 4, 2)],
        {
            "That takes Var(log s²) as 2/ν. Use ψ′(ν/2).": lambda gamma, m, n: _dispersion_power(
                gamma, m, n, sd=1
            ),
            "That is WH's power. LAZ's critical value is 1.96 true standard errors.": (
                lambda gamma, m, n: _dispersion_power(gamma, m, n, c=Normal().critical(0.05))
            ),
            "Use ν = n − 1, not n.": lambda gamma, m, n: _dispersion_power(gamma, m, n + 1),
            "Add the lower tail: an effect can pass with the wrong sign.": lambda gamma, m, n: (
                stats.norm.sf(Normal().critical(0.05) - gamma * np.sqrt(m * (n - 1) / 2) / a_n(n))
            ),
        },
        "Now try laz_power(0.7, 8, 3).",
    ),
}
