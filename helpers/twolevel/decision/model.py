"""A fitted model, with the textbook's analysis of variance.

    b = (XᵀX)⁻¹ Xᵀy        Var b = MSE (XᵀX)⁻¹        F = (SS of a term / its df) / MSE

X has a column for the intercept, the blocks, each term, and the centre points. For the log
variance, y is log s² less its bias, and normal theory gives its variance: no MSE is estimated.
"""

import itertools
import warnings
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import chdtrc, fdtrc

from ..design import effect_words
from ..experiment import Experiment, check_experiment
from ..inputs import Array, InputError, check_choice, check_flag, check_level
from ..methods import METHODS, guards, wh
from ..nulls import StudentT, log_variance_variance
from ..prose import Block, Readable, _printable, p_value, percent
from . import least_squares as ls
from .units import coded_settings, scale


def fit(
    experiment: Experiment,
    terms: Iterable[str] | None = None,
    *,
    model: str = "location",
    alpha: float = 0.05,
) -> "Model":
    """Fit a model by least squares with pooled error, allowing for blocks and centre points.

    Parameters
    ----------
    experiment : Experiment
        From `tl.load`, `tl.read` or `tl.Experiment`.
    terms : list of str or str, optional
        Such as ``["A", "B", "AB"]``. The default is every effect that can be estimated.
    model : {"location", "dispersion"}
        Effects on the mean, or on the log variance.
    alpha : float
        Intervals have confidence 1 − alpha.

    Returns
    -------
    Model
        The analysis of variance, coefficients, equation, residuals and predictions.

    Notes
    -----
    The model of the mean assumes equal variances, and `tl.location` does not. In return it needs
    no variance from each run.

    Examples
    --------
    >>> tl.fit(tl.load("npk")).anova.loc["N", ["ss", "F"]].round(2).tolist()
    [189.28, 12.26]
    """
    check_experiment(experiment)
    model, design = check_choice("model", model, METHODS), experiment.design
    wanted = design.effects if terms is None else effect_words(terms)
    for position, term in enumerate(wanted):
        column = design.column(term)
        for other in ("", *wanted[:position]) if terms is not None else ():
            if abs(column @ design.column(other) if other else column.sum()) == design.m:
                raise InputError(f"{term} is aliased with {other or 'the mean'}. Leave it out.")
    if model == "location":
        cells = ls.cells_of(experiment)
    else:
        guards.check(within := ls.without_blocks(experiment), model, wh.DISPERSION)
        weights = 1 / log_variance_variance(experiment.runs.n)
        cells = ls.Cells(design.levels, np.zeros(design.m, int), within.runs.log_variances, weights)
    # Blocks come before the terms, so that they keep what the two share.
    groups = {"intercept": cells.y * 0 + 1, "blocks": ls.block_columns(cells.block)}
    groups["curvature"] = 1.0 * (cells.levels == 0).any(axis=1)
    confounded = [design.column(effect) for effect in experiment.confounded]
    free = [t for t in wanted if all(abs(design.column(t) @ x) < design.m for x in confounded)]
    solution = ls.solve(cells, groups | ls.term_columns(cells.levels, design.factors, free))
    lost = [term for term in wanted if term not in solution.spans]
    if lost and terms is not None:
        why = "confounded with blocks" if lost[0] not in free else "a mixture of the other terms"
        raise InputError(f"{lost[0]} is {why}, so it cannot be estimated. Leave it out.")
    df = cells.weights.sum() - len(solution.coefficients) if model == "location" else np.inf
    if not df:
        raise InputError(
            "These terms leave no degrees of freedom for error. Fit fewer, as in "
            'terms=["A", "B", "AB"]; Lenth\'s method (method="lenth") can choose them.'
        )
    if (
        model == "location"
        and solution.ss <= cells.weights.sum() * (1e-14 * abs(cells.y).max()) ** 2
    ):
        raise InputError(
            "The model fits every value exactly, so there is no error to test against."
        )
    kept = tuple(term for term in wanted if term not in lost)
    return Model(experiment, model, kept, check_level(alpha), float(df), cells, solution)


