"""A learner's copy of a released lesson still runs, and its solutions still pass."""

import matplotlib.pyplot as plt
import nbformat
import pytest

from tests.course.solutions import exercises
from tests.released.records import RELEASES, released_file
from tests.support import ROOT

each_released_lesson = pytest.mark.parametrize(
    ("commit", "name"),
    [(commit, name) for commit, record in RELEASES.items() for name in record["lessons"]],
)


@each_released_lesson
def test_it_keeps_its_name(commit, name):
    """Learners' copies link to each other by these names, and `twolevel lab` updates by them."""
    assert (ROOT / "notebooks" / name).is_file()


@each_released_lesson
def test_it_runs_and_its_solutions_pass(commit, name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    cells = nbformat.reads(released_file(commit, f"notebooks/{name}"), as_version=4).cells
    solutions = {position: rest for position, *rest in exercises(cells)}
    assert solutions
    names, solved = {}, {}
    with plt.rc_context():
        for position, cell in enumerate(cells):
            if cell.cell_type == "code":
                exec(cell.source, names)
                plt.close("all")
            if position in solutions:
                call, code = solutions[position]
                assert eval(call, names).status == "not attempted"
                # A solution sees the notebook as it stands, and the solutions before it.
                before = names | solved
                after = dict(before)
                exec(code, after)
                solved |= {key: x for key, x in after.items() if x is not before.get(key)}
                verdict = eval(call, after)
                assert verdict.status == "correct", verdict
