"""What the graded assignments need: each student's own data, and checks on the work.

Only `checks` and `data` are imported here, so a student's copy runs on the plain install. The rest
is the teacher's: `building` makes the handouts, and `grading` runs a class through `marking`.
"""

from .checks import check_form, own_work, plain, try_out, verify
from .data import experiment

__all__ = ["check_form", "experiment", "own_work", "plain", "try_out", "verify"]
