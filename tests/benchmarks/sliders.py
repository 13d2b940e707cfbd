"""Key press to new picture in Chromium, for each widget and for its plot under `interact`."""

import statistics
import tempfile
import time
from pathlib import Path

import nbformat

from tests.browser import driver
from tests.support import LECTURES, scenes
from twolevel.widgets import Explorer

PRESSES = 25
PLAIN = """
import ipywidgets, matplotlib.pyplot as plt
from twolevel import plots
plots.use_style()
scene = Scene()
def plot(**values):
    figure = plt.figure(figsize=scene.size)
    scene.backdrop(figure)
    for ax in figure.axes:
        ax.set_autoscale_on(False)
    print(scene.draw(figure.axes, **values).text)
    plt.show()
ipywidgets.interact(plot, **scene.controls());
"""


def median_latency(page, widget):
    """Step every slider in turn, out and back, and return the median and the slowest slider's."""
    widget.scroll_into_view_if_needed()
    handles = widget.locator(".noUi-handle").all()
    times = []
    for handle in handles:
        handle.focus()
        at_top = handle.get_attribute("aria-valuenow") == handle.get_attribute("aria-valuemax")
        keys = ["ArrowLeft", "ArrowRight"] if at_top else ["ArrowRight", "ArrowLeft"]
        times.append([])
        for press in range(2 * -(-PRESSES // (2 * len(handles)))):
            page.wait_for_timeout(120)
            times[-1].append(driver.time_key_press(page, widget, keys[press % 2]))
    return statistics.median(sum(times, [])), max(map(statistics.median, times))


def step_away(control):
    """Return the trait that moves a slider, and its value one step away."""
    if hasattr(control, "options"):
        at_top = control.index == len(control.options) - 1
        return "index", control.index + (-1 if at_top else 1)
    if hasattr(control, "base"):
        return "value", control.value * control.base**control.step
    at_top = control.value == control.max
    return "value", control.value + (-control.step if at_top else control.step)


def processor_time(scene):
    """Return the mean milliseconds of processor time that the same steps take, with no browser."""
    explorer, times = Explorer(scene()), []
    sliders = [each for each in explorer.controls.values() if hasattr(each, "readout")]
    while len(times) < 2 * PRESSES:
        for slider in sliders:
            trait, away = step_away(slider)
            for value in (away, getattr(slider, trait)):
                start = time.process_time()
                setattr(slider, trait, value)
                times.append(time.process_time() - start)
    return 1000 * statistics.mean(times)


def main(report, names=()):
    with driver.chromium() as browser:
        course(report, browser, names)
        if not names or "lecture" in names:
            lectures(report, browser)


def lectures(report, browser):
    with driver.lecture() as url:
        for path in LECTURES:
            with driver.projector(browser, url, path.name) as page:
                page.keyboard.press("PageDown")  # past the question
                page.wait_for_selector(".twolevel-reading")
                median, slowest = median_latency(page, page.locator(".twolevel-hall"))
            figures = f"{median:.0f} ms (slowest slider {slowest:.0f})"
            report.line(f"lecture {path.stem}", figures, met=median <= 100)


def course(report, browser, names):
    with tempfile.TemporaryDirectory() as folder, driver.jupyterlab(browser, folder) as lab:
        for scene in scenes():
            name = scene.__name__
            if names and name not in names:
                continue
            ours = (
                f"from {scene.__module__} import {name} as Scene\n"
                "from twolevel.widgets import Explorer\nExplorer(Scene())"
            )
            kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
            cells = [nbformat.v4.new_code_cell(source) for source in (ours, PLAIN)]
            notebook = nbformat.v4.new_notebook(cells=cells, metadata=kernel)
            nbformat.write(notebook, Path(folder) / f"{name}.ipynb")
            with lab.open(f"{name}.ipynb") as page:
                driver.run_all(page)
                page.wait_for_selector(".widget-interact img")
                fast, slowest = median_latency(page, page.locator(".twolevel-explorer"))
                plain, _ = median_latency(page, page.locator(".widget-interact"))
            report.line(
                name,
                f"{fast:.0f} ms (slowest slider {slowest:.0f}), interact {plain:.0f} ms, "
                f"{plain / fast:.1f} times faster, {processor_time(scene):.0f} ms to draw",
                met=fast <= 100 and plain / fast >= 3,
            )
