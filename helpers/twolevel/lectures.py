"""What the lecture pages share in Voilà and in the static site: an index, slides and keys."""

import html
import json
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from .datasets import bundled

_REMOTE, _STYLE = Path(__file__).with_suffix(".js"), Path(__file__).with_suffix(".css")


class Page(NamedTuple):
    path: Path
    title: str
    lesson: str  # that it goes with
    question: str  # for the class


class Question(NamedTuple):
    """A part of a page's script that hides the picture, so that the class can predict."""

    given: str  # what they need to know
    ask: str


class Step(NamedTuple):
    """A part of a page's script that moves one control, or none, and shows the result."""

    move: Mapping[str, Any]
    say: str  # above the picture
    shows: Sequence[str]  # the figures that bear it out, as the scene's sentence prints them
    preset: str = ""  # a name for its button


class _Slide(NamedTuple):
    """What one press of Page Down leads to."""

    button: str
    position: dict[str, Any]  # of every control, so that it is the same whatever came before
    asks: bool
    heading: str  # HTML
    bare: str  # the heading once a control has been moved by hand, which may falsify the rest


def _slides(title: str, script: Iterable[Question | Step], start: dict[str, Any]) -> list[_Slide]:
    """Follow a script from the opening position. A page without one is a single slide."""
    slides, position, asked, steps = [], start, title, 0
    for part in script:
        if isinstance(part, Question):
            asked, button = part.ask, "?"
            lines = "".join(f"<p>{html.escape(line)}</p>" for line in part)
            heading = f'{_heading(title)}<div class="twolevel-question">{lines}</div>'
        else:
            steps += 1
            position = position | dict(part.move)
            button, heading = part.preset or str(steps), _heading(asked, part.say)
        slides.append(
            _Slide(button, position, isinstance(part, Question), heading, _heading(asked))
        )
    return slides or [_Slide("1", start, False, _heading(title), _heading(title))]


def _heading(title: str, say: str = "") -> str:
    return f'<h1>{html.escape(title)}</h1><p class="twolevel-say">{html.escape(say)}</p>'


def pages() -> list[Page]:
    """Return the lecture pages in the order of the course."""
    paths = (bundled("notebooks") / "lecture").glob("*.ipynb")
    found = [Page(path, **json.loads(path.read_bytes())["metadata"]["lecture"]) for path in paths]
    return sorted(found, key=lambda page: (page.lesson, page.path))


def keys(addresses: list[str], index: str) -> str:
    """Return a script by which Page Down and Page Up, as a clicker sends them, run the lecture."""
    remote = _REMOTE.read_text(encoding="utf-8")
    return f"({remote})({json.dumps(addresses)}, {json.dumps(index)});"


def index(addresses: list[str]) -> str:
    """Return the page that lists them all."""
    items = "\n".join(
        f'<li><a href="{address}">{html.escape(page.title)}</a> <small>lesson {page.lesson}</small>'
        f"<br>{html.escape(page.question)}</li>"
        for page, address in zip(pages(), addresses, strict=True)
    )
    return f"""<!DOCTYPE html>
<html lang="en"><meta charset="utf-8"><title>twolevel: lecture pages</title>
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<style>
body {{ font: 20px/1.3 sans-serif; max-width: 1180px; margin: 1em auto; padding: 0 1em }}
ol {{ columns: 24em; column-gap: 4em }} li {{ break-inside: avoid; padding-bottom: .9em }}
a {{ font-weight: bold; font-size: 24px; color: #005A8C }}
small {{ color: #555; white-space: nowrap }}
</style>
<h1>Location and dispersion effects: lecture pages</h1>
<ol>{items}</ol>
<p>Page Down takes the next step, and Page Up goes back one. <kbd>n</kbd> turns to the next page,
<kbd>p</kbd> to the one before, and <kbd>i</kbd> comes back here. Tab and the arrow keys work the
sliders.</p>
<script>{keys(addresses, "#")}</script>
</html>
"""
