"""The error rates and the power of the repairs and of the checks, as docs/repairs.md gives them."""

import numpy as np
import pandas as pd

import twolevel as tl
from tests.support import binomial_se

N = 400_000
LOCATION = ["wh", "laz", "welch", "guarded"]


def rates(scenario, methods, **options):
    table = tl.simulate(scenario, methods=methods, repetitions=N, progress=False, **options)
    return table.groupby("method", sort=False)["percent"].first()


def worst(n, methods=LOCATION, **options):
    """Over one run 1 to 1,000 times as variable as the other seven."""
    worlds = [
        tl.run_variances(8, ratio, pattern="one noisy run") for ratio in (1, 10, 30, 100, 300, 1000)
    ]
    found = [rates(tl.Scenario(3, n=n, variances=v), methods, **options) for v in worlds]
    return pd.concat(found, axis=1).max(axis=1)


def location(report):
    for n in (2, 3, 5):
        ier, eer = worst(n), worst(n, rate="eer")
        power = rates(tl.Scenario(3, n=n, mean={"A": 2.8 / (8 * n) ** 0.5}), LOCATION)
        table = pd.DataFrame({"worst IER": ier, "worst EER": eer, "power": power}).T
        holds = max(ier["guarded"], eer["guarded"]) < 5.5 + 2 * binomial_se(5, N)
        strong = power["guarded"] > 0.9 * power["laz"]
        report.line(f"Location, n = {n}", f"\n{table.round(1)}", met=n == 2 or (holds and strong))
    print("guarded's worst IER at 1%:", worst(3, "guarded", alpha=0.01).item())
    print("with the noisy run's n = 2:", worst([3] * 7 + [2], "guarded").item())
    skewed = tl.Scenario(3, n=3, variances=[1] * 7 + [100], errors="exponential")
    print("with exponential errors:", rates(skewed, "guarded").item())


def dispersion(report):
    for k, n in ((3, 3), (4, 7), (4, 20)):
        options = {"methods": ["exact", "robust"], "model": "dispersion"}
        table = {
            f"{errors} {rate}": rates(tl.Scenario(k, n=n, errors=errors), rate=rate, **options)
            for errors in ("normal", "t", "exponential")
            for rate in ("ier", "eer")
        }
        size = 2.8 * np.sqrt(tl.nulls.log_variance_variance(n) / 2**k)
        table["power"] = power = rates(tl.Scenario(k, n=n, log_variance={"A": size}), **options)
        met = table["exponential eer"]["robust"] < 9 and power["robust"] > 0.95 * power["exact"]
        figures = pd.DataFrame(table).round(1).to_string()
        report.line(f"Dispersion, m = {2**k}, n = {n}", f"\n{figures}", met=met or n != 7)


def checks(report, trials=1_000):
    for k, n, errors, step in [
        *((k, n, "normal", step) for k, n in ((3, 3), (4, 7)) for step in (0, 0.01, 0.5)),
        *((k, n, "exponential", 0) for k, n in ((3, 3), (4, 7))),
    ]:
        scenario = tl.Scenario(k, n=n, variances=tl.run_variances(2**k, 100), errors=errors)
        samples = scenario.draw(trials, np.random.default_rng(0), raw=True).y
        samples = np.round(samples / step) * step if step else samples
        found = [{f.kind for f in tl.diagnose(tl.Experiment(scenario.design, y))} for y in samples]
        shares = {
            kind: 100 * sum(kind in f for f in found) / trials for kind in ("outlier", "tails")
        }
        met = errors != "normal" or max(shares.values()) < 5 + 3 * binomial_se(5, trials)
        report.line(f"Checks, m = {2**k}, n = {n}, {errors}, step {step}", shares, met=met)


def main(report):
    for part in (location, dispersion, checks):
        part(report)
