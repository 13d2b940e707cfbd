"""The model of the mean that advice rests on. Unlike `fit`, it does not pool the variances.

Each value is weighted by 1/σ̂², from the model of the variance, so that a quiet setting is predicted
mostly from quiet runs. A prediction is then a combination Σ hᵢ yᵢ of the values, with

    se² = Σ hᵢ² sᵢ²

where sᵢ² is the variance of the value's own run, and with the guarded test's degrees of freedom.
So the intervals hold even if the weights are wrong.
"""

import itertools
from dataclasses import dataclass

import numpy as np

from ..inputs import Array
from ..methods._layout import Layout, Scatter
from . import least_squares as ls
from ._estimates import Estimate, Variance
from .model import Model

MOST_WEIGHT = 1e8  # times the least, beyond which the fit would lose its digits


@dataclass(frozen=True, eq=False, repr=False)
class WeightedModel(Model):
    """Its `anova`, `df` and `mse` remain the textbook's."""

    _spread: Model  # whichever model gives the variance of one value
    _weighted: ls.Solution
    _influence: Array  # coefficients × cells: the h of each cell's mean
    _of_cell: Array  # cells × runs: 1/n where the cell's n values are in the run
    _scatter: Scatter

    def _assumption(self) -> str:
        return (
            "The coefficients weight each run by the model of the variance, and their intervals "
            "use each run's own variance. The analysis of variance pools them, as in tl.fit."
        )

    @property
    def _estimates(self) -> ls.Solution:
        return self._weighted

    def _combination(self, rows: Array) -> Estimate:
        multipliers = (rows @ self._influence) ** 2 @ self._of_cell
        variance, df = self._scatter.combine(multipliers, self.experiment.runs.n)
        return Estimate(rows @ self._weighted.coefficients, np.sqrt(variance), df)

    def _variance_at(self, levels: Array) -> Variance:
        return self._spread._variance_at(_at_the_noisiest(self._spread, levels))


def weighted(pooled: Model, spread: Model | None) -> Model:
    """Refit a model of the mean, if there are repeats enough to do without its pooled error."""
    experiment, cells = pooled.experiment, pooled._cells
    layout = Layout.of(experiment, centre_points=True)
    log_variances = np.zeros(len(layout.n))
    if spread is not None and spread.terms:
        log_variances = spread._value_at(layout.levels)
    else:
        spread = pooled
    log_variances = (log_variances - log_variances.min()).clip(max=np.log(MOST_WEIGHT))
    scatter = layout.scatter(log_variances)
    if not scatter.gives_the_error(experiment.design.I):
        return pooled

    run_of = {tuple(levels): run for run, levels in enumerate(layout.levels)}
    runs = np.array([run_of[tuple(levels)] for levels in cells.levels])
    weights = cells.weights * np.exp(-log_variances[runs])
    spans, X = ls._independent_columns(ls._groups(cells, experiment.design.factors, pooled.terms))
    solution = ls._solve_columns(cells._replace(weights=weights), spans, X)
    return WeightedModel(
        experiment,
        pooled.model,
        pooled.terms,
        pooled.alpha,
        pooled.df,
        cells,
        pooled._solution,
        _spread=spread,
        _weighted=solution,
        _influence=solution.inverse @ (X.T * weights),
        _of_cell=np.eye(len(layout.n))[runs] / cells.weights[:, None],
        _scatter=scatter,
    )


def _at_the_noisiest(spread: Model, levels: Array) -> Array:
    """Put the variance's factors that are not set where the variance is largest."""
    if spread.model == "location":
        return levels
    letters, needed = spread.experiment.design.factors, "".join(spread.terms)
    unset = [j for j, x in enumerate(letters) if x in needed and np.isnan(levels[:, j]).any()]
    options = np.tile(np.nan_to_num(levels), (2 ** len(unset), 1, 1))
    for option, signs in zip(options, itertools.product((-1, 1), repeat=len(unset)), strict=True):
        option[:, unset] = signs
    noisiest = np.argmax([spread._value_at(option) for option in options], axis=0)
    return options[noisiest, np.arange(len(levels))]
