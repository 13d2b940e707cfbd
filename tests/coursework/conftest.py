"""Build the assignments and grade six small classes, once, with the real commands."""

import os
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

import nbformat
import pandas as pd
import pytest

from tests.coursework import submissions
from tests.coursework.submissions import EXAMPLE_ID, MASTERS, signed

# The masters' test messages hold letters such as ν, which a teacher's locale may lack.
NOT_UTF8 = {"LC_ALL": "C", "PYTHONCOERCECLOCALE": "0", "PYTHONUTF8": "0"}


class Built(NamedTuple):
    folder: Path
    student: nbformat.NotebookNode
    model: nbformat.NotebookNode


class Graded(NamedTuple):
    book: pd.DataFrame  # indexed by the file's name without .ipynb
    out: Path
    printed: subprocess.CompletedProcess
    unchanged: bool

    def feedback(self, name):
        return (self.out / "feedback" / f"{name}.ipynb.txt").read_text(encoding="utf-8")


def run(*command):
    with tempfile.TemporaryDirectory() as first:
        # Importing otter would load this optional URL checker of jsonschema's, which spends
        # seconds on a grammar that nothing here uses.
        Path(first, "rfc3987_syntax.py").write_text("raise ImportError")
        path = os.pathsep.join(filter(None, [first, os.environ.get("PYTHONPATH")]))
        done = subprocess.run(
            [sys.executable, "-m", *map(str, command)],
            env=os.environ | NOT_UTF8 | {"OPENBLAS_NUM_THREADS": "1", "PYTHONPATH": path},
            capture_output=True,
            text=True,
            errors="replace",
        )
    assert done.returncode == 0, done.stderr
    return done


def grade(root, autograder, notebooks, seconds):
    folder, out = root / "handed in", root / "grades"
    folder.mkdir()
    for name, notebook in notebooks.items():
        text = notebook if isinstance(notebook, str) else nbformat.writes(notebook)
        (folder / f"{name}.ipynb").write_text(text, encoding="utf-8")
    before = {path: path.read_bytes() for path in folder.iterdir()}
    printed = run("twolevel", "grade", autograder, folder, "--out", out, "--time-limit", seconds)
    book = pd.read_csv(out / "gradebook.csv", encoding="utf-8-sig")
    book["problems"] = book["problems"].astype(object).fillna("")
    book.index = book["file"].str.removesuffix(".ipynb")
    after = {path: path.read_bytes() for path in folder.iterdir()}
    return Graded(book, out, printed, before == after)


@pytest.fixture(scope="session")
def built(tmp_path_factory):
    pytest.importorskip("otter")
    root = tmp_path_factory.mktemp("assignments")

    def build(key):
        master, folder = MASTERS[key], root / MASTERS[key].stem
        run("twolevel", "assign", master, "--out", root)
        views = (folder / view / master.name for view in ("student", "autograder"))
        return Built(folder, *(nbformat.read(path, 4) for path in views))

    with ThreadPoolExecutor(2) as pool:
        return dict(zip(MASTERS, pool.map(build, MASTERS), strict=True))


@pytest.fixture(scope="session")
def graded(built, tmp_path_factory):
    folder, blank, model = built["a1"]
    repeated = signed(model, "twin", submissions.code(model)[3])
    awkward = {
        "1 corrupt": nbformat.writes(model)[:5000],
        "2 dies": submissions.changed(
            model, "dies", "from scipy", "import os; os._exit(1)\nfrom scipy"
        ),
        "3 wrong": signed(built["a2"].model, "wrong"),
        "4 twin": repeated,
        "=1+1": signed(blank, " TWIN "),
        "practice": signed(model, ""),
    }
    endless = {
        "loops": submissions.changed(
            model, "loops", "return means / len(means)", "while True: pass"
        ),
        "next": signed(blank, "next"),
    }
    classes = {"endless": (folder, endless, 15), "awkward": (folder, awkward, 300)}
    for key, (folder, blank, model) in built.items():
        notebooks = {
            EXAMPLE_ID: model,
            "o'other": submissions.by_other_algorithms(model, key),
            "blank": signed(blank, "blank"),
            "slips": submissions.with_slips(model, key),
            "borrowed": submissions.borrowed(model),
        }
        classes[key] = (folder, notebooks, 300)
    return {
        key: grade(tmp_path_factory.mktemp(key), *arguments) for key, arguments in classes.items()
    }
