"""Hand the terminal over to a Jupyter server."""

import os
import signal
import subprocess
import sys
from pathlib import Path


def serve(arguments: list[str], folder: Path) -> int:
    """Run `python -m ARGUMENTS` in this environment, with Ctrl+C left to the server."""
    # Without -P, a learner's own random.py in the folder would be imported in place of Python's.
    command = [sys.executable, "-P", "-m", *arguments]
    os.chdir(folder)
    if os.name == "posix":
        os.execv(sys.executable, command)
    signal.signal(signal.SIGINT, lambda *_: None)
    return subprocess.call(command)
