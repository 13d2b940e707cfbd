"""The record of each release, and its files from git."""

import io
import json
import subprocess
import tarfile
from pathlib import Path

import pytest

from tests.support import ROOT

_PATHS = sorted(Path(__file__).parent.glob("release_*.json"))
_RECORDS = [json.loads(path.read_bytes()) for path in _PATHS]
RELEASES = {record["commit"]: record for record in _RECORDS}


def _git(commit, *arguments):
    """Skip only where there is no history to read. Any other failure is the test's."""
    if not (ROOT / ".git").exists():
        pytest.skip(f"this copy has no git history, so it lacks {commit}")
    return subprocess.run(["git", *arguments], cwd=ROOT, stdout=subprocess.PIPE, check=True).stdout


def released_file(commit, path):
    return _git(commit, "show", f"{commit}:{path}").decode()


def unpack(commit, folder):
    """Write a release's whole tree into a folder."""
    with tarfile.open(fileobj=io.BytesIO(_git(commit, "archive", commit))) as archive:
        archive.extractall(folder, filter="data")
    return folder
