"""Mark one submission, in a process that can be stopped.

`otter run` starts two interpreters, tests everything at the end if a notebook's metadata is gone,
and loses every mark to one time-out. So otter builds and reads the tests, and `worker` runs them.
"""

import json
import os
import re
import subprocess
import sys
import tempfile
import threading
import time
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import psutil

from . import similarity
from .autograder import Autograder
from .notebook import HEADING, ID, MAX_BYTES, Notebook, term_of

MAX_STOPS = 5  # time-outs and crashes, after which a submission is given up
PLACEHOLDERS = ("**Your answer.** *Double-click here and replace this sentence.*", "# Your figure")
# However a student's code calls an installer, it finds no Python to change.
NO_INSTALLING = dict.fromkeys(("PIP_PYTHON", "UV_PYTHON"), "no-installing-while-grading")
NO_INSTALLING |= dict.fromkeys(("PIP_DRY_RUN", "PIP_NO_INDEX", "CONDA_DRY_RUN"), "1")
ONE_CORE = dict.fromkeys(("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"), "1")
__all__ = ["MAX_BYTES", "Autograder", "Mark", "mark"]


@dataclass
class Mark:
    """One submission's outcome. It has no scores if it could not be run."""

    student_id: str = ""
    scores: dict[str, float] = field(default_factory=dict)
    advice: dict[str, list[str]] = field(default_factory=dict)
    problems: list[str] = field(default_factory=list)
    written: dict[str, Any] = field(default_factory=dict)  # the cells of each written answer
    model: dict[str, str] = field(default_factory=dict)  # what the model gives for this ID
    fingerprints: dict[str, Any] = field(default_factory=dict)  # of each question's code


def mark(submission: Path, autograder: Autograder, seconds: float) -> Mark:
    """Mark a file. `seconds` is the limit for each statement and for each test."""
    try:
        with submission.open("rb") as file:
            content = file.read(MAX_BYTES + 1)
    except OSError:
        content = b""
    return mark_content(content, autograder, seconds)


def mark_content(
    content: bytes, autograder: Autograder, seconds: float, stop: threading.Event | None = None
) -> Mark:
    try:
        notebook = Notebook.parse(content)
    except ValueError:
        return Mark(problems=["not a readable notebook"])
    result, questions = Mark(notebook.student_id), {cell.question for cell in notebook.cells} - {""}
    foreign = questions and not questions & set(autograder.points) and autograder.model
    if foreign or notebook.assignment not in (None, autograder.assignment):
        result.problems.append("belongs to another assignment")
        return result
    code = [c.source for c in notebook.cells if c.code and c.source.strip() not in ("", "...")]
    if len(set(code)) < len(code):
        result.problems.append("has a duplicated cell (graded as usual)")
    if term_of(notebook.code) != autograder.term:
        result.problems.append("was handed out for another term, so its data differ")

    reasons, outputs = _run(notebook, autograder, result, seconds, stop)
    for number, case in enumerate(autograder.cases):
        question, reason = case["question"], reasons.get(number, "was not reached")
        result.scores[question] = result.scores.get(question, 0.0) + case["points"] * (not reason)
        lines = result.advice.setdefault(question, [])
        # The teacher's advice is about the mathematics, so it goes with a wrong result alone.
        line = f"{reason[:1].upper()}{reason[1:].rstrip('.')}."
        line += f" {case['advice']}".rstrip() * (reason == "wrong result")
        lines += [line] * bool(reason and line not in lines)
    result.fingerprints = similarity.fingerprints(notebook, autograder)
    result.written = {q: _answer(notebook, autograder, q, outputs) for q in autograder.written}
    result.problems += [
        f"the heading of {question} is gone, so look for its answer in the notebook"
        for question in autograder.written
        if question not in questions
    ]
    if autograder.model and result.student_id and any(result.written.values()):
        result.model = _model_numbers(autograder.model, autograder, result.student_id, stop)
    return result


