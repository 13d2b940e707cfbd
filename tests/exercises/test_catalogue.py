"""Every check has a use, and the numbered modules serve only old copies of the lessons."""

import re
from pathlib import Path

from tests.released.records import RELEASES
from tests.support import ROOT, cells
from twolevel import exercises

TODAY = {
    key
    for path in (ROOT / "notebooks").rglob("*.ipynb")
    if ".ipynb_checkpoints" not in path.parts
    for cell in cells(path)
    for key in re.findall(r'(?m)^check\("(.*?)"', cell.source)
}


def test_each_check_serves_a_lesson_of_today_or_a_released_one():
    released = {key for release in RELEASES.values() for key in release["exercises"]}
    assert set(exercises.catalogue()) == TODAY | released


def test_nothing_of_today_rests_on_a_numbered_module():
    assert [key for key in TODAY if key[0].isdigit()] == []
    for path in Path(exercises.__file__).parent.glob("*.py"):
        if not re.fullmatch(r"nb\d\d", path.stem):
            assert not re.search(r"\bnb\d\d\b", path.read_text(encoding="utf-8")), path.name
