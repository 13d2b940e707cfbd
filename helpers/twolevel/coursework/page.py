"""The page of written answers for some submissions, with no sheet of marks behind it."""

from collections.abc import Mapping
from pathlib import Path

from . import _page
from ._sheet import Work
from .autograder import Autograder
from .folder import Entry


def page(tests: Autograder, counted: Mapping[str, Entry]) -> str:
    rows = [
        ({"question": question, "student": student}, Work(entry))
        for question in tests.written
        for student, entry in counted.items()
    ]
    return _page.page(tests, rows, Path())
