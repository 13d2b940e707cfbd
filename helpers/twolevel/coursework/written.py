"""The mark for a written answer, and the version of the answer that it was given to."""

from collections.abc import Mapping
from typing import NamedTuple

from .autograder import Autograder
from .folder import Entry, Folder
from .marking import _answer_version

SHEET = "written.csv"
COLUMNS = ["question", "student", "out_of", "mark", "comment", "file", "version"]


class Written(NamedTuple):
    mark: float | None
    comment: str
    stale: bool  # whether the mark was given to another version of the answer


def version(entry: Entry, question: str) -> str:
    """Name an answer and the data that it is about, in a way that Excel leaves alone."""
    mark = entry.mark
    return mark.versions.get(question) or _answer_version(mark, question, with_pictures=False)


def merge(
    folder: Folder, tests: Autograder, students: Mapping[str, str], counted: Mapping[str, Entry]
) -> dict[str, dict[str, Written]]:
    """Bring the sheet up to date, and return the marks by file and question."""
    from ._sheet import Sheet, Work  # which rests on this module

    sheet = Sheet(folder, tests, students, {x: Work(entry) for x, entry in counted.items()})
    sheet.write()
    return {counted[student].name: marks for student, marks in sheet.marks.items()}
