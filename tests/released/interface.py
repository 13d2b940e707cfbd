"""Record what a release promises: `python interface.py CHECKOUT COMMIT > release_N.json`.

Run it with that checkout's package on the path. The reader's stages are private.
"""

import hashlib
import importlib
import inspect
import json
import pkgutil
import re
import sys
from pathlib import Path

import twolevel
from twolevel.coursework import experiment

IDS = ["", "example-042", "ab1234", "0012345", "Zoë O'Neill"]
TERM = "2027-spring"


def parameters(value):
    try:
        found = inspect.signature(value).parameters.values()
    except (TypeError, ValueError):
        return []
    return [f"{p.name} {p.kind.value}{'' if p.default is p.empty else '='}" for p in found]


def names():
    """Yield each public function and class, with the members of the classes."""
    for info in [None, *pkgutil.walk_packages(twolevel.__path__, "twolevel.")]:
        path = info.name if info else "twolevel"
        if "__main__" in path or path.startswith("twolevel.reader."):
            continue
        module = importlib.import_module(path)
        for name, value in vars(module).items():
            own = callable(value) and getattr(value, "__module__", "") == path
            if name in getattr(module, "__all__", ()) or (own and not name.startswith("_")):
                yield f"{path}:{name}", value
                for member in vars(value) if own and inspect.isclass(value) else ():
                    if not member.startswith("_"):
                        yield f"{path}:{name}.{member}", getattr(value, member, None)


def flags():
    import argparse

    from twolevel.cli import COMMANDS

    for command, module in COMMANDS.items():
        module.configure(parser := argparse.ArgumentParser())
        yield from (f"{command} {flag}" for flag in parser._option_string_actions)


def data_digest(student, assignment, **options):
    text = " ".join(f"{y:.2f}" for y in experiment(student, assignment, **options).y.flat)
    return hashlib.sha256(text.encode()).hexdigest()[:16]


if __name__ == "__main__":
    notebooks = Path(sys.argv[1]) / "notebooks"
    lessons = [*sorted(notebooks.glob("[0-9]*.ipynb")), *sorted(notebooks.glob("further/*.ipynb"))]
    code = "\n".join(
        "".join(cell["source"])
        for path in sorted(notebooks.glob("**/*.ipynb"))
        for cell in json.loads(path.read_bytes())["cells"]
    )
    record = {
        "commit": sys.argv[2],
        "lessons": [path.relative_to(notebooks).as_posix() for path in lessons],
        "names": {name: ", ".join(parameters(value)) for name, value in names()},
        "flags": list(flags()),
        "imports": sorted(set(re.findall(r"(?m)^(?:from|import) twolevel.*", code))),
        "attributes": sorted(set(re.findall(r"\b(?:tl|plots)(?:\.\w+)+", code))),
        "exercises": re.findall(r'(?m)^check\("(.*?)"', code),
        "data": {student: [data_digest(student, a) for a in (1, 2, 3, 4)] for student in IDS},
        "data in a term": {
            student: [data_digest(student, a, term=TERM) for a in (1, 2, 3, 4)] for student in IDS
        },
    }
    print(json.dumps(record, indent=1, ensure_ascii=False))
