"""How a fitted model is written out: its equation, its tables and its notes."""

import itertools
from collections import defaultdict
from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from .._notes import cautions
from ..experiment import Experiment
from ..prose import _listing, _Part, _printable, p_value, percent
from . import least_squares as ls
from .units import Scale, scale

if TYPE_CHECKING:
    from .model import Model

MOST_ALIASES = 15


def equation(model: "Model", natural: bool) -> str:
    sums: dict[tuple[str, ...], float] = defaultdict(float)
    b = model.coefficients["coefficient"]
    for term in ("", *model.terms):
        letters = sorted(term, key=model.experiment.design.factors.index)
        brackets = [_as_a_sum(model.experiment, letter, natural) for letter in letters]
        for choice in itertools.product(*brackets):  # multiply out the brackets
            product = tuple(name for name, _ in choice if name)
            sums[product] += b[term or "intercept"] * np.prod([size for _, size in choice])
    times, digits = (" × ", 8) if natural else ("", 5)
    right = f"{sums.pop(()):.{digits}g}"
    for product, size in sums.items():
        if size != 0:
            right += f" {'+' if size > 0 else '-'} {abs(size):.{digits}g} {times.join(product)}"
    left = model.experiment.response if model.model == "location" else "log σ²"
    return _printable(f"{left} = {right}")


def _as_a_sum(experiment: Experiment, letter: str, natural: bool) -> list[tuple[str, float]]:
    """A coded level is itself, or value/step − centre/step."""
    (factor,) = experiment.named(letter)
    ruler = scale(factor)
    if natural and ruler:
        return [(factor.name, 1 / ruler.step), ("", -ruler.centre / ruler.step)]
    return [(letter, 1)]


def notes(model: "Model") -> Iterator[str]:
    experiment, spans = model.experiment, model._solution.spans
    orphans = _without_their_parents(model.terms)
    is_complete = set(model.terms) == set(experiment.effects) - set(experiment.confounded)
    if orphans and not is_complete:
        yield (
            f"The model breaks hierarchy: it has {', '.join(orphans)} without all the effects "
            "inside. Its predictions then depend on where each factor's zero is put."
        )
    if experiment.confounded:
        yield f"Confounded with blocks, and left out: {', '.join(experiment.confounded)}."
    if "blocks" in spans:
        yield "The equation and the predictions are for an average block."
    if "curvature" in spans:
        yield "Curvature is how far the centre points lie above the plane through the corners."
    elif (model._cells.levels == 0).any():
        yield "Curvature is confounded with blocks, and cannot be tested."
    design = experiment.design
    chains = [f"{t} = {design._list_aliases(t, 1)}" for t in model.terms if design.aliases.get(t)]
    if chains:
        listed = _listing(chains, MOST_ALIASES, "; ", "more terms")
        yield f"In this fraction each term includes its aliases: {listed}."
    yield from cautions(experiment.notes)


def _without_their_parents(terms: tuple[str, ...]) -> list[str]:
    words = {frozenset(term) for term in terms}
    return [
        term
        for term in terms
        if len(term) > 1 and any(set(term) - {letter} not in words for letter in term)
    ]


def parts(model: "Model") -> list[_Part]:
    experiment = model.experiment
    what = "Analysis of variance for" if model.model == "location" else "The log variance of"
    equations = [f"In coded units: {model.equation()}"]
    scales = [scale(factor) for term in model.terms for factor in experiment.named(term)]
    if any(ruler not in (None, Scale(centre=0, step=1, unit="")) for ruler in scales):
        equations.append(f"In natural units (letters stay coded): {model.equation(natural=True)}")
    return [
        f"{what} {experiment.response}.",
        _for_print(_as_in_textbooks(model)),
        f"Coefficients in coded units, with {percent(1 - model.alpha)} confidence intervals.",
        _for_print(model.coefficients),
        *equations,
        experiment.legend(),
        *model.notes,
    ]


def _as_in_textbooks(model: "Model") -> pd.DataFrame:
    """The analysis of variance, ending with the error, its two parts, and the total."""
    anova, cells = model.anova, model._cells
    if "error" not in anova.index:
        return anova
    if "lack of fit" in anova.index:
        lack_of_fit = anova.loc["lack of fit"]
        df, ss = (anova.loc["error"] - lack_of_fit)[["df", "ss"]]
        anova = anova.drop("lack of fit")
        anova.loc["lack of fit"] = lack_of_fit
        anova.loc["pure error"] = [df, ss, ss / df, np.nan, np.nan]
    total = ls.solve(cells, {"intercept": np.ones(len(cells.y))}).ss
    anova.loc["total"] = [cells.weights.sum() - 1, total, np.nan, np.nan, np.nan]
    return anova.astype({"df": int})


def _for_print(table: pd.DataFrame) -> pd.DataFrame:
    shown = table.assign(p=table["p"].map(p_value, na_action="ignore"))
    return shown.astype(object).where(table.notna(), "").rename_axis(None)