@dataclass(frozen=True, eq=False, repr=False)
class Model(Readable):
    """A model of the mean or of the log variance, as `tl.fit` returns it.

    Attributes
    ----------
    anova : DataFrame
        The terms, then "blocks", "curvature", "lack of fit" and "error" where they apply. Lack of
        fit is a part of the error, and is tested against the rest of it.
    coefficients : DataFrame
        With their standard errors and intervals.
    fitted, residuals : Series
        In the order of `experiment.to_frame()`.
    df, mse : float
        The error's degrees of freedom and mean square.

    Examples
    --------
    >>> tl.fit(tl.load("pilot_plant"), ["A", "B"]).equation()
    'yield = 64.25 + 11.5 A - 2.5 B'
    """

    experiment: Experiment
    model: str
    terms: tuple[str, ...]
    alpha: float
    df: float
    _cells: ls.Cells
    _solution: ls.Solution

    @property
    def mse(self) -> float:
        """The mean square for error. It is 1 for the log variance, whose weights are known."""
        return self._solution.ss / self.df if self.model == "location" else 1.0

    @property
    def anova(self) -> pd.DataFrame:
        """Columns df, ss, ms, F, p. Each ss is what dropping that term would add to the error."""
        solution, rows = self._solution, {}

        def test(df: float, ss: float, mse: float, error_df: float) -> list[float]:
            F = ss / df / mse if mse else np.inf
            return [
                df,
                ss,
                ss / df,
                F,
                chdtrc(df, df * F) if error_df == np.inf else fdtrc(df, error_df, F),
            ]

        for name in filter(solution.spans.get, (*self.terms, "blocks", "curvature")):
            df = len(solution.coefficients[solution.spans[name]])
            rows[name] = test(df, solution.ss_of(name), self.mse, self.df)
        best = ls.saturated(self._cells)
        more = len(best.coefficients) - len(solution.coefficients)
        if 0 < more < self.df:
            pure = best.ss / (self.df - more) if self.model == "location" else 1
            rows["lack of fit"] = test(more, max(solution.ss - best.ss, 0), pure, self.df - more)
        if self.model == "location":
            rows["error"] = [self.df, solution.ss, self.mse, np.nan, np.nan]
        table = pd.DataFrame.from_dict(rows, "index", float, ["df", "ss", "ms", "F", "p"])
        return table.astype({"df": int}).rename_axis("effect")

    @property
    def coefficients(self) -> pd.DataFrame:
        """In coded units, with the intercept: coefficient, se, t, p, and the interval low, high."""
        names = list(filter(self._solution.spans.get, ("intercept", *self.terms, "curvature")))
        at = [self._solution.spans[name].start for name in names]
        b, se = self._solution.coefficients[at], np.sqrt(self.mse * self._solution.inverse[at, at])
        p, margin = StudentT(self.df).tail(b / se), StudentT(self.df).critical(self.alpha) * se
        columns = {
            "coefficient": b,
            "se": se,
            "t": b / se,
            "p": p,
            "low": b - margin,
            "high": b + margin,
        }
        return pd.DataFrame(columns, index=pd.Index(names, name="effect"))

    @property
    def fitted(self) -> pd.Series:
        """The fitted value for each row of `experiment.to_frame()`, or for each run's log s²."""
        rows = self._cells.of_row
        return pd.Series(
            self._solution.fitted[slice(None) if rows is None else rows], name="fitted", copy=True
        )

    @property
    def residuals(self) -> pd.Series:
        """The data less `fitted`. With run summaries, the data are the run means."""
        y = self._cells.y if self._cells.of_row is None else self.experiment.observations.y
        return (y - self.fitted).rename("residual")

    def active(self) -> list[str]:
        """Return the terms whose p-value is below the level."""
        p = self.coefficients["p"]
        return [term for term in self.terms if p[term] < self.alpha]

    def matters(self, name: str) -> bool:
        """Tell whether "blocks", "curvature" or "lack of fit" was tested and is significant."""
        return bool(self.anova["p"].get(name, 1) < self.alpha)

    def equation(self, *, natural: bool = False) -> str:
        """Write the model in coded units, or with each numeric factor in its own."""
        factors = dict(zip(self.experiment.design.factors, self.experiment.factors, strict=True))
        rulers = {x: scale(f) for x, f in factors.items()} if check_flag("natural", natural) else {}
        sums: dict[tuple[str, ...], float] = defaultdict(float)
        b = self.coefficients["coefficient"]
        for term in ("", *self.terms):  # put x = value/step − centre/step, and multiply out
            options = [
                [(factors[x].name, 1 / r.step), ("", -r.centre / r.step)]
                if (r := rulers.get(x))
                else [(x, 1)]
                for x in sorted(term, key=list(factors).index)
            ]
            for choice in itertools.product(*options):
                product = tuple(name for name, _ in choice if name)
                sums[product] += b[term or "intercept"] * np.prod([size for _, size in choice])
        join, digits = (" × ", 8) if natural else ("", 5)
        parts = [f"{x:+.{digits}g} {join.join(k)}".strip() for k, x in sums.items() if x or not k]
        right = " ".join(f"{part[0]} {part[1:]}" for part in parts).removeprefix("+ ")
        right = "-" + right[2:] if right.startswith("- ") else right
        left = self.experiment.response if self.model == "location" else "log σ²"
        return _printable(f"{left} = {right}")

    def at(self, levels: Array) -> tuple[Array, Array]:
        """Return the predictions and their standard errors at rows of coded levels."""
        columns = ls.term_columns(levels, self.experiment.design.factors, self.terms)
        if "curvature" in self._solution.spans:
            columns["curvature"] = (levels[:, (self._cells.levels == 0).any(axis=0)] == 0).all(
                axis=1
            )
        at = [self._solution.spans[name].start for name in columns]
        X = np.column_stack(list(columns.values()))
        variance = self.mse * (X @ self._solution.inverse[np.ix_(at, at)] * X).sum(axis=1)
        return X @ self._solution.coefficients[at], np.sqrt(variance)

    def predict(
        self,
        settings: Mapping[str, Any] | pd.DataFrame | None = None,
        /,
        *,
        coded: bool = False,
        extrapolate: bool = False,
        **more: Any,
    ) -> pd.DataFrame:
        """Predict the response at some settings, or by default at every run.

        Parameters
        ----------
        settings : dict or DataFrame, optional
            A level, or a list of them, for each factor in the model. A factor's name takes its own
            levels, and its letter coded ones from −1 to 1.
        coded : bool
            Take every number as coded.
        extrapolate : bool
            Allow settings beyond those that were tried.
        **more
            Settings as keywords, as in ``A=-1``.

        Returns
        -------
        DataFrame
            Columns prediction and se; mean_low and mean_high, the confidence interval for the mean;
            and new_low and new_high, the prediction interval for one new value. For the log
            variance the last four are replaced by sd, sd_low and sd_high.

        Examples
        --------
        >>> model = tl.fit(tl.load("pilot_plant"), ["A", "B"])
        >>> model.predict(temperature=175, concentration=20)["prediction"].tolist()
        [72.5]
        """
        design, flags = (
            self.experiment.design,
            (check_flag("coded", coded), check_flag("extrapolate", extrapolate)),
        )
        levels, index = design.levels, pd.RangeIndex(1, design.m + 1, name="run")
        if settings is not None or more:
            table = _as_table(settings, more)
            rows = [
                coded_settings(self.experiment, row, *flags) for row in table.to_dict("records")
            ]
            if unset := sorted(set("".join(self.terms)) - set(rows[0])):
                names = ", ".join(f"{x} ({self.experiment.named(x)[0].name})" for x in unset)
                raise InputError(f"The model also needs a level of {names}.")
            # A factor that is not in the model goes to the centre with those that are.
            levels, index = (
                np.array([[r.get(x, 0) for x in design.factors] for r in rows]),
                table.index,
            )
            if not self.terms or not any(abs(x) < 1 for r in rows for x in r.values()):
                levels = np.where(levels == 0, 1, levels)
            elif self.matters("curvature"):
                warnings.warn(
                    "The response is curved, so only corners and the centre are safe.", stacklevel=2
                )
        y, se = self.at(levels)
        c = StudentT(self.df).critical(self.alpha)
        if self.model == "location":
            wide = c * np.sqrt(se**2 + self.mse)
            bounds = {
                "mean_low": y - c * se,
                "mean_high": y + c * se,
                "new_low": y - wide,
                "new_high": y + wide,
            }
        else:
            bounds = {
                name: np.exp((y + k * c * se) / 2)
                for name, k in (("sd", 0), ("sd_low", -1), ("sd_high", 1))
            }
        return pd.DataFrame({"prediction": y, "se": se, **bounds}, index=index)

    @property
    def notes(self) -> tuple[str, ...]:
        """What the model assumes, and what it had to leave out."""
        experiment, words = self.experiment, {frozenset(term) for term in self.terms}
        notes = [
            "The error is pooled, which assumes equal variances in all runs. tl.location does not."
            if self.model == "location"
            else "The standard errors assume normal errors. log s² has had its bias removed, and "
            "any differences between blocks."
        ]
        orphans = [
            t for t in self.terms if len(t) > 1 and any(set(t) - {x} not in words for x in t)
        ]
        if orphans and set(self.terms) != set(experiment.effects) - set(experiment.confounded):
            notes.append(
                f"The model breaks hierarchy: it has {', '.join(orphans)} without all the effects "
                "inside. Its predictions then depend on where each factor's zero is put."
            )
        if experiment.confounded:
            notes.append(
                f"Confounded with blocks, and left out: {', '.join(experiment.confounded)}."
            )
        if "blocks" in self._solution.spans:
            notes.append("The equation and the predictions are for an average block.")
        if self.model == "location" and (self._cells.levels == 0).any():
            notes.append(
                "Curvature is how far the centre points lie above the plane through the corners."
                if "curvature" in self._solution.spans
                else "Curvature is confounded with blocks, and cannot be tested."
            )
        if aliases := [
            f"{t} = {a[0]}" for t in self.terms if (a := experiment.design.aliases.get(t))
        ]:
            notes.append(
                f"In this fraction each term includes its aliases: {', '.join(aliases[:15])}."
            )
        return (*notes, *(note for note in experiment.notes if note.startswith("Warning")))

    def blocks(self) -> list[Block]:
        anova, cells = self.anova, self._cells
        if "error" in anova.index:  # as textbooks print it: the error, its two parts, the total
            if "lack of fit" in anova.index:
                df, ss = (anova.loc["error"] - anova.loc["lack of fit"])[["df", "ss"]]
                anova = anova.iloc[[*range(len(anova) - 2), -1, -2]].copy()
                anova.loc["pure error"] = [df, ss, ss / df, np.nan, np.nan]
            total = ls.solve(cells, {"intercept": cells.y * 0 + 1}).ss
            anova.loc["total"] = [cells.weights.sum() - 1, total, np.nan, np.nan, np.nan]
        tables = [
            table.assign(p=table["p"].map(p_value, na_action="ignore"))
            .astype(object)
            .where(table.notna(), "")
            .rename_axis(None)
            for table in (anova.astype({"df": int}), self.coefficients)
        ]
        what = "Analysis of variance for" if self.model == "location" else "The log variance of"
        equations = [f"In coded units: {self.equation()}"]
        if any(
            scale(f) not in (None, (0, 1, "")) for t in self.terms for f in self.experiment.named(t)
        ):
            equations.append(
                f"In natural units (letters stay coded): {self.equation(natural=True)}"
            )
        return [
            f"{what} {self.experiment.response}.",
            tables[0],
            f"Coefficients in coded units, with {percent(1 - self.alpha)} confidence intervals.",
            tables[1],
            *equations,
            self.experiment.legend(),
            *self.notes,
        ]


def _as_table(settings: Any, more: dict[str, Any]) -> pd.DataFrame:
    try:
        if isinstance(settings, Mapping | pd.Series | None):
            given = dict({} if settings is None else settings, **more)
            many = any(np.ndim(value) for value in given.values())
            table = pd.DataFrame(given, index=None if many else [0])
        else:
            table = pd.DataFrame(settings).assign(**more)
    except (TypeError, ValueError) as error:
        raise InputError(f"Give a dict or a DataFrame of settings by factor: {error}.") from None
    if table.empty:
        raise InputError("Give at least one setting, or none to predict every run.")
    return table