def _run(
    notebook: Notebook, autograder: Autograder, result: Mark, seconds: float, stop: Any
) -> tuple[dict[int, str], dict[int, Any]]:
    """Return why each test failed ("" if it passed), and the outputs of the written answers."""
    cells = [
        (
            number,
            re.sub(r"(?m)^(STUDENT_ID\s*=\s*)(\d+)", r'\1"\2"', cell.source),  # 007 is no number
            "pictures" * (cell.question in autograder.written and not cell.pictures),
        )
        for number, cell in enumerate(notebook.cells, 1)
        if cell.code
    ]
    ends = {notebook.cells[number - 1].question: number for number, *_ in cells}
    cases = [case | {"after": ends.get(case["question"])} for case in autograder.cases]
    job: dict[str, Any] = {"cells": cells, "cases": cases, "student_id": result.student_id}
    job |= {"passed_by": {}, "settled": []}
    reasons, outputs, problems = dict[int, str](), {}, dict[str, None]()

    def place(number: int) -> str:
        question = notebook.cells[number - 1].question
        return f"cell {number}" + f" ({question})" * bool(question)

    for _ in range(MAX_STOPS):
        events, mishap = _supervise(job, seconds, stop)
        for kind, *details in events:
            if kind == "result" and (not details[1] or reasons.get(details[0]) != ""):
                reasons[details[0]] = details[1]
            elif kind == "error":
                problems[f"{place(details[0])} raised {details[1]}"] = None
            elif kind == "skipped":
                problems[f"{place(details[0])}: the command {details[1]!r} was not run"] = None
            elif kind == "output":
                outputs[details[0]] = details[1:]
        started = [details for kind, *details in events if kind == "start"]
        if not mishap or not started:
            problems |= {f"could not be started: {mishap}": None} if mishap else {}
            break
        step, cell = started[-1]
        if step.startswith("test"):  # the question's other tests would only wait as long
            question = cases[int(step.split()[1])]["question"]
            rest = [i for i, case in enumerate(cases) if case["question"] == question]
            reasons |= {i: mishap for i in rest if reasons.get(i) != ""}
            job["settled"] += rest
        job["settled"] += [number for number, reason in reasons.items() if not reason]
        job["passed_by"][step] = mishap
        problems[f"{question if step.startswith('test') else place(cell)}: {mishap}"] = None
    else:
        problems[f"given up after {MAX_STOPS} stops: mark the rest by hand"] = None
    result.problems += problems
    return reasons, outputs


def _supervise(job: dict[str, Any], seconds: float, stop: Any) -> tuple[list[Any], str]:
    """Run a worker until it ends or stalls. Return its events, and what went wrong."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        log, home = Path(scratch, "events"), Path(scratch, "work")
        home.mkdir()
        log.touch()
        Path(scratch, "job").write_text(json.dumps(job))
        places = dict.fromkeys(("TMPDIR", "TEMP", "TMP", "IPYTHONDIR"), str(home))
        process = psutil.Popen(
            [
                sys.executable,
                "-P",
                "-X",
                "utf8",
                "-m",
                "twolevel.coursework.worker",
                Path(scratch, "job"),
                log,
            ],
            cwd=home,
            env=os.environ | places | NO_INSTALLING | ONE_CORE | {"MPLBACKEND": "agg"},
            **dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.DEVNULL),
        )
        size, deadline, mishap = 0, time.monotonic() + max(seconds, 120), "the kernel died"
        try:
            while process.poll() is None and not (
                size and b'["finished"]' in log.read_bytes()[-20:]
            ):
                if stop and stop.is_set():
                    raise KeyboardInterrupt
                if size != (size := log.stat().st_size):
                    deadline = time.monotonic() + seconds
                if time.monotonic() > deadline:
                    mishap = f"stopped at the time limit of {seconds:g} s (an endless loop?)"
                    break
                time.sleep(0.05)
        finally:
            with suppress(psutil.NoSuchProcess):
                for running in [*process.children(recursive=True), process]:
                    with suppress(psutil.NoSuchProcess):
                        running.kill()
                process.wait()
        events = [json.loads(line) for line in log.read_bytes().split(b"\n")[:-1]]
    return events, "" if ["finished"] in events else mishap


def _answer(notebook: Notebook, autograder: Autograder, question: str, outputs: Any) -> list[Any]:
    """Return what the student added under a question, with its stored output or else ours."""
    given = {cell.source.strip() for cell in autograder.model.cells} if autograder.model else set()
    answer = []
    for number, cell in enumerate(notebook.cells, 1):
        text = cell.source.replace(PLACEHOLDERS[0], "").strip()
        if cell.code:
            text = "\n".join(x for x in text.splitlines() if not x.startswith(PLACEHOLDERS[1]))
        handed_out = not cell.code and (HEADING.search(text) or text in given and text[:1] == "#")
        if cell.question == question and text.strip(". \n") and not handed_out:
            printed, pictures = outputs.get(number, ("", []))
            answer.append([cell.code, text, cell.printed or printed, cell.pictures or pictures])
    return answer


def _model_numbers(
    model: Notebook, autograder: Autograder, student: str, stop: Any
) -> dict[str, str]:
    """Run the model solution on one student's data. Return what it prints, and its `my_` values."""
    cells = [
        (
            number,
            ID.sub(lambda _: f"STUDENT_ID = {student!r}", cell.source),
            "text" * (cell.question in autograder.written),
        )
        for number, cell in enumerate(model.cells)
        if cell.code
    ]
    events, mishap = _supervise({"cells": cells, "cases": [], "passed_by": {}}, 120, stop)
    found = dict.fromkeys(["", *autograder.written], "")
    for kind, *details in events:
        if kind == "answers":
            found[""] += "\n".join(f"{name} = {value}" for name, value in details[0].items())
        elif kind in ("output", "error") and model.cells[details[0]].question in found:
            found[model.cells[details[0]].question] += details[1]
    found[""] += mishap
    return found
