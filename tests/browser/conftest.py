import shutil

import pytest

from tests.browser import driver
from tests.support import ROOT


@pytest.fixture(scope="session")
def lab(browser, tmp_path_factory):
    folder = tmp_path_factory.mktemp("lab") / "notebooks"
    shutil.copytree(ROOT / "notebooks", folder, ignore=shutil.ignore_patterns("*_logbook.txt"))
    with driver.jupyterlab(browser, folder) as running:
        yield running
