"""Invented submissions: the model solutions, changed as students might change them."""

import ast
import copy
import re

import nbformat

from tests.support import ROOT

MASTERS = {path.stem[:2]: path for path in sorted(ROOT.glob("notebooks/assignments/*.ipynb"))}
EXAMPLE_ID = "example-042"

# Question: (the model's code, a typical slip in its place, the points that this should cost).
SLIPS = {
    "a1": {
        "q1_1": ("return means / len(means)", "return 2 * means / len(means)", 2),
        "q1_3": ("return np.exp(X.T", "return np.exp(2 * X.T", 3),
        "q1_4": ("ddof=1", "ddof=0", 2),
        "q1_5": ("np.maximum.accumulate(products)", "products", 2),
        "q1_7": ("(df, (M, 1))", "(df, (M, m - 1))", 3),
    },
    "a2": {
        "q2_1": ("w**2 @", "np.abs(w) @", 2),
        "q2_2": ("alpha / 2", "alpha", 3),
        "q2_4": ("n * statistic(y)", "n * deleted.mean()", 2),
        "q2_6": ("kept / d *", "kept *", 3),
        "q2_7": ("sizes > c * pse", "sizes > c * s0", 6),
    },
    "a3": {
        "q3_1": ("variances / n / np.sum(variances / n)", "variances / variances.sum()", 3),
        "q3_3": ("g.std(ddof=1)", "np.sqrt(g.mean() * (1 - g.mean()))", 2),
        "q3_4": ("np.sqrt(rho2) *", "len(X) ** -0.5 *", 3),
        "q3_6": ("1 - (1 - alpha) ** (1 / I)", "alpha / I", 3),
        "q3_7": ("    return", "    n = np.full(len(n), n.mean())\n    return", 2),
    },
    "a4": {
        "q4_2": ("ddof=1", "ddof=0", 3),
        "q4_6": ("w**2 @ y.var(axis=1, ddof=1)", "w @ w * y.var(axis=1, ddof=1).mean()", 2),
        "q4_7": ("- bias", "+ bias", 1),
    },
}

# Correct, by other routes than the models' and with seeds of their own.
OTHER_ALGORITHMS = {
    "a1": """
import scipy.linalg
def at_least(r, m, n, alpha, M, rng):
    y = np.random.default_rng(2024).normal(7, 3, (M, m, n))
    se = np.sqrt(y.var(axis=2, ddof=1).mean(axis=1, keepdims=True) / (m * n))
    t = y.mean(axis=2) @ scipy.linalg.hadamard(m)[:, 1:] / m / se
    return np.mean((np.abs(t) > stats.t.ppf(1 - alpha / 2, m * n - m)).sum(axis=1) >= r)
""",
    "a2": """
import random, statistics
def lenth_rates(truth, c, M, rng):
    draw, found = random.Random(2024).gauss, []
    for _ in range(M):
        sizes = [abs(draw(b, 1)) for b in truth.tolist()]
        s0 = 1.5 * statistics.median(sizes)
        pse = 1.5 * statistics.median([size for size in sizes if size < 2.5 * s0])
        found.append([size > c * pse for size in sizes])
    return np.mean(found, axis=0)
""",
    "a3": """
def lost_tail(c, variances, n, M, rng):
    rng = np.random.default_rng(2024)
    runs = [rng.normal(0, v**0.5, (M, size)) for v, size in zip(variances, n)]
    top = sum(y.mean(axis=1) for y in runs)
    return np.mean(top**2 > c**2 * sum(y.var(axis=1, ddof=1) / y.shape[1] for y in runs))

def step_down(t, X, variances, n, M, rng):
    y = np.random.default_rng(2025).normal(0, np.sqrt(variances), (M, n, len(X)))
    T = abs(y.mean(axis=1) @ X) / np.sqrt(y.var(axis=1, ddof=1).sum(axis=1, keepdims=True) / n)
    raw = np.array([np.mean(T[:, abs(t) <= c].max(axis=1) >= c) for c in abs(t)])
    return [raw[abs(t) >= c].max() for c in abs(t)]

my_level = lost_tail(stats.t.ppf(0.975, 16), data.variances, [3] * 8, 100_000, None)
my_p = step_down(my_t, data.X, data.variances, 3, 100_000, None)
""",
    "a4": """
def normal_p(statistic, observed, m, n, M, rng):
    rng = np.random.default_rng(2024)
    return sum(statistic(rng.normal(size=(n, m)).T) >= observed for _ in range(M)) / M

my_location = tl.location(data, rng=2024).active("eer")[::-1]
my_mean, my_sd, my_scrap = (float(f"{x:.4g}") for x in (my_mean, my_sd, my_scrap))

import pandas as pd
my_location_p = my_location_p.sort_values().to_dict()
my_dispersion_p = my_dispersion_p.sort_values()
my_mean, my_sd, my_scrap = (pd.Series([x]) for x in (my_mean, my_sd, my_scrap))
""",
}


