"""Play the practice notebook in an open page, of JupyterLab or of JupyterLite."""

from tests.browser import driver

MODEL = "jupyterapp.shell.currentWidget.model"
BLANKS = {
    "day=...)": "day=1)\ngame.run(sheet, day=2)",
    "seed=...": "seed=1",
    "mean=...": 'mean=["A", "B"]',
    "variance=...": "variance=[]",
    "setting=...": "setting=tl.recommend(experiment, target=game.target).settings",
}


def play(page):
    """Fill in the blanks, run every cell, and return the outputs of the answer and the tally."""
    page.wait_for_function(driver.KERNEL_IDLE)
    for position, cell in enumerate(page.evaluate(f"{MODEL}.toJSON().cells")):
        source = cell["source"]
        for blank, filled in BLANKS.items():
            source = source.replace(blank, filled)
        page.evaluate(
            f"([i, text]) => {MODEL}.cells.get(i).sharedModel.setSource(text)", [position, source]
        )
    driver.run_all(page)
    code = [x for x in page.evaluate(f"{MODEL}.toJSON().cells") if x["cell_type"] == "code"]
    outputs = [output for cell in code for output in cell["outputs"]]
    faults = [o for o in outputs if o["output_type"] == "error" or o.get("name") == "stderr"]
    assert not [o for o in faults if "the font cache" not in o.get("text", "")], str(faults)
    assert "All 32 trials are spent" in str(outputs)
    return [
        str(next(cell["outputs"] for cell in code if cell["source"].startswith(start)))
        for start in ("game.commit(", "logbook.tally(")
    ]


def check_two_sittings(first, second):
    """The second kernel finds the first one's answer in the logbook."""
    (verdict, tally), (replay, later_tally) = first, second
    assert "image/png" in verdict and "lesson" in verdict and "does not count" not in verdict
    assert "does not count" in replay
    assert "Rounds finished: 1." in tally and "Rounds finished: 1." in later_tally
