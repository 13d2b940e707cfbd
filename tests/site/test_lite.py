"""Each lesson in JupyterLite, with every other host blocked. It needs a copy of Pyodide."""

import os

import nbformat
import pytest
from playwright.sync_api import expect

from tests.browser import driver, practice
from tests.course.solutions import exercises
from tests.site.hosting import visiting
from tests.support import COURSE, FURTHER, ROOT

pytestmark = pytest.mark.skipif(
    not os.environ.get("TWOLEVEL_PYODIDE"), reason="TWOLEVEL_PYODIDE names no copy of Pyodide"
)
NOTEBOOK = "jupyterapp.shell.currentWidget"


@pytest.mark.parametrize("path", COURSE + FURTHER, ids=lambda path: path.stem)
def test_a_lesson_runs_with_its_solutions_filled_in(browser, home, path):
    cells, place = nbformat.read(path, as_version=4).cells, path.relative_to(ROOT)
    solved = {
        i: cells[i].source.replace(call, f"{code}\n{call}") for i, call, code in exercises(cells)
    }
    with visiting(browser, home) as page:
        page.goto(f"{home}{place.parent.as_posix()}/{path.stem}.html")
        page.get_by_role("link", name="Run this lesson").click()
        page.wait_for_function(driver.KERNEL_IDLE)
        for position, source in solved.items():
            page.evaluate(
                f"([i, text]) => {NOTEBOOK}.model.cells.get(i).sharedModel.setSource(text)",
                [position, source],
            )
        driver.run_all(page)
        ran = page.evaluate(f"{NOTEBOOK}.model.toJSON().cells")
        outputs = [output for cell in ran for output in cell.get("outputs", [])]
        faults = [o for o in outputs if o["output_type"] == "error" or o.get("name") == "stderr"]
        assert not [o for o in faults if "the font cache" not in o.get("text", "")], str(faults)
        assert all(": correct." in str(ran[position]["outputs"][-1]) for position in solved)

        for position, cell in enumerate(cells):
            if cell.cell_type == "code" and (
                "Explorer(" in cell.source or "Upload()" in cell.source
            ):
                page.evaluate(f"{NOTEBOOK}.content.scrollToItem({position}, 'start')")
                output = page.locator(f'.jp-Cell[data-windowed-list-index="{position}"]')
                if "Upload()" in cell.source:
                    for file, reply in (
                        ("tests/reader/golf.xls", "Save it as CSV"),
                        ("data/npk.csv", "What matters"),
                    ):
                        with page.expect_file_chooser() as chooser:
                            output.get_by_role("button", name="Upload").click()
                        chooser.value.set_files(ROOT / file)
                        expect(output).to_contain_text(reply, timeout=120_000)
                    continue
                (handle := output.locator(".noUi-handle").first).focus()
                top = handle.get_attribute("aria-valuenow") == handle.get_attribute("aria-valuemax")
                assert driver.time_key_press(page, output, "ArrowLeft" if top else "ArrowRight") > 0
        assert [fault for fault in page.faults if "://" in fault and home not in fault] == []


def test_a_round_of_practice_is_played_and_its_tally_outlives_the_page(browser, home):
    sittings = []
    with visiting(browser, home) as page:
        page.on("dialog", lambda unsaved_changes: unsaved_changes.accept())
        for _ in range(2):
            page.goto(f"{home}notebooks/practice.html")
            page.get_by_role("link", name="Run this lesson").click()
            sittings.append(practice.play(page))
    practice.check_two_sittings(*sittings)
