"""What scenes draw most, in forms that are quick to paint and can be read from the back row."""

from functools import cache
from typing import Any

import numpy as np
from matplotlib.font_manager import FontProperties
from matplotlib.patches import PathPatch, Polygon
from matplotlib.path import Path
from matplotlib.textpath import TextPath, text_to_path
from matplotlib.transforms import ScaledTranslation

from ..inputs import Array
from ..plots import INK

ALIGN = {"left": 0, "center": 0.5, "right": 1}
SPACE = 0.35  # the width of a space, in ems
POINTS_PER_INCH = 72
FEWEST = 6  # a histogram is scaled for a bar of at least this count, so that one value looks small


def enlarge(figure: Any) -> None:
    """Give a backdrop's titles, labels and ticks the sizes that a lecture page needs."""
    for ax in figure.axes:
        ax.set_title(ax.get_title("left"), size=13, weight="bold")
        ax.xaxis.label.set_size(12)
        ax.yaxis.label.set_size(12)
        ax.tick_params(labelsize=12)


def shape(ax: Any, x: Any, y: Any, **style: Any) -> None:
    """Fill a polygon, more quickly than `ax.fill` does."""
    ax.add_artist(Polygon(np.column_stack([x, y]), lw=0, **style))


def bar(ax: Any, x: float, height: float, colour: str, text: str) -> None:
    """Draw a bar with its value written above it."""
    shape(ax, x + np.array([-0.36, -0.36, 0.36, 0.36]), [0, height, height, 0], color=colour)
    label(ax, x, height + 0.03 * ax.get_ylim()[1], text, INK, align="center")


def histogram(ax: Any, values: Array, edges: Array, **style: Any) -> Array:
    """Draw bars of height at most 1, and say how many values lie beyond them. Return heights."""
    counts = np.histogram(values, edges)[0]
    heights = counts / max(counts.max(), FEWEST)
    shape(ax, np.repeat(edges, 2), np.r_[0, np.repeat(heights, 2), 0], **style)
    below = np.count_nonzero(values < edges[0])
    above = len(values) - below - counts.sum()
    if below:
        label(ax, edges[0], 0.3, f" ← {below:,} more", INK, size=11)
    if above:
        label(ax, edges[-1], 0.3, f"{above:,} more →", INK, size=11, align="right")
    return heights


def label(
    ax: Any, x: float, y: float, text: str, colour: str, *, size: int = 16, align: str = "left"
) -> None:
    """Write bold text as one shape. `ax.text` would take half of the time that a move has."""
    letters, widths = zip(*map(_letter, text), strict=True)
    starts = np.cumsum([0, *widths[:-1]]) - ALIGN[align] * sum(widths)
    ems = np.vstack([each.vertices + (at, 0) for each, at in zip(letters, starts, strict=True)])
    outline = Path(ems * size / POINTS_PER_INCH, np.concatenate([each.codes for each in letters]))
    inches = ax.figure.dpi_scale_trans + ScaledTranslation(x, y, ax.transData)
    style: dict[str, Any] = {"lw": 0, "snap": False, "clip_on": False, "zorder": 3}
    ax.add_artist(PathPatch(outline, color=colour, transform=inches, label=text, **style))


@cache
def _letter(character: str) -> tuple[Path, float]:
    """Return a bold character's outline and width, in ems."""
    if character == " ":
        return Path(np.zeros((1, 2)), [Path.MOVETO]), SPACE
    font = FontProperties(family="DejaVu Sans", weight="bold", size=1)
    width = text_to_path.get_text_width_height_descent(character, font, False)[0]
    return TextPath((0, 0), character, prop=font), width
