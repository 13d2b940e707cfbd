"""The simulation study and the single analysis, against the paper's steps in `one_page`."""

import json
import subprocess
import sys
import time
import timeit

import numpy as np

import twolevel as tl
from twolevel import one_page

SAMPLE = 5  # literal experiments timed in each of the 32 location settings


def literal_study():
    """Seconds for LAZ's location cells alone, scaled up. Everything else is counted as free."""
    random, start = np.random.default_rng(0), time.perf_counter()
    for table in range(2, 8):
        for n in range(3, 7):
            for scenario in tl.paper_scenarios(table, n=n):
                for y in scenario.draw(SAMPLE, random, raw=True).y:
                    if table < 6:
                        one_page.ier_critical(y, 0.05)
                    else:
                        one_page.eer_critical(scenario.design.X, y, 0.05)
    return (time.perf_counter() - start) * 20_000 / SAMPLE


def cold(expression):
    """Time an expression in a new process. Peak memory is the whole process's."""
    code = f"""
import json, resource, sys, time
start = time.perf_counter()
import twolevel as tl
imported = time.perf_counter()
result = {expression}
seconds = time.perf_counter() - imported
unit = 1 if sys.platform == "darwin" else 1024
peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 1e6
agree = float((result.query("flag == ''").z.abs() <= 4).mean()) if "flag" in result else None
print(json.dumps([seconds, peak, imported - start, agree]))
"""
    return json.loads(subprocess.check_output([sys.executable, "-c", code]))


def main(report):
    seconds, peak, _, agree = cold("tl.reproduce(progress=False)")
    tenfold, tenfold_peak, *_ = cold("tl.reproduce(repetitions=200_000, progress=False)")
    once = min((cold("tl.compare(tl.load('golf_putting'))") for _ in range(3)), key=lambda r: r[0])
    literal = literal_study()
    report.line(
        "Tables 2-10",
        f"{seconds:.1f} s against {literal / 3600:.1f} h, {literal / seconds:,.0f} times faster, "
        f"{peak:.0f} MB, {agree:.1%} of 884 cells agree",
        met=literal / seconds >= 2000 and peak < 500 and agree >= 0.97,
    )
    report.line(
        "Ten times the repetitions",
        f"{tenfold / seconds:.1f} times the time, {tenfold_peak:.0f} MB",
        met=tenfold / seconds < 12 and tenfold_peak < 1.2 * peak,
    )
    report.line(
        "tl.compare from cold",
        f"{once[0]:.2f} s, after {once[2]:.2f} s of imports",
        met=once[0] < 1,
    )

    golf = tl.load("golf_putting")
    s2 = golf.variances
    ours = min(timeit.repeat(lambda: tl.nulls.WeightedT(s2, 7).critical(0.05), number=200)) / 200
    theirs = min(timeit.repeat(lambda: one_page.ier_critical(golf.y, 0.05), number=3)) / 3
    error = abs(tl.nulls.WeightedT(s2, 7).critical(0.05) - reference_critical(s2, 7))
    report.line(
        "One IER critical value",
        f"{1000 * ours:.2f} ms against {1000 * theirs:.0f} ms, {theirs / ours:.0f} times faster, "
        f"error {error:.0e}",
        met=theirs / ours >= 100 and error < 1e-8,
    )


def reference_critical(s2, n):
    """Solve Craig's integral, in its original variable, to 30 digits."""
    from mpmath import findroot, fprod, mp, mpf, pi, quad, sin

    with mp.workdps(30):
        rho2, nu = [mpf(v) / mpf(s2.sum()) for v in s2], mpf(n - 1)

        def integrand(c, x):
            return fprod(1 + c**2 * w / nu / sin(x) ** 2 for w in rho2) ** (-nu / 2)

        def gap(c):
            return 2 / pi * quad(lambda x: integrand(c, x), [0, pi / 2]) - mpf("0.05")

        return float(findroot(gap, 2))