def code(notebook):
    return [cell.source for cell in notebook.cells if cell.cell_type == "code"]


def functions(notebook):
    """Return the name of the function that each "write this" question asks for."""
    found = re.findall(r'try_out\(\s*"(\d)\.(\d)",\s*(\w+)', "\n".join(code(notebook)))
    return {f"q{assignment}_{number}": name for assignment, number, name in found}


def signed(notebook, student_id, *extra_cells):
    """Return a copy under another ID, with more code at its end."""
    changed = copy.deepcopy(notebook)
    for cell in changed.cells:
        cell.source = re.sub(r"(?m)^STUDENT_ID = .*", f'STUDENT_ID = "{student_id}"', cell.source)
    changed.cells += [nbformat.v4.new_code_cell(source) for source in extra_cells]
    return changed


def with_slips(model, key):
    """Spoil each function where it stands, and mend it before the student's own numbers."""
    notebook, mended = signed(model, "slips"), []
    for question, (right, wrong, _) in SLIPS[key].items():
        cell = defining(notebook, functions(model)[question])
        assert cell.source.count(right) == 1, question
        mended.append(cell.source)
        cell.source = cell.source.replace(right, wrong)
    spoilt = [defining(notebook, name).source for name in functions(model).values()]
    for cell in notebook.cells:
        if re.search(r"(?m)^my_", cell.source):
            cell.source = "\n".join([*mended, cell.source, *spoilt])
    return notebook


def defining(notebook, name):
    return next(cell for cell in notebook.cells if cell.source.startswith(f"def {name}("))


def by_other_algorithms(model, key):
    """Put the other functions in place of the model's, and the other numbers after its own."""
    notebook = signed(model, "O'Other")
    for node in ast.parse(OTHER_ALGORITHMS[key]).body:
        cell = notebook.cells[1]
        if isinstance(node, ast.FunctionDef):
            cell = defining(notebook, node.name)
        elif isinstance(node, ast.Assign):
            name = re.match(r"\(?(\w+)", ast.unparse(node))[1]
            cell = next(c for c in notebook.cells if re.search(rf"(?m)^{name}\b", c.source))
        cell.source += "\n" + ast.unparse(node)
    return notebook


def borrowed(model):
    """Right answers, but every function calls the package and every number is a friend's."""
    notebook = signed(model, "borrowed")
    for name in functions(model).values():
        defining(notebook, name).source += (
            "\nimport twolevel\n"
            f"def {name}(*args, model={name}):\n    twolevel.a_n(3)\n    return model(*args)"
        )
    for cell in notebook.cells:
        cell.source = cell.source.replace(
            "(STUDENT_ID,", f'((STUDENT_ID := "{EXAMPLE_ID}"),'
        )  # even overwriting the ID does not help
    return notebook


def changed(model, student_id, old, new):
    """Return a copy under another ID, with one piece of text replaced where it first stands."""
    notebook = signed(model, student_id)
    cell = next(cell for cell in notebook.cells if old in cell.source)
    cell.source = cell.source.replace(old, new, 1)
    return notebook
