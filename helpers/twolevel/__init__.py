"""Location and dispersion effects in replicated two-level factorial experiments.

Pictures are in `twolevel.plots` and sliders in `twolevel.widgets`. Neither is imported here,
which keeps matplotlib and ipywidgets out of a script that needs only numbers.
"""

from . import methods, nulls
from .analysis import compare, dispersion, location
from .datasets import load
from .decision import Model, Recommendation, RunSheet, fit, recommend, run_sheet
from .design import Design, fraction, full_factorial
from .diagnostics import Diagnosis, Finding, diagnose
from .experiment import Experiment, Factor
from .inputs import InputError
from .nulls import a_n, monte_carlo_eer, monte_carlo_ier
from .reader import read
from .result import Result
from .simulation import (
    Scenario,
    paper_scenarios,
    power,
    reproduce,
    run_variances,
    sample_size,
    simulate,
)

__version__ = "0.3.0"
version_info = tuple(int(number) for number in __version__.split("."))  # lessons compare with it

__all__ = [
    "Design",
    "Diagnosis",
    "Experiment",
    "Factor",
    "Finding",
    "InputError",
    "Model",
    "Recommendation",
    "Result",
    "RunSheet",
    "Scenario",
    "a_n",
    "compare",
    "diagnose",
    "dispersion",
    "fit",
    "fraction",
    "full_factorial",
    "load",
    "location",
    "methods",
    "monte_carlo_eer",
    "monte_carlo_ier",
    "nulls",
    "paper_scenarios",
    "power",
    "read",
    "recommend",
    "reproduce",
    "run_sheet",
    "run_variances",
    "sample_size",
    "simulate",
]
