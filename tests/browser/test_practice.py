"""The practice notebook in real JupyterLab."""

from tests.browser import practice
from tests.support import PRACTICE


def test_a_round_is_played_and_its_tally_outlives_the_kernel(lab):
    sittings = []
    for _ in range(2):
        with lab.open(PRACTICE.name) as page:
            sittings.append(practice.play(page))
    practice.check_two_sittings(*sittings)
